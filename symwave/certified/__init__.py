"""Arb balls that provably contain the true value: the witness for the other layers.

Every function returns a `flint.arb` whose radius is at most 10^-digits times the size of the value, or
raises `symwave.PrecisionError`. The code is written from the definitions, and shares no formula and no
integrator with the other layers.

>>> highest_mean(1024, digits=20).str(15, radius=False)
'3.86208621260108'
"""

# `python -m symwave._codegen` adds each quantity of the catalog to the imports, and writes `__all__`.
from ._extremes.gumbel import gumbel_moment, gumbel_order_mean, gumbel_plotting_position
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
