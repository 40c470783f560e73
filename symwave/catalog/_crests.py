"""Rice's law of maxima."""

from dataclasses import replace

from ._arguments import EPS, QUANTILE_ENDS, TAIL_FLOOR, N, P, X
from ._records import Argument, Quantity

_PAPER = "Cartwright & Longuet-Higgins 1956"

QUANTITIES = (
    Quantity(
        name="crest_pdf",
        summary="Density of the height of a crest",
        notes=(
            "This is Rice's law of maxima: a crest is eps Z + sqrt(1 - eps^2) R, with Z standard "
            "normal and R Rayleigh."
        ),
        arguments=(X, EPS),
        source=f"{_PAPER}, eq. 1.19",
        unit="1/sqrt(m0)",
        error_floor=TAIL_FLOOR,
    ),
    Quantity(
        name="crest_cdf",
        summary="Probability that a crest is at most x",
        arguments=(X, EPS),
        source=f"{_PAPER}, eq. 5.2",
        error_floor=TAIL_FLOOR,
    ),
    Quantity(
        name="crest_sf",
        summary="Probability that a crest exceeds x",
        arguments=(X, EPS),
        source=f"{_PAPER}, eq. 5.2",
        error_floor=TAIL_FLOOR,
    ),
    Quantity(
        name="crest_ppf",
        summary="Height that a crest stays below with probability p",
        notes=QUANTILE_ENDS,
        arguments=(P, EPS),
        source=f"{_PAPER}, eq. 5.2",
        unit="sqrt(m0)",
    ),
    Quantity(
        name="crest_isf",
        summary="Height that a crest exceeds with probability p",
        notes=QUANTILE_ENDS,
        arguments=(P, EPS),
        source=f"{_PAPER}, eq. 5.7",
        unit="sqrt(m0)",
    ),
    Quantity(
        name="crest_moment",
        summary="Raw moment of the height of a crest",
        formula="Integral(x^r*crest_pdf(x, eps), (x, -oo, oo))",
        arguments=(
            Argument(
                name="r",
                meaning="order of the moment",
                low=0,
                high=200,
                integer=True,
                typical="3",
                span="0:10",
            ),
            EPS,
        ),
        source=f"{_PAPER}, eq. 4.1",
        unit="sqrt(m0)^r",
        along=("eps",),
    ),
    Quantity(
        name="crest_top_mean",
        summary="Mean height of the highest 1/n of all crests",
        arguments=(
            replace(N, meaning="the share 1/n of crests that is averaged", typical="3", span="1:1000"),
            EPS,
        ),
        source=f"{_PAPER}, eq. 5.8",
        unit="sqrt(m0)",
    ),
)
