influent: {tss: 40000 mg/L, cod: 52000 mg/L, bod: 22000 mg/L, scod: 1000 mg/L, tkn: 2000 mg/L, nh4_n: 100 mg/L, tp: 500 mg/L}
