# The BSM1 plant with two anaerobic tanks, as a MATLAB benchmark that EXPOsan exports has it.
# Its rates are for 15 degC, and are typed in as those at the model's own 20 degC.
format: 1
name: Seven tanks
site: {temperature: 20 degC}
units:
  influent:
    type: asm2d_influent
    flow: 18446 m3/d
    fermentable_cod: 41.7 mg/L
    acid_cod: 27.8 mg/L
    inert_soluble_cod: 30 mg/L
    ammonia: 40.04 mg/L
    phosphate: 9.01 mg/L
    inert_cod: 51.2 mg/L
    slow_cod: 202.32 mg/L
    heterotrophs: 28.17 mg/L
    alkalinity: 7 mol/m3
  tank1: &stirred
    type: asm2d_tank
    aerated: false
    volume: 1000 m3
    kinetics: &kinetics
      hydrolysis: 2.46 1/d
      growth: 4.23 1/d
      fermentation: 2.11 1/d
      decay: 0.28 1/d
      carbon_storage: 2.46 1/d
      phosphate_storage: 1.23 1/d
      storer_growth: 0.82 1/d
      storer_decay: 0.14 1/d
      nitrifier_growth: 0.61 1/d
      nitrifier_decay: 0.09 1/d
  tank2: *stirred
  tank3: *stirred
  tank4: *stirred
  tank5: &aerated {type: asm2d_tank, volume: 1333 m3, kla: 240 1/d, saturation: 8 mg/L, kinetics: *kinetics}
  tank6: *aerated
  tank7: *aerated
  settler: {type: layered_clarifier, tank: {area: 1500 m2}}
  effluent: {type: discharge}
  sludge: {type: disposal}
streams:
  - influent -> tank1 -> tank2 -> tank3 -> tank4 -> tank5 -> tank6 -> tank7 -> settler -> effluent
  - tank7 -> tank3: 55338 m3/d
  - settler.underflow -> tank1: 18446 m3/d
  - settler.underflow -> sludge: 385 m3/d
