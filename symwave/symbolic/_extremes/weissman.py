"""Weissman's estimators, from the joint density of the k largest values (Challenor 1982, section 2.1).

The data enter through `mean`, the mean of the k largest values, and `kth`, the least of them.
k may be a symbol.
"""

from collections.abc import Sequence
from functools import cache

import sympy
from sympy import Dummy, Expr, ImmutableMatrix, IndexedBase, Matrix, S, Sum, exp, gamma, log

from ..._errors import DomainError
from ...catalog import Argument
from ...catalog._shared import PERIOD, K
from .._inputs import Value, whole_number, within

_SCALE = Argument(name="scale", meaning="", low=0, open_low=True)

_A, _MEAN, _KTH, _Y = (Dummy(name, real=True) for name in ("A", "mean", "kth", "y"))
_B, _K, _T, _G = (Dummy(name, positive=True) for name in ("B", "k", "t", "g"))
# The data in standard form: y is the reduced k-th value, and t the sum of the reduced excesses over it.
_STANDARD = {_KTH: _A + _B * _Y, _MEAN: _A + _B * (_Y + _T / _K)}


def weissman_statistics(values: Sequence[Value] | IndexedBase, k: Value) -> tuple[Expr, Expr, Expr]:
    """The statistics of a sample that Weissman's estimators take as their first three arguments.

    Parameters
    ----------
    values : sequence or IndexedBase
        At least k real values, in any unit. Numbers may come in any order. Symbols are taken to come largest
        first, and an `IndexedBase` X to have its largest at X[1].
    k : number or Expr
        Number of largest values that are used, an integer from 2 to 1000. With an `IndexedBase` it may be a
        symbol. The k values must not all be equal.

    Returns
    -------
    mean, kth, k : Expr
        The mean of the k largest values and the least of them, in the unit of the values, and k.

    References
    ----------
    Challenor 1982, section 2.1.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.weissman_statistics([7, 12, 9, 3, 8], k=3)
    (29/3, 8, 3)
    """
    k = within(K, k)
    if isinstance(values, IndexedBase):
        i = Dummy("i", integer=True)
        return Sum(values[i], (i, 1, k)) / k, values[k], k
    if isinstance(values, str) or not hasattr(values, "__iter__"):
        raise DomainError("values must be a sequence of numbers or symbols, or an IndexedBase")
    exact, count = [_real(value, "values") for value in values], whole_number(k, "k", 2, K.high or 2)
    if len(exact) < count:
        raise DomainError(f"this method needs at least {count} values, not {len(exact)}")
    top = (sorted(exact, reverse=True) if all(value.is_number for value in exact) else exact)[:count]
    return statistics(sympy.Add(*top) / k, top[-1], k)


def weissman_likelihood(mean: Value, kth: Value, k: Value, location: Value, scale: Value) -> Expr:
    """The joint density of the k largest values of a sample, when the largest has a Gumbel law.

    It is ``B^-k exp(-exp(-(kth - A) / B) - k (mean - A) / B)``.

    Parameters
    ----------
    mean : number or Expr
        Mean of the k largest values, in any unit, above `kth`.
    kth : number or Expr
        The k-th largest value, in the same unit.
    k : number or Expr
        Number of largest values that are used, an integer from 2 to 1000.
    location : number or Expr
        A, the Gumbel location of the largest value, in the unit of the values.
    scale : number or Expr
        B, the Gumbel scale of the largest value, in the unit of the values, above 0.

    Returns
    -------
    Expr
        A density, per unit of the values to the power k.

    References
    ----------
    Challenor 1982, section 2.1.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.weissman_likelihood(mean=10, kth=8, k=3, location=10, scale=2)
    exp(-E)/8
    """
    parameters = {_A: _real(location, "location"), _B: within(_SCALE, scale)}
    return exp(_log_likelihood().xreplace(_at(mean, kth, k) | parameters))


