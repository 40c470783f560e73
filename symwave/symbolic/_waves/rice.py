"""From a sum of sinusoids in random phase to the law of its maxima (Rice 1945)."""

from functools import cache

import sympy
from sympy import Dummy, Expr, Matrix, S, cos, exp, oo, pi, sqrt

from ..._errors import DomainError
from ..._expr.functions import normal_cdf
from .._calculus.algebra import tidy
from .._calculus.gaussian import collect, integrate
from .._inputs import Value, expression

# Writing m4 = m2^2 (1 + SPREAD^2) / m0 makes every quantity under a root visibly positive.
_M0, _M2, SPREAD = (Dummy(name, positive=True) for name in ("m0", "m2", "delta"))
_M4 = _M2**2 * (1 + SPREAD**2) / _M0
_MOMENTS = (_M0, _M2, _M4)
X = Dummy("x", real=True)
_EPS, _COSINE = Dummy("eps", positive=True), Dummy("c", positive=True)


def derivative_covariance(m0: Value, m2: Value, m4: Value) -> Matrix:
    """The covariance matrix of (f, f', f''), from the spectral moments."""
    moments = dict(zip((0, 2, 4), _moments(m0, m2, m4), strict=True))
    return _phase_averages().applyfunc(
        lambda average: sum(
            weight * moments[power] for (power,), weight in average.as_poly(X).terms() if weight
        )
    )


def joint_density(f: Value, slope: Value, curvature: Value, m0: Value, m2: Value, m4: Value) -> Expr:
    """The joint normal density of (f, f', f'')."""
    point = Matrix([expression(f, "f"), expression(slope, "slope"), expression(curvature, "curvature")])
    covariance = derivative_covariance(m0, m2, m4)
    determinant = sympy.factor(covariance.det())
    form = sympy.expand((point.T * covariance.adjugate() * point)[0]) / determinant
    return exp(-sympy.factor(form) / 2) / sqrt((2 * pi) ** 3 * determinant)


def maxima_density(f: Value, m0: Value, m2: Value, m4: Value) -> Expr:
    """The mean number of maxima in unit time and unit height, at the level f."""
    m0, m2, m4 = _moments(m0, m2, m4)
    return _in_moments(_maxima_density(), m0, m2, m4).xreplace({X: expression(f, "f") / sqrt(m0)})


def maxima_rate(m2: Value, m4: Value) -> Expr:
    """The mean number of maxima in unit time. Moments are in angular frequency."""
    _, m2, m4 = _moments(1, m2, m4)
    fourth = Dummy(positive=True)
    return tidy(_in_moments(_maxima_rate(), _M0, _M2, fourth)).xreplace({_M2: m2, fourth: m4})


def zero_crossing_rate(m0: Value, m2: Value) -> Expr:
    """The mean number of zero up-crossings in unit time. Moments are in angular frequency."""
    return _in_moments(_zero_crossing_rate(), *_moments(m0, m2, 1))


def width_from_moments(m0: Value, m2: Value, m4: Value) -> Expr:
    """eps, from the spectral moments: the part of f that f'' leaves unexplained."""
    covariance = derivative_covariance(m0, m2, m4)
    unexplained = 1 - covariance[0, 2] ** 2 / (covariance[0, 0] * covariance[2, 2])
    if unexplained.is_negative:
        raise DomainError("m2^2 exceeds m0 m4, so these are not the moments of a spectrum")
    return sqrt(unexplained)


def width_from_spectrum(spectrum: Value, frequency: sympy.Symbol, low: Value = 0, high: Value = oo) -> Expr:
    """eps, from a spectral density given as an expression in `frequency`."""
    limits = (frequency, expression(low, "low"), expression(high, "high"))
    density = expression(spectrum, "spectrum")
    moments = [sympy.integrate(density * frequency**order, limits) for order in (0, 2, 4)]
    return sympy.simplify(width_from_moments(*moments))


@cache
def density() -> Expr:
    """The density of a crest of height X, in units of sqrt(m0), in terms of SPREAD."""
    return collect(sqrt(_M0) * _maxima_density() / _maxima_rate())


def in_width(law: Expr, eps: Expr) -> Expr:
    """A result in terms of SPREAD, restated in terms of eps."""
    return _in_width(law).xreplace({_COSINE: sqrt(1 - eps**2), _EPS: eps})


@cache
def _in_width(law: Expr) -> Expr:
    # The width found above is eps = SPREAD / sqrt(1 + SPREAD^2); _COSINE stands for sqrt(1 - eps^2).
    law = collect(law.xreplace({SPREAD: _EPS / _COSINE})).xreplace({_COSINE**2 + _EPS**2: S.One})
    law = law.replace(
        lambda part: part.is_Add and not part.has(exp, normal_cdf),
        lambda part: sympy.expand(part.subs(_COSINE**2, 1 - _EPS**2)),
    )
    return collect(law)


def _moments(m0: Value, m2: Value, m4: Value) -> tuple[Expr, Expr, Expr]:
    moments = (expression(m0, "m0"), expression(m2, "m2"), expression(m4, "m4"))
    for name, moment in zip(("m0", "m2", "m4"), moments, strict=True):
        if moment.is_number and (moment.is_infinite or moment.is_positive is False):
            raise DomainError(f"{name} must be positive and finite, not {moment}")
    return moments


def _in_moments(result: Expr, m0: Expr, m2: Expr, m4: Expr) -> Expr:
    return result.xreplace({SPREAD: sqrt(m0 * m4 / m2**2 - 1), _M0: m0, _M2: m2})


@cache
def _phase_averages() -> Matrix:
    """Products of the derivatives of one sinusoid of unit energy and frequency X, averaged over its phase."""
    time, phase = Dummy(), Dummy(real=True)
    wave = sqrt(2) * cos(X * time + phase)
    derivatives = [wave.diff(time, order).subs(time, 0).rewrite(exp) for order in range(3)]
    # Each harmonic exp(i k phase) averages to zero, which leaves the constant term.
    return Matrix(
        3, 3, lambda i, j: sympy.expand(derivatives[i] * derivatives[j]).as_independent(phase, as_Add=True)[0]
    )


@cache
def _maxima_density() -> Expr:
    curvature = Dummy(real=True)
    joint = joint_density(sqrt(_M0) * X, 0, curvature, *_MOMENTS)
    return integrate(-curvature * joint, curvature, -oo, 0)


@cache
def _maxima_rate() -> Expr:
    return tidy(sqrt(_M0) * integrate(_maxima_density(), X, -oo, oo))


@cache
def _zero_crossing_rate() -> Expr:
    slope, curvature = Dummy(real=True), Dummy(real=True)
    at_zero = integrate(joint_density(0, slope, curvature, *_MOMENTS), curvature, -oo, oo)
    return integrate(slope * at_zero, slope, 0, oo)
