"""Every quantity as an `mpmath.mpf` with `digits` correct significant digits, or `PrecisionError`.

Arguments may be int, str, Fraction, Decimal, mpf or float. A float counts as the decimal that it prints as,
so 0.3 is 3/10. `mp.dps` is left alone: print a result with `mpmath.nstr(value, digits)`.
"""

from ._crests import crest_cdf, crest_isf, crest_moment, crest_pdf, crest_ppf, crest_sf, crest_top_mean
from ._crossings import (
    bonneau_excess,
    bonneau_sf,
    crossing_rate,
    haring_sf,
    jahns_wheeler_sf,
    poisson_max_cdf,
    poisson_max_sf,
)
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
from ._lifetime import encounter_period, encounter_probability
from ._seas import tucker_draper_error
from ._weissman import weissman_pivot_cdf, weissman_pivot_ppf

__all__ = [
    "bonneau_excess",
    "bonneau_sf",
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
    "jahns_wheeler_sf",
    "poisson_max_cdf",
    "poisson_max_sf",
    "tucker_draper_error",
    "weissman_pivot_cdf",
    "weissman_pivot_ppf",
]