def weissman_location(mean: Value, kth: Value, k: Value, unbiased: bool = True) -> Expr:
    """Weissman's estimator of A, the Gumbel location of the largest value, from the k largest.

    With B from `weissman_scale`, it is ``kth + B (harmonic(k - 1) - EulerGamma)`` if unbiased, and otherwise
    ``kth + B ln(k)``.

    Parameters
    ----------
    mean : number or Expr
        Mean of the k largest values, in any unit, above `kth`.
    kth : number or Expr
        The k-th largest value, in the same unit.
    k : number or Expr
        Number of largest values that are used, an integer from 2 to 1000.
    unbiased : bool, default True
        True for the unbiased estimators of least variance, and False for those of maximum likelihood.

    Returns
    -------
    Expr
        The estimate, in the unit of the values.

    References
    ----------
    Challenor 1982, section 2.1.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.weissman_location(mean=10, kth=8, k=3).evalf(6)
    10.7684
    """
    return _estimators(unbiased)[0].xreplace(_at(mean, kth, k))


def weissman_scale(mean: Value, kth: Value, k: Value, unbiased: bool = True) -> Expr:
    """Weissman's estimator of B, the Gumbel scale of the largest value, from the k largest.

    It is ``k (mean - kth) / (k - 1)`` if unbiased, and otherwise ``mean - kth``.

    Parameters
    ----------
    mean : number or Expr
        Mean of the k largest values, in any unit, above `kth`.
    kth : number or Expr
        The k-th largest value, in the same unit.
    k : number or Expr
        Number of largest values that are used, an integer from 2 to 1000.
    unbiased : bool, default True
        True for the unbiased estimators of least variance, and False for those of maximum likelihood.

    Returns
    -------
    Expr
        The estimate, in the unit of the values.

    References
    ----------
    Challenor 1982, section 2.1.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.weissman_scale(mean=10, kth=8, k=3)
    3
    """
    return _estimators(unbiased)[1].xreplace(_at(mean, kth, k))


def weissman_return_value(mean: Value, kth: Value, k: Value, period: Value, unbiased: bool = True) -> Expr:
    """Weissman's estimator of the level that is exceeded once in `period` record lengths on average.

    It is ``A + B ln(period)``, with A from `weissman_location` and B from `weissman_scale`.

    Parameters
    ----------
    mean : number or Expr
        Mean of the k largest values, in any unit, above `kth`.
    kth : number or Expr
        The k-th largest value, in the same unit.
    k : number or Expr
        Number of largest values that are used, an integer from 2 to 1000.
    period : number or Expr
        Return period in lengths of the record, above 0 and at most 1e18.
    unbiased : bool, default True
        True for the unbiased estimators of least variance, and False for those of maximum likelihood.

    Returns
    -------
    Expr
        The estimate, in the unit of the values.

    References
    ----------
    Challenor 1982, section 2.1.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.weissman_return_value(mean=10, kth=8, k=3, period=50).evalf(6)
    22.5044
    """
    return (_weights(period) * _estimators(unbiased))[2].xreplace(_at(mean, kth, k))


def weissman_bias(k: Value, period: Value = 1, scale: Value = 1, unbiased: bool = True) -> ImmutableMatrix:
    """The biases of Weissman's estimators of the location A, the scale B and the return value.

    Parameters
    ----------
    k : number or Expr
        Number of largest values that are used, an integer from 2 to 1000.
    period : number or Expr, default 1
        Return period in lengths of the record, above 0 and at most 1e18.
    scale : number or Expr, default 1
        B, the Gumbel scale of the largest value, in the unit of the values, above 0.
    unbiased : bool, default True
        True for the unbiased estimators of least variance, and False for those of maximum likelihood.

    Returns
    -------
    ImmutableMatrix
        A column of the three biases in that order, in the unit of `scale`.

    References
    ----------
    The estimators are those of Challenor 1982, section 2.1.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.weissman_bias(10, unbiased=False)[1]
    -1/10
    """
    bias = _weights(period) * _bias_and_covariance(unbiased)[0]
    return ImmutableMatrix(bias.xreplace({_K: within(K, k), _B: within(_SCALE, scale)}))


