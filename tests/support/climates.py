"""Synthetic wave climates, seasonal and serially correlated, whose true return values are known.

Hs is a seasonal scale times a rising function of a Gaussian Markov chain, every three hours.
"""

from dataclasses import dataclass

import numpy as np
from scipy import signal, special

from symwave.data import Series

STEP, STEPS_A_YEAR, CORRELATION = 3 * 3600, 2922, 0.95
START = np.datetime64("1981-01-01T00:00:00")


@dataclass(frozen=True)
class Climate:
    """`tail` is that of Hs within a season: "weibull" (light), "gumbel" or "lognormal" (heavy)."""

    tail: str

    def hs(self, normal, step):
        if self.tail == "weibull":
            plain = 0.5 + 1.8 * (-special.log_ndtr(-normal)) ** (1 / 1.5)
        elif self.tail == "gumbel":
            plain = 1.8 - 0.55 * np.log(-special.log_ndtr(normal))
        else:
            plain = 1.8 * np.exp(0.38 * normal)
        return np.maximum(plain, 0.05) * (1 + 0.3 * np.cos(2 * np.pi * step / STEPS_A_YEAR))

    def series(self, years, random, lost=0.0):
        """Whole calendar years, from which each stretch of 30 days is lost with the chance `lost`."""
        end = (START.astype("datetime64[Y]") + np.timedelta64(years, "Y")).astype(START.dtype)
        times = np.arange(START, end, np.timedelta64(STEP, "s"))
        shocks = random.standard_normal(times.size)
        shocks[1:] *= np.sqrt(1 - CORRELATION**2)
        steps = np.arange(times.size)
        hs = self.hs(signal.lfilter([1], [1, -CORRELATION], shocks), steps).round(2)
        kept = (random.random(times.size // 240 + 1) >= lost)[steps // 240]
        return Series(values=hs[kept], times=times[kept], tz=tz_of(hs[kept]), source="a synthetic climate")

    def true_value(self, period, waves=False, cells=240):
        """The level that a year's highest Hs, or highest wave, exceeds with the chance 1 / period."""
        low, high = (8.0, 40.0) if waves else (4.0, 20.0)
        for _ in range(2):
            levels = np.linspace(low, high, 8)
            reduced = -np.log(-np.log(np.clip(self._never_above(levels, waves, cells), 1e-300, 1 - 1e-15)))
            value = np.interp(-np.log(-np.log1p(-1 / period)), reduced, levels)
            low, high = 0.95 * value, 1.05 * value
        return value

    def _never_above(self, levels, waves, cells):
        """The chain's law is carried through a year on a grid, less what passes each level at each step."""
        edges = np.linspace(-6, 7, cells + 1)
        middles = (edges[1:] + edges[:-1]) / 2
        move = np.exp(-((middles - CORRELATION * middles[:, None]) ** 2) / (2 - 2 * CORRELATION**2))
        move /= move.sum(axis=1, keepdims=True)
        law = np.exp(-(middles**2) / 2)
        law, levels = law / law.sum(), levels[:, None]
        for step in range(STEPS_A_YEAR):
            if waves:
                hs = self.hs(middles, step)
                stays = np.exp(-STEP / tz_of(hs) * np.exp(-2 * (levels / hs) ** 2))
            else:
                hs = self.hs(edges, step)
                stays = np.clip((levels - hs[:-1]) / np.maximum(np.diff(hs), 1e-9), 0, 1)
            law = (law * stays) @ move
        return law.sum(axis=1)


def tz_of(hs):
    return 3 + 2.5 * np.sqrt(hs)


def example_text():
    """The file that `symwave extremes --example` reads: every second value, with two gaps."""
    series = Climate("gumbel").series(12, np.random.default_rng(7))
    times, hs = series.times[::2], series.values[::2]
    lines = [
        "Synthetic data from a seeded random climate. They describe no real sea.",
        "time (UTC),Hs (m),Tz (s)",
    ]
    for time, height in zip(np.datetime_as_string(times, unit="m"), hs, strict=True):
        if not "1984-06-10" < time < "1984-07-20":
            lost = "1989-05-03" < time < "1989-05-12"
            lines.append(f"{time},," if lost else f"{time},{height:.2f},{tz_of(height):.1f}")
    return "\n".join(lines) + "\n"
