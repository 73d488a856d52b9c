influent: {tss: 200000 mg/L, cod: 240000 mg/L, bod: 90000 mg/L, scod: 1000 mg/L, tkn: 9000 mg/L, nh4_n: 100 mg/L, tp: 2500 mg/L}
