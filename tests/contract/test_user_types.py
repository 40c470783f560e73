"""What a user's type checker sees."""

from importlib.resources import files
from pathlib import Path

import pytest

import symwave

PROGRAM = """
from typing import assert_type

import numpy as np
from numpy.typing import NDArray

import symwave
from symwave import fast

assert_type(symwave.check("a == a"), symwave.verify.Judgement)
assert_type(symwave.table("crest_sf", x=1, eps=0), symwave.tables.Table)
assert_type(symwave.read_table("table.csv").rows[0][0], str)
assert_type(symwave.seastate(4, tp=9).highest_wave.mean, float)
assert_type(symwave.audit(fast.crest_sf, "crest_sf"), symwave.auditing.Audit)
assert_type(symwave.record("record.csv").hm0, float)
assert_type(symwave.extremes("series.csv").estimates[0].lower, float | None)
assert_type(symwave.catalog.lookup("crest_sf").signature, str)
assert_type(symwave.verify.judge_papers(), list[symwave.verify.Finding])
assert_type(fast.highest_mean([10, 100], eps=0.5), np.float64 | NDArray[np.float64])

# Strict mode reports an ignore that is not needed, so each of these must be an error.
fast.highest_mean(10, width=0.5)  # type: ignore[call-arg]
symwave.distributions.highest(eps=0.5)  # type: ignore[call-arg]
symwave.chek("a == a")  # type: ignore[attr-defined]
"""


def test_the_marker_ships():
    assert files("symwave").joinpath("py.typed").is_file()


@pytest.mark.exhaustive
def test_a_strict_user(tmp_path, monkeypatch):
    api = pytest.importorskip("mypy.api")
    monkeypatch.chdir(tmp_path)
    # On this path mypy takes the package as installed, and so asks for py.typed.
    monkeypatch.setenv("PYTHONPATH", str(Path(symwave.__file__).parents[1]))
    monkeypatch.syspath_prepend(Path(symwave.__file__).parents[1])
    report, _, status = api.run(["--strict", "-c", PROGRAM])
    assert status == 0, report
