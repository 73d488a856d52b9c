influent: {bod: 5 mg/L, cod: 35 mg/L, tss: 15 mg/L, tkn: 3 mg/L, no3_n: 10 mg/L, tp: 1 mg/L}
