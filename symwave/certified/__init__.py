"""Arb balls that provably contain the true value: the witness for the other layers.

Every function returns a `flint.arb` whose radius is at most 10^-digits times the size of the value, or
raises `symwave.PrecisionError`. The code is written from the definitions, and shares no formula and no
integrator with the other layers.

>>> highest_mean(1024, digits=20).str(15, radius=False)
'3.86208621260108'
"""

from ._crests import crest_cdf, crest_isf, crest_moment, crest_pdf, crest_ppf, crest_sf, crest_top_mean
from ._gumbel import gumbel_moment, gumbel_order_mean, gumbel_plotting_position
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
