"""The papers' estimators, on numpy arrays. Only numpy and scipy are loaded.

A sample runs along `axis`, and the other axes hold further samples. Too few values, NaN and values that are
all equal raise `DomainError`; a fit that does not converge raises `FitError`. No result is a silent NaN.
"""

from ._common import Limits
from ._weissman import WeissmanFit, weissman_choose_k, weissman_fit
from ._weissman_product import WeissmanProduct, weissman_product

__all__ = [
    "Limits",
    "WeissmanFit",
    "WeissmanProduct",
    "weissman_choose_k",
    "weissman_fit",
    "weissman_product",
]
