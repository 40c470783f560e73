"""The ten laws of Carter & Challenor 1981, appendix C.

Each is defined once, as location + scale * T(W): a monotone map T of a variable W whose density is known up
to a constant. Everything else is integrated, solved or differentiated from that.
"""

from functools import cache
from typing import Any, NamedTuple

import sympy
from sympy import Dummy, Expr, Lambda, Piecewise, S, cos, exp, log, oo, sin, sqrt

from ..._errors import DomainError, known_name
from ..._expr.functions import Root, normal_cdf
from .._calculus.euler import euler_integral
from .._calculus.gaussian import integrate
from .._calculus.special import guarded, log1p, lowergamma, substituted, uppergamma
from .._inputs import Value, above_zero, probability, real, whole_number

# A law's name. A symbol of that name serves too, which is how a claim or a typed formula gives it.
Law = Any

SHAPE = Dummy("shape", positive=True)
_REAL, _POSITIVE = Dummy("w", real=True), Dummy("w", positive=True)
_P, _POWER = Dummy("p", positive=True), Dummy("s", positive=True)


class _Base(NamedTuple):
    """W, which is positive or any real number, and its density but for a constant."""

    w: Dummy
    kernel: Expr

    @property
    def low(self) -> Expr:
        return S.Zero if self.w.is_positive else -oo


_NORMAL = _Base(_REAL, exp(-(_REAL**2) / 2))
_CAUCHY = _Base(_REAL, 1 / (1 + _REAL**2))
_EXPONENTIAL = _Base(_POSITIVE, exp(-_POSITIVE))
_GAMMA = _Base(_POSITIVE, _POSITIVE ** (SHAPE - 1) * exp(-_POSITIVE))

_LAWS: dict[str, tuple[_Base, Expr]] = {
    "normal": (_NORMAL, _REAL),
    "lognormal": (_NORMAL, exp(SHAPE * _REAL)),
    "gamma": (_GAMMA, _POSITIVE),
    "cauchy": (_CAUCHY, _REAL),
    "weibull": (_EXPONENTIAL, _POSITIVE ** (1 / SHAPE)),
    "exponential": (_EXPONENTIAL, _POSITIVE),
    "rayleigh": (_EXPONENTIAL, sqrt(_POSITIVE)),
    "gumbel": (_EXPONENTIAL, -log(_POSITIVE)),
    "frechet": (_EXPONENTIAL, _POSITIVE**-SHAPE),
    "reversed_weibull": (_EXPONENTIAL, -(_POSITIVE ** (1 / SHAPE))),
}


class Standard(NamedTuple):
    """A law with location 0 and scale 1, inside its support. The sign of `z` is that of the support."""

    z: Dummy
    w: Expr
    rising: bool
    pdf: Expr
    cdf: Expr
    sf: Expr


def law_pdf(law: Law, x: Value, location: Value = 0, scale: Value = 1, shape: Value = None) -> Expr:
    """The density of one of ten named laws, which is 0 outside the open support.

    Parameters
    ----------
    law : str or Symbol
        One of normal, lognormal, gamma, cauchy, weibull, exponential, rayleigh, gumbel, frechet and
        reversed_weibull.
    x : number or Expr
        A real value, in any unit.
    location : number or Expr, default 0
        The shift of the law, a real value in the unit of the variable.
    scale : number or Expr, default 1
        The stretch of the law, in the unit of the variable, above 0.
    shape : number or Expr, optional
        Above 0. The lognormal, gamma, weibull, frechet and reversed_weibull laws need it, and the others
        refuse it. `law_cdf` shows how it enters.

    Returns
    -------
    Expr
        A density, per unit of x.

    References
    ----------
    Carter & Challenor 1981, appendix C.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.law_pdf("rayleigh", 1, scale=2)
    exp(-1/4)/2
    """
    name, location, scale, shape = _parameters(law, location, scale, shape)
    return _inside(name, standard(name).pdf / scale, (real(x, "x") - location) / scale, shape, 0, 0)


