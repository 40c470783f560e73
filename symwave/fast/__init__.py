"""Every quantity in float64, broadcasting as a ufunc does. Only numpy and scipy are loaded.

NaN gives NaN. An argument outside its domain raises `ValueError`, and a value too large for float64 is
refused too. The error is at most 5e-12: relative for probabilities and densities above 1e-300, and relative
to max(1, |value|) otherwise. Large arrays take quicker routes, so within that budget the last digits can
depend on the size of the call.

pandas and xarray arguments are paired by label, and the result keeps the labels: see
docs/reference/ecosystem.md.
"""

# `python -m symwave._codegen` adds each quantity of the catalog to the imports, and writes `__all__`.
from ._extremes.gumbel import gumbel_moment
from ._extremes.gumbel_order import gumbel_order_mean, gumbel_plotting_position
from ._extremes.lifetime import encounter_period, encounter_probability
from ._extremes.weissman import weissman_pivot_cdf, weissman_pivot_ppf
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
from ._waves.crests import crest_cdf, crest_isf, crest_moment, crest_pdf, crest_ppf, crest_sf, crest_top_mean
from ._waves.crossings import (
    bonneau_excess,
    bonneau_sf,
    crossing_rate,
    haring_sf,
    jahns_wheeler_sf,
    poisson_max_cdf,
    poisson_max_sf,
)
from ._waves.highest import (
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
from ._waves.periods import (
    bretschneider_joint_pdf,
    bretschneider_period_cdf,
    bretschneider_period_pdf,
    bretschneider_steepness_pdf,
    bretschneider_steepness_sf,
    cavanie_joint_pdf,
    cavanie_mu,
    cavanie_period_cdf,
    cavanie_period_pdf,
    cavanie_steepness_pdf,
    cavanie_steepness_sf,
    longuet_higgins_joint_pdf,
    longuet_higgins_period_cdf,
    longuet_higgins_period_pdf,
    longuet_higgins_steepness_pdf,
    longuet_higgins_steepness_sf,
    overvik_houmb_steepness_pdf,
    overvik_houmb_steepness_sf,
)
from ._waves.seas import tucker_draper_error

__all__ = [
    "bonneau_excess",
    "bonneau_sf",
    "bretschneider_joint_pdf",
    "bretschneider_period_cdf",
    "bretschneider_period_pdf",
    "bretschneider_steepness_pdf",
    "bretschneider_steepness_sf",
    "cavanie_joint_pdf",
    "cavanie_mu",
    "cavanie_period_cdf",
    "cavanie_period_pdf",
    "cavanie_steepness_pdf",
    "cavanie_steepness_sf",
    "crest_cdf",
    "crest_isf",
    "crest_moment",
    "crest_pdf",
    "crest_ppf",
    "crest_sf",
    "crest_top_mean",
    "crossing_rate",
    "encounter_period",
    "encounter_probability",
    "gumbel_moment",
    "gumbel_order_mean",
    "gumbel_plotting_position",
    "haring_sf",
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
    "jahns_wheeler_sf",
    "jonswap_alpha",
    "jonswap_moment_ratio",
    "jonswap_peak_frequency",
    "jonswap_spectrum",
    "longuet_higgins_joint_pdf",
    "longuet_higgins_period_cdf",
    "longuet_higgins_period_pdf",
    "longuet_higgins_steepness_pdf",
    "longuet_higgins_steepness_sf",
    "mitsuyasu_s",
    "overvik_houmb_steepness_pdf",
    "overvik_houmb_steepness_sf",
    "pm_spectrum",
    "pm_type_moment",
    "pm_type_spectrum",
    "poisson_max_cdf",
    "poisson_max_sf",
    "spreading_normaliser",
    "spreading_pdf",
    "tucker_draper_error",
    "weissman_pivot_cdf",
    "weissman_pivot_ppf",
]
