"""Linear waves in water of finite depth."""

from math import inf

from ._arguments import TAIL_FLOOR, positive
from ._records import Quantity
from ._spectra import FREQUENCY, GRAVITY

_DEPTH = positive(name="depth", meaning="water depth in metres", high=10**30, typical="30", span="1:200")

QUANTITIES = (
    Quantity(
        name="wave_number",
        summary="Wave number of a linear wave, in rad/m",
        formula="root(gravity*k*tanh(k*depth) - (2*pi*f)^2, k, 0, oo)",
        notes="It is 2 pi over the wavelength, and 0 at f = 0.",
        arguments=(FREQUENCY, _DEPTH, GRAVITY),
        source="Airy's dispersion relation",
        unit="rad/m",
        error_floor=TAIL_FLOOR,
        largest=inf,
        always_finite=True,
    ),
)
