"""The double-exponential (Gumbel) law."""

from .._dispatch import method_for
from .._generated.constants import GUMBEL_MOMENTS

method_for("gumbel_moment", one=GUMBEL_MOMENTS.__getitem__)(GUMBEL_MOMENTS.__getitem__)
