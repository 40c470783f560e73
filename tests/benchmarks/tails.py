"""The figures of docs/topics/tails.md. Run `python tests/benchmarks/tails.py`. All samples are synthetic.

Each sample is a month of 248 independent values, and the target is passed once in 50 such months.
"""

import numpy as np

from symwave import estimators

SAMPLES, N, PERIOD = 4000, 248, 50
TARGET = {"per_year": N, "definition": "rate"}


def report(title, fit, true):
    low, middle, high = np.quantile(fit.return_value(PERIOD, **TARGET) / true, [0.05, 0.5, 0.95])
    line = f"| {title} | {np.median(fit.count):.0f} | {middle:.2f} | {low:.2f} to {high:.2f} |"
    if fit.why_no_limits:
        print(line, "none | | |")
    else:
        lower, upper = fit.return_limits(PERIOD, **TARGET)
        under, over = np.mean(true < lower), np.mean(true > upper)
        print(line, f"{1 - under - over:.1%} | {under:.1%} | {over:.1%} |")


def drawn(law, seed, **parameters):
    values = estimators.law_ppf(law, np.random.default_rng(seed).random((SAMPLES, N)), **parameters)
    return values, estimators.law_isf(law, 1 / (PERIOD * N), **parameters)


def main():
    values, true = drawn("exponential", 1)
    report("exponential | `count=30`", estimators.tail_exponential(values, count=30), true)
    for rule in ("anderson-darling", "cramer-von-mises", "distance"):
        report(f"exponential | {rule}", estimators.tail_exponential(values, rule=rule), true)
    for step in (0.01, 0.1):
        fit = estimators.tail_exponential(np.round(values / step) * step)
        report(f"exponential, rounded to {step} | anderson-darling", fit, true)
    for step in (0.01, 0.1, 0.25):
        fit = estimators.tail_exponential(np.round(values / step) * step, count=30)
        print(f"count=30, rounded to {step}: rejected {fit.rejected.mean():.1%}")
    fit = estimators.tail_pickands(values)
    report("exponential | Pickands", fit, true)
    print(
        f"Pickands's upper end is below the highest value: {np.mean(fit.upper_end < values.max(axis=-1)):.1%}"
    )
    rng = np.random.default_rng(3)
    mixed = np.hstack([3 + rng.exponential(size=(SAMPLES, 30)), rng.random((SAMPLES, 200))])
    fit = estimators.tail_exponential(mixed)
    report("30 of 3 + exponential, 200 uniform | anderson-darling", fit, 3 + np.log(PERIOD * N * 30 / 230))
    for law, parameters in (
        ("gumbel", {"location": 2}),
        ("weibull", {"shape": 1.5}),
        ("lognormal", {"shape": 0.5}),
    ):
        values, true = drawn(law, 2, **parameters)
        report(f"{law} {parameters} | anderson-darling", estimators.tail_exponential(values), true)
        report(f"{law} {parameters} | Pickands", estimators.tail_pickands(values), true)


if __name__ == "__main__":
    main()
