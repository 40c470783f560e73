"""The double-exponential (Gumbel) law."""

from flint import arb, arb_series

from ..catalog._numbers import Number
from ._balls import series_terms
from ._dispatch import Goal, checked, recipe


def gumbel_moment(s: Number, *, digits: int = 30) -> arb:
    """A_s = E[G^s] for the standard Gumbel law: the s-th derivative of Gamma(1 - t) at t = 0."""
    return checked("gumbel_moment", s, digits=digits)


@recipe("gumbel_moment")
def _moment(s: int, goal: Goal) -> arb:
    with series_terms(s + 2):
        return arb_series([1, -1]).gamma()[s] * arb.fac_ui(s)
