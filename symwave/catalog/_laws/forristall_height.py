"""Forristall's law of wave heights, fitted to storms in the Gulf of Mexico: sf = exp(-x^2.126 / 8.42)."""

from .._law import Law
from .._records import Argument

LAW = Law(
    name="forristall_height",
    of="the height of a storm wave",
    variable=Argument(
        name="x", meaning="wave height from trough to crest, in units of sqrt(m0)", typical="6", span="0:10"
    ),
    source="Forristall 1978",
    kind="empirical",
    level=lambda m, w: (m.number("8.42") * w) ** (1 / m.number("2.126")),
    hazard=lambda m, x: x ** m.number("2.126") / m.number("8.42"),
    # A wave of twice Hs, by the formula above in a calculator.
    known={"x": "8", "sf": "5.130452561e-5"},
)
