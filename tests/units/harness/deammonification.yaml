influent: {temperature: 32 degC, tkn: 900 mg/L, nh4_n: 800 mg/L, alkalinity: 3000 mg/L}
