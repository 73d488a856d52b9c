influent: {tss: 8000 mg/L, cod: 10000 mg/L, bod: 4000 mg/L, scod: 100 mg/L, tkn: 500 mg/L, nh4_n: 20 mg/L, tp: 120 mg/L}
