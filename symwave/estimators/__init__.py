"""The papers' estimators, on numpy arrays. Only numpy and scipy are loaded.

A sample runs along `axis`, and the other axes hold further samples. Too few values, NaN and values that are
all equal raise `DomainError`; a fit that does not converge raises `FitError`. No result is a silent NaN.
"""

from ._common import Limits
from ._gumbel import GumbelFit, gumbel_fit
from ._seasons import seasonal_return_value

__all__ = [
    "GumbelFit",
    "Limits",
    "gumbel_fit",
    "seasonal_return_value",
]
