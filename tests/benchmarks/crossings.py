"""The errors of `fast` for crossings and lifetimes, and the laws of crests and storms against simulation.

Run from the repository: PYTHONPATH=tests/support python tests/benchmarks/crossings.py
"""

import crossing_samples as samples
import numpy as np
import sampling

from symwave import estimators, fast

print("| Quantity | Largest error of `fast` at 600 points | `precise` outside the ball |\n|---|---|---|")
for name in samples.NAMES:
    errors, inside = zip(*(sampling.compare(name, p, 16) for p in samples.points(name, 600, 1)), strict=True)
    print(f"| `{name}` | {max(errors):.1e} | {inside.count(False)} |", flush=True)

surface = samples.low_pass_sea(2**23, 1)
crests = np.maximum.reduceat(surface, samples.upcrossings(surface, 0))
print(f"\n| x | Share of {crests.size} crests above x | Bonneau | Rayleigh |\n|---|---|---|---|")
for x in (0.5, 1, 2, 3):
    print(
        f"| {x} | {(crests > x).mean():.4f} | {fast.bonneau_sf(x, 2 / 3):.4f} | {fast.crest_sf(x, 0):.4f} |"
    )

draw = np.random.default_rng(1)
sigma, tz, step = samples.storm_histories(200_000, draw)
highest = samples.highest_peaks(sigma, step / tz, draw)
print(f"\nThe 100-year peak of 200,000 storms, at 10 a year: {np.quantile(highest, 1 - 1 / 1000):.2f}")
rows = {}
for first in range(0, 20_000, 200):
    storms = [estimators.storm_response(sigma[j], tz[j], step[j]) for j in range(first, first + 200)]
    law = estimators.law_fit("exponential", [storm.equivalent().sigma for storm in storms])
    for title, options in {
        "history": {},
        "equivalent": {"route": "equivalent"},
        "equivalent, peak": {"route": "equivalent", "peak": True},
        "mean_count": {"route": "mean_count"},
        "mean_count, sigma_law": {"route": "mean_count", "sigma_law": law},
    }.items():
        climate = estimators.storm_climate(storms, 20, **options)
        rows.setdefault(title, []).append(climate.return_value(100, definition="rate"))
print("| Route | Mean of 100 records of 20 years | Standard deviation |\n|---|---|---|")
for title, values in rows.items():
    print(f"| {title} | {np.mean(values):.2f} | {np.std(values):.2f} |")
