"""The figures of docs/topics/extremes.md, on seeded synthetic data.

Run `python tests/benchmarks/extremes.py [PART ...]`, with the parts maxima, months, checks, climates,
advice and speed. The target is the 50-year value, with 95% limits.
"""

import sys
import time
from collections import defaultdict
from functools import cache
from pathlib import Path

import numpy as np

from symwave import estimators, extremes
from symwave.data import Series
from symwave.data._extremes.jumps import jumps
from symwave.data._extremes.methods import annual, counted_storms
from symwave.data._extremes.options import checked_options
from symwave.data._extremes.resampling import fit_check, product_limits, trend_check
from symwave.data._extremes.sample import arranged
from symwave.data._extremes.timing import HOUR, storm_peaks

sys.path.insert(0, str(Path(__file__).parents[1] / "support"))
from climates import Climate

PERIOD = 50
DEFAULTS = extremes.__kwdefaults__
REDUCED = -np.log(-np.log1p(-1 / PERIOD))
TAILS = ("weibull", "gumbel", "lognormal")
# Years, the share lost in gaps, and the number of records.
RECORDS = ((1, 0, 300), (10, 0, 200), (30, 0, 150), (10, 0.3, 150))
PICKANDS_RECORDS = 60


def covered(lower, upper, true, digits=0):
    below, above = 100 * np.mean(true < lower), 100 * np.mean(true > upper)
    return f"{100 - below - above:.{digits}f} ({below:.{digits}f}, {above:.{digits}f})"


def annual_rows(samples):
    """The annual method for many samples at once, held to the whole pipeline on the first."""
    fit = estimators.gumbel_fit(samples)
    rows = np.column_stack([fit.return_value(PERIOD), *fit.return_limits(PERIOD)])
    first = extremes(Series(values=samples[0]), method="annual").estimates[0]
    np.testing.assert_allclose(rows[0], [first.value, first.lower, first.upper], rtol=1e-8)
    return rows


def maxima():
    for years in (10, 20, 40):
        rows = annual_rows(np.random.default_rng(years).gumbel(size=(8000, years)))
        print(f"| annual, {years} Gumbel maxima | 8,000 | {covered(*rows.T[1:], REDUCED, 1)} |")
    samples = np.random.default_rng(1).gumbel(size=(500, 40))
    found = [extremes(Series(values=row), method="weissman").estimates[0] for row in samples]
    limits = np.transpose([(e.lower, e.upper) for e in found])
    print(f"| weissman, 40 Gumbel maxima | 500 | {covered(*limits, REDUCED, 1)} |")


def months():
    season = np.cos(np.arange(12) * np.pi / 6)
    locations, scales = 6 + 2 * season, 1 + 0.35 * season
    true = estimators.seasonal_return_value(locations, scales, PERIOD)
    for years in (5, 20):
        fit = estimators.gumbel_fit(
            np.random.default_rng(years).gumbel(locations, scales, (600, years, 12)), axis=1
        )
        limits = [
            product_limits(*laws, np.full(12, years), np.array([REDUCED]), 0.95, 0)[:, 0]
            for laws in zip(fit.location, fit.scale, strict=True)
        ]
        print(
            f"| monthly, {years} years of Gumbel months | 600 | {covered(*np.transpose(limits), true, 1)} |"
        )


def checks():
    for count in (5, 10, 40, 150):
        years, samples = np.arange(count), np.random.default_rng([1, count]).gumbel(size=(2000, count))
        rates = [
            np.mean([fit_check(row, 0).failed for row in samples]),
            np.mean([trend_check(years, row, 0).failed for row in samples]),
            np.mean([fit_check(np.expm1(0.3 * row), 0).failed for row in samples[:300]]),
            np.mean([trend_check(years, row + 2 * years / count, 0).failed for row in samples[:300]]),
        ]
        print(f"| {count} | {rates[0]:.1%} | {rates[1]:.1%} | {rates[2]:.0%} | {rates[3]:.0%} |")


@cache
def truth(tail, waves):
    return Climate(tail).true_value(PERIOD, waves)


