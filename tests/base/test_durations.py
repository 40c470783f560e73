from datetime import timedelta
from fractions import Fraction

import numpy as np
import pytest

from symwave import DomainError
from symwave._base.durations import seconds


@pytest.mark.parametrize(
    "value",
    ["1.5h", "1.5 h", " 90MIN ", "1h30min", "1 hour 30 minutes", "0.0625d", "5400", "5.4e3 s", 5400, 5400.0,
     Fraction(5400), np.float32(5400), timedelta(minutes=90), np.timedelta64(90, "m")],
)  # fmt: skip
def test_every_way_to_write_ninety_minutes(value):
    assert seconds(value, "duration") == 5400


def test_decimals_are_read_exactly():
    assert seconds("1.1h", "duration") == 3960


@pytest.mark.parametrize(
    "value",
    ["", "h", "3m", "-3h", "0h", "3h 20", "20min3h", "3h3h", "1,5h", "nan", "1e999", "1e999h", "9" * 200,
     0, -1, True, None, [3], float("nan"), float("inf"), 10**400, timedelta(0),
     np.timedelta64("NaT", "s"), np.timedelta64(1, "M")],
)  # fmt: skip
def test_anything_else_is_refused_by_name(value):
    with pytest.raises(DomainError, match="window must be a positive length of time"):
        seconds(value, "window")
