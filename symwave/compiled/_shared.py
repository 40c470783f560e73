"""What other parts may take from `compiled`."""

from ._dispatch import checked_workers, in_shares, is_compiling
from ._programs import Kernel, make_callable_in_numba
