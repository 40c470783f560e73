"""The chains of `symwave derive` for sea states."""

from sympy import Symbol, symbols

from .._held import held
from .._public import tucker_draper_error
from .._waves.seas import tucker_draper_hs
from ._chain import Chains, Choices, Steps


def _tucker_draper(choices: Choices) -> Steps:
    a, b, c, d, n = symbols("A B C D n", positive=True)
    title = "Hs from the two highest crests A, B and deepest troughs C, D, each pair matched to its mean"
    yield title, Symbol("H_s"), tucker_draper_hs(a, b, c, d, n)
    title = "Its standard error over Hs, with the troughs independent of the crests"
    yield title, held("tucker_draper_error", n), tucker_draper_error(n)


CHAINS: Chains = {"tucker_draper_error": (_tucker_draper,)}