def law_cdf(law: Law, x: Value, location: Value = 0, scale: Value = 1, shape: Value = None) -> Expr:
    """The probability of a value below x, under one of ten named laws.

    With ``z = (x - location) / scale`` and k the shape, it is, inside the support::

        normal             normal_cdf(z)
        lognormal          normal_cdf(ln(z) / k)
        gamma              lowergamma(k, z) / gamma(k)
        cauchy             1/2 + atan(z) / pi
        weibull            1 - exp(-z^k)
        exponential        1 - exp(-z)
        rayleigh           1 - exp(-z^2)
        gumbel             exp(-exp(-z))
        frechet            exp(-z^(-1/k))
        reversed_weibull   exp(-(-z)^k)

    Parameters
    ----------
    law : str or Symbol
        One of normal, lognormal, gamma, cauchy, weibull, exponential, rayleigh, gumbel, frechet and
        reversed_weibull.
    x : number or Expr
        A real value, in any unit.
    location : number or Expr, default 0
        The shift of the law, a real value in the unit of the variable.
    scale : number or Expr, default 1
        The stretch of the law, in the unit of the variable, above 0.
    shape : number or Expr, optional
        Above 0. The laws whose formula holds k need it, and the others refuse it.

    Returns
    -------
    Expr
        A probability.

    References
    ----------
    Carter & Challenor 1981, appendix C.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.law_cdf("weibull", 3, scale=2, shape=2)
    1 - exp(-9/4)
    """
    name, location, scale, shape = _parameters(law, location, scale, shape)
    return _inside(name, standard(name).cdf, (real(x, "x") - location) / scale, shape, 0, 1)


def law_sf(law: Law, x: Value, location: Value = 0, scale: Value = 1, shape: Value = None) -> Expr:
    """The probability of a value above x, under one of ten named laws.

    Parameters
    ----------
    law : str or Symbol
        One of normal, lognormal, gamma, cauchy, weibull, exponential, rayleigh, gumbel, frechet and
        reversed_weibull.
    x : number or Expr
        A real value, in any unit.
    location : number or Expr, default 0
        The shift of the law, a real value in the unit of the variable.
    scale : number or Expr, default 1
        The stretch of the law, in the unit of the variable, above 0.
    shape : number or Expr, optional
        Above 0. The lognormal, gamma, weibull, frechet and reversed_weibull laws need it, and the others
        refuse it. `law_cdf` shows how it enters.

    Returns
    -------
    Expr
        A probability.

    References
    ----------
    Carter & Challenor 1981, appendix C.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.law_sf("exponential", 3, scale=2)
    exp(-3/2)
    """
    name, location, scale, shape = _parameters(law, location, scale, shape)
    return _inside(name, standard(name).sf, (real(x, "x") - location) / scale, shape, 1, 0)


def law_ppf(law: Law, p: Value, location: Value = 0, scale: Value = 1, shape: Value = None) -> Expr:
    """The value with probability p below it, under one of ten named laws.

    Parameters
    ----------
    law : str or Symbol
        One of normal, lognormal, gamma, cauchy, weibull, exponential, rayleigh, gumbel, frechet and
        reversed_weibull.
    p : number or Expr
        A probability, strictly between 0 and 1.
    location : number or Expr, default 0
        The shift of the law, a real value in the unit of the variable.
    scale : number or Expr, default 1
        The stretch of the law, in the unit of the variable, above 0.
    shape : number or Expr, optional
        Above 0. The lognormal, gamma, weibull, frechet and reversed_weibull laws need it, and the others
        refuse it. `law_cdf` shows how it enters.

    Returns
    -------
    Expr
        The value, in the unit of `scale`. For the normal, lognormal and gamma laws it holds a root.

    References
    ----------
    Carter & Challenor 1981, appendix C.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.law_ppf("gumbel", 0.5)
    -log(log(2))
    """
    name, location, scale, shape = _parameters(law, location, scale, shape)
    return guarded(location + scale * _quantile(name, probability(p), shape, upper=False))


def law_isf(law: Law, p: Value, location: Value = 0, scale: Value = 1, shape: Value = None) -> Expr:
    """The value with probability p above it, under one of ten named laws.

    Parameters
    ----------
    law : str or Symbol
        One of normal, lognormal, gamma, cauchy, weibull, exponential, rayleigh, gumbel, frechet and
        reversed_weibull.
    p : number or Expr
        A probability, strictly between 0 and 1.
    location : number or Expr, default 0
        The shift of the law, a real value in the unit of the variable.
    scale : number or Expr, default 1
        The stretch of the law, in the unit of the variable, above 0.
    shape : number or Expr, optional
        Above 0. The lognormal, gamma, weibull, frechet and reversed_weibull laws need it, and the others
        refuse it. `law_cdf` shows how it enters.

    Returns
    -------
    Expr
        The value, in the unit of `scale`. For the normal, lognormal and gamma laws it holds a root.

    References
    ----------
    Carter & Challenor 1981, appendix C.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.law_isf("exponential", 0.01, scale=2)
    2*log(100)
    """
    name, location, scale, shape = _parameters(law, location, scale, shape)
    return guarded(location + scale * _quantile(name, probability(p), shape, upper=True))