def weissman_covariance(
    k: Value, period: Value = 1, scale: Value = 1, unbiased: bool = True
) -> ImmutableMatrix:
    """The covariance matrix of Weissman's estimators of the location A, the scale B and the return value.

    Parameters
    ----------
    k : number or Expr
        Number of largest values that are used, an integer from 2 to 1000.
    period : number or Expr, default 1
        Return period in lengths of the record, above 0 and at most 1e18.
    scale : number or Expr, default 1
        B, the Gumbel scale of the largest value, in the unit of the values, above 0.
    unbiased : bool, default True
        True for the unbiased estimators of least variance, and False for those of maximum likelihood.

    Returns
    -------
    ImmutableMatrix
        The 3 by 3 matrix in that order, in the square of the unit of `scale`.

    References
    ----------
    The estimators are those of Challenor 1982, section 2.1.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.weissman_covariance(10)[1, 1]
    1/9
    """
    covariance = _weights(period) * _bias_and_covariance(unbiased)[1] * _weights(period).T
    return ImmutableMatrix(covariance.xreplace({_K: within(K, k), _B: within(_SCALE, scale)}))


def weissman_kth_pdf(y: Value, k: Value) -> Expr:
    """The density of the reduced k-th largest value of a sample, when the largest has a Gumbel law.

    It is ``exp(-exp(-y) - k y) / (k - 1)!``.

    Parameters
    ----------
    y : number or Expr
        ``(kth - A) / B``, with A and B the location and the scale of that Gumbel law. Any real number.
    k : number or Expr
        Rank of the value, an integer from 2 to 1000.

    Returns
    -------
    Expr
        A density, per unit of y.

    References
    ----------
    Challenor 1982, appendix 1.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.weissman_kth_pdf(0, k=3)
    exp(-1)/2
    """
    return _densities()[0].xreplace({_Y: _real(y, "y"), _K: within(K, k)})


def weissman_scale_pivot_pdf(q: Value, k: Value) -> Expr:
    """The density of 2 (k - 1) B* / B, where B* is Weissman's unbiased estimator of the scale B.

    This pivot is chi-square with 2 (k - 1) degrees of freedom, and is independent of the k-th largest value.

    Parameters
    ----------
    q : number or Expr
        A value of the pivot, at least 0.
    k : number or Expr
        Number of largest values that are used, an integer from 2 to 1000.

    Returns
    -------
    Expr
        A density, per unit of q.

    References
    ----------
    Challenor 1982, section 2.1.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.weissman_scale_pivot_pdf(2, k=3)
    exp(-1)/2
    """
    slope = sympy.cancel((2 * (_K - 1) * _estimators(True)[1] / _B).xreplace(_STANDARD) / _T)
    q = within(Argument(name="q", meaning="", low=0), q)
    return (_densities()[1] / slope).xreplace({_T: q / slope, _K: within(K, k)})


def statistics(mean: Value, kth: Value, k: Value) -> tuple[Expr, Expr, Expr]:
    """The three as expressions, once checked."""
    mean, kth = _real(mean, "mean"), _real(kth, "kth")
    if (mean - kth).is_zero:
        raise DomainError("the k largest values are all equal, so they show no spread")
    if (mean - kth).is_negative:
        raise DomainError("the mean of the k largest values cannot be below the least of them")
    return mean, kth, within(K, k)


def _real(value: Value, name: str) -> Expr:
    return within(Argument(name=name, meaning=""), value)


def _at(mean: Value, kth: Value, k: Value) -> dict[Expr, Expr]:
    return dict(zip((_MEAN, _KTH, _K), statistics(mean, kth, k), strict=True))


def _expected_above(x: Expr) -> Expr:
    """The values above x are a Poisson count, which is zero with the probability of the Gumbel law."""
    return -log(exp(-exp(-(x - _A) / _B)))


def _weights(period: Value) -> Matrix:
    """What takes (A, B) to (A, B, return value)."""
    level = _return_level()
    return Matrix([_A, _B, level]).jacobian([_A, _B]).xreplace({_G: within(PERIOD, period)})


@cache
def _return_level() -> Expr:
    return _linear_root(sympy.expand_log(log(_G * _expected_above(_KTH))), _KTH)


