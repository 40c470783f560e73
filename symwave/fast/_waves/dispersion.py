"""The root of the dispersion relation, by a fixed number of Newton steps."""

from .._dispatch import method_for
from .._generated import dispersion

method_for("wave_number")(dispersion.solved_wave_number)