def law_moment(law: Law, r: Value, location: Value = 0, scale: Value = 1, shape: Value = None) -> Expr:
    """A raw moment of one of ten named laws. The Cauchy law has none, and is refused.

    Parameters
    ----------
    law : str or Symbol
        One of normal, lognormal, gamma, cauchy, weibull, exponential, rayleigh, gumbel, frechet and
        reversed_weibull.
    r : int
        Order of the moment, from 1 to 20.
    location : number or Expr, default 0
        The shift of the law, a real value in the unit of the variable.
    scale : number or Expr, default 1
        The stretch of the law, in the unit of the variable, above 0.
    shape : number or Expr, optional
        Above 0. The lognormal, gamma, weibull, frechet and reversed_weibull laws need it, and the others
        refuse it. `law_cdf` shows how it enters.

    Returns
    -------
    Expr
        The mean of x^r, in the unit of `scale` to the power r. It is `oo` where a Frechet law's diverges.

    References
    ----------
    Carter & Challenor 1981, appendix C.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.law_moment("gumbel", 1)
    EulerGamma
    """
    name, location, scale, shape = _parameters(law, location, scale, shape)
    r = whole_number(r, "r", 1, 20)
    terms = (sympy.binomial(r, j) * location ** (r - j) * scale**j * _moment(name, j) for j in range(r + 1))
    return _if_finite(name, r, sympy.Add(*terms), shape)


def law_mean(law: Law, location: Value = 0, scale: Value = 1, shape: Value = None) -> Expr:
    """The mean of one of ten named laws. The Cauchy law has none, and is refused.

    Parameters
    ----------
    law : str or Symbol
        One of normal, lognormal, gamma, cauchy, weibull, exponential, rayleigh, gumbel, frechet and
        reversed_weibull.
    location : number or Expr, default 0
        The shift of the law, a real value in the unit of the variable.
    scale : number or Expr, default 1
        The stretch of the law, in the unit of the variable, above 0.
    shape : number or Expr, optional
        Above 0. The lognormal, gamma, weibull, frechet and reversed_weibull laws need it, and the others
        refuse it. `law_cdf` shows how it enters.

    Returns
    -------
    Expr
        The mean, in the unit of `scale`. It is `oo` for a Frechet law with a shape of 1 or more.

    References
    ----------
    Carter & Challenor 1981, appendix C.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.law_mean("rayleigh", scale=2)
    sqrt(pi)
    """
    return law_moment(law, 1, location, scale, shape)


def law_variance(law: Law, location: Value = 0, scale: Value = 1, shape: Value = None) -> Expr:
    """The variance of one of ten named laws. The Cauchy law has none, and is refused.

    Parameters
    ----------
    law : str or Symbol
        One of normal, lognormal, gamma, cauchy, weibull, exponential, rayleigh, gumbel, frechet and
        reversed_weibull.
    location : number or Expr, default 0
        The shift of the law, a real value in the unit of the variable.
    scale : number or Expr, default 1
        The stretch of the law, in the unit of the variable, above 0.
    shape : number or Expr, optional
        Above 0. The lognormal, gamma, weibull, frechet and reversed_weibull laws need it, and the others
        refuse it. `law_cdf` shows how it enters.

    Returns
    -------
    Expr
        The variance, in the square of the unit of `scale`. It is `oo` where a Frechet law's second moment
        diverges, at a shape of 1/2 or more.

    References
    ----------
    Carter & Challenor 1981, appendix C.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.law_variance("gumbel")
    pi**2/6
    """
    name, _, scale, shape = _parameters(law, location, scale, shape)
    variance = _moment(name, 2) - _moment(name, 1) ** 2
    return _if_finite(name, 2, scale**2 * sympy.expand_mul(variance), shape)


class Paper(NamedTuple):
    """Probability paper: height = intercept + slope * reduced, wherever p is the cdf at x."""

    reduced: Expr
    height: Expr
    intercept: Expr
    slope: Expr


