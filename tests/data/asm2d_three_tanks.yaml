# An A2/O plant on settled sewage, whose reference figures are those of QSDsan 1.5.3.
format: 1
name: Three tanks
site: {temperature: 20 degC}
units:
  influent:
    type: asm2d_influent
    flow: 18446 m3/d
    fermentable_cod: 30 mg/L
    acid_cod: 20 mg/L
    inert_soluble_cod: 30 mg/L
    ammonia: 16 mg/L
    phosphate: 3.6 mg/L
    inert_cod: 25 mg/L
    slow_cod: 125 mg/L
    heterotrophs: 30 mg/L
    alkalinity: 5 mol/m3
  anaerobic: {type: asm2d_tank, aerated: false, volume: 1200 m3}
  anoxic: {type: asm2d_tank, aerated: false, volume: 1500 m3}
  aerobic: {type: asm2d_tank, volume: 4000 m3, kla: 120 1/d, saturation: 8 mg/L}
  settler: {type: layered_clarifier, tank: {area: 1500 m2}}
  effluent: {type: discharge}
  sludge: {type: disposal}
streams:
  - influent -> anaerobic -> anoxic -> aerobic -> settler -> effluent
  - aerobic -> anoxic: 36892 m3/d
  - settler.underflow -> anaerobic: 9223 m3/d
  - settler.underflow -> sludge: 250 m3/d
