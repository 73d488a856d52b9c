# The town of `municipal`. It has no source: its sewage, limits and prices are assumed.
format: 1
name: Municipal phosphorus
description: Biological against chemical phosphorus removal, with and without struvite
standard: ten_states
site: {elevation: 100 m}
economics:
  scope: whole_plant
  currency: USD
  year: 2024
  discount_rate: 5 %
  electricity: 0.12 USD/kWh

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
  screen: {type: bar_screen}
  grit: {type: grit_removal}
  primary: {type: primary_clarifier}
  ferric: {type: phosphorus_removal}      # beside a biological process it takes what is left over

  mle: {type: mle}
  a2o: {type: a2o}
  uct: {type: uct}
  bardenpho: {type: bardenpho}

  uv: {type: uv}
  effluent:
    type: discharge
    limits:
      bod: 20 mg/L
      tss: 20 mg/L
      nh4_n: 1.5 mg/L
      tn: 12 mg/L
      tp: 1 mg/L
      faecal_coliform: 200 /100 mL

  thickener: {type: belt_thickener}
  digester: {type: anaerobic_digester, gas: {type: chp}}
  centrifuge: {type: centrifuge, capture: 98 %}
  struvite: {type: struvite_reactor, optional: true}
  cake: {type: disposal, basis: wet, price: 68.5 USD/t}
  landfill: {type: disposal, basis: wet, price: 62.6 USD/t}

streams:
  - influent -> screen -> grit -> primary -> ferric
  - ferric -> mle -> uv
  - ferric -> a2o -> uv
  - ferric -> uct -> uv
  - ferric -> bardenpho -> uv
  - uv -> effluent
  - screen.screenings -> landfill
  - grit.grit -> landfill
  - primary.sludge -> thickener
  - mle.waste -> thickener
  - a2o.waste -> thickener
  - uct.waste -> thickener
  - bardenpho.waste -> thickener
  - thickener.sludge -> digester -> centrifuge
  - centrifuge.cake -> cake
  - thickener -> ferric       # the sludge liquors come back
  - centrifuge -> struvite -> ferric

choices:
  biology: [mle, a2o, uct, bardenpho]

conditions:
  winter: {share: 45 %, site.temperature: 12 degC, site.air_temperature: 2 degC}
  summer: {share: 55 %, site.temperature: 22 degC}

scenarios:
  cheap_ferric: {ferric.salt.price: 0.2 USD/kg}
  stale_sewage: {influent.rbcod: 40 mg/L}