def law_paper(
    law: Law, x: Value, p: Value, location: Value = 0, scale: Value = 1, shape: Value = None
) -> Paper:
    """Probability paper: the axes on which one of ten named laws is a straight line, and that line.

    A shape that enters as a power becomes the slope on a logarithmic axis, which needs the location. The
    gamma law's shape stays in the reduced variate. The other papers need no parameter.

    Parameters
    ----------
    law : str or Symbol
        One of normal, lognormal, gamma, cauchy, weibull, exponential, rayleigh, gumbel, frechet and
        reversed_weibull.
    x : number or Expr
        A real value, in any unit. On a logarithmic axis it must lie inside the support.
    p : number or Expr
        A probability, strictly between 0 and 1.
    location : number or Expr, default 0
        The shift of the law, a real value in the unit of the variable.
    scale : number or Expr, default 1
        The stretch of the law, in the unit of the variable, above 0.
    shape : number or Expr, optional
        Above 0. The lognormal, gamma, weibull, frechet and reversed_weibull laws need it, and the others
        refuse it. `law_cdf` shows how it enters.

    Returns
    -------
    Paper
        The named tuple (reduced, height, intercept, slope). `reduced` is the axis of p and `height` that of
        x, and ``height = intercept + slope * reduced`` wherever p is the cdf at x.

    References
    ----------
    Carter & Challenor 1981, appendices A and C.

    Examples
    --------
    >>> import sympy
    >>> from symwave import symbolic
    >>> x, p, a, k = sympy.symbols("x p a k", positive=True)
    >>> symbolic.law_paper("weibull", x, p, 0, a, k)
    Paper(reduced=log(-log(1 - p)), height=log(x), intercept=log(a), slope=1/k)
    """
    name, location, scale, shape = _parameters(law, location, scale, shape)
    (base, transform), x, p = _LAWS[name], real(x, "x"), probability(p)
    if not transform.has(SHAPE):
        return Paper(guarded(_quantile(name, p, shape, upper=False)), x, location, scale)
    side = 1 if transform.is_positive else -1
    if (side * (x - location)).is_nonpositive:
        raise DomainError(f"x must be {'above' if side > 0 else 'below'} the location on {name} paper")
    slope, reduced = (side * sympy.expand_log(log(side * transform))).as_independent(base.w, as_Add=False)
    if slope.is_negative:
        slope, reduced = -slope, -reduced
    w = _base_quantile(base, p, shape, upper=not standard(name).rising)
    height = side * log(side * (x - location))
    parts = reduced.xreplace({base.w: w}), height, side * log(scale), slope.xreplace({SHAPE: shape})
    return Paper(*map(guarded, parts))


def _parameters(law: Law, location: Value, scale: Value, shape: Value) -> tuple[str, Expr, Expr, Expr]:
    name = known_name("law", str(law), _LAWS)
    base, transform = _LAWS[name]
    if (base.kernel.has(SHAPE) or transform.has(SHAPE)) == (shape is None):
        raise DomainError(f"the {name} law {'needs a' if shape is None else 'has no'} shape")
    shape = S.One if shape is None else above_zero(shape, "shape")
    return name, real(location, "location"), above_zero(scale, "scale"), shape


def _inside(name: str, formula: Expr, z: Expr, shape: Expr, below: int, above: int) -> Expr:
    """The formula at z inside the support, and a constant below or above it."""
    variable = standard(name).z
    inside = z > 0 if variable.is_positive else z < 0 if variable.is_negative else S.true
    outside = S(below if variable.is_positive else above)
    if inside is S.false:
        return outside
    return guarded(Piecewise((substituted(formula, {variable: z, SHAPE: shape}), inside), (outside, True)))


@cache
def _areas(base: _Base) -> tuple[Expr, Expr, Expr]:
    """The density of W, and its integrals below and above w."""
    w, t = base.w, Dummy("t", **base.w.assumptions0)
    kernel = base.kernel.xreplace({w: t})
    if base == _NORMAL:
        below, total = (integrate(kernel, t, -oo, end) for end in (w, oo))
        return base.kernel / total, below / total, integrate(kernel, t, w, oo) / total
    if base == _GAMMA:
        # These two integrals are the definitions of the incomplete gamma functions.
        total = _mellin(SHAPE)
        return base.kernel / total, lowergamma(SHAPE, w) / total, uppergamma(SHAPE, w) / total
    primitive = sympy.integrate(base.kernel, w)
    first, last = (primitive.subs(w, end) for end in (base.low, oo))
    total = last - first
    below, above = (sympy.expand(area / total) for area in (primitive - first, last - primitive))
    return base.kernel / total, below, above


