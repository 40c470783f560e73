"""Rice's law of maxima."""

from dataclasses import replace
from functools import partial

from ._arguments import EPS, N, moment_order
from ._law import law_record
from ._records import Quantity

_PAPER = "Cartwright & Longuet-Higgins 1956"
_rice = partial(law_record, of="a crest", shapes=(EPS,), source=f"{_PAPER}, eq. 5.2")

QUANTITIES = (
    _rice(
        "crest_pdf",
        of="the height of a crest",
        notes=(
            "This is Rice's law of maxima: a crest is eps Z + sqrt(1 - eps^2) R, with Z standard "
            "normal and R Rayleigh."
        ),
        source=f"{_PAPER}, eq. 1.19",
    ),
    _rice("crest_cdf"),
    _rice("crest_sf"),
    _rice("crest_ppf"),
    _rice("crest_isf", source=f"{_PAPER}, eq. 5.7"),
    Quantity(
        name="crest_moment",
        summary="Raw moment of the height of a crest",
        formula="Integral(x^r*crest_pdf(x, eps), (x, -oo, oo))",
        arguments=(moment_order(name="r", low=0, high=200, typical="3"), EPS),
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
