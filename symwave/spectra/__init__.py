"""Spectra of the sea surface, their periods and widths, and simulated records. It loads no sympy.

Frequencies are in Hz, densities in m^2 / Hz, and a moment is the integral of f^order times the density.
"""

from ._directions import DirectionalSpectrum, mitsuyasu
from ._models import ModelSpectrum, issc, jonswap, jonswap_from_fetch, pierson_moskowitz
from ._simulation import simulate
from ._spectrum import Maxima, Spectrum, to_hertz, to_radians
from ._tables import TabulatedSpectrum, tabulated

__all__ = [
    "DirectionalSpectrum",
    "Maxima",
    "ModelSpectrum",
    "Spectrum",
    "TabulatedSpectrum",
    "issc",
    "jonswap",
    "jonswap_from_fetch",
    "mitsuyasu",
    "pierson_moskowitz",
    "simulate",
    "tabulated",
    "to_hertz",
    "to_radians",
]
