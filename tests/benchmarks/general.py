"""The figures of docs/topics/general.md, on seeded synthetic data.

Run `python tests/benchmarks/general.py [PART ...]`, with the parts models and climates. The target is the
50-year value, with 95% limits. Samples are fitted many at once, and the first is held to the whole pipeline.
"""

import sys
import time
from pathlib import Path

import numpy as np
from scipy.special import exprel

from symwave import estimators, extremes
from symwave.data._extremes.timing import HOUR, storm_peaks
from symwave.estimators._extremes.general import usual_threshold
from symwave.estimators._extremes.profile import Likelihood

sys.path.insert(0, str(Path(__file__).parents[1] / "support"))
from climates import Climate

REDUCED = -np.log(-np.log1p(-1 / 50))
SAMPLES, RECORDS = 1000, 400


def grown(shape, depth):
    return depth * exprel(shape * depth)


def fitted(values, origin, reduced, counts=None):
    """Rows of the value and its limits, with NaN where there are none. A public fit would raise there."""
    size = values.max(axis=1) - origin
    found = Likelihood(np.maximum(values - origin[:, None], 0) / size[:, None], counts)
    reduced, rows = np.broadcast_to(reduced, len(values)), found.all[found.regular]
    depth = reduced if counts is None else reduced + np.log(counts)
    results = np.full((3, len(values)), np.nan)
    with np.errstate(over="ignore"):
        results[0] = np.where(found.found, found.location + found.scale * grown(found.shape, depth), np.nan)
    results[1:, rows] = found.limits(rows, np.full(rows.size, 0.95), reduced[rows])
    return origin + size * results


def coverage(results, true):
    lower, upper = results[1:, np.isfinite(results[1])]
    below, above = 100 * np.mean(true < lower), 100 * np.mean(true > upper)
    lacking = 100 * np.isnan(results[1]).mean()
    return f"{100 - below - above:.0f} ({below:.0f}, {above:.0f})" + f"; {lacking:.0f} none" * int(
        lacking > 0.5
    )


def models():
    for method, count in (("gev", 15), ("gev", 30), ("gev", 65), ("gpd", 30), ("gpd", 150)):
        cells = []
        for shape in (-0.2, 0, 0.2):
            random = np.random.default_rng([count, round(10 * shape) + 2])
            if method == "gev":
                values = grown(shape, random.gumbel(size=(SAMPLES, count)))
                results, true = fitted(values, values.min(axis=1), REDUCED), grown(shape, REDUCED)
            else:
                # Five excesses a year.
                counts = random.poisson(count, SAMPLES)
                values = grown(shape, random.exponential(size=(SAMPLES, counts.max())))
                values *= np.arange(counts.max()) < counts[:, None]
                results = fitted(values, np.zeros(SAMPLES), REDUCED - np.log(count / 5), counts)
                true = grown(shape, REDUCED + np.log(5))
            cells.append(coverage(results, true))
        print(f"| `{method}` | {count} | {' | '.join(cells)} |", flush=True)


def climates():
    table = {}
    for number, tail in enumerate(("weibull", "gumbel", "lognormal")):
        climate, random = Climate(tail), np.random.default_rng([3, number])
        true = climate.true_value(50)
        for years in (1, 10, 30):
            maxima, tops, starts, reduced = [], [], [], []
            for record in range(RECORDS):
                series = climate.series(years, random)
                if not record:
                    first = series
                times = series.times.astype("M8[us]").astype(np.int64)
                peaks = np.sort(series.values[storm_peaks(times, series.values, 48 * HOUR)])[::-1]
                turns = np.arange(*series.times[[0, -1]].astype("M8[Y]") + np.arange(2).astype("m8[Y]"))
                maxima.append(np.maximum.reduceat(series.values, np.searchsorted(series.times, turns)))
                starts.append(usual_threshold(peaks))
                tops.append(peaks[peaks > starts[-1]])
                reduced.append(-np.log(peaks.size * estimators.return_exceedance(50, peaks.size / years)))
            counts, maxima = np.array([top.size for top in tops]), np.array(maxima)
            padded = np.array([np.pad(top, (0, counts.max() - top.size)) for top in tops])
            found = {"gpd": fitted(padded, np.array(starts), np.array(reduced), counts)}
            if years > 1:
                found["gev"] = fitted(maxima, maxima.min(axis=1), REDUCED)
            for method, results in found.items():
                if np.isfinite(results[1, 0]):
                    e = extremes(first, method=method).estimates[0]
                    np.testing.assert_allclose(results[:, 0], [e.value, e.lower, e.upper], rtol=2e-3)
                cell = f"{np.nanmedian(results[0]) / true:.2f}; {coverage(results, true)}"
                table.setdefault((method, years), []).append(cell)
    for (method, years), cells in sorted(table.items()):
        print(f"| `{method}` | {years} | {' | '.join(cells)} |")


if __name__ == "__main__":
    for part in (models, climates):
        if part.__name__ in sys.argv[1:] or not sys.argv[1:]:
            start = time.process_time()
            part()
            print(f"({part.__name__}: {time.process_time() - start:.0f} s of CPU)", flush=True)