@cache
def _mellin(s: Expr) -> Expr:
    """The integral of w^(s - 1) exp(-w) over the positive numbers. It converges for s > 0."""
    return euler_integral(_POSITIVE ** (s - 1) * exp(-_POSITIVE), _POSITIVE)


@cache
def standard(name: str) -> Standard:
    base, transform = _LAWS[name]
    sign = "positive" if transform.is_positive else "negative" if transform.is_negative else "real"
    z = Dummy("z", **{sign: True})
    (w,) = sympy.solve(transform - z, base.w, check=False, simplify=False)
    w = sympy.powdenest(w)
    rising = bool(transform.diff(base.w).is_positive)
    density, below, above = (part.xreplace({base.w: w}) for part in _areas(base))
    pdf = sympy.powsimp(density * w.diff(z) * (1 if rising else -1), combine="exp")
    return Standard(z, w, rising, pdf, *((below, above) if rising else (above, below)))


def _quantile(name: str, p: Expr, shape: Expr, upper: bool) -> Expr:
    base, transform = _LAWS[name]
    w = _base_quantile(base, p, shape, upper == standard(name).rising)
    return transform.xreplace({base.w: w, SHAPE: shape})


def _base_quantile(base: _Base, p: Expr, shape: Expr, upper: bool) -> Expr:
    if p.is_number and p > S.Half:
        p, upper = 1 - p, not upper
    area = _areas(base)[2 if upper else 1]
    if not area.has(normal_cdf, SHAPE):
        solution = _solved(area, base.w)
        if p.is_number and p < S.One / 100:
            # `evalf` loses digits in the logarithm of nearly 1, and in the cosine of nearly pi / 2.
            solution = sympy.expand(solution).xreplace({log(1 - _P): log1p(-_P)})
        return solution.xreplace({_P: p})
    if base == _NORMAL and p == S.Half:
        return S.Zero
    return Root(Lambda(base.w, area.xreplace({SHAPE: shape}) - p), base.low, oo)


@cache
def _solved(area: Expr, w: Dummy) -> Expr:
    (solution,) = sympy.solve(area - _P, w, check=False, simplify=False)
    solution = solution.replace(log, lambda v: -log(sympy.expand(1 / v)) if sympy.denom(v) != 1 else log(v))
    # A tangent would turn into a cotangent, which the evaluator lacks.
    return solution.replace(sympy.tan, lambda v: sin(v) / cos(v))


@cache
def _moment(name: str, r: int) -> Expr:
    """A raw moment of the standard law, where it converges."""
    base, transform = _LAWS[name]
    w, density = base.w, _areas(base)[0]
    if not r:
        return S.One
    if base == _CAUCHY:
        raise DomainError("the cauchy law has no mean, variance or higher moment")
    if base == _NORMAL:
        return integrate(transform**r * density, w, -oo, oo)
    if transform.has(log):
        # Each derivative of w^(s - 1) in s brings down one logarithm.
        return sympy.expand((transform / log(w)) ** r * _mellin(_POWER).diff(_POWER, r).subs(_POWER, 1))
    factor, power = _as_power(name, r)
    return sympy.expand_func(factor * _mellin(power + 1)) if base == _GAMMA else factor * _mellin(power + 1)


def _as_power(name: str, r: int) -> tuple[Expr, Expr]:
    """The factor and power with which the integrand of a moment is factor * w^power * exp(-w)."""
    base, transform = _LAWS[name]
    integrand = sympy.powsimp(transform**r * _areas(base)[0] * exp(base.w))
    factor, rest = integrand.as_independent(base.w, as_Add=False)
    return factor, sympy.expand(rest.diff(base.w) * base.w / rest)


def _if_finite(name: str, r: int, formula: Expr, shape: Expr) -> Expr:
    base, transform = _LAWS[name]
    converges = S.true
    if base == _EXPONENTIAL and transform.has(SHAPE):
        converges = (_as_power(name, r)[1] + 1 > 0).xreplace({SHAPE: shape})
    if converges in (False, S.false):
        return oo
    return guarded(Piecewise((formula.xreplace({SHAPE: shape}), converges), (oo, True)))
