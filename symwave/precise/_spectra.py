"""Standard spectra, and their spreading over directions."""

from fractions import Fraction
from functools import lru_cache

from mpmath import mpf
from sympy import Dummy

from .._numeric.floats import Floats
from ..symbolic._shared import ratio_integral
from ._driver import confirmed, form_value, method_for
from ._expressions import settle

_ORDER, _GAMMA = Dummy("order", real=True), Dummy("gamma", positive=True)


@method_for("jonswap_spectrum")
def _spectrum(f: Fraction, hs: Fraction, tp: Fraction, gamma: Fraction, digits: int) -> mpf:
    ratio = _ratio(Fraction(0), gamma, digits + 2)
    return confirmed(lambda: form_value("jonswap_unscaled", (f, hs, tp, gamma), Floats()) / ratio, digits)


@method_for("jonswap_moment_ratio")
@lru_cache(maxsize=256)
def _ratio(order: Fraction, gamma: Fraction, digits: int) -> mpf:
    if gamma == 1:
        return mpf(1)
    return settle(ratio_integral(_ORDER, _GAMMA), {_ORDER: order, _GAMMA: gamma}, digits)
