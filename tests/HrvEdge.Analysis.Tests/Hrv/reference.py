"""Writes reference.json: every metric of one series, by NumPy and SciPy, sharing no code with the product.

Usage: python3 reference.py > reference.json
"""
import json

import numpy as np
from scipy import integrate, interpolate, signal, sparse, stats
from scipy.sparse.linalg import spsolve
from scipy.spatial.distance import cdist


def lifelike(count, seed=1):
    """The same as Series.Lifelike."""
    drift, ms = 0.0, []
    for j in range(count):
        seed = seed * 48271 % 2147483647
        drift = 0.9 * drift + 40 * (seed / 2147483647 - 0.5)
        ms.append(round(800 + 30 * np.sin(2 * np.pi * j / 4.7) + 20 * np.sin(2 * np.pi * j / 13) + drift))
    return np.array(ms, float)


RR = lifelike(800)
T = np.cumsum(RR) / 1000
GRID = np.arange(T[0], T[-1], 0.25)


def sd(values):
    return np.std(values, ddof=1)


def cubic(values):
    return interpolate.CubicSpline(T, values, bc_type="natural")(GRID)


def smoothness_priors():
    d2 = sparse.diags([1.0, -2, 1], [0, 1, 2], (len(GRID) - 2, len(GRID)))
    trend = np.interp(T, GRID, spsolve((sparse.eye(len(GRID)) + 500**2 * d2.T @ d2).tocsc(), cubic(RR)))
    return RR - trend + trend.mean()


