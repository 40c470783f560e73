"""The figures of docs/topics/laws.md. Run `python tests/benchmarks/laws.py`. All samples are synthetic."""

from fractions import Fraction

import numpy as np

from symwave import FitError, estimators, symbolic
from symwave.estimators._extremes.laws import LAWS
from symwave.precise._expressions import settle

POINTS = 60


def worst_errors(law, rng):
    """Against the symbolic forms at 20 digits: shapes from 0.05 to 1000, probabilities down to 1e-300."""
    worst = {}
    for _ in range(POINTS):
        shape = 10 ** rng.uniform(-1.3, 3) if LAWS[law].shaped else None
        p = 10 ** -rng.uniform(0, rng.choice([1, 20, 300]))
        quantile = rng.choice(["ppf", "isf"])
        x = getattr(estimators, f"law_{quantile}")(law, p, shape=shape)
        if not 1e-300 < abs(x) < 1e300:
            continue
        for kind, at in ((quantile, p), ("pdf", x), ("cdf", x), ("sf", x)):
            form = getattr(symbolic, f"law_{kind}")(law, Fraction(at), shape=shape and Fraction(shape))
            true = settle(form, {}, 20)
            floor = 1 if kind == quantile and not LAWS[law].side else 1e-300
            error = abs(getattr(estimators, f"law_{kind}")(law, at, shape=shape) - true) / max(
                abs(true), floor
            )
            group = "quantile" if kind == quantile else "pdf" if kind == "pdf" else "tails"
            worst[group] = max(worst.get(group, 0), float(error))
    return worst


def line_fits(rng):
    """The 50-year value from one year of independent three-hourly values."""
    for law, parameters, given in (
        ("gumbel", (2, 1, None), {}),
        ("lognormal", (0, 2, 0.5), {"location": 0}),
        ("weibull", (0.5, 2, 1.5), {"location": 0.5}),
        ("weibull", (0.5, 2, 1.5), {}),
    ):
        values = estimators.law_ppf(law, rng.random((1000, 2920)), *parameters)
        true = estimators.law_isf(law, 1 / (50 * 2920), *parameters)
        try:
            fit = estimators.law_fit(law, values, **given)
        except FitError as error:
            print(law, error)
            continue
        ratio = fit.return_value(50, per_year=2920, definition="rate") / true - 1
        print(f"{law} {parameters} {given}: bias {ratio.mean():+.2%}, s.d. {ratio.std():.2%}")


if __name__ == "__main__":
    for name in LAWS:
        errors = worst_errors(name, np.random.default_rng(1))
        print(name, *(f"{key} {value:.1e}" for key, value in sorted(errors.items())), flush=True)
    line_fits(np.random.default_rng(2))
