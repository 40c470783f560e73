"""Arguments that several topics share."""

from ._records import Argument

X = Argument(name="x", meaning="crest height above the mean level, in units of sqrt(m0)")
P = Argument(name="p", meaning="probability", low=0, high=1)
EPS = Argument(
    name="eps", meaning="spectral width: 0 is narrow (Rayleigh), 1 is broad (normal)", low=0, high=1
)
N = Argument(name="n", meaning="number of independent crests", low=1, high=10**300, fast_high=10**18)

# Probabilities and densities keep their relative accuracy down to here.
TAIL_FLOOR = 1e-300
