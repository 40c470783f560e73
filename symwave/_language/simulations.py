"""Formulas in a statistic of a sampling experiment, such as `simulated_variance(annual_estimate(...))`.

The experiment is run afresh, from a fixed seed. Each statistic is a mean over the runs, so it comes with a
standard error, both for our runs and for the fewer that a paper made.
"""

from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache
from math import sqrt
from typing import NamedTuple

import sympy
from flint import arb
from sympy import Expr, Rational

from .._errors import DomainError
from .._expr.functions import parts_of_type
from .experiments import EXPERIMENTS, RUNS, Floats

# Sampling explains a difference of up to this many standard errors. A variance from 100 runs is skewed, and
# a table has many cells, so three would refute sound tables.
STANDARD_ERRORS = 4
SIMULATED = (
    f"{RUNS} seeded runs with symwave.estimators",
    f"{RUNS} independent runs with scipy's root finder",
)

# What is averaged, from the estimates and the true value.
_STATISTICS: dict[str, Callable[..., Floats]] = {
    "simulated_bias": lambda estimates, truth: estimates - truth,
    "simulated_variance": lambda estimates: (estimates - estimates.mean()) ** 2,
    "simulated_mse": lambda estimates, truth: (estimates - truth) ** 2,
}


class _Statistic(sympy.Function):
    """Its arguments are an experiment and, but for the variance, the true value."""


class _Experiment(sympy.Function):
    pass


SIMULATION_WORDS: dict[str, type] = {
    **{name: type(name, (_Experiment,), {}) for name in EXPERIMENTS},
    **{name: type(name, (_Statistic,), {"nargs": f.__code__.co_argcount}) for name, f in _STATISTICS.items()},
}


class Simulated(NamedTuple):
    """`spread` is the standard error that one run would have."""

    value: float
    spread: float

    @property
    def error(self) -> float:
        return self.spread / sqrt(RUNS)

    @property
    def ball(self) -> arb:
        return arb(self.value, STANDARD_ERRORS * self.error)

    def error_against(self, runs: int) -> float:
        """The standard error of the difference from another experiment of so many runs."""
        return self.spread * sqrt(1 / runs + 1 / RUNS)


def is_simulated(expression: Expr) -> bool:
    return bool(parts_of_type(expression, _Statistic))


def simulate(expression: Expr, route: int, number: Callable[[Expr], arb]) -> Simulated:
    """The value of a formula in one statistic. `number` evaluates whatever is not simulated."""
    statistic, *others = expression.atoms(_Statistic)
    experiment, *truth = statistic.args
    if others or not isinstance(experiment, _Experiment):
        raise DomainError("a formula may hold one simulated statistic, whose first argument is an experiment")
    if len(experiment.args) < 2:
        raise DomainError("an experiment takes the years and the period first")
    arguments = tuple(Fraction(float(number(part))) for part in experiment.args)
    estimates = _estimates(type(experiment).__name__, route, arguments)
    terms = _STATISTICS[type(statistic).__name__](estimates, *(float(number(part)) for part in truth))
    mean, error = float(terms.mean()), float(terms.std()) / sqrt(RUNS)
    value, moved = (
        float(number(expression.xreplace({statistic: Rational(x)}))) for x in (mean, mean + error)
    )
    return Simulated(value, abs(moved - value) * sqrt(RUNS))


@lru_cache(maxsize=64)
def _estimates(name: str, route: int, arguments: tuple[Fraction, ...]) -> Floats:
    return EXPERIMENTS[name](route, *arguments)
