"""BSM1 in time as Alex et al. (2008) write it, with none of plantopt, in g/m3 and days."""

import numpy as np
from scipy.integrate import solve_ivp

SYMBOLS = ["S_I", "S_S", "X_I", "X_S", "X_BH", "X_BA", "X_P", "S_O", "S_NO", "S_NH", "S_ND", "X_ND"]
SOLIDS, SOLUBLES = [2, 3, 4, 5, 6], [0, 1, 7, 8, 9, 10]
VOLUMES = np.array([1000, 1000, 1333, 1333, 1333])
RETURN, WASTE, AREA, THICKNESS = 18446, 385, 1500, 0.4


def reactions(c):
    _, ss, _, xs, xh, xa, _, so, sno, snh, snd, xnd = c.T
    aerobic, anoxic = so / (0.2 + so), 0.2 / (0.2 + so) * sno / (0.5 + sno)
    r1, r2 = 4 * ss / (10 + ss) * xh * np.array([aerobic, 0.8 * anoxic])
    r3 = 0.5 * snh / (1 + snh) * so / (0.4 + so) * xa
    r4, r5, r6 = 0.3 * xh, 0.05 * xa, 0.05 * snd * xh
    r7 = 3 * xs * xh / (0.1 * xh + xs) * (aerobic + 0.8 * anoxic)
    r8, dead, none = r7 * xnd / xs, r4 + r5, 0 * ss
    oxygen = -0.33 / 0.67 * r1 - (4.57 - 0.24) / 0.24 * r3
    nitrate = r3 / 0.24 - 0.33 / (2.86 * 0.67) * r2
    ammonia = r6 - 0.08 * (r1 + r2) - (0.08 + 1 / 0.24) * r3
    cod = [none, r7 - (r1 + r2) / 0.67, none, 0.92 * dead - r7, r1 + r2 - r4, r3 - r5, 0.08 * dead]
    return np.array([*cod, oxygen, nitrate, ammonia, r8 - r6, (0.08 - 0.08 * 0.06) * dead - r8]).T


def carried(layers, fed, feed_flow, up, down):
    change = np.empty_like(layers)
    change[:4] = up * (layers[1:5] - layers[:4])
    change[4] = feed_flow / AREA * (fed - layers[4])
    change[5:] = down * (layers[4:9] - layers[5:])
    return change


def limited(error, integral, gain, integral_time, tracking_time, most):
    wanted = gain * error + integral
    output = min(max(wanted, 0), most)
    return output, gain * error / integral_time + (output - wanted) / tracking_time


def motion(time, state, influent, controlled):
    tanks, solids, solubles = state[:60].reshape(5, 12), state[60:70], state[70:130].reshape(10, 6)
    flow, fed = influent(time)
    kla, recycle, integrals = np.array([0, 0, 240, 240, 84.0]), 55338, [0, 0]
    if controlled:
        kla[4], integrals[0] = limited(2 - tanks[4, 7], state[130], 25, 0.002, 0.001, 360)
        recycle, integrals[1] = limited(1 - tanks[1, 8], state[131], 1e4, 0.025, 0.015, 92230)
    thick = 0.75 * tanks[4, SOLIDS].sum()
    underflow = tanks[4] * solids[9] / thick
    underflow[SOLUBLES] = solubles[9]
    through = flow + RETURN + recycle
    first = (flow * fed + RETURN * underflow + recycle * tanks[4]) / through
    change = through / VOLUMES[:, None] * (np.vstack([first, tanks[:4]]) - tanks) + reactions(tanks)
    change[:, 7] += kla * (8 - tanks[:, 7])

    settles = solids - 0.00228 * thick
    flux = solids * np.clip(474 * (np.exp(-5.76e-4 * settles) - np.exp(-2.86e-3 * settles)), 0, 250)
    free = (np.arange(9) < 4) & (solids[1:] <= 3000)
    flux = np.concatenate([[0], np.where(free, flux[:9], np.minimum(flux[:9], flux[1:])), [0]])
    water = (flow + RETURN, (flow - WASTE) / AREA, (RETURN + WASTE) / AREA)
    layers = carried(solids, thick, *water) - np.diff(flux)
    dissolved = carried(solubles, tanks[4, SOLUBLES], *water)
    return np.concatenate(
        [change.ravel(), layers / THICKNESS, dissolved.ravel() / THICKNESS, integrals]
    )


def effluent(tanks, solids, integrals, influent, times, controlled):
    """Ammonia, nitrate and solids, from the steady state that is given."""
    start = np.concatenate([np.ravel(tanks), solids, np.tile(tanks[4][SOLUBLES], 10), integrals])
    options = {"method": "RK23", "rtol": 1e-4, "atol": 1e-4, "args": (influent, controlled)}
    states = solve_ivp(motion, (0, times[-1]), start, t_eval=times, **options).y
    return {"nh4_n": states[74], "no3_n": states[73], "tss": states[60]}
