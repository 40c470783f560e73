"""The papers' estimators, on numpy arrays. Only numpy and scipy are loaded.

A sample runs along `axis`, and the other axes hold further samples. Too few values, NaN and values that are
all equal raise `DomainError`; a fit that does not converge raises `FitError`. No result is a silent NaN.
"""

from ._common import Limits
from ._laws import law_cdf, law_isf, law_mean, law_pdf, law_ppf, law_sf, law_variance
from ._paper import LawFit, LawPaper, law_fit, law_paper
from ._tails import TailFit, tail_exponential, tail_pickands

__all__ = [
    "LawFit",
    "LawPaper",
    "Limits",
    "TailFit",
    "law_cdf",
    "law_fit",
    "law_isf",
    "law_mean",
    "law_paper",
    "law_pdf",
    "law_ppf",
    "law_sf",
    "law_variance",
    "tail_exponential",
    "tail_pickands",
]
