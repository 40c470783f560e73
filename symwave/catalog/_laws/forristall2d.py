"""Forristall's fit to second-order crests in simulated long-crested seas."""

from .._forristall import crest_law

LAW = crest_law(
    "forristall2d",
    "a second-order crest of a long-crested sea",
    alpha=lambda c, s, u: c("0.3536") + c("0.2892") * s + c("0.1060") * u,
    beta=lambda c, s, u: 2 - c("2.1597") * s + c("0.0968") * u**2,
    # A crest of 1.25 Hs, with alpha = 0.42106 and beta = 1.916215 in a calculator.
    known={"x": "5", "steepness": "0.05", "ursell": "0.5", "sf": "3.206297843e-4"},
)