def simulated(tail, years, lost, records):
    """Each method's value and limits over the truth, a row for each record; and the annual maxima."""
    random = np.random.default_rng([TAILS.index(tail), years, records])
    rows, samples, failed = defaultdict(list), [], []
    for record in range(records):
        series = Climate(tail).series(years, random, lost)
        methods = ["weissman", "exponential", "distribution", "battjes"]
        methods += ["pickands"] * (record < PICKANDS_RECORDS) + ["monthly"] * (years > 1 and not lost)
        result = extremes(series, method=methods)
        for e in result.estimates:
            true = truth(tail, e.quantity != "data")
            rows[e.method].append(np.array([e.value, e.lower, e.upper], dtype=float) / true)
        samples.append([block.max for block in result.years])
        failed.append(any(check.failed for check in result.checks[:1]))
    if years > 1:
        for size in {len(sample) for sample in samples}:
            alike = np.array([sample for sample in samples if len(sample) == size])
            rows["annual"] += list(annual_rows(alike) / truth(tail, False))
    if years > 1 and not lost:
        rows["preferred"] = np.where(np.array(failed)[:, None], rows["weissman"], rows["annual"])
    return {name: np.array(found) for name, found in rows.items()}, np.concatenate(samples)


def climates():
    for years, lost, records in RECORDS:
        tails = TAILS[1:2] if lost else TAILS
        found = [simulated(tail, years, lost, records) for tail in tails]
        for name in found[0][0]:
            cells = []
            for rows, _ in found:
                value, lower, upper = rows[name].T
                low, middle, high = np.quantile(value, [0.05, 0.5, 0.95])
                spread = f"{low:.2f} to {high:.2f}" if np.isnan(lower[0]) else covered(lower, upper, 1)
                cells.append(f"{middle:.2f}; {spread}")
            print(f"| {name} | {years}{f', {lost:.0%} lost' * bool(lost)} | {' | '.join(cells)} |")
        if years == 30:
            for tail, (_, highest) in zip(tails, found, strict=True):
                true = truth(tail, False)
                print(f"{tail}: {np.mean(highest > true):.2%} of {highest.size} years passed {true:.2f}")


def advice():
    """False alarms on sound records, and the limits of a season and of a count against 3,000 other years."""
    for tail in TAILS:
        climate, random = Climate(tail), np.random.default_rng([2, TAILS.index(tail)])
        long = [climate.series(500, random) for _ in range(6)]
        times = [series.times.astype("M8[us]").astype(np.int64) for series in long]
        spikes = sum(jumps(series, each).sum() for series, each in zip(long, times, strict=True))
        peaks = [s.values[storm_peaks(t, s.values, 48 * HOUR)] for s, t in zip(long, times, strict=True)]
        yearly = np.sort(np.concatenate(peaks))[-3000]
        januaries = [b.max for s in long for b in extremes(s, months=1, method="weissman").years]
        rejected, counts, seasons = [], [], []
        for _ in range(150):
            series = climate.series(20, random)
            result = extremes(series, method=["annual", "weissman"])
            rejected.append(any(e.rejected for e in result.estimates if e.method == result.preferred))
            january = extremes(series, months=1, method="weissman").estimates[0]
            seasons.append((january.lower, january.upper))
            options = checked_options({**DEFAULTS, "period": 1, "definition": "rate"}, DEFAULTS)
            sample = arranged(series, options)
            curve = counted_storms(sample, options, 1, annual(sample, options), "annual")
            counts.append(curve.limits(options.periods)[:, 0])
        season = covered(*np.transpose(seasons), np.quantile(januaries, 1 - 1 / PERIOD))
        count = covered(*np.transpose(counts), yearly)
        print(f"| {tail} | {spikes} | {sum(rejected)} | {season} | {count} |")


def speed():
    """Each run has a seed of its own, so none finds its draws cached. The first also loads modules."""
    for seed, years in enumerate((100, 100, 1000)):
        series = Climate("gumbel").series(years, np.random.default_rng(0))
        start = time.process_time()
        extremes(series, seed=seed + 1)
        print(f"{series.values.size:,} values: {time.process_time() - start:.1f} s of CPU")


if __name__ == "__main__":
    for part in (maxima, months, checks, climates, advice, speed):
        if part.__name__ in sys.argv[1:] or not sys.argv[1:]:
            start = time.process_time()
            part()
            print(f"({part.__name__}: {time.process_time() - start:.0f} s of CPU)", flush=True)
