# Of the Standards' own text only 71.1 to the start of 72.21 could be opened. Each other rule names
# the state code that it was taken from, and "as transcribed" marks one read at second hand.
title: Ten States Standards (Recommended Standards for Wastewater Facilities)

factors:
  peak_hour:
    value: (18 + (flow / 378.5 m3/d)^0.5) / (4 + (flow / 378.5 m3/d)^0.5)
    source: Ten States 11.243, at 100 gal a head, as in Missouri 10 CSR 20-8.110, eq. 110-1

defaults:
  uv.dose: {value: {min: 10 mJ/cm2}, source: "assumed: the rule uv_dose sets the least dose"}

rules:
  primary_depth:
    text: Side water depth
    of: primary_clarifier
    check: depth >= 3 m
    source: Ten States Standards 72.1
  primary_overflow:
    text: Overflow rate at the mean flow
    of: primary_clarifier
    check: overflow_rate <= 1000 gpd/ft2
    in: mean
    source: Ten States 72.21, table not opened; Wyoming water quality rules, ch. 11, s. 13
  primary_peak_overflow:
    text: Overflow rate in the peak hour
    of: primary_clarifier
    check: overflow_rate <= 2000 gpd/ft2
    in: peak_hour
    source: "assumed: Ten States 72.21 as remembered; Missouri allows 3,000 gpd/ft2"
  primary_one_out:
    text: Flow that the other tanks can take with one out, against half the peak
    of: primary_clarifier
    check: area * (count - 1) / count * 2000 gpd/ft2 >= 0.5 * flow
    in: peak_hour
    above: 380 m3/d
    source: &epa US EPA (1974), design criteria for reliability, class I, as a textbook tabulates them

  final_depth:
    text: Side water depth
    of: settler
    check: depth >= 3.7 m
    source: Ten States Standards 72.1
  final_overflow:
    text: Overflow rate at the mean flow
    of: settler
    check: overflow_rate <= 24.4 m/d
    in: mean
    source: Wyoming water quality rules, ch. 11, s. 17
  final_peak_overflow:
    text: Overflow rate in the peak hour
    of: settler
    check: overflow_rate <= 48.8 m/d
    in: peak_hour
    unless: nitrification
    source: &missouri Ten States 72.232, not opened; Missouri 10 CSR 20-8.160, table 160-3, as transcribed
  final_peak_overflow_nitrifying:
    text: Overflow rate in the peak hour, with nitrification
    of: settler
    check: overflow_rate <= 1000 gpd/ft2
    in: peak_hour
    only_if: nitrification
    source: *missouri
  final_peak_overflow_precipitating:
    text: Overflow rate in the peak hour, with chemical phosphorus removal
    of: [settler, humus_tanks]
    check: overflow_rate <= 900 gpd/ft2
    in: peak_hour
    beside: phosphorus_removal
    source: *missouri
  final_solids:
    text: Solids loading in the peak hour
    of: settler
    check: solids_loading <= 8.1 kg/m2/h
    in: peak_hour
    unless: nitrification
    source: *missouri
  final_solids_nitrifying:
    text: Solids loading in the peak hour, with nitrification
    of: settler
    check: solids_loading <= 7.1 kg/m2/h
    in: peak_hour
    only_if: nitrification
    source: *missouri
  final_one_out:
    text: Flow that the other tanks can take with one out, against 75 % of the peak
    of: [settler, humus_tanks]
    check: area * (count - 1) / count * 48.8 m/d >= 0.75 * overflow_rate * area
    in: peak_hour
    above: 380 m3/d
    source: *epa
  return_capacity:
    text: Return sludge pumps, against the mean flow
    of: complete_mix
    check: return_pump.capacity >= flow
    in: mean
    source: Ten States 92.41, not opened; 35 Ill. Adm. Code 370.920(g)(1), as transcribed

  tank_depth:
    text: Depth of the aeration tanks
    of: [complete_mix, sbr]
    check: depth >= 3 m
    source: Ten States 92.32, not opened; Minnesota's checklist wq-wwtp5-10, as transcribed
  oxygen:
    text: Oxygen for the peak hour's BOD, with one machine out
    of: [complete_mix, mbbr]
    check: aeration.oxygen_capacity >= 1.1 * inlet.bod_load
    in: peak_hour
    unless: nitrification
    source: &wisconsin Ten States 92.331, not opened; Wisconsin NR 110.21(5)(b), on the loads applied
  oxygen_nitrifying:
    text: Oxygen for the peak hour's BOD and TKN, with one machine out
    of: [complete_mix, mbbr]
    check: aeration.oxygen_capacity >= 1.1 * inlet.bod_load + 4.6 * inlet.tkn_load
    in: peak_hour
    only_if: nitrification
    source: *wisconsin
  oxygen_extended:
    text: Oxygen for the peak hour's BOD and TKN in extended aeration, with one machine out
    of: oxidation_ditch
    check: aeration.oxygen_capacity >= 1.5 * inlet.bod_load + 4.6 * inlet.tkn_load
    in: peak_hour
    only_if: stabilisation
    source: "assumed: Ten States 92.331, as remembered"
  batch_oxygen:
    text: Oxygen for the maximum month's BOD and TKN, with one machine out
    of: sbr
    check: aeration.oxygen_capacity >= 1.1 * inlet.bod_load + 4.6 * inlet.tkn_load
    in: max_month
    only_if: nitrification
    source: *wisconsin

  pond_loading:
    text: BOD loading of a facultative pond
    of: facultative_pond
    check: surface_loading <= 39 kg/ha/d
    in: mean
    source: "assumed: Ten States 93.33, as remembered; UFC 3-240-02N allows 45 where winters freeze"

  filter_rate:
    text: Filtration rate in the peak hour, with one cell out
    of: tertiary_filter
    check: rate <= 5 gpm/ft2
    in: peak_hour
    source: Ten States 112, not opened; 35 Ill. Adm. Code 370.1120, as transcribed
  uv_dose:
    text: UV dose
    of: uv
    check: dose >= 30 mJ/cm2
    in: [mean, max_month, peak_hour]
    source: Ten States 104, not opened; Oklahoma OAC 252:656-21-3

unchecked:
  - the detention and winter storage of ponds, and all of wetlands, moving beds and UASB reactors
  - the tabulated BOD and volatile solids loadings, which stand in for a process calculation
