"""The names that a formula may use. Nothing else can be called."""

from collections.abc import Callable
from functools import partial
from typing import Any

import sympy
from sympy import Add, Expr, Mul, Pow, S

from .. import catalog, symbolic
from .._errors import DomainError
from .._expr import special
from .simulations import SIMULATION_WORDS

CONSTANTS: dict[str, Any] = {
    "pi": sympy.pi,
    "EulerGamma": sympy.EulerGamma,
    **dict.fromkeys(("oo", "inf", "infinity"), sympy.oo),
    "True": True,
    "False": False,
}

_STANDARD = (
    *("sqrt", "exp", "log", "sin", "cos", "tan", "erf", "erfc", "Si", "Ci"),
    *("gamma", "polygamma", "zeta", "harmonic", "binomial", "factorial", "factorial2"),
)
_INVERSE = ("asin", "acos", "atan", "asinh", "acosh", "atanh")
_FURTHER = (
    *("cot", "sec", "csc", "sinh", "cosh", "tanh", "coth", "sech", "csch", "sinc", "atan2"),
    *("Abs", "sign", "floor", "ceiling", "Max", "Min", "Heaviside", "LambertW", "Ei", "erfi", "erfinv"),
    *("erfcinv", "loggamma", "digamma", "beta", "lowergamma", "uppergamma"),
    *("besselj", "bessely", "besseli", "besselk", "elliptic_k", "elliptic_e"),
    *("expint", "airyai", "airybi", "airyaiprime", "airybiprime"),
)
_SPECIAL = (
    *("re", "im", "hyp1f1", "hyp2f1", "betainc", "polylog", "rf", "legendre", "assoc_legendre"),
    *("chebyshevt", "chebyshevu", "hermite", "assoc_laguerre", "gegenbauer", "jacobi"),
)
_NOT_FORMULAS = ("held", "theta", "derivative_covariance", "highest_variance_coefficients")


def _covariance(i: Expr, j: Expr, m0: Expr, m2: Expr, m4: Expr) -> Expr:
    return symbolic.derivative_covariance(m0, m2, m4)[i, j]


def _variance_coefficient(index: Expr, rank: Any = 1) -> Expr:
    return symbolic.highest_variance_coefficients(index, rank)[-1]


def _entry(function: Callable[..., Any], *arguments: Any, entry: Any, **options: Any) -> Expr:
    return function(*arguments, **options)[entry]


def _held(name: str, *arguments: Any, **named: Any) -> Expr:
    quantity = catalog.lookup(name)
    rest = [named.pop(argument.name, argument.default) for argument in quantity.arguments[len(arguments) :]]
    if named or None in rest:
        raise DomainError(f"the arguments are {quantity.signature}")
    return symbolic.held(name, *arguments, *rest)


def _log(build: Callable[..., Expr], x: Expr, base: Expr | int | None = None) -> Expr:
    if base is None:
        return build(sympy.log, x)
    return build(Mul, _log(build, x), build(Pow, _log(build, S(base)), S.NegativeOne))


def _over(build: Callable[..., Expr], top: Expr, bottom: Expr) -> Expr:
    return build(Mul, top, build(Pow, bottom, S.NegativeOne))


def _mod(build: Callable[..., Expr], x: Expr, period: Expr) -> Expr:
    """Through floor, whose jumps the search and the prover know."""
    return build(Add, x, build(Mul, S.NegativeOne, period, build(sympy.floor, _over(build, x, period))))


def _normal_ppf(build: Callable[..., Expr], p: Expr) -> Expr:
    return build(Mul, S.NegativeOne, sympy.sqrt(2), build(sympy.erfcinv, build(Mul, S(2), p)))


def _falling(build: Callable[..., Expr], x: Expr, n: Expr) -> Expr:
    return build(special.rf, build(Add, x, build(Mul, S.NegativeOne, n), S.One), n)


def _hermite_prob(build: Callable[..., Expr], n: Expr, x: Expr) -> Expr:
    physicists = build(special.hermite, n, _over(build, x, sympy.sqrt(2)))
    return _over(build, physicists, build(Pow, sympy.sqrt(2), n))


def _laguerre(build: Callable[..., Expr], n: Expr, *rest: Expr) -> Expr:
    return build(special.assoc_laguerre, n, *[S.Zero] * (len(rest) == 1), *rest)


# sympy's own functions, which the reader may leave as they are written.
STANDARD: dict[str, Any] = {
    **{
        name: getattr(sympy, name)
        for name in (*_STANDARD, *_INVERSE, *_FURTHER)
        if name not in ("sqrt", "log")
    },
    **{f"arc{name[1:]}": getattr(sympy, name) for name in _INVERSE},
    **{"max": sympy.Max, "min": sympy.Min, "ceil": sympy.ceiling, "Phi": symbolic.normal_cdf},
    **{"Gamma": sympy.gamma},
    **{name: getattr(special, name) for name in _SPECIAL},
    **{"Re": special.re, "Im": special.im, "RisingFactorial": special.rf},
}
# These are put together from those, with the reader's way of building.
COMPOSED: dict[str, Callable[..., Expr]] = {
    "sqrt": lambda build, x: build(Pow, x, S.Half),
    "power": lambda build, x, y: build(Pow, x, y),
    "abs": lambda build, x: sympy.Abs(x, evaluate=False),
    "log": _log,
    "ln": lambda build, x: _log(build, x),
    "log2": lambda build, x: _log(build, x, 2),
    "log10": lambda build, x: _log(build, x, 10),
    "log1p": lambda build, x: _log(build, build(Add, S.One, x)),
    "expm1": lambda build, x: build(Add, build(sympy.exp, x), S.NegativeOne),
    **dict.fromkeys(("mod", "Mod"), _mod),
    **dict.fromkeys(("ff", "FallingFactorial"), _falling),
    "normal_ppf": _normal_ppf,
    "bernoulli": lambda build, n, x=S.Zero: build(special.bernoulli, n, x),
    "hermite_prob": _hermite_prob,
    "laguerre": _laguerre,
}
LOGIC: dict[str, Any] = {name: getattr(sympy, name) for name in ("And", "Or", "Eq", "Ne")}

FUNCTIONS: dict[str, Callable[..., Any]] = {
    **{name: getattr(symbolic, name) for name in symbolic.__all__ if name not in _NOT_FORMULAS},
    # A catalog quantity stays unevaluated, so that each route can find its value in its own way.
    **{name: partial(_held, name) for name in catalog.QUANTITIES},
    **SIMULATION_WORDS,
    # A formula is one expression, so of a pair, a column or a matrix it takes an entry.
    **{
        name: partial(_entry, getattr(symbolic, name))
        for name in (
            f"weissman_{end}" for end in ("bias", "covariance", "return_limits", "scale_limits", "statistics")
        )
    },
    "derivative_covariance": _covariance,
    "highest_variance_coefficient": _variance_coefficient,
}
