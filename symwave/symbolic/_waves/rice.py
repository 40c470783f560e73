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
    """The covariance matrix of a Gaussian surface f and its time derivatives f' and f''.

    Parameters
    ----------
    m0 : number or Expr
        Variance of the surface, in the square of any unit of length, above 0.
    m2 : number or Expr
        Second spectral moment, with frequency in rad/s, above 0.
    m4 : number or Expr
        Fourth spectral moment, with frequency in rad/s, above 0.

    Returns
    -------
    Matrix
        ``[[m0, 0, -m2], [0, m2, 0], [-m2, 0, m4]]``, in the units of the moments.

    References
    ----------
    Cartwright & Longuet-Higgins 1956, eq. 1.10.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.derivative_covariance(m0=1, m2=2, m4=5).tolist()
    [[1, 0, -2], [0, 2, 0], [-2, 0, 5]]
    """
    moments = dict(zip((0, 2, 4), _moments(m0, m2, m4), strict=True))
    return _phase_averages().applyfunc(
        lambda average: sum(
            weight * moments[power] for (power,), weight in average.as_poly(X).terms() if weight
        )
    )


def joint_density(f: Value, slope: Value, curvature: Value, m0: Value, m2: Value, m4: Value) -> Expr:
    """The joint normal density of a Gaussian surface f and its time derivatives f' and f''.

    Parameters
    ----------
    f : number or Expr
        Height of the surface above its mean, in the unit of sqrt(m0).
    slope : number or Expr
        f', in the unit of f per second.
    curvature : number or Expr
        f'', in the unit of f per second squared.
    m0 : number or Expr
        Variance of the surface, in the square of any unit of length, above 0.
    m2 : number or Expr
        Second spectral moment, with frequency in rad/s, above 0.
    m4 : number or Expr
        Fourth spectral moment, with frequency in rad/s. It must be above m2^2 / m0, but only its sign is
        checked.

    Returns
    -------
    Expr
        A density, per unit of each of f, f' and f''.

    References
    ----------
    Cartwright & Longuet-Higgins 1956, eq. 1.11.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.joint_density(1, 0, -2, m0=1, m2=2, m4=5).evalf(6)
    0.0272313
    """
    point = Matrix([expression(f, "f"), expression(slope, "slope"), expression(curvature, "curvature")])
    covariance = derivative_covariance(m0, m2, m4)
    determinant = sympy.factor(covariance.det())
    form = sympy.expand((point.T * covariance.adjugate() * point)[0]) / determinant
    return exp(-sympy.factor(form) / 2) / sqrt((2 * pi) ** 3 * determinant)


def maxima_density(f: Value, m0: Value, m2: Value, m4: Value) -> Expr:
    """The mean number of maxima of a Gaussian surface in unit time and unit height, at the level f.

    Parameters
    ----------
    f : number or Expr
        Height of the surface above its mean, in the unit of sqrt(m0).
    m0 : number or Expr
        Variance of the surface, in the square of any unit of length, above 0.
    m2 : number or Expr
        Second spectral moment, with frequency in rad/s, above 0.
    m4 : number or Expr
        Fourth spectral moment, with frequency in rad/s. It must be above m2^2 / m0, but only its sign is
        checked.

    Returns
    -------
    Expr
        Maxima per second and per unit of f.

    References
    ----------
    Cartwright & Longuet-Higgins 1956, eq. 1.15.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.maxima_density(1, m0=1, m2=2, m4=5).evalf(6)
    0.137097
    """
    m0, m2, m4 = _moments(m0, m2, m4)
    return _in_moments(_maxima_density(), m0, m2, m4).xreplace({X: expression(f, "f") / sqrt(m0)})


def maxima_rate(m2: Value, m4: Value) -> Expr:
    """The mean number of maxima of a Gaussian surface in unit time.

    It is ``sqrt(m4 / m2) / (2 pi)``.

    Parameters
    ----------
    m2 : number or Expr
        Second spectral moment, with frequency in rad/s, above 0.
    m4 : number or Expr
        Fourth spectral moment, with frequency in rad/s, above 0.

    Returns
    -------
    Expr
        Maxima per second.

    References
    ----------
    Cartwright & Longuet-Higgins 1956, eq. 1.18.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.maxima_rate(m2=1, m4=4)
    1/pi
    """
    _, m2, m4 = _moments(1, m2, m4)
    fourth = Dummy(positive=True)
    return tidy(_in_moments(_maxima_rate(), _M0, _M2, fourth)).xreplace({_M2: m2, fourth: m4})


def zero_crossing_rate(m0: Value, m2: Value) -> Expr:
    """The mean number of zero up-crossings of a Gaussian surface in unit time.

    It is ``sqrt(m2 / m0) / (2 pi)``.

    Parameters
    ----------
    m0 : number or Expr
        Variance of the surface, in the square of any unit of length, above 0.
    m2 : number or Expr
        Second spectral moment, with frequency in rad/s, above 0.

    Returns
    -------
    Expr
        Up-crossings per second.

    References
    ----------
    Cartwright & Longuet-Higgins 1956, eq. 3.5.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.zero_crossing_rate(m0=1, m2=4)
    1/pi
    """
    return _in_moments(_zero_crossing_rate(), *_moments(m0, m2, 1))


def width_from_moments(m0: Value, m2: Value, m4: Value) -> Expr:
    """The spectral width eps, from the spectral moments.

    It is ``sqrt(1 - m2^2 / (m0 m4))``: the part of the surface that its second derivative leaves unexplained.
    Moments with m2^2 above m0 m4 belong to no spectrum, and are refused.

    Parameters
    ----------
    m0 : number or Expr
        Variance of the surface, in the square of any unit of length, above 0.
    m2 : number or Expr
        Second spectral moment, with frequency in any unit, above 0.
    m4 : number or Expr
        Fourth spectral moment, with frequency in the same unit, above 0.

    Returns
    -------
    Expr
        eps, from 0 to 1.

    References
    ----------
    Cartwright & Longuet-Higgins 1956, eq. 1.20.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.width_from_moments(m0=1, m2=4, m4=25)
    3/5
    """
    covariance = derivative_covariance(m0, m2, m4)
    unexplained = 1 - covariance[0, 2] ** 2 / (covariance[0, 0] * covariance[2, 2])
    if unexplained.is_negative:
        raise DomainError("m2^2 exceeds m0 m4, so these are not the moments of a spectrum")
    return sqrt(unexplained)


def width_from_spectrum(spectrum: Value, frequency: sympy.Symbol, low: Value = 0, high: Value = oo) -> Expr:
    """The spectral width eps of a spectral density that is given as an expression.

    The moments m0, m2 and m4 are integrated, and must be finite. They go to `width_from_moments`.

    Parameters
    ----------
    spectrum : number or Expr
        The density, in any unit, as an expression in `frequency`.
    frequency : Symbol
        The symbol that stands for frequency, in any unit.
    low : number or Expr, default 0
        Lowest frequency of the integrals.
    high : number or Expr, default oo
        Highest frequency of the integrals.

    Returns
    -------
    Expr
        eps, from 0 to 1.

    References
    ----------
    Cartwright & Longuet-Higgins 1956, eq. 1.20.

    Examples
    --------
    >>> import sympy
    >>> from symwave import symbolic
    >>> symbolic.width_from_spectrum(1, sympy.Symbol("f"), low=0, high=1)
    2/3
    """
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
