"""Sea states: the Tucker-Draper estimator, and the constants of the long-term methods."""

from dataclasses import replace
from typing import NamedTuple

from ._arguments import N
from ._records import Quantity

# 365.25 days.
SECONDS_A_YEAR = 31_557_600


class HogbenSite(NamedTuple):
    """Empirical coefficients, as decimal text, for wind in knots and heights in metres."""

    swell: str
    a: str
    b: str
    c: str
    n: str


# Carter & Challenor 1981, Table 5.3.
OCEAN = HogbenSite(swell="2.0", a="0.033", b="0.5", c="0.0125", n="1.46")
SHELTERED = HogbenSite(swell="1.0", a="0.023", b="0.75", c="0.01875", n="1.38")

QUANTITIES = (
    Quantity(
        name="tucker_draper_error",
        summary="Standard error of the Tucker-Draper estimate of Hs, over Hs",
        slow=True,
        formula=(
            "sqrt((a^2 + b^2 + 2*c)/8); a = highest_std(n, 0, 1)/highest_mean(n, 0, 1); b = "
            "highest_std(n, 0, 2)/highest_mean(n, 0, 2); c = highest_cov(n, 0, 1, 2)/(highest_mean(n,"
            " 0, 1)*highest_mean(n, 0, 2))"
        ),
        notes=(
            "The estimate is the mean of four ratios: the two highest crests and the two lowest "
            "troughs, each over its expected size. The troughs are taken as independent of the "
            "crests."
        ),
        arguments=(
            replace(
                N,
                meaning="number of zero-up-crossing waves in the record",
                low=2,
                typical="100",
                span="10:1e4",
            ),
        ),
        source="Carter & Challenor 1981, eq. 3.6; the covariance is derived here",
        max_digits=90,
    ),
)
