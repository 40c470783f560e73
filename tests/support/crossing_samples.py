"""Seeded, tail-heavy points for the quantities of crossings and lifetimes, and synthetic seas and storms."""

import math
import random

import numpy as np

from symwave import catalog
from symwave.catalog import _crossings, _lifetime

NAMES = [quantity.name for topic in (_crossings, _lifetime) for quantity in topic.QUANTITIES]


def _arguments(name, draw):
    def power(low, high):
        return 10 ** draw.uniform(low, high)

    def scale():
        return draw.choice([power(-3, 3), power(-320, 99), 9e99])

    eps = draw.choice([0.0, power(-12, 0), power(-200, 0), 1 - power(-15.9, 0), draw.random(), draw.random()])
    near_eps = eps * draw.choice([1, draw.uniform(0.5, 1.5), power(-12, 2)])
    x = draw.choice([0.0, near_eps, near_eps, power(-200, 0), draw.uniform(0, 6), draw.uniform(0, 39)])
    n, m0 = draw.choice([power(0, 5), power(0, 18), 1e18, power(-300, 0)]), scale()
    if name == "crossing_rate":
        return draw.choice([x, draw.uniform(-50, 50)]) * math.sqrt(m0), m0, scale()
    if name.startswith("poisson_max"):
        deep = math.sqrt(max(0, 2 * math.log(n / draw.uniform(1, 700))))
        return draw.choice([x, deep, draw.uniform(29, 39)]), n
    if name.startswith("bonneau"):
        return x, eps
    if name == "jahns_wheeler_sf":
        x, b2 = draw.uniform(3, draw.choice([8, 110])), draw.choice([0.6, draw.random(), 1.0])
        steepest = min(10, 3.555 / b2**2)
        depth = draw.choice([max(1, 2 * x / b2), power(0, 3), power(0, 200)])
        return x, depth, eps, draw.choice([steepest, steepest * draw.random()]), b2
    if name == "haring_sf":
        height, c1 = draw.choice([x, draw.uniform(0, 130), 1000.0]), draw.choice([1.0, power(-3, 1)])
        lowest = max(-1, -0.666 * c1 / max(height, 1e-9))
        return height, c1, draw.choice([lowest, lowest * draw.random(), 0.0, power(-6, 0)])
    if name == "encounter_probability":
        return draw.choice([0.0, scale(), power(0, 2)]), scale()
    return draw.choice([power(-200, 0), 1 - power(-15.9, 0), draw.random(), 0.5]), scale()


def points(name, count, seed=0):
    draw, keys = random.Random(f"{name} {seed}"), [a.name for a in catalog.lookup(name).arguments]
    return [dict(zip(keys, _arguments(name, draw), strict=True)) for _ in range(count)]


def low_pass_sea(size, seed):
    """A synthetic surface of variance 1, with a flat spectrum up to 1 / 40 cycles a sample."""
    draw, band = np.random.default_rng(seed), slice(1, size // 40)
    waves = np.zeros(size // 2 + 1, complex)
    waves[band] = np.exp(2j * np.pi * draw.random(waves[band].size))
    surface = np.fft.irfft(waves)
    return surface / surface.std()


def upcrossings(surface, level):
    return np.flatnonzero((surface[:-1] <= level) & (surface[1:] > level))


def storm_histories(count, draw):
    """Synthetic storms of 12 steps: sigma, the period, and the length of a step, in metres and seconds."""
    top = 1.5 + 0.3 * draw.exponential(size=(count, 1))
    sigma = top * (1 - np.linspace(-0.8, 0.9, 12) ** 2 / 2)
    return sigma, 7 * np.sqrt(sigma), draw.uniform(1800, 7200, (count, 1)) * np.ones(12)


def highest_peaks(sigma, counts, draw):
    """The highest of independent Rayleigh peaks in each history, drawn by inverting its exact law."""
    exceeding = -np.expm1(np.log(draw.random(sigma.shape)) / counts)
    return (sigma * np.sqrt(-2 * np.log(exceeding))).max(axis=-1)
