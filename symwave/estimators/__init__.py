"""The papers' estimators, on numpy arrays. Only numpy and scipy are loaded.

A sample runs along `axis`, and the other axes hold further samples. Too few values, NaN and values that are
all equal raise `DomainError`; a fit that does not converge raises `FitError`. No result is a silent NaN.
"""

from ._climate.battjes import BattjesFit, BattjesLaw, battjes_law
from ._climate.hogben import HogbenLaw, hogben_law
from ._climate.response import EquivalentStorm, ResponseLaw, StormResponse, response_law, storm_response
from ._climate.spells import SeaSpells, SpellLaw, sea_spells, spell_law
from ._climate.storm import StormHighest, storm_highest
from ._climate.storm_climate import StormClimate, storm_climate
from ._common import Limits, return_exceedance, return_gap, seasonal_return_value
from ._extremes.general import GevFit, GpdFit, gev_fit, gpd_fit
from ._extremes.gumbel import GumbelFit, gumbel_fit
from ._extremes.laws import law_cdf, law_isf, law_mean, law_pdf, law_ppf, law_sf, law_variance
from ._extremes.probability_paper import LawFit, LawPaper, law_fit, law_paper
from ._extremes.tails import TailFit, tail_exponential, tail_pickands
from ._extremes.weissman import (
    WeissmanFit,
    WeissmanProduct,
    weissman_choose_k,
    weissman_fit,
    weissman_product,
)
from ._extremes.weissman_bounded import WeissmanBoundedFit, weissman_bounded_fit
from ._waves.periods import PeriodGivenHeight, breaking_probability, period_given_height
from ._waves.seas import SeaHighest, SubgroupHs, TuckerDraper, sea_highest, subgroup_hs, tucker_draper

__all__ = [
    "BattjesFit",
    "BattjesLaw",
    "EquivalentStorm",
    "GevFit",
    "GpdFit",
    "GumbelFit",
    "HogbenLaw",
    "LawFit",
    "LawPaper",
    "Limits",
    "PeriodGivenHeight",
    "ResponseLaw",
    "SeaHighest",
    "SeaSpells",
    "SpellLaw",
    "StormClimate",
    "StormHighest",
    "StormResponse",
    "SubgroupHs",
    "TailFit",
    "TuckerDraper",
    "WeissmanBoundedFit",
    "WeissmanFit",
    "WeissmanProduct",
    "battjes_law",
    "breaking_probability",
    "gev_fit",
    "gpd_fit",
    "gumbel_fit",
    "hogben_law",
    "law_cdf",
    "law_fit",
    "law_isf",
    "law_mean",
    "law_paper",
    "law_pdf",
    "law_ppf",
    "law_sf",
    "law_variance",
    "period_given_height",
    "response_law",
    "return_exceedance",
    "return_gap",
    "sea_highest",
    "sea_spells",
    "seasonal_return_value",
    "spell_law",
    "storm_climate",
    "storm_highest",
    "storm_response",
    "subgroup_hs",
    "tail_exponential",
    "tail_pickands",
    "tucker_draper",
    "weissman_bounded_fit",
    "weissman_choose_k",
    "weissman_fit",
    "weissman_product",
]
