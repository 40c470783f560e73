"""Scoped working precision for mpmath and flint, which both keep one precision for the whole process.

Inside a block, mpmath's precision is the thread's own. flint's cannot be, so our threads take turns with it,
and a block during which anybody else has set it raises `PrecisionError`.
"""

import os
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from functools import lru_cache
from threading import RLock, get_ident
from typing import Any, NamedTuple

from flint import arb, arb_series, ctx

from .._errors import PrecisionError


class _Block(NamedTuple):
    """Its thread, and the settings that it found."""

    thread: int
    flint: tuple[int, int, int]
    restore_mpmath: Callable[[], None]


_lock = RLock()
# From the outermost inwards. They are all of the thread that has the lock.
_open_blocks: list[_Block] = []
_caches: list[Any] = []


def working_digits(digits: int) -> AbstractContextManager[None]:
    """Run a block with mpmath and flint at `digits` decimal digits, then restore both."""
    return _block(digits=digits, with_mpmath=True)


def flint_digits(digits: int, terms: int | None = None) -> AbstractContextManager[None]:
    """The same for a block that uses flint alone. Use it, never `ctx.workprec`, inside another block."""
    return _block(digits=digits, terms=terms)


def series_coefficients(compute: Callable[[], arb_series], count: int) -> list[arb]:
    """The first `count` coefficients of a power series. Zeros at the end are left out."""
    with _block(terms=count):
        series = compute()
    if series.prec < count:
        raise _disturbed()
    return series.coeffs()


def precision_turn() -> AbstractContextManager[Any]:
    """Keeps our other threads from opening a block."""
    return _lock


def cache_of_balls(size: int) -> Callable[[Callable[..., Any]], Any]:
    """An `lru_cache` that is emptied if flint's precision was disturbed, as its balls may then be wide."""

    def decorate(function: Callable[..., Any]) -> Any:
        _caches.append(cached := lru_cache(size)(function))
        return cached

    return decorate


@contextmanager
def _block(
    *, digits: int | None = None, terms: int | None = None, with_mpmath: bool = False
) -> Iterator[None]:
    if with_mpmath:
        # Only here, as mpmath takes longer to load than many a table takes to compute.
        from . import mpmath_threads
    is_nested = any(block.thread == get_ident() for block in _open_blocks[:1])
    with nullcontext() if is_nested else _lock:
        restore = mpmath_threads.restorer() if with_mpmath else lambda: None
        block, depth = _Block(get_ident(), _settings(), restore), len(_open_blocks)
        bits, marked_digits, cap = block.flint
        if digits is not None:
            # Setting `prec` or `dps` makes the two agree. So a `dps` that is one too high shows that nobody
            # has set either, not even for a moment. It decides only how a ball prints.
            bits, marked_digits = round((digits + 1) * 3.3219280948873626), digits + 1
        own = bits, marked_digits, cap if terms is None else terms
        try:
            ctx._prec, ctx._dps, ctx._cap = own
            _open_blocks.append(block)
            if with_mpmath:
                mpmath_threads.use_own(digits)
            yield
        except Exception:
            if len(_open_blocks) == depth + 1:
                _check(own)
            raise
        else:
            _check(own)
        finally:
            try:
                _close(block, depth)
            except BaseException:  # Ctrl-C, at this very moment
                _close(block, depth)
                raise


def _settings() -> tuple[int, int, int]:
    return ctx._prec, ctx._dps, ctx._cap


def _check(own: tuple[int, int, int]) -> None:
    if _settings() != own:
        for cached in _caches:
            cached.cache_clear()
        raise _disturbed()


def _disturbed() -> PrecisionError:
    return PrecisionError("another thread changed flint's precision during the computation")


def _close(block: _Block, depth: int) -> None:
    """Ctrl-C can leave a block open until its traceback is dropped. So the one around it closes it too."""
    if len(_open_blocks) > depth and _open_blocks[depth] is block:
        for each in reversed(_open_blocks[depth:]):
            ctx._prec, ctx._dps, ctx._cap = each.flint
            each.restore_mpmath()
        del _open_blocks[depth:]


def _after_fork() -> None:
    """The other threads are gone, so the child gives back what they held."""
    global _lock
    if _open_blocks and _open_blocks[0].thread == get_ident():
        return
    if _open_blocks:
        ctx._prec, ctx._dps, ctx._cap = _open_blocks[0].flint
        _open_blocks.clear()
    _lock = RLock()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_after_fork)
