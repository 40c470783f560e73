"""Seeded arguments for the spectral quantities, and counts in simulated seas."""

import random
from contextlib import suppress

import numpy as np

from symwave import DomainError, catalog, fast, spectra
from symwave.catalog import _spectra

NAMES = [quantity.name for quantity in _spectra.QUANTITIES]
HOUR, RATE, CUTOFF = 3600, 8, 0.4


def points(name, count):
    """Half are as at sea, and half anywhere in the domain. Most frequencies are near a peak."""
    draw, found = random.Random(name), []
    while len(found) < count:
        wild = len(found) % 2

        def scale(usual, wild=wild):
            return 10 ** draw.uniform(draw.choice([-300, -30]), 30) if wild else usual * draw.uniform(0.3, 3)

        values = {key: scale(usual) for key, usual in {"hs": 4, "tp": 9, "a": 1e-3, "b": 1e-4}.items()}
        values |= {"wind": scale(15), "fetch": scale(1e5), "tm01": values["tp"]}
        values["gravity"] = 10 ** draw.uniform(0, 4) if wild else 9.81
        values["gamma"] = (
            draw.choice([1.0, 1 + 1e-9, 1e6, 10 ** draw.uniform(0, 6)]) if wild else 1 + scale(2)
        )
        values["order"] = draw.choice([-10.0, 4 - 10 ** -draw.uniform(0, 15), draw.uniform(-10, 4), 2.0])
        values["s"] = draw.choice([0.0, 5000.0, 10 ** draw.uniform(-3, 3.69), draw.uniform(90, 110)])
        values["angle"] = draw.choice(
            [np.pi, draw.uniform(-1000, 1000), draw.gauss(0, 0.3), draw.gauss(0, 2)]
        )
        peaks = {
            "pm_spectrum": values["gravity"] / values["wind"] / 7,
            "pm_type_spectrum": values["b"] ** 0.25,
        }
        ratio = draw.choice([draw.uniform(0.17, 0.5), draw.uniform(0.8, 1.3), 10 ** draw.uniform(0, 6)])
        values["f"] = ratio * peaks.get(name, 1 / values["tp"])
        point = {argument.name: values[argument.name] for argument in catalog.lookup(name).arguments}
        # A value beyond the range of float64 is refused.
        with suppress(DomainError):
            if np.isfinite([getattr(fast, name)(**point), *point.values()]).all():
                found.append(point)
    return found


def whole_waves(surface):
    """The crest height and the trough depth of each zero-up-crossing wave."""
    starts = np.flatnonzero((surface[:-1] < 0) & (surface[1:] >= 0)) + 1
    return np.maximum.reduceat(surface, starts)[:-1], -np.minimum.reduceat(surface, starts)[:-1]


def counted_and_predicted(records):
    """For each count in an hour: theory, the mean over Gaussian records, and its standard error."""
    spectrum, generator = spectra.jonswap(4, tp=10), np.random.default_rng(1956)
    theory, unit = spectrum.maxima(CUTOFF), np.sqrt(spectrum.moment(0, cutoff=CUTOFF))
    waves, maxima = HOUR / theory.tz, HOUR / theory.period
    predicted = {
        "zero-up-crossings": waves,
        "up-crossings of 2 sqrt(m0)": waves * np.exp(-2),
        "crests of waves above 3 sqrt(m0)": waves * np.exp(-4.5),
        "maxima": maxima,
        "maxima below the mean level": maxima * fast.crest_cdf(0, theory.eps),
        "maxima above sqrt(m0)": maxima * fast.crest_sf(1, theory.eps),
        "maxima above 3 sqrt(m0)": maxima * fast.crest_sf(3, theory.eps),
    }
    rows = []
    for _ in range(records):
        x = spectra.simulate(spectrum, HOUR, rate=RATE, seed=generator, cutoff=CUTOFF, random_amplitudes=True)
        x /= unit
        # The record is one period, so its ends join.
        before, after = np.roll(x, 1), np.roll(x, -1)
        tops, (crests, _) = x[(before < x) & (x >= after)], whole_waves(x)
        crossings = [np.sum((before < level) & (x >= level)) for level in (0, 2)]
        rows.append([*crossings, np.sum(crests > 3), tops.size, *map(np.sum, (tops < 0, tops > 1, tops > 3))])
    means, errors = np.mean(rows, axis=0), np.std(rows, axis=0, ddof=1) / np.sqrt(records)
    return dict(zip(predicted, zip(predicted.values(), means, errors, strict=True), strict=True))
