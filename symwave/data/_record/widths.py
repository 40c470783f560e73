"""The spectral width by the three routes of Cartwright & Longuet-Higgins 1956, and their test of Rice's law.

Each function raises `DomainError`, with the reason, where the record does not define its figure.
"""

import numpy as np
from scipy import special

from ... import fast
from ..._errors import DomainError
from .._files.table import Floats

CLASSES, DEGREES_OF_FREEDOM = 10, 8
_LEAST_IN_A_CLASS = 5


def from_spectrum(frequencies: Floats, spectrum: Floats) -> float:
    """Eq. 1.20."""
    if not spectrum[1:].any():
        raise DomainError("the segments of the spectrum hold no waves")
    weights, squares = spectrum / spectrum.sum(), (frequencies / frequencies[-1]) ** 2
    return float(np.sqrt(max(0, 1 - (weights @ squares) ** 2 / (weights @ squares**2))))


def of_samples(frequencies: Floats, spectrum: Floats, step: float) -> float:
    """Eq. 1.20 with differences for derivatives, since the maxima are found among the samples.

    Ripples that turn between two samples widen the spectrum but add no maxima.
    """
    return from_spectrum(np.sin(np.pi * frequencies * step), spectrum)


def from_negative_maxima(maxima: Floats) -> float:
    """Eq. 3.7."""
    share = np.mean(maxima < 0)
    if share > 0.5:
        raise DomainError("more than half of the maxima are negative, which no eps gives")
    return float(2 * np.sqrt(share * (1 - share)))


def from_crest_moments(maxima: Floats) -> float:
    """Eq. 4.10, from the squared mean over the mean square."""
    ratio = maxima.mean() ** 2 / np.mean(maxima**2)
    if ratio > np.pi / 4:
        raise DomainError("the maxima vary less than Rayleigh's, so eps squared would be negative")
    return float(np.sqrt((np.pi - 4 * ratio) / (np.pi - 2 * ratio)))


def chi_square(reduced_maxima: Floats, eps: float | None) -> tuple[float, float]:
    """Section 7: the statistic over ten classes of equal probability, and the chance of a larger one."""
    if eps is None:
        raise DomainError("the spectrum gives no eps")
    if len(reduced_maxima) < (least := CLASSES * _LEAST_IN_A_CLASS):
        raise DomainError(f"the test needs {least} maxima and minima, not {len(reduced_maxima)}")
    bounds = fast.crest_ppf(np.arange(1, CLASSES) / CLASSES, eps)
    counts = np.bincount(np.searchsorted(bounds, reduced_maxima), minlength=CLASSES)
    statistic = float(((counts - counts.mean()) ** 2).sum() / counts.mean())
    return statistic, float(special.chdtrc(DEGREES_OF_FREEDOM, statistic))
