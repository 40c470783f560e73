"""The highest crest and wave of a real sea, by Forristall's two Weibull laws."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ... import fast
from ..._arrays.checks import Floats, between, finite, single
from ..._arrays.roots import bisect_bits
from ..._base.numbers import short_text
from ..._errors import DomainError
from ...catalog._shared import STANDARD_GRAVITY, STEEPNESS, URSELL

# The trapezoidal rule over Gumbel's variable errs by about exp(-pi^2 / step).
_GUMBEL = np.arange(-4.5, 45, 0.2)
_WEIGHTS = 0.2 * np.exp(-_GUMBEL - np.exp(-_GUMBEL))


@dataclass(frozen=True)
class WeibullHighest:
    """The highest of `count` heights, each `scale` w^(1 / shape) for a standard exponential w."""

    scale: float
    shape: float
    count: float

    @property
    def mean(self) -> float:
        return float(_WEIGHTS @ self._level(-np.exp(-_GUMBEL)))

    @property
    def std(self) -> float:
        return float(np.sqrt(_WEIGHTS @ (self._level(-np.exp(-_GUMBEL)) - self.mean) ** 2))

    @property
    def mode(self) -> float:
        def density_falls(w: Floats) -> Any:
            with np.errstate(all="ignore"):
                return ~((1 - 1 / self.shape) / w + (self.count - 1) / np.expm1(w) > 1)

        return self.scale * float(bisect_bits(density_falls, ())[1]) ** (1 / self.shape)

    def sf(self, height: float) -> float:
        return float(fast.highest_sf(np.sqrt(2 * (max(height, 0) / self.scale) ** self.shape), self.count))

    def ppf(self, p: ArrayLike) -> Floats:
        return self._level(np.log(p))

    def isf(self, p: ArrayLike) -> Floats:
        return self._level(np.log1p(np.negative(p)))

    def _level(self, log_cdf: Floats) -> Floats:
        each = log_cdf / self.count
        with np.errstate(divide="ignore"):
            w = np.where(each < -1, -np.log1p(-np.exp(each)), -np.log(-np.expm1(each)))
        return self.scale * w ** (1 / self.shape)


def _highest(isf: Callable[[Floats], Any], hs: float, count: float) -> WeibullHighest:
    """The levels at w = 1 and w = 64 give the scale and the shape of a law of the catalog."""
    first, second = isf(np.exp([-1.0, -64.0]))
    return WeibullHighest(float(first * hs / 4), float(np.log(64) / np.log(second / first)), count)


def highest_wave(hs: float, count: float) -> WeibullHighest:
    return _highest(fast.forristall_height_isf, hs, count)


def checked_depth(depth: float | None) -> float | None:
    return None if depth is None else single(between(finite(depth, "depth"), "depth", 1e-12, 1e30), "depth")


def crest_parameters(hs: float, tm01: float, depth: float | None) -> tuple[float, float]:
    """Forristall's steepness and Ursell number, from metres and seconds. No depth means deep water."""
    steepness = 2 * np.pi * hs / (STANDARD_GRAVITY * tm01**2)
    if depth is None:
        return steepness, 0.0
    return steepness, hs / depth / float(fast.wave_number(1 / tm01, depth) * depth) ** 2


def highest_crest(
    hs: float, count: float, steepness: float, ursell: float, long_crested: bool
) -> WeibullHighest:
    for argument, value, title in (
        (STEEPNESS, steepness, "mean steepness"),
        (URSELL, ursell, "Ursell number"),
    ):
        if argument.high and value > float(argument.high):
            raise DomainError(
                f"the {title} {value:.3g} is above {short_text(argument.high)}, where Forristall's fit ends"
            )
    isf = fast.forristall2d_isf if long_crested else fast.forristall3d_isf
    return _highest(partial(isf, steepness=steepness, ursell=ursell), hs, count)
