"""Lets a thread have a precision of its own in mpmath's global context.

sympy and our own code compute in `mpmath.mp`, whose precision any thread may set, and `mp.quad` does. So the
places where mpmath 1.3 keeps it are looked up by thread. A thread that has not asked for its own shares the
usual one, and sees no difference.
"""

import threading
from collections.abc import Callable
from functools import partial
from typing import Any

from mpmath import MPContext, mp
from mpmath.libmp import dps_to_prec, round_nearest


class _Settings(threading.local):
    """The class holds what all threads share. A thread's own values hide that."""

    context = vars(mp)
    real, complex = mp.mpf._ctxdata, mp.mpc._ctxdata


_settings = _Settings()


def use_own(digits: Any) -> None:
    """From now on this thread works to `digits`, and what it sets concerns no other."""
    pair = [dps_to_prec(digits), round_nearest]
    vars(_settings).update(
        context={"_prec": pair[0], "_dps": digits, "_prec_rounding": pair},
        real=[*_Settings.real[:2], pair],
        complex=[*_Settings.complex[:2], pair],
    )


def restorer() -> Callable[[], None]:
    """A function that brings back this thread's present settings."""
    own, saved = vars(_settings), {name: getattr(_settings, name) for name in ("context", "real", "complex")}
    return partial(own.update, saved)


def _by_thread(name: str) -> property:
    return property(
        lambda _: _settings.context[name], lambda _, value: _settings.context.__setitem__(name, value)
    )


class _Context(MPContext):
    _prec, _dps, _prec_rounding = map(_by_thread, ("_prec", "_dps", "_prec_rounding"))

    def __new__(cls) -> Any:
        """A clone of `mp` is an ordinary context."""
        return MPContext()


mp.__class__ = _Context
# Every sum and product reads this, so no Python code stands in between. The number is getattr's default.
mp.mpf._ctxdata = mp.constant._ctxdata = property(partial(getattr, _settings, "real"))
mp.mpc._ctxdata = property(partial(getattr, _settings, "complex"))
