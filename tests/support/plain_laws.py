"""Laws and their highest values in plain mpmath, written from the textbooks and free of symwave."""

from typing import Any, NamedTuple

import mpmath as mp
from mpmath import exp, inf, log, mpf, ncdf, pi, sqrt


class Plain(NamedTuple):
    parameters: dict[str, str]
    sf: Any
    low: Any = 0
    high: Any = inf


def _rice(x, eps):
    s = sqrt(1 - eps**2)
    return ncdf(-x / eps) + s * exp(-x * x / 2) * ncdf(x * s / eps)


def _rician(x, nu):
    """Marcum's Q, as a Poisson mixture of gamma laws."""
    terms = (
        mp.gammainc(j + 1, x * x / 2, regularized=True) * (nu**2 / 2) ** j / mp.factorial(j)
        for j in range(40)
    )
    return exp(-(nu**2) / 2) * sum(terms)


def _forristall(x, alpha, beta):
    return exp(-((x / 4 / alpha) ** beta))


_SEA = {"steepness": "0.05", "ursell": "0.3"}
PLAIN = {
    "rayleigh": Plain({}, lambda x: exp(-x * x / 2)),
    **dict.fromkeys(("rice", "crest"), Plain({"eps": "0.6"}, _rice, -inf)),
    "tayfun": Plain({"mu": "0.1"}, lambda x, mu: exp(-(((sqrt(1 + 2 * mu * x) - 1) / mu) ** 2) / 2)),
    "forristall_height": Plain({}, lambda x: exp(-(x ** mpf("2.126")) / mpf("8.42"))),
    "forristall2d": Plain(
        _SEA,
        lambda x, s, u: _forristall(
            x, (3536 + 2892 * s + 1060 * u) / 10**4, 2 + (968 * u * u - 21597 * s) / 10**4
        ),
    ),
    "forristall3d": Plain(
        _SEA,
        lambda x, s, u: _forristall(
            x, (3536 + 2568 * s + 800 * u) / 10**4, 2 + (2840 * u * u - 5302 * u - 17912 * s) / 10**4
        ),
    ),
    "normal": Plain({}, lambda x: mp.erfc(x / sqrt(2)) / 2, -inf),
    "exponential": Plain({}, lambda x: exp(-x)),
    "weibull": Plain({"shape": "1.7"}, lambda x, k: exp(-(x**k))),
    "gamma": Plain({"shape": "2.5"}, lambda x, k: mp.gammainc(k, x, regularized=True)),
    "lognormal": Plain({"shape": "0.5"}, lambda x, s: mp.erfc(log(x) / s / sqrt(2)) / 2),
    "half_normal": Plain({}, lambda x: mp.erfc(x / sqrt(2))),
    "maxwell": Plain({}, lambda x: mp.erfc(x / sqrt(2)) + sqrt(2 / pi) * x * exp(-x * x / 2)),
    "rician": Plain({"nu": "1.5"}, _rician),
    "gumbel": Plain({}, lambda x: -mp.expm1(-exp(-max(x, -50))), -inf),
    "logistic": Plain({}, lambda x: (1 - mp.tanh(x / 2)) / 2, -inf),
    "laplace": Plain({}, lambda x: (1 + mp.sign(x) * mp.expm1(-abs(x))) / 2, -inf),
    "pareto": Plain({"alpha": "3.5"}, lambda x, a: x**-a, 1),
    "frechet": Plain({"alpha": "3.5"}, lambda x, a: -mp.expm1(-(x**-a))),
    "cauchy": Plain({}, lambda x: mp.atan2(1, x) / pi, -inf),
    "uniform": Plain({}, lambda x: 1 - x, 0, 1),
    "beta": Plain({"a": "2", "b": "3"}, lambda x, a, b: mp.betainc(a, b, x, 1, regularized=True), 0, 1),
    "reversed_weibull": Plain({"shape": "1.7"}, lambda x, k: -mp.expm1(-((-x) ** k)), -inf, 0),
}


def sf_of(name):
    law = PLAIN[name]
    return lambda x: law.sf(mpf(x), *map(mpf, law.parameters.values()))


def highest_cdf(q, n, rank):
    return sum(mp.binomial(n, j) * q**j * (1 - q) ** (n - j) for j in range(rank))


def highest_sf(q, n, rank):
    if n * q > 1e-3:
        return 1 - highest_cdf(q, n, rank)
    return sum(mp.binomial(n, j) * q**j * (1 - q) ** (n - j) for j in range(rank, rank + 7))


def moment(name, r, n, rank):
    """By parts, about a point inside the law."""
    sf, (_, _, low, high) = sf_of(name), PLAIN[name]
    middle = min(high - mpf(1) / 2, max(low, 0) + 1)
    marks = [mark for mark in (-4, 0, 2, 4, 8, 20) if low < mark < high]
    below = mp.quad(
        lambda x: r * x ** (r - 1) * highest_cdf(sf(x), n, rank),
        [low, *(m for m in marks if m < middle), middle],
    )
    above = mp.quad(
        lambda x: r * x ** (r - 1) * highest_sf(sf(x), n, rank),
        [middle, *(m for m in marks if m > middle), high],
    )
    return middle**r + above - below


def statistics(name, theta, rank, guess):
    """Five statistics of the rank-th highest of n = exp(theta), to 32 digits if theta is large."""
    sf, n = sf_of(name), exp(theta)
    centre = guess * mp.findroot(lambda share: log(sf(guess * share)) / theta + 1, (1, 1 + mpf(10) ** -9))
    scale = -1 / mp.diff(lambda share: log(sf(centre * (1 + share))), 0) * centre

    def cdf(y):
        count = n * sf(centre + scale * y)  # the Poisson limit errs by exp(-theta)
        return exp(-count) * sum(count**j / mp.factorial(j) for j in range(rank))

    # The cdf less a logistic one, whose moments are known, decays on both sides.
    gaps = [(y, 1 / (1 + exp(-2 * y)) - (cdf(y) if y > -6 else 0)) for y in mp.arange(-45, 110, mpf(1) / 9)]
    first, second, third = (sum(r * y ** (r - 1) * gap for y, gap in gaps) / 9 for r in (1, 2, 3))
    second += pi**2 / 12
    peak = mp.findroot(lambda y: mp.diff(cdf, y, 2), (-log(rank), 0.01 - log(rank)), tol=1e-70)
    return {
        "mean": centre + scale * first,
        "moment": centre**3
        + 3 * centre**2 * scale * first
        + 3 * centre * scale**2 * second
        + scale**3 * third,
        "variance": scale**2 * (second - first**2),
        "skewness": (third - 3 * first * second + 2 * first**3) / (second - first**2) ** 1.5,
        "mode": centre + scale * peak,
    }
