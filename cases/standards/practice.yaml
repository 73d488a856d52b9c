# What every standard extends: whole, equal tanks and machines within the sizes that are built,
# with standby. A source that starts with "assumed" is engineering judgement.
title: Common practice

factors:
  max_month: {value: 1.25, source: assumed}
  max_month_load: {value: max_month, source: "assumed: in step with the flow"}
  peak_hour: {value: 2.5, source: assumed}
  peak_load: {value: 1.4 * max_month_load, source: "assumed: 1.4 times the maximum month's"}
  peak_duration: {value: 6 h, source: "assumed: a storm's excess, as if it all came at the peak"}
  least_hour:
    value: 0.2 * (flow / 378.5 m3/d)^0.1667 / (1 + (flow / 1500000 m3/d)^0.5)
    source: "Gifft (1945), in Fair, Geyer & Okun, eq. 4.23; its levelling off is assumed"

defaults:
  complete_mix.trains: &counted {value: {min: 1}, source: "assumed: one at least"}
  aerated_basin.trains: *counted
  mbbr.trains: *counted
  settler.count: *counted
  humus_tanks.count: *counted
  trickling_filter.count: *counted
  uasb.count: *counted
  deammonification.count: *counted
  anaerobic_pond.count: *counted
  facultative_pond.count: *counted
  wetland.count: *counted
  belt.count: *counted
  primary_clarifier.count: *counted
  thickener.count: *counted
  anaerobic_digester.count: *counted
  aerobic_digester.count: *counted
  centrifuge.count: *counted
  mixer.count: *counted
  tertiary_filter.cells: {value: {min: 3}, source: "35 Ill. Adm. Code 370.1120, as transcribed"}
  diffused.blowers: {value: {min: 1, max: 8}, source: assumed}
  diffused.least_use: {value: 25 %, source: "assumed: the rules may ask for far more than the mean"}
  settler.depth: {value: {min: 3 m, max: 6 m}, source: assumed}
  settler.sludge_volume_index: {value: 120 mL/g, source: "assumed: within A 131's 100 to 150"}
  pump.duty: &by_size {value: 1, above: {1 MGD: 2, 20 MGD: 4}, source: "assumed: by the plant's size"}
  bar_screen.channels: {value: 1, above: {5 MGD: 2, 40 MGD: 4}, source: "assumed: by the plant's size"}
  grit_removal.count: {value: 1, above: {2 MGD: 2, 40 MGD: 4}, source: "assumed: by the plant's size"}
  chlorine_contact.count: {value: 1, above: {380 m3/d: 2, 40 MGD: 4}, source: "assumed: by the plant's size"}
  uv.banks: *by_size
  pump.standby: &standby {value: 1, source: "South Carolina R.61-67.400 C.2 and D.4, as transcribed"}
  screen.standby: *standby
  uv.standby: {value: 1, source: "Tennessee Design Criteria 10.4.2.4, as transcribed"}

