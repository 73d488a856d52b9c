# The standard's own text could not be opened. Its equations, with their numbers, were read in two
# design programs that follow it. The maximum month stands for its 85-percentile load.
title: DWA-A 131 (2016), single-stage activated sludge

factors:
  peak_hour:
    value: 3.6 * (flow / 1000 m3/d)^-0.1
    source: "assumed: the wet-weather flow of a combined sewer; ATV-DVWK-A 198 was not opened"

defaults:
  site.coldest: {value: 12 degC, source: "DWA-A 131's usual design temperature, at second hand"}
  settler.method: a131
  a131.edition: "2016"

rules:
  sludge_age:
    text: Aerobic sludge age
    of: a131
    check: srt >= aerobic_age
    in: max_month
    source: DWA-A 131, eqs. 12 and 13, at second hand
  volume:
    text: Volume for the standard's sludge at its sludge age
    of: a131
    check: built_volume >= volume
    in: max_month
    source: DWA-A 131, eqs. 21 to 24 and 51, at second hand
  anoxic_share:
    text: Anoxic share of the volume
    of: [mle, bio_p]
    check: a131.anoxic_share >= 20 %
    in: max_month
    only_if: nitrification
    source: &nitrate DWA-A 131, eqs. 30 and 34, at second hand
  most_anoxic_share:
    text: Anoxic share of the volume, at most
    of: [mle, bio_p]
    check: a131.anoxic_share <= 60 %
    in: max_month
    source: *nitrate
  denitrification:
    text: Nitrate that the anoxic zone can reduce
    of: [mle, bio_p]
    check: a131.denitrifiable >= a131.denitrified
    in: max_month
    only_if: nitrification
    source: *nitrate
  oxygen:
    text: Oxygen for the peak hour, with one machine out
    of: a131
    check: aeration.oxygen_capacity >= peak_oxygen
    in: max_month
    source: DWA-A 131, eqs. 58 to 62, at second hand

  final_overflow:
    text: Overflow rate at the wet-weather flow
    of: settler
    check: overflow_rate <= 1.6 m/h
    in: peak_hour
    source: &surface DWA-A 131, eqs. 42 and 43, for horizontal flow, at second hand
  sludge_volume_loading:
    text: Sludge volume loading at the wet-weather flow
    of: settler
    check: sludge_volume_loading <= 500 L/m2/h
    in: peak_hour
    source: *surface
  return_ratio:
    text: Return sludge over the wet-weather flow
    of: settler
    check: return_ratio <= 0.75
    in: peak_hour
    source: DWA-A 131, eq. 41, at second hand
  final_depth:
    text: Least depth
    of: settler
    check: depth >= 3 m
    source: DWA-A 131, eqs. 44 and 45, at second hand
  final_one_out:
    text: Flow that the other tanks can take with one out, against the maximum month
    of: settler
    check: area * (count - 1) / count * 1.6 m/h >= overflow_rate * area
    in: max_month
    above: 380 m3/d
    source: assumed

unchecked:
  - batch and membrane reactors against their own sheets, DWA-M 210 and DWA-M 227
  - ponds, wetlands and fixed films against theirs, DWA-A 201, A 262 and A 281
  - the inlet of the clarifiers, and their scrapers
