"""What other parts of symwave use of `certified`, beside its public names."""

from ._calculus.balls import erfc
from ._calculus.quadrature import legendre
from ._dispatch import enclose
from ._waves.moments import shared_moments
