"""A synthetic Gaussian sea."""

import numpy as np


def jonswap_shares(frequencies, highest):
    """The share of the variance at each frequency, for a peak at 10 s and gamma = 3.3."""
    f = 10 * frequencies
    shape = f**-5 * np.exp(-1.25 / f**4) * 3.3 ** np.exp(-(((f - 1) / np.where(f < 1, 0.07, 0.09)) ** 2) / 2)
    shape *= frequencies < highest
    return shape / shape.sum()


def gaussian_sea(rng, count, rate, highest=np.inf):
    """Elevations with Hs = 4, and no waves above the `highest` frequency."""
    shares = jonswap_shares(np.fft.rfftfreq(2 * count, 1 / rate)[1:], highest)
    noise = rng.normal(size=count) + 1j * rng.normal(size=count)
    return count * np.fft.irfft(np.append(0, np.sqrt(shares) * noise))[:count]
