"""The JONSWAP spectrum: one of Pierson-Moskowitz type, times a factor that raises its peak. f is in Hz."""

from functools import cache

from sympy import Dummy, Expr, Integral, Piecewise, Rational, S, exp, oo, pi, sqrt

from ...catalog._shared import FREQUENCY, GAMMA, HS, STANDARD_GRAVITY, TP, empirical
from .._held import defines, held, written_alike, written_as
from .._inputs import Value, exact_arguments, nonnegative, positive, within
from .._public import jonswap_moment_ratio
from .pierson_moskowitz import convergent, only_root, pm_type_peak, type_density, type_moment

# The frequency over that of the peak.
X = Dummy("x", positive=True)


def jonswap_enhancement(
    f: Value,
    fm: Value,
    gamma: Value = 3.3,
    sigma_a: Value = empirical.SIGMA_BELOW,
    sigma_b: Value = empirical.SIGMA_ABOVE,
) -> Expr:
    """The empirical factor that raises the peak of the JONSWAP spectrum.

    It is ``gamma^exp(-(f / fm - 1)^2 / (2 sigma^2))``, where sigma is `sigma_a` up to the peak and `sigma_b`
    above it.

    Parameters
    ----------
    f : number or Expr
        Frequency in Hz, at least 0.
    fm : number or Expr
        Frequency of the peak in Hz, above 0.
    gamma : number or Expr, default 3.3
        Peak enhancement, from 1 to 1e6. At 1 the shape is that of Pierson and Moskowitz.
    sigma_a : number or Expr, default 0.07
        Width of the enhancement below the peak, over `fm`, above 0.
    sigma_b : number or Expr, default 0.09
        Width of the enhancement above the peak, over `fm`, above 0.

    Returns
    -------
    Expr
        A factor that is gamma at the peak, and tends to 1 away from it.

    References
    ----------
    Battjes 1977, eq. 3.79.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.jonswap_enhancement(0.11, fm=0.1).evalf(6)
    1.90410
    """
    x = within(FREQUENCY, f) / positive(fm, "fm")
    gamma = within(GAMMA, gamma)
    below, above = (gamma ** bell(x, positive(s, n)) for s, n in ((sigma_a, "sigma_a"), (sigma_b, "sigma_b")))
    return Piecewise((below, x <= 1), (above, True))


def jonswap_type_spectrum(
    f: Value,
    alpha: Value,
    fm: Value,
    gamma: Value = 3.3,
    sigma_a: Value = empirical.SIGMA_BELOW,
    sigma_b: Value = empirical.SIGMA_ABOVE,
    gravity: Value = STANDARD_GRAVITY,
) -> Expr:
    """The JONSWAP spectrum in its five parameters.

    It is ``alpha gravity^2 (2 pi)^-4 f^-5 exp(-5/4 (fm / f)^4)`` times `jonswap_enhancement`.

    Parameters
    ----------
    f : number or Expr
        Frequency in Hz, at least 0.
    alpha : number or Expr
        Level of the f^-5 tail, with no unit, above 0.
    fm : number or Expr
        Frequency of the peak in Hz, above 0.
    gamma : number or Expr, default 3.3
        Peak enhancement, from 1 to 1e6. At 1 the shape is that of Pierson and Moskowitz.
    sigma_a : number or Expr, default 0.07
        Width of the enhancement below the peak, over `fm`, above 0.
    sigma_b : number or Expr, default 0.09
        Width of the enhancement above the peak, over `fm`, above 0.
    gravity : number or Expr, default 9.80665
        Acceleration of gravity in m/s^2, above 0.

    Returns
    -------
    Expr
        The variance density, in m^2/Hz.

    References
    ----------
    Battjes 1977, eq. 3.79.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.jonswap_type_spectrum(0.1, alpha=0.0081, fm=0.1).evalf(6)
    47.2555
    """
    a = positive(alpha, "alpha") * positive(gravity, "gravity") ** 2 / (2 * pi) ** 4
    plain = type_density(nonnegative(f, "f"), a, _b_for_peak(positive(fm, "fm")))
    return plain * jonswap_enhancement(f, fm, gamma, sigma_a, sigma_b)


@written_as("jonswap_spectrum")
def _jonswap_spectrum(f: Expr, hs: Expr, tp: Expr, gamma: Expr) -> Expr:
    """It is written out, but for the constant `jonswap_moment_ratio(0, gamma)`."""
    plain = type_density(f, _a_for_height(hs, tp, gamma), _b_for_peak(1 / tp))
    return plain * jonswap_enhancement(f, 1 / tp, gamma)


@written_as("jonswap_moment_ratio")
def _jonswap_moment_ratio(order: Expr, gamma: Expr) -> Expr:
    """It is written out only at gamma = 1."""
    node = held("jonswap_moment_ratio", convergent(order), gamma)
    return S.One if gamma == 1 else node


