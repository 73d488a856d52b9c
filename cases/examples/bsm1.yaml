# Source: IWA Benchmark Simulation Model No. 1, open loop on its constant influent, as coded in
# bsm2-python 0.0.16. The benchmark has no prices: every price here is a default or assumed.
format: 1
name: BSM1
description: The IWA benchmark plant, as five ASM1 tanks and a layered clarifier
display: SI
site: {temperature: 15 degC}
economics: {currency: USD, year: 2024, discount_rate: 6 %, electricity: 0.12 USD/kWh}

units:
  influent:
    type: asm1_influent
    flow: 18446 m3/d
    inert_soluble_cod: 30 mg/L         # S_I
    ready_cod: 69.5 mg/L               # S_S
    inert_cod: 51.2 mg/L               # X_I
    slow_cod: 202.32 mg/L              # X_S
    heterotrophs: 28.17 mg/L           # X_BH
    ammonia: 31.56 mg/L                # S_NH
    soluble_organic_n: 6.95 mg/L       # S_ND
    particulate_organic_n: 10.59 mg/L  # X_ND
    alkalinity: 7 mol/m3               # S_ALK

  tank1: &anoxic
    type: asm1_tank
    aerated: false
    mixer: {intensity: 5 W/m3}
    kinetics: &kinetics {bod_per_cod: 0.25}    # how the benchmark counts effluent BOD
  tank2: *anoxic
  tank3: &aerated
    type: asm1_tank
    do: {min: 1.5 mg/L, max: 3 mg/L}    # ASM1 does not see the bulking that less would bring
    saturation: 8 mg/L
    kinetics: *kinetics
  tank4: *aerated
  tank5: {<<: *aerated, do: {min: 0.5 mg/L, max: 3 mg/L}, mlss: {min: 2000 mg/L}}

  # The heads give the benchmark's 0.004 kWh/m3 of recycle and 0.008 kWh/m3 of underflow.
  recycle: {type: recycle_pump, pump: {head: 0.95 m}}
  settler:
    type: layered_clarifier
    pump: {head: 1.9 m}
    tank: {overflow_rate: {min: 8 m/d}}

  effluent:
    type: discharge
    limits: {tn: 18 mg/L, nh4_n: 4 mg/L, cod: 100 mg/L, bod: 10 mg/L, tss: 30 mg/L}
  sludge: {type: disposal}

streams:
  - influent -> tank1 -> tank2 -> tank3 -> tank4 -> tank5 -> settler -> effluent
  - tank5 -> recycle -> tank1
  - settler.underflow -> tank1
  - settler.underflow -> sludge: {min: 0.1 %}

constraints:
  # Tanks of a kind are alike, as in the benchmark.
  anoxic_pair: tank2.volume = tank1.volume
  aerated_pair: tank4.volume = tank3.volume
  aerated_last: tank5.volume = tank3.volume
  internal_recycle: recycle.flow / influent.flow <= 4
  return_sludge: streams.settler.underflow.tank1.flow / influent.flow >= 0.25
  sludge_age: >
    (tank1.solids + tank2.solids + tank3.solids + tank4.solids + tank5.solids)
    / (sludge.solids + effluent.tss_load) <= 30 d

scenarios:
  published:                # the benchmark's layout and open-loop settings
    tank1.volume: 1000 m3
    tank2.volume: 1000 m3
    tank3: {volume: 1333 m3, kla: 240 1/d, do: null}
    tank4: {volume: 1333 m3, kla: 240 1/d, do: null}
    tank5: {volume: 1333 m3, kla: 84 1/d, do: null, mlss: null}
    settler.tank.area: 1500 m2
    streams.tank5.recycle.flow: 55338 m3/d
    streams.settler.underflow.tank1.flow: 18446 m3/d
    streams.settler.underflow.sludge.flow: 385 m3/d

  controlled:               # the same with the default loops, for `plantopt simulate`
    tank1.volume: 1000 m3
    tank2: {volume: 1000 m3, nitrate: 1 mg/L}
    tank3: {volume: 1333 m3, kla: 240 1/d, do: null}
    tank4: {volume: 1333 m3, kla: 240 1/d, do: null}
    tank5: {volume: 1333 m3, do: 2 mg/L, most_kla: 360 1/d, mlss: null}
    tank5.aeration.peak_factor: 3
    settler.tank.area: 1500 m2
    recycle.pump.capacity: 92230 m3/d
    streams.settler.underflow.tank1.flow: 18446 m3/d
    streams.settler.underflow.sludge.flow: 385 m3/d

  whole_plant:              # with peaks, standby and the works round the units
    standard: ten_states
    economics.scope: whole_plant
