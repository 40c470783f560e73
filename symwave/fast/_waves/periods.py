"""The joint laws of height and period, and the laws of steepness."""

from collections.abc import Callable

import numpy as np

from .._dispatch import method_for
from .._generated import periods
from .._kernel import Array
from .._scalar import scalar_twin
from . import steepness

# A power tail is below 1e-300 here, and a sum of two such numbers still fits a float64.
POWER_TAIL_END = 1e305


def _with_power_tail(form: Callable[..., Array]) -> None:
    def compute(*columns: Array) -> Array:
        return form(*(np.clip(column, -POWER_TAIL_END, POWER_TAIL_END) for column in columns))

    method_for(form.__name__, clip=False, one=scalar_twin(form))(compute)


_with_power_tail(periods.bretschneider_steepness_pdf)
_with_power_tail(periods.bretschneider_steepness_sf)
_with_power_tail(periods.longuet_higgins_joint_pdf)
_with_power_tail(periods.longuet_higgins_period_pdf)
_with_power_tail(periods.longuet_higgins_period_cdf)
method_for("longuet_higgins_steepness_pdf", clip=False)(steepness.density)
method_for("longuet_higgins_steepness_sf", clip=False)(steepness.upper_tail)
