"""Scoped working precision for mpmath and flint."""

from collections.abc import Iterator
from contextlib import contextmanager
from threading import RLock

import flint

# Both libraries keep one precision for the whole process, so threads must take turns.
_LOCK = RLock()


@contextmanager
def working_digits(digits: int) -> Iterator[None]:
    """Run a block with mpmath and flint at `digits` decimal digits, then restore both."""
    import mpmath  # only here, as it takes longer to load than many a table takes to compute

    with flint_digits(digits), mpmath.workdps(digits):
        yield


@contextmanager
def flint_digits(digits: int) -> Iterator[None]:
    """The same for a block that uses flint alone. Both libraries turn digits into bits alike."""
    with _LOCK, flint.ctx.workdps(digits):
        yield


@contextmanager
def series_terms(count: int) -> Iterator[None]:
    """Let flint's power series keep `count` terms."""
    with _LOCK:
        previous, flint.ctx.cap = flint.ctx.cap, count
        try:
            yield
        finally:
            flint.ctx.cap = previous