def _linear_root(equation: Expr, unknown: Expr) -> Expr:
    slope, rest = sympy.Poly(sympy.together(equation).as_numer_denom()[0], unknown).all_coeffs()
    return sympy.cancel(-rest / slope)


@cache
def _log_likelihood() -> Expr:
    """A point at each of the k values, and no other above the k-th."""
    log_intensity = sympy.expand_log(log(-_expected_above(_MEAN).diff(_MEAN)))
    # That is linear in the value, so its sum over the k values is k times its value at their mean.
    return _K * log_intensity - _expected_above(_KTH)


@cache
def _estimators(unbiased: bool) -> Matrix:
    """Those of A and B."""
    if unbiased:
        # (mean, kth) is sufficient and complete, so the unbiased function of it has the least variance.
        likeliest = _estimators(False)
        expected = _bias_and_covariance(False)[0] + Matrix([_A, _B])
        estimators = expected.jacobian([_A, _B]).inv(method="ADJ") * likeliest
    else:
        count = _expected_above(_KTH)
        for_a, for_b = (_log_likelihood().diff(parameter).subs(count, _G) for parameter in (_A, _B))
        fitted_count = _linear_root(for_a, _G)
        location = _linear_root(sympy.expand_log(log(count / fitted_count)), _A)
        scale = _linear_root(for_b.subs(_G, fitted_count), _B)
        estimators = Matrix([location.subs(_B, scale), scale])
    # Each is a multiple of kth plus a multiple of the mean excess.
    excess = estimators.xreplace({_MEAN: _KTH + _T}).applyfunc(sympy.cancel)
    of_kth, of_excess = excess.subs(_T, 0).applyfunc(sympy.cancel), excess.diff(_T).applyfunc(sympy.factor)
    return of_kth + of_excess * (_MEAN - _KTH)


def _gamma_integral(integrand: Expr, variable: Expr) -> Expr:
    """Euler's integral over (0, oo), of a power of the variable times exp(-variable)."""
    power = sympy.powsimp(sympy.expand(integrand * exp(variable)))
    exponent = sympy.expand(sympy.powsimp(sympy.expand(variable * power.diff(variable) / power)))
    if exponent.has(variable):
        raise ArithmeticError(f"{integrand} is not a gamma integrand")
    return power.subs(variable, 1) * gamma(exponent + 1)


def _over_y(integrand: Expr) -> Expr:
    return _gamma_integral(integrand.subs(_Y, -log(_G)) / _G, _G)


@cache
def _densities() -> tuple[Expr, Expr]:
    """Those of y and t. The joint density is their product, so they are independent."""
    of_t, of_y = (
        sympy.expand(_log_likelihood().xreplace(_STANDARD)).subs(_B, 1).as_independent(_Y, as_Add=True)
    )
    # The k - 1 excesses with a given sum t fill a slice of a cone, whose size grows as t^(k - 2).
    of_y, of_t = exp(of_y), _T ** (_K - 2) * exp(of_t)
    return of_y / _over_y(of_y), of_t / _gamma_integral(of_t, _T)


@cache
def _bias_and_covariance(unbiased: bool) -> tuple[Matrix, Matrix]:
    """The estimators are linear in y and t, so two moments of each are enough."""
    of_y, of_t = _densities()
    s = Dummy("s", real=True)
    cumulants = log(_over_y(of_y * exp(s * _Y)))
    y_mean, y_variance = (sympy.cancel(cumulants.diff(s, order).subs(s, 0)) for order in (1, 2))
    t_mean, t_square = (sympy.gammasimp(_gamma_integral(of_t * _T**order, _T)) for order in (1, 2))
    y_mean = y_mean.xreplace({sympy.polygamma(0, _K): sympy.harmonic(_K - 1) - S.EulerGamma})
    errors = _estimators(unbiased).xreplace(_STANDARD) - Matrix([_A, _B])
    slopes = errors.jacobian([_Y, _T]).applyfunc(sympy.factor)
    bias = errors.xreplace({_Y: y_mean, _T: t_mean}).applyfunc(sympy.factor)
    return bias, slopes * sympy.diag(y_variance, sympy.factor(t_square - t_mean**2)) * slopes.T