rules:
  # Sizes that are built. Each settles a count, unless the case gives that.
  largest_train:
    text: Volume of one train
    of: [complete_mix, mbbr]
    check: train_volume <= 12000 m3
    chooses: trains
    source: assumed
  largest_basin:
    text: Volume of one basin
    of: aerated_basin
    check: volume / trains <= 30000 m3
    chooses: trains
    source: assumed
  largest_clarifier:
    text: Diameter of one clarifier
    of: [settler, humus_tanks, primary_clarifier]
    check: diameter <= 50 m
    chooses: count
    source: "assumed: makers offer up to 60 m"
  largest_trickling_filter:
    text: Diameter of one trickling filter
    of: trickling_filter
    check: diameter <= 50 m
    chooses: count
    source: assumed
  largest_upflow_reactor:
    text: Volume of one reactor
    of: [uasb, deammonification]
    check: volume / count <= 3000 m3
    chooses: count
    source: assumed
  largest_pond:
    text: Area of one pond
    of: [anaerobic_pond, facultative_pond]
    check: area / count <= 16 ha
    chooses: count
    source: "assumed: Ten States 93.3, as remembered"
  largest_bed:
    text: Area of one wetland bed
    of: wetland
    check: area / count <= 2 ha
    chooses: count
    source: assumed
  largest_belt:
    text: Width of one belt
    of: belt
    check: width <= 3 m
    chooses: count
    source: assumed
  largest_thickener:
    text: Diameter of one thickener
    of: thickener
    check: diameter <= 25 m
    chooses: count
    source: assumed
  largest_digester:
    text: Volume of one digester
    of: [anaerobic_digester, aerobic_digester]
    check: volume / count <= 12000 m3
    chooses: count
    source: Polprasert, Organic Waste Recycling, p. 176
  largest_centrifuge:
    text: Feed to one centrifuge
    of: centrifuge
    check: capacity / count <= 90 m3/h
    chooses: count
    source: assumed
  largest_filter:
    text: Area of one filter cell
    of: tertiary_filter
    check: area / cells <= 100 m2
    chooses: cells
    source: assumed
  largest_mixer:
    text: Power of one mixer
    of: mixer
    check: rating / count <= 45 kW
    chooses: count
    source: "assumed: the end of its cost curve"
  most_trains:
    text: Trains that are worth their walls and gates
    of: mbr
    check: trains <= 4 + total_volume / 2000 m3
    chooses: trains
    source: assumed
  most_filters:
    text: Filter cells that are worth their valves
    of: tertiary_filter
    check: cells <= 4 + area / 25 m2
    chooses: cells
    source: assumed
  mixers_in_trains:
    text: Mixers, one for each train
    of: [mle, bio_p, oxidation_ditch]
    check: mixer.count >= trains
    source: assumed
  mixers_in_film_trains:
    text: Mixers, one for each train
    of: mbbr
    check: mixer.count >= trains
    only_if: denitrification
    source: assumed
  mixers_in_batch_tanks:
    text: Mixers, one for each tank
    of: sbr
    check: mixer.count >= tanks
    source: assumed
  mixers_in_digesters:
    text: Mixers, one for each tank
    of: [anaerobic_digester, deammonification]
    check: mixer.count >= count
    source: assumed

  # The largest unit out of service.
  trains:
    text: Aeration tanks
    of: [complete_mix, aerated_basin, mbbr]
    check: trains >= 2
    above: 380 m3/d
    source: US EPA (1974), design criteria for reliability, class I, as a textbook tabulates them
  settling_tanks:
    text: Settling tanks
    of: [settler, humus_tanks, primary_clarifier]
    check: count >= 2
    above: 380 m3/d
    source: Ten States Standards 71.1
  in_parallel:
    text: Units in parallel, so that one can be emptied
    of: [trickling_filter, uasb, anaerobic_pond, facultative_pond, wetland]
    check: count >= 2
    above: 380 m3/d
    source: "assumed: as US EPA (1974) asks of aeration tanks"
  digesters:
    text: Digesters
    of: [anaerobic_digester, aerobic_digester]
    check: count >= 2
    above: 1 MGD
    source: Wisconsin NR 110.26(2)(c); smaller plants are assumed to haul while one is out
  thickeners:
    text: Thickeners
    of: thickener
    check: count >= 2
    above: 1 MGD
    source: Wisconsin NR 110.26(2)(c); smaller plants are assumed to haul while one is out
  standby:
    text: Standby machines
    of: [diffused, surface, pump, pump_station, screen, uv]
    check: standby >= 1
    source: Maricopa County, after Arizona Bulletin 11, and New Hampshire Env-Wq 713.02
  dewatering_hours:
    text: Dewatering within working hours
    of: [centrifuge, belt_press]
    check: run_time <= 40 h/wk
    source: assumed
  dewatering_one_out:
    text: Feed that three shifts can dewater with one machine out
    of: centrifuge
    check: capacity * (count - 1) / count * 120 h/wk >= flow
    in: max_month
    above: 1 MGD
    source: "assumed: South Carolina R.61-67.400 C.6 asks for a machine beyond the duty"
  belts_one_out:
    text: Belt that runs for three shifts with one machine out, against that needed
    of: belt
    check: width * (count - 1) * 120 h/wk >= needed
    in: max_month
    above: 1 MGD
    source: "assumed: South Carolina R.61-67.400 C.6 asks for a machine beyond the duty"
  membranes_one_out:
    text: Flux with one train out
    of: mbr
    check: membranes.area * (trains - 1) / trains * 40 L/m2/h >= flow
    in: max_month
    above: 380 m3/d
    source: assumed

  # Operation.
  digestion_time:
    text: Detention time
    of: anaerobic_digester
    check: hrt >= 15 d
    in: max_month
    source: Ten States 84.3, not opened; Wisconsin NR 110.26(5)(b)1
  design_mlss:
    text: Mixed liquor no thicker than that which the peak is checked at
    of: [complete_mix, sbr]
    check: mlss <= max_month.mlss
    in: mean
    source: "assumed: a peak can come in any season"
  dissolved_oxygen:
    text: Dissolved oxygen
    of: [complete_mix, sbr]
    check: do >= 2 mg/L
    source: Wisconsin NR 110.21(5)(b)1
  turndown:
    text: Air at the least flow, against half of one blower
    of: diffused
    check: air_flow * (0.4 + 0.6 * plant.least_flow / plant.flow) >= 0.5 * capacity / blowers
    above: 1 MGD
    source: "assumed: New Hampshire Env-Wq 713.03 asks for turndown, and gives no figure"
  contact_time:
    text: Contact time at the peak
    of: chlorine_contact
    check: detention >= 15 min
    in: peak_hour
    source: Missouri 10 CSR 20-8.190(3)(A)

unchecked:
  - weir loadings, freeboard and the division of flow between tanks
  - the least velocity in screen channels, and the turndown of pumps
  - standby for mixers, chemical feeds, flotation, and units that no rule names
  - a second lime mixer or sidestream reactor, and the seepage of ponds
  - sludge storage, buffer distances and flood protection
