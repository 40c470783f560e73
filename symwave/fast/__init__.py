"""Every quantity in float64, broadcasting as a ufunc does. Only numpy and scipy are loaded.

NaN gives NaN, and an argument outside its domain raises `ValueError`. The error is at most 5e-12: relative
for probabilities and densities above 1e-300, and relative to max(1, |value|) otherwise.
"""

from ._crests import crest_cdf, crest_isf, crest_moment, crest_pdf, crest_ppf, crest_sf, crest_top_mean
from ._gumbel import gumbel_moment
from ._gumbel_order import gumbel_order_mean, gumbel_plotting_position
from ._highest import (
    highest_cdf,
    highest_cov,
    highest_isf,
    highest_mean,
    highest_mode,
    highest_moment,
    highest_pdf,
    highest_ppf,
    highest_sf,
    highest_std,
)
from ._seas import tucker_draper_error
from ._spectra import (
    issc_spectrum,
    jonswap_alpha,
    jonswap_moment_ratio,
    jonswap_peak_frequency,
    jonswap_spectrum,
    mitsuyasu_s,
    pm_spectrum,
    pm_type_moment,
    pm_type_spectrum,
    spreading_normaliser,
    spreading_pdf,
)
from ._weissman import weissman_pivot_cdf, weissman_pivot_ppf

__all__ = [
    "crest_cdf",
    "crest_isf",
    "crest_moment",
    "crest_pdf",
    "crest_ppf",
    "crest_sf",
    "crest_top_mean",
    "gumbel_moment",
    "gumbel_order_mean",
    "gumbel_plotting_position",
    "highest_cdf",
    "highest_cov",
    "highest_isf",
    "highest_mean",
    "highest_mode",
    "highest_moment",
    "highest_pdf",
    "highest_ppf",
    "highest_sf",
    "highest_std",
    "issc_spectrum",
    "jonswap_alpha",
    "jonswap_moment_ratio",
    "jonswap_peak_frequency",
    "jonswap_spectrum",
    "mitsuyasu_s",
    "pm_spectrum",
    "pm_type_moment",
    "pm_type_spectrum",
    "spreading_normaliser",
    "spreading_pdf",
    "tucker_draper_error",
    "weissman_pivot_cdf",
    "weissman_pivot_ppf",
]