def jonswap_moment(order: Value, hs: Value, tp: Value, gamma: Value = 3.3) -> Expr:
    """A moment of the JONSWAP spectrum: the integral of f^order times `jonswap_spectrum`, with f in Hz.

    Parameters
    ----------
    order : number or Expr
        Order of the moment, at least -10 and below 4, where it diverges.
    hs : number or Expr
        Significant wave height 4 sqrt(m0), in any unit of length, above 0 and at most 1e30.
    tp : number or Expr
        Peak period in seconds, above 0 and at most 1e30.
    gamma : number or Expr, default 3.3
        Peak enhancement, from 1 to 1e6. At 1 the shape is that of Pierson and Moskowitz.

    Returns
    -------
    Expr
        The moment, in the square of the unit of `hs` times Hz^order.

    References
    ----------
    The spectrum is that of Battjes 1977, eq. 3.79.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.jonswap_moment(2, hs=4, tp=10).evalf(6)
    0.0165467
    """
    order, gamma = exact_arguments("jonswap_moment_ratio", order, gamma)
    hs, tp = within(HS, hs), within(TP, tp)
    plain = type_moment(order, _a_for_height(hs, tp, gamma), _b_for_peak(1 / tp))
    return plain * jonswap_moment_ratio(order, gamma)


def jonswap_peak_period(tz: Value, gamma: Value = 3.3) -> Expr:
    """The peak period of the JONSWAP spectrum that has a given mean zero-crossing period.

    Every period of the spectrum is in proportion to the peak period.

    Parameters
    ----------
    tz : number or Expr
        Mean zero-crossing period sqrt(m0 / m2) in seconds, above 0.
    gamma : number or Expr, default 3.3
        Peak enhancement, from 1 to 1e6. At 1 the shape is that of Pierson and Moskowitz.

    Returns
    -------
    Expr
        The peak period tp, in seconds.

    References
    ----------
    The spectrum is that of Battjes 1977, eq. 3.79.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.jonswap_peak_period(8).evalf(6)
    10.2907
    """
    return positive(tz, "tz") / sqrt(jonswap_moment(0, 1, 1, gamma) / jonswap_moment(2, 1, 1, gamma))


@defines("jonswap_alpha")
def _alpha(fetch: Expr, wind: Expr, gravity: Expr) -> Expr:
    return _by_fetch(empirical.ALPHA_BY_FETCH, fetch, wind, gravity)


@defines("jonswap_peak_frequency")
def _peak_frequency(fetch: Expr, wind: Expr, gravity: Expr) -> Expr:
    return _by_fetch(empirical.PEAK_BY_FETCH, fetch, wind, gravity) * gravity / wind


def bell(x: Expr, sigma: Expr) -> Expr:
    return exp(-(((x - 1) / sigma) ** 2) / 2)


@defines("jonswap_moment_ratio")
def ratio_integral(order: Expr, gamma: Expr) -> Expr:
    """The enhancement adds a part that lies near the peak, so the slow tail stays in the closed form."""
    b = _b_for_peak(S.One)
    plain = X**order * type_density(X, S.One, b)
    sides = ((Rational(empirical.SIGMA_BELOW), 0, 1), (Rational(empirical.SIGMA_ABOVE), 1, oo))
    added = sum(Integral(plain * (gamma ** bell(X, sigma) - 1), (X, *ends)) for sigma, *ends in sides)
    return 1 + added / type_moment(order, S.One, b)


@written_alike("jonswap_alpha", "jonswap_peak_frequency")
def _closed_if_short(name: str, *values: Value) -> Expr:
    """It is written out unless an argument is a fraction of more than nine digits."""
    # sympy takes the hundredth root of a long number apart into powers with thousands of digits.
    node = held(name, *values)
    is_long = any(max(abs(number.p), number.q) > 10**9 for number in node.atoms(Rational))
    return node if is_long else node.definition()


def _by_fetch(law: tuple[str, str], fetch: Expr, wind: Expr, gravity: Expr) -> Expr:
    factor, exponent = map(Rational, law)
    return factor * (gravity * fetch / wind**2) ** exponent


def _a_for_height(hs: Expr, tp: Expr, gamma: Expr) -> Expr:
    """m0 is in proportion to a, and must be (hs / 4)^2."""
    return (hs / 4) ** 2 / (type_moment(S.Zero, S.One, _b_for_peak(1 / tp)) * jonswap_moment_ratio(0, gamma))


def _b_for_peak(fm: Expr) -> Expr:
    return _b_for_peak_at_x().xreplace({X: fm})


@cache
def _b_for_peak_at_x() -> Expr:
    b = Dummy("b", positive=True)
    return only_root(pm_type_peak(b) ** 4 - X**4, b)
