"""The JONSWAP spectrum: one of Pierson-Moskowitz type, times a factor that raises its peak. f is in Hz."""

from functools import cache, partial

from sympy import Dummy, Expr, Integral, Piecewise, Rational, S, exp, oo, pi, sqrt

from ...catalog import _spectra as records
from ...catalog._spectra import FREQUENCY, GAMMA, HS, SIGMA_ABOVE, SIGMA_BELOW, STANDARD_GRAVITY, TP
from .._dispatch import written_as
from .._held import defines, held
from .._inputs import Value, exact_arguments, nonnegative, positive, within
from .._public import jonswap_moment_ratio
from .pierson_moskowitz import convergent, only_root, pm_type_peak, type_density, type_moment

# The frequency over that of the peak.
X = Dummy("x", positive=True)


def jonswap_enhancement(
    f: Value, fm: Value, gamma: Value = 3.3, sigma_a: Value = SIGMA_BELOW, sigma_b: Value = SIGMA_ABOVE
) -> Expr:
    """The factor that is gamma at the peak fm, and tends to 1 away from it. Its form is empirical."""
    x = within(FREQUENCY, f) / positive(fm, "fm")
    gamma = within(GAMMA, gamma)
    below, above = (gamma ** bell(x, positive(s, n)) for s, n in ((sigma_a, "sigma_a"), (sigma_b, "sigma_b")))
    return Piecewise((below, x <= 1), (above, True))


def jonswap_type_spectrum(
    f: Value,
    alpha: Value,
    fm: Value,
    gamma: Value = 3.3,
    sigma_a: Value = SIGMA_BELOW,
    sigma_b: Value = SIGMA_ABOVE,
    gravity: Value = STANDARD_GRAVITY,
) -> Expr:
    """The spectrum in its five parameters (Battjes 1977, eq. 3.79)."""
    a = positive(alpha, "alpha") * positive(gravity, "gravity") ** 2 / (2 * pi) ** 4
    plain = type_density(nonnegative(f, "f"), a, _b_for_peak(positive(fm, "fm")))
    return plain * jonswap_enhancement(f, fm, gamma, sigma_a, sigma_b)


@written_as("jonswap_spectrum")
def _jonswap_spectrum(f: Expr, hs: Expr, tp: Expr, gamma: Expr) -> Expr:
    """The spectrum whose 4 sqrt(m0) is exactly hs, and whose peak is at 1 / tp."""
    plain = type_density(f, _a_for_height(hs, tp, gamma), _b_for_peak(1 / tp))
    return plain * jonswap_enhancement(f, 1 / tp, gamma)


@written_as("jonswap_moment_ratio")
def _jonswap_moment_ratio(order: Expr, gamma: Expr) -> Expr:
    """A moment over that for gamma = 1, at equal alpha and peak. Both diverge from order 4 on."""
    node = held("jonswap_moment_ratio", convergent(order), gamma)
    return S.One if gamma == 1 else node


def jonswap_moment(order: Value, hs: Value, tp: Value, gamma: Value = 3.3) -> Expr:
    """The integral of f^order times `jonswap_spectrum`."""
    order, gamma = exact_arguments("jonswap_moment_ratio", order, gamma)
    hs, tp = within(HS, hs), within(TP, tp)
    plain = type_moment(order, _a_for_height(hs, tp, gamma), _b_for_peak(1 / tp))
    return plain * jonswap_moment_ratio(order, gamma)


def jonswap_peak_period(tz: Value, gamma: Value = 3.3) -> Expr:
    """The tp at which sqrt(m0 / m2) is tz. Every period is in proportion to tp."""
    return positive(tz, "tz") / sqrt(jonswap_moment(0, 1, 1, gamma) / jonswap_moment(2, 1, 1, gamma))


@defines("jonswap_alpha")
def _alpha(fetch: Expr, wind: Expr, gravity: Expr) -> Expr:
    return _by_fetch(records.ALPHA_BY_FETCH, fetch, wind, gravity)


@defines("jonswap_peak_frequency")
def _peak_frequency(fetch: Expr, wind: Expr, gravity: Expr) -> Expr:
    return _by_fetch(records.PEAK_BY_FETCH, fetch, wind, gravity) * gravity / wind


def bell(x: Expr, sigma: Expr) -> Expr:
    return exp(-(((x - 1) / sigma) ** 2) / 2)


@defines("jonswap_moment_ratio")
def ratio_integral(order: Expr, gamma: Expr) -> Expr:
    """The enhancement adds a part that lies near the peak, so the slow tail stays in the closed form."""
    b = _b_for_peak(S.One)
    plain = X**order * type_density(X, S.One, b)
    sides = ((Rational(SIGMA_BELOW), 0, 1), (Rational(SIGMA_ABOVE), 1, oo))
    added = sum(Integral(plain * (gamma ** bell(X, sigma) - 1), (X, *ends)) for sigma, *ends in sides)
    return 1 + added / type_moment(order, S.One, b)


def _closed_if_short(name: str, *values: Value) -> Expr:
    """sympy takes the hundredth root of a long number apart into powers with thousands of digits."""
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


written_as("jonswap_alpha")(partial(_closed_if_short, "jonswap_alpha"))
written_as("jonswap_peak_frequency")(partial(_closed_if_short, "jonswap_peak_frequency"))
