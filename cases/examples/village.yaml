# A village of about 3,000 people. It has no source: its sewage, limits and prices are assumed.
format: 1
name: Village
description: Ponds, a wetland, a trickling filter or a ditch for 3,000 people
standard: dwa
site: {temperature: 22 degC, coldest: 16 degC}
economics:
  scope: whole_plant
  currency: USD
  year: 2024
  discount_rate: 5 %
  electricity: 0.12 USD/kWh
  land: 5 USD/m2

units:
  influent:
    type: influent
    flow: 600 m3/d
    bod: 280 mg/L
    cod: 590 mg/L
    tss: 300 mg/L
    tkn: 52 mg/L
    tp: 8 mg/L
    alkalinity: 300 mg/L
  screen: {type: bar_screen}

  anaerobic: {type: anaerobic_pond}
  facultative: {type: facultative_pond}
  maturation: {type: maturation_pond}

  settling: {type: anaerobic_pond}
  wetland: {type: wetland}

  primary: {type: primary_clarifier}
  filter: {type: trickling_filter}
  digester: {type: aerobic_digester}

  ditch: {type: oxidation_ditch}

  uv: {type: uv}
  effluent:
    type: discharge
    limits:
      sbod: 25 mg/L           # on a filtered sample, as the EU's directive allows for ponds
      faecal_coliform: 1000 /100 mL

  thickener: {type: thickener}
  beds: {type: drying_beds}
  landfill: {type: disposal, basis: wet, route: landfill}
  screenings: {type: disposal, basis: wet}

streams:
  - influent -> screen
  - screen -> anaerobic -> facultative -> maturation -> effluent
  - screen -> settling -> wetland -> uv
  - screen -> primary -> filter -> uv
  - screen -> ditch -> uv
  - uv -> effluent
  - screen.screenings -> screenings
  - primary.sludge -> digester
  - filter.waste -> digester
  - ditch.waste -> thickener
  - digester -> beds
  - thickener.sludge -> beds
  - beds.cake -> landfill
  - thickener -> ditch        # the sludge liquors come back
  - beds -> ditch
  - beds -> primary

choices:
  process:
    ponds: [anaerobic, facultative, maturation]
    wetland: [settling, wetland, uv]
    trickling_filter: [primary, filter, uv, digester, beds]
    ditch: [ditch, uv, thickener, beds]

scenarios:
  dear_land: {economics.land: 400 USD/m2}
  cold: {site: {temperature: 12 degC, coldest: 8 degC, air_temperature: 3 degC}}
