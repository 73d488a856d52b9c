influent: {bod: 50 mg/L, cod: 180 mg/L, tss: 80 mg/L}
