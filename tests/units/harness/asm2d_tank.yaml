unit.hrt: 1 d
