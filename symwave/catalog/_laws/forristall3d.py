"""Forristall's fit to second-order crests in simulated short-crested seas."""

from .._forristall import crest_law

LAW = crest_law(
    "forristall3d",
    "a second-order crest of a short-crested sea",
    alpha=lambda c, s, u: c("0.3536") + c("0.2568") * s + c("0.0800") * u,
    # One public code has 0.2824 for the last figure.
    beta=lambda c, s, u: 2 - c("1.7912") * s - c("0.5302") * u + c("0.284") * u**2,
    # A crest of 1.25 Hs, with alpha = 0.40644 and beta = 1.71634 in a calculator.
    known={"x": "5", "steepness": "0.05", "ursell": "0.5", "sf": "1.030799592e-3"},
)
