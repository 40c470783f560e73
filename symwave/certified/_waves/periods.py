"""The joint laws of height and period, and the laws of steepness."""

from . import period_laws as period_laws  # these two register their recipes
from . import steepness as steepness