def time_domain():
    d = np.diff(RR)
    halves = [RR[(T >= a) & (T < a + 300)] for a in (0, 300)]
    fifths = [RR[np.minimum(5 * T // (T[-1] + 1e-6), 4) == k] for k in range(5)]
    means, spreads = [p.mean() for p in fifths], [sd(p) for p in fifths]
    anchors = np.arange(2, len(RR) - 1)
    change = (RR[anchors] + RR[anchors + 1] - RR[anchors - 1] - RR[anchors - 2]) / 4
    return {
        "nn_count": len(RR), "mean_nn_ms": RR.mean(), "mean_hr_bpm": 60000 / RR.mean(),
        "min_hr_bpm": 60000 / RR.max(), "max_hr_bpm": 60000 / RR.min(), "range_nn_ms": np.ptp(RR),
        **{f"{k}_nn_ms": np.percentile(RR, p) for k, p in dict(min=0, q1=25, median=50, q3=75, max=100).items()},
        "sdnn_ms": sd(RR), "cv_pct": 100 * stats.variation(RR, ddof=1),
        "rmssd_ms": np.sqrt(np.mean(d**2)), "sdsd_ms": sd(d),
        **{f"nn{x}": np.sum(abs(d) > x) for x in (20, 50)},
        **{f"pnn{x}_pct": 100 * np.mean(abs(d) > x) for x in (20, 50)},
        "sdann_ms": sd([h.mean() for h in halves]), "sdnn_index_ms": np.mean([sd(h) for h in halves]),
        "dc_ms": change[d[anchors - 1] > 0].mean(), "ac_ms": change[d[anchors - 1] < 0].mean(),
        "mean_drift_pct": 100 * sd(means) / sd(RR), "sd_drift_pct": 100 * stats.variation(spreads, ddof=1),
    }


def distribution():
    width = 1000 / 128
    counts = np.bincount(np.round(RR / width).astype(int), minlength=256)
    top, bins = counts.argmax(), np.arange(256)
    feet = min(((n, m) for n in range(top - 40, top) for m in range(top + 1, top + 40)),
               key=lambda f: np.sum((counts - np.interp(bins, [f[0], top, f[1]], [0, counts[top], 0])) ** 2))
    steps = np.bincount((abs(np.diff(RR)) // width).astype(int))
    used = np.flatnonzero(steps)
    wide, flat = np.bincount((RR // 50).astype(int)), smoothness_priors()
    fullest = max(np.mean((flat >= low) & (flat < low + 50)) for low in flat)
    return {
        "triangular_index": len(RR) / counts[top], "tinn_ms": (feet[1] - feet[0]) * width,
        "log_index": -np.polyfit((used + 0.5) * width, np.log(steps[used]), 1, w=np.sqrt(steps[used]))[0],
        "baevsky_index": 100 * wide.max() / len(RR) / (2 * (wide.argmax() + 0.5) * 0.05 * np.ptp(RR) / 1000),
        "stress_index": np.sqrt(100 * fullest / (2 * flat.mean() / 1000 * np.ptp(flat) / 1000)),
    }


def bands(f, p, rule=integrate.trapezoid):
    inside = {k: (f > a - 1e-9) & (f < b + 1e-9) for k, (a, b) in
              dict(vlf=(0, 0.04), lf=(0.04, 0.15), hf=(0.15, 0.4)).items()}
    power = {k: rule(p[m], x=f[m]) for k, m in inside.items()}
    return {
        **{f"{k}_ms2": v for k, v in power.items()}, "total_ms2": sum(power.values()),
        **{f"{k}_pct": 100 * v / sum(power.values()) for k, v in power.items()},
        **{f"{k}_nu": 100 * power[k] / (power["lf"] + power["hf"]) for k in ("lf", "hf")},
        **{f"{k}_peak_hz": f[m][p[m].argmax()] for k, m in inside.items()},
        "lf_hf": power["lf"] / power["hf"], "lf_hf_peak": p[inside["lf"]].max() / p[inside["hf"]].max(),
    }


def powers(figures):
    return {k: figures[k] for k in ("vlf_ms2", "lf_ms2", "hf_ms2")}


def welch(x, taper="hann", length=1200, overlap=600):
    return signal.welch(x - x.mean(), 4, taper, length, overlap, 3200, detrend=False)


def burg(x, order):
    x = x - x.mean()
    forward, backward, a, error = x[1:], x[:-1], np.ones(1), np.mean(x**2)
    for _ in range(order):
        k = -2 * (forward @ backward) / (forward @ forward + backward @ backward)
        forward, backward = (forward + k * backward)[1:], (backward + k * forward)[:-1]
        a, error = np.r_[a, 0] + k * np.r_[0, a[::-1]], error * (1 - k * k)
    f, response = signal.freqz(1, a, 200000, fs=4)
    return f, 2 * error / 4 * abs(response) ** 2


def berger_rate():
    count = interpolate.interp1d(T, np.arange(len(T)), fill_value="extrapolate")
    return (count(GRID + 0.25) - count(GRID - 0.25)) * 2 * RR.mean() ** 2 / 1000


def lomb():
    f = np.arange(1, 401) / 800
    return np.r_[0, f], np.r_[0, 2 * RR.mean() / 1000 * signal.lombscargle(T, RR - RR.mean(), 2 * np.pi * f)]


def poincare(lag=1, regression=False):
    x, y = RR[:-lag], RR[lag:]
    line = stats.linregress(x, y)
    turned = (x + 1j * y) * np.exp(-1j * (np.arctan(line.slope) if regression else np.pi / 4))
    sd1, sd2 = sd(turned.imag), sd(turned.real)
    return {
        "sd1_ms": sd1, "sd2_ms": sd2, "sd1_sd2": sd1 / sd2, "poincare_area_ms2": np.pi * sd1 * sd2,
        "poincare_x_ms": x.mean(), "poincare_y_ms": y.mean(), "poincare_r": line.rvalue,
        "poincare_slope": line.slope, "poincare_intercept_ms": line.intercept,
    }


def sequential_trend():
    s, way = np.sign(np.diff(RR)), dict(up=1, down=-1)
    return {"trend_null_pct": 100 * np.mean(s == 0), **{
        f"trend_{a}_{b}_pct": 100 * np.mean((s[:-1] == way[a]) & (s[1:] == way[b])) for a in way for b in way}}


def dfa(x, low, high):
    y, sizes = np.cumsum(x - x.mean()), range(low, high + 1)
    rms = [np.std(signal.detrend(y[: len(y) // n * n].reshape(-1, n))) for n in sizes]
    return np.polyfit(np.log(sizes), np.log(rms), 1)[0]


def alike(x, m, r, metric="chebyshev"):
    patterns = np.lib.stride_tricks.sliding_window_view(x, m)
    return cdist(patterns, patterns, metric) <= r


def entropy(m=2, tolerance=0.2):
    r = tolerance * sd(RR)

    def sample(x):
        return np.log(np.triu(alike(x[:-1], m, r), 1).sum() / np.triu(alike(x, m + 1, r), 1).sum())

    phi = [np.log(alike(RR, k, r).mean(1)).mean() for k in (m, m + 1)]
    return {"apen": phi[0] - phi[1], "sampen": sample(RR),
            "mse_index": sum(sample(RR[: len(RR) // s * s].reshape(-1, s).mean(1)) for s in range(1, 6))}


def recurrence(m=10, tolerance=1):
    plot = alike(RR, m, tolerance * np.sqrt(m) * sd(RR), "euclidean")
    edges = np.diff(np.concatenate([np.r_[0, np.diag(plot, k), 0] for k in range(1, len(plot))]))
    runs = np.flatnonzero(edges < 0) - np.flatnonzero(edges > 0)
    lines = runs[runs > 1]
    return {"rqa_rec_pct": 100 * plot[np.triu_indices(len(plot), 1)].mean(), "rqa_lmean": lines.mean(),
            "rqa_det_pct": 100 * lines.sum() / runs.sum(), "rqa_lmax": lines.max(),
            "rqa_shannon": stats.entropy(np.bincount(lines))}


def detrended(x):
    return {"sdnn_ms": sd(x), "rmssd_ms": np.sqrt(np.mean(np.diff(x) ** 2)), "mean_nn_ms": RR.mean(),
            "max_nn_ms": RR.max(), "dfa_alpha2": dfa(x, 17, 64), "lf_ms2": bands(*welch(cubic(x)))["lf_ms2"]}


def chang():
    f, p = burg(berger_rate(), 20)
    return powers(bands(f, p / np.sinc(f / 2) ** 2))


ON_EDGES = "points_per_hz=800 remainder=drop"
CASES = {
    "": {**time_domain(), **distribution(), **poincare(), **sequential_trend(), **entropy(), **recurrence(),
         "dfa_alpha1": dfa(RR, 4, 16), "dfa_alpha2": dfa(RR, 17, 64)},
    ON_EDGES: bands(*welch(cubic(RR))),
    **{f"{ON_EDGES} taper={ours}": powers(bands(*welch(cubic(RR), theirs))) for ours, theirs in
       dict(rectangular="boxcar", bartlett="bartlett", hamming="hamming", blackman="blackman").items()},
    f"{ON_EDGES} segment_s=128 overlap_pct=75": powers(bands(*welch(cubic(RR), length=512, overlap=384))),
    f"{ON_EDGES} integration=simpson": powers(bands(*welch(cubic(RR)), integrate.simpson)),
    f"{ON_EDGES} resample=linear": powers(bands(*welch(np.interp(GRID, T, RR)))),
    f"{ON_EDGES} spectrum_of=rate": powers(bands(*welch(RR.mean() ** 2 / cubic(RR)))),
    f"{ON_EDGES} spectrum=fft": powers(bands(*welch(cubic(RR), length=len(GRID), overlap=0))),
    f"{ON_EDGES} spectrum=lomb": powers(bands(*lomb())),
    "spectrum=burg": powers(bands(*burg(cubic(RR), 16))),
    "preset=chang": chang(),
    f"{ON_EDGES} detrend=smoothness-priors": detrended(smoothness_priors()),
    f"{ON_EDGES} detrend=polynomial detrend_order=7": detrended(
        RR - np.polynomial.Polynomial.fit(T, RR, 7)(T) + RR.mean()),
    "poincare_lag=3": poincare(lag=3),
    "poincare_axis=regression": poincare(regression=True),
    "entropy_dimension=3 entropy_tolerance=0.35": entropy(3, 0.35),
    "rqa_dimension=4 rqa_tolerance=0.6": recurrence(4, 0.6),
    "dfa_shortest=5 dfa_middle=12 dfa_longest=40": {"dfa_alpha1": dfa(RR, 5, 12), "dfa_alpha2": dfa(RR, 13, 40)},
    "block_intervals=300": {"dfa_alpha1": np.mean([dfa(RR[:400], 4, 16), dfa(RR[400:], 4, 16)])},
    "block_intervals=300 remainder=drop": {"dfa_alpha1": np.mean([dfa(RR[:300], 4, 16), dfa(RR[300:600], 4, 16)])},
}
ROUNDED = {case: {k: float(f"{v:.8g}") for k, v in figures.items()} for case, figures in CASES.items()}
print(json.dumps(ROUNDED, indent=2))
