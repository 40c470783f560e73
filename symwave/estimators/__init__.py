"""The papers' estimators, on numpy arrays. Only numpy and scipy are loaded.

A sample runs along `axis`, and the other axes hold further samples. Too few values, NaN and values that are
all equal raise `DomainError`; a fit that does not converge raises `FitError`. No result is a silent NaN.
"""

from ._battjes import BattjesFit, BattjesLaw, battjes_law
from ._common import Limits
from ._gumbel import GumbelFit, gumbel_fit
from ._hogben import HogbenLaw, hogben_law
from ._return_values import return_exceedance, return_gap
from ._seas import SeaHighest, TuckerDraper, sea_highest, tucker_draper
from ._seasons import seasonal_return_value
from ._storm import StormHighest, storm_highest

__all__ = [
    "BattjesFit",
    "BattjesLaw",
    "GumbelFit",
    "HogbenLaw",
    "Limits",
    "SeaHighest",
    "StormHighest",
    "TuckerDraper",
    "battjes_law",
    "gumbel_fit",
    "hogben_law",
    "return_exceedance",
    "return_gap",
    "sea_highest",
    "seasonal_return_value",
    "storm_highest",
    "tucker_draper",
]
