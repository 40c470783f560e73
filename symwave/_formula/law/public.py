"""`symwave.law`."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any

from sympy import Expr, S, Symbol, Tuple

from ..._base.numbers import Number
from ..._base.time_limits import within as in_time
from ..._errors import DomainError, known_name, unknown_name
from ..._precision import working_digits
from ...approximations import Truncation
from ...catalog import Argument
from ...catalog._shared import RANK, checked_value, checked_values
from ...symbolic._shared import MAX_ORDER, POWER, expression, whole_number, within
from ..naming import Setting
from ..public import Formula
from . import series
from .curve import Rank
from .layers import RECORDS, checked_model, curve_of, made
from .model import Model
from .pieces import bare
from .reading import Request, request_of

_DIGITS = Argument(name="digits", meaning="", low=1, high=100, integer=True)


def law(sf: str | Expr, variable: str | Symbol = "x", where: Any = None, *, timeout: float = 30) -> "Law":
    """The theory of the highest of n independent values, for any continuous law.

    Parameters
    ----------
    sf : str or sympy expression
        A law's name, such as "weibull", "normal" or "tayfun", or its probability of exceedance as a formula,
        plain or in LaTeX. Its other variables are parameters. The text is read, never run.
    variable : str or Symbol, default "x"
        The variable of a formula.
    where : str, sympy relation or list, optional
        The range of the variable, such as "x real" or "a <= x <= 4", if it is not x >= 0. Conditions such as
        "k > 1" bound a parameter, and one such as "k = 2" gives it a value. In a series, a parameter with no
        condition is taken to be positive.
    timeout : float, default 30
        The processor seconds after which the work on one result ends in `PrecisionError`.

    Returns
    -------
    object
        Its series, such as `highest_moment_series(r, order, rank=1)`, are expressions in `symbolic.theta`,
        which is ln(n). Each `highest_*` quantity of the catalog is an attribute like the result of
        `symwave.formula`, with the law's parameters last and no eps. It also has `sf`, `parameters`, `type`,
        `shape`, `norming_constants`, `limit_cdf`, `highest_moment_limit` and `truncation`.

    Raises
    ------
    DomainError
        If the formula does not fall from 1 to 0 without a jump. The message says where.

    References
    ----------
    Cartwright 1958, section 2 and appendix 2, has the case of Rayleigh's law.

    Examples
    --------
    >>> import symwave
    >>> weibull = symwave.law("exp(-x^k)")
    >>> weibull.highest_moment_series(1, order=1)
    theta**(1/k)*(1 + EulerGamma/(k*theta))
    >>> print(f"{float(weibull.highest_mean.precise(1000, k=2)):.6f}")
    2.726535
    """
    return Law(request_of(sf, variable, Setting(where=where, timeout=timeout)), sf)


class Law:
    def __init__(self, request: Request, given: Any = None) -> None:
        self._request, self._given, self._general = request, given, checked_model(request)
        # In a formula, a parameter with a default has that value.
        self._model = self._general.with_defaults()
        own = {str(symbol): symbol for symbol in getattr(given, "free_symbols", ())}
        self._own = {s: own[s.name] for s in (self._model.x, *self._model.parameters) if s.name in own}

    def __reduce__(self) -> tuple[Any, ...]:
        return Law, (self._request, self._given)

    def __repr__(self) -> str:
        return f"<law {self._general.definition}>"

    def __getattr__(self, name: str) -> Formula:
        if name not in RECORDS:
            raise AttributeError(f"a law has no attribute {name!r}")
        return Formula(made(self._request, name))

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *RECORDS]

    def _derived(self, work: Callable[[Model], Any]) -> Any:
        """A sympy expression comes back in the symbols that it was given in."""
        with working_digits(15):
            found = in_time(self._request.timeout, lambda: work(self._model))
            return bare(found).xreplace(self._own) if isinstance(found, Expr | Tuple) else found

    @property
    def sf(self) -> Expr:
        """The probability of exceedance, inside the law's range."""
        return self._derived(lambda model: model.sf)

    @property
    def parameters(self) -> tuple[Symbol, ...]:
        """The symbols that the series may hold, besides theta."""
        return tuple(self._own.get(symbol, symbol) for symbol in self._model.parameters)

    @property
    def type(self) -> str | None:
        """Which limit law the highest value has: "I", "II" or "III", or None if none is found."""
        return self._derived(series.type_of)

    @property
    def shape(self) -> Expr:
        """The shape of that law: 0 for type I, above 0 for type II, and below 0 for type III."""
        return self._derived(series.shape_of)

    @property
    def norming_constants(self) -> tuple[Expr, Expr]:
        """The scale a and the location b, in theta, for which (highest - b) / a tends to `limit_cdf`."""
        self._derived(series.known_type)
        scale, location = self._derived(lambda model: Tuple(*model.upper.norming_constants()))
        return scale, location

    def limit_cdf(self, y: Any, rank: Any = 1) -> Expr:
        """The limit of the probability that the rank-th highest is below b + a y."""
        count = whole_number(rank, "rank", 1, RANK.high or 1)
        return self._derived(lambda model: S(series.limit_cdf(model, expression(y, "y"), count)))

    def highest_moment_limit(self, r: Any, rank: Any = 1) -> Expr:
        """A raw moment as n grows, by the limit law of any type."""
        return self._derived(lambda model: series.limit_moment(model, within(POWER, r), within(RANK, rank)))

    def _series(self, statistic: str, order: Any, rank: Any, r: Any = 1) -> Expr:
        arguments = whole_number(order, "order", 0, MAX_ORDER), within(RANK, rank), within(POWER, r)
        return self._derived(lambda model: series.series(model, statistic, *arguments))

    def highest_moment_series(self, r: Any, order: Any, rank: Any = 1) -> Expr:
        """The series for a raw moment of the rank-th highest, with `order` corrections."""
        return self._series("moment", order, rank, r)

    def highest_variance_series(self, order: Any, rank: Any = 1) -> Expr:
        """The series for the variance."""
        return self._series("variance", order, rank)

    def highest_skewness_series(self, order: Any, rank: Any = 1) -> Expr:
        """The series for the skewness."""
        return self._series("skewness", order, rank)

    def highest_kurtosis_series(self, order: Any, rank: Any = 1) -> Expr:
        """The series for the kurtosis, which is 3 for a normal law."""
        return self._series("kurtosis", order, rank)

    def highest_mode_series(self, order: Any, rank: Any = 1) -> Expr:
        """The series for the mode."""
        return self._series("mode", order, rank)

    def truncation(
        self,
        statistic: str,
        order: Any,
        n: Number,
        rank: Number = 1,
        *,
        r: Number = 1,
        digits: Number = 15,
        **parameters: Number,
    ) -> Truncation:
        """A series at this n, beside the exact value and with its true error.

        The statistic is "mean", "moment" (of order r), "variance", "skewness", "kurtosis" or "mode".
        """
        known_name("statistic", statistic, series.STATISTICS)
        values = {a.name: a.default for a in self._general.parameters.values()}
        for name in parameters.keys() - values.keys():
            raise unknown_name("parameter", name, values)
        if missing := [name for name, value in (values | parameters).items() if value is None]:
            raise DomainError(f"the law needs a value for {' and '.join(missing)}")
        r = r if statistic == "moment" else 1
        r, n, rank, *rest = checked_values(
            made(self._request, "highest_moment"), r, n, rank, *(values | parameters).values()
        )
        orders, digits = [whole_number(order, "order", 0, MAX_ORDER)], checked_value(_DIGITS, digits)
        model = self._general.at(dict(zip(self._general.parameters, map(Fraction, rest), strict=True)))
        return self._derived(
            lambda _: series.truncations(curve_of(model), statistic, orders, Rank(n, rank), r, digits)
        )[0]
