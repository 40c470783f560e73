"""Scoped working precision for mpmath and flint."""

from collections.abc import Iterator
from contextlib import contextmanager
from threading import RLock

import flint
import mpmath

# Both libraries keep one precision for the whole process, so threads must take turns.
_LOCK = RLock()


@contextmanager
def working_digits(digits: int) -> Iterator[None]:
    """Run a block with mpmath and flint at `digits` decimal digits, then restore both."""
    with _LOCK, mpmath.workdps(digits):
        previous = flint.ctx.prec
        flint.ctx.prec = mpmath.mp.prec
        try:
            yield
        finally:
            flint.ctx.prec = previous
