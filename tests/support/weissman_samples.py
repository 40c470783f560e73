"""Synthetic samples for Weissman's method, and seeded points for the law of its pivot."""

from fractions import Fraction

import numpy as np

from symwave import fast

_SEASON = np.cos(np.arange(12) * np.pi / 6)
# The location and scale of each month.
CLIMATES = {
    "equal": (np.full(12, 6.0), np.ones(12)),
    "seasonal": (6 + 2 * _SEASON, 1 + 0.35 * _SEASON),
    "one stormy month": (np.array([12.0] + [4] * 11), np.array([1.5] + [0.6] * 11)),
}


def gumbel_process(random, location, scale, k, shape):
    """The k largest points: the expected counts above them are the arrival times of a Poisson process."""
    arrivals = random.exponential(size=(*shape, k)).cumsum(axis=-1)
    return np.asarray(location)[..., None] - np.asarray(scale)[..., None] * np.log(arrivals)


def largest(random, law, n, k, count):
    """The k largest of n values of a scipy law, from the spacings of uniform values."""
    arrivals = random.exponential(size=(count, k)).cumsum(axis=-1)
    return law.isf(arrivals / (arrivals[:, -1:] + random.gamma(n + 1 - k, size=(count, 1))))


def misses(limits, truth):
    """How often the truth is below the lower limit, and above the upper."""
    return np.mean(truth < limits[0]), np.mean(truth > limits[1])


def pivot_points(seed, count, extreme):
    """(p, w, k, period), with w near the quantile of p. The extreme ones reach the ends of float64."""
    random = np.random.default_rng(seed)
    for _ in range(count):
        k = int(random.choice([2, 3, 1000, *10 ** random.uniform(0.4, 3, size=3)]))
        below, above, least = (299, 15, -300) if extreme else (6, 6, -2)
        p = random.choice([10 ** -random.uniform(0, below), 1 - 10 ** -random.uniform(0, above)])
        period = random.choice([1, *10 ** random.uniform([least, -3, 0], [18, 1, 18])])
        yield float(p), float(fast.weissman_pivot_ppf(p, k, period)), k, float(period)


def exactly(*values):
    """Floats at their binary values, which are what `fast` is given."""
    return map(Fraction, values)
