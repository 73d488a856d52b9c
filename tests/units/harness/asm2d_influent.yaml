unit: {fermentable_cod: 30 mg/L, acid_cod: 20 mg/L, slow_cod: 125 mg/L, heterotrophs: 30 mg/L,
  ammonia: 16 mg/L, phosphate: 3.6 mg/L, alkalinity: 5 mol/m3}
