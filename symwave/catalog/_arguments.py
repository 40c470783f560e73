"""Arguments that several topics share."""

from ._records import Argument

X = Argument(
    name="x", meaning="crest height above the mean level, in units of sqrt(m0)", typical="3.5", span="-3:5"
)
P = Argument(name="p", meaning="probability", low=0, high=1, typical="0.05", span="0.01:0.99")
EPS = Argument(
    name="eps",
    meaning="spectral width: 0 is narrow (Rayleigh), 1 is broad (normal)",
    low=0,
    high=1,
    typical="0.5",
    span="0:1",
)
N = Argument(
    name="n",
    meaning="number of independent crests",
    low=1,
    high=10**300,
    fast_high=10**18,
    typical="1000",
    span="1:1e6",
)

QUANTILE_ENDS = "At p = 0 and 1 it gives the ends of the support, which may be infinite."

# Probabilities and densities keep their relative accuracy down to here.
TAIL_FLOOR = 1e-300
