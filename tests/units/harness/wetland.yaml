influent: {bod: 140 mg/L, cod: 290 mg/L, tss: 80 mg/L}
