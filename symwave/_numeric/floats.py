"""Arithmetic in mpmath numbers."""

import warnings
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any

import mpmath
from mpmath import mp, mpf

from .._errors import DomainError
from .arithmetic import COMMON_FUNCTIONS, Arithmetic
from .functions import IN_MPMATH
from .mpmath_workarounds import exp, expm1, gamma, rgamma
from .roots import find_root

_CONSTANTS = {"pi": mp.pi, "E": mp.e, "EulerGamma": mp.euler, "oo": mp.inf, "-oo": mp.ninf, "nan": mp.nan}
_OTHER_FUNCTIONS = {
    "atan": mp.atan,
    "Ci": mp.ci,
    "Si": mp.si,
    "elliptic_e": mp.ellipe,
    "elliptic_k": mp.ellipk,
    "exp": exp,
    "expm1": expm1,
    "gamma": gamma,
    "log": mp.log,
    "log1p": mp.log1p,
    "loggamma": mp.loggamma,
    "rgamma": rgamma,
    "sqrt": mp.sqrt,
}


class Floats(Arithmetic):
    """Results carry no error bound, so a caller compares two precisions. Integrals go to QUADPACK."""

    # The largest relative error that QUADPACK has owned to.
    quadrature_error = 0.0

    def number(self, value: Any) -> mpf:
        return mpf(value.numerator) / value.denominator if isinstance(value, Fraction) else value

    def constant(self, name: str) -> mpf:
        if name not in _CONSTANTS:
            raise DomainError(f"the constant {name} is not supported")
        return +_CONSTANTS[name]

    def _elementary(self, name: str) -> Callable | None:
        if function := _OTHER_FUNCTIONS.get(name, IN_MPMATH.get(name)):
            return lambda *values: self._real(function(*values))
        return getattr(mp, name) if name in COMMON_FUNCTIONS else None

    def _of_lowergamma(self, shape: Any, x: Any) -> mpf:
        return self._real(mp.gammainc(self.number(shape), 0, self.number(x)))

    def _of_uppergamma(self, shape: Any, x: Any) -> mpf:
        return self._real(mp.gammainc(self.number(shape), self.number(x)))

    def _sign(self, value: mpf) -> int:
        return (value > 0) - (value < 0)

    def middle(self, value: mpf) -> mpf:
        return value

    def power(self, base: Any, exponent: Any) -> mpf:
        return self._real(self.number(base) ** self.number(exponent))

    def quantity(self, name: str, arguments: Sequence[Any]) -> mpf:
        return self._by_route(name, arguments)

    def root(self, function: Callable, low: Any, high: Any) -> mpf:
        return find_root(function, self.number(low), self.number(high))

    def integral(self, function: Callable, low: Any, high: Any) -> mpf:
        from scipy.integrate import IntegrationWarning, quad

        ends = [float(low), float(high)]
        pieces = [(ends[0], 0.0), (0.0, ends[1])] if ends[0] < 0 < ends[1] else [ends]
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", IntegrationWarning)
            tolerance = max(10.0**-self.digits, 1e-13)
            results = [
                quad(lambda x: float(function(mpf(x))), *piece, epsabs=0, epsrel=tolerance)
                for piece in pieces
            ]
        self.quadrature_error = max(
            self.quadrature_error, sum(error for _, error in results) / (sum(abs(v) for v, _ in results) or 1)
        )
        return mpf(sum(value for value, _ in results))

    def _real(self, value: Any) -> mpf:
        return mp.nan if isinstance(value, mpmath.mpc) else value
