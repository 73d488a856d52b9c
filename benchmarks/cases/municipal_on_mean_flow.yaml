# The `municipal` example of commit c57d5a7: sixteen alternatives, with no standard.
# A town of about 150,000 people. It has no source: its sewage, limits and prices are assumed.
format: 1
name: Municipal plant
description: Sixteen ways to treat 40,000 m3/d to nitrogen and phosphorus limits, in two seasons
site: {elevation: 100 m}
economics: {currency: USD, year: 2024, discount_rate: 5 %, electricity: 0.12 USD/kWh}

units:
  influent:
    type: influent
    flow: 40000 m3/d
    bod: 220 mg/L
    cod: 480 mg/L
    tss: 240 mg/L
    tkn: 42 mg/L
    nh4_n: 29 mg/L
    tp: 6 mg/L
    po4_p: 4.6 mg/L
    alkalinity: 260 mg/L
  grit: {type: grit_removal}
  primary: {type: primary_clarifier, optional: true}
  ferric: {type: phosphorus_removal}

  mle: {type: mle}
  post_anoxic: {type: mle_post_anoxic}
  sbr: {type: sbr}
  mbr: {type: mbr}

  effluent:
    type: discharge
    limits: {bod: 20 mg/L, tss: 20 mg/L, nh4_n: 1.5 mg/L, tn: 12 mg/L, tp: 1 mg/L}

  thickener: {type: thickener}
  digester: {type: anaerobic_digester, gas: {type: chp}, optional: true}
  centrifuge: {type: centrifuge}
  cake: {type: disposal, basis: wet, price: 68.5 USD/t}
  landfill: {type: disposal, basis: wet, price: 62.6 USD/t}

streams:
  - influent -> grit -> primary -> ferric
  - ferric -> mle -> effluent
  - ferric -> post_anoxic -> effluent
  - ferric -> sbr -> effluent
  - ferric -> mbr -> effluent
  - grit.grit -> landfill
  - primary.sludge -> thickener
  - mle.waste -> thickener
  - post_anoxic.waste -> thickener
  - sbr.waste -> thickener
  - mbr.waste -> thickener
  - thickener.sludge -> digester -> centrifuge
  - centrifuge.cake -> cake
  - thickener -> ferric       # the sludge liquors come back
  - centrifuge -> ferric

choices:
  biology: [mle, post_anoxic, sbr, mbr]

conditions:
  winter: {share: 45 %, site.temperature: 12 degC, site.air_temperature: 2 degC}
  summer: {share: 55 %, site.temperature: 22 degC}

scenarios:
  tight_nitrogen: {effluent.limits.tn: 5 mg/L}
  small_site:                 # caps the water surface; a unit that is not built counts as zero
    constraints.land: >
      primary.area + mle.footprint + post_anoxic.footprint + sbr.volume / 5 m + mbr.footprint
      <= 0.3 ha
