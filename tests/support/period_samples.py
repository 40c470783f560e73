"""Seeded points for the laws of period and steepness, and synthetic waves drawn from their definitions."""

import random

import numpy as np

from symwave import catalog, fast
from symwave.catalog._periods import QUANTITIES
from symwave.catalog._shared import excludes

NAMES = [quantity.name for quantity in QUANTITIES]
BY_QUADRATURE = [name for name in NAMES if name.startswith("longuet_higgins_steepness")]


def points(name, count, seed=0, decades=300):
    """Arguments by name. They crowd the ends, the narrow peak at tau = 1, and tails that are above 1e-300."""
    draw = random.Random(f"{name} {seed}")
    arguments = catalog.lookup(name).arguments

    def small():
        return 10 ** -draw.uniform(0, draw.choice([2, 16, decades]))

    def size():
        return draw.choice([small(), 1 / small(), draw.uniform(0, 5), draw.uniform(0, 40)])

    while count:
        width = draw.choice([0.0, 1.0, small(), small(), small(), 1 - small(), draw.random(), draw.random()])
        near = 1 + draw.gauss(0, 1) * draw.choice([width, width, small()])
        tau = draw.choice([size(), -size(), near, near, 1.0, draw.uniform(0, 6)])
        xi = draw.choice([size(), size() * width, draw.uniform(0, 30) * width * min(tau * tau, 1)])
        values = {"xi": xi, "tau": tau, "s": size(), "nu": width, "eps": width}
        if not any(excludes(argument, values[argument.name]) for argument in arguments):
            count -= 1
            yield {argument.name: values[argument.name] for argument in arguments}


def envelope_waves(generator, nu, count):
    """Amplitude and first-order period, from a complex normal surface and its rate, of mean frequency 1."""
    surface, noise = (generator.normal(size=(count, 2)) @ [1, 1j] for _ in range(2))
    frequency = ((1j * surface + nu * noise) / surface).imag
    return np.abs(surface), 2 - frequency


def maxima(generator, eps, count):
    """Height and downward curvature of maxima: normal pairs, kept in proportion to their curvature."""
    r = np.sqrt(1 - eps**2)
    height, curvature = generator.multivariate_normal([0, 0], [[1, r], [r, 1]], count).T
    kept = generator.uniform(0, 5.5, count) < curvature
    return height[kept], curvature[kept]


def curvature_waves(generator, eps, count):
    """Amplitude of the positive maxima, and their period over the mean that `cavanie_mu` gives."""
    height, curvature = maxima(generator, eps, count)
    height, curvature, r = height[height > 0], curvature[height > 0], np.sqrt(1 - eps**2)
    return height, np.sqrt(height / (r * curvature)) * (1 + r) / 2 / fast.cavanie_mu(eps)
