"""Each row of the tables that map our parameters to scipy's, read from the pages themselves."""

import re
from math import sqrt

import numpy as np
import pytest
from scipy import stats

from docs._tools._markdown import DOCS
from symwave import estimators, fast

LOCATION, SCALE, SHAPE, HS = 1.5, 2.0, 0.3, 7.0
CHANCES = np.array([0.9, 0.5, 0.01, 1e-6])
TAIL = estimators.tail_pickands([10, 4, 2, 1])
CONVENTIONS = re.findall(
    r"(?m)^\| (.*?) \| `(\w+\(.*?\))` \|", (DOCS / "guides/conventions.md").read_text("utf-8")
)
LAWS = re.findall(
    r"(?m)^\| `(\w+)`[^|]*\|[^|]*\|[^|]*\| `(.*?)`(.*?)\|", (DOCS / "topics/laws.md").read_text("utf-8")
)


def scipy_law(text, **values):
    names = {"location": LOCATION, "scale": SCALE, "shape": SHAPE, "hs": HS, "sqrt": sqrt}
    return eval(text, vars(stats) | names | values)


def our_law(name, is_shaped):
    return estimators.law_isf(name, CHANCES, LOCATION, SCALE, SHAPE if is_shaped else None)


def test_the_rows_are_found():
    assert (len(CONVENTIONS), len(LAWS)) == (10, 10)


@pytest.mark.parametrize(("ours", "theirs"), CONVENTIONS)
def test_conventions(ours, theirs):
    law = scipy_law(theirs, **(vars(TAIL) if "threshold" in theirs else {}))
    if match := re.fullmatch(r'`"(\w+)"`', ours):
        heights = our_law(match[1], "shape" in theirs)
    elif match := re.search(r"eps=(\d)", ours):
        heights = fast.crest_isf(CHANCES, int(match[1]))
    elif "sea_highest" in ours:
        heights = estimators.sea_highest(HS, 1).isf(CHANCES)
    else:
        # All four values count as the tail.
        heights = TAIL.return_value(1 / CHANCES, per_year=1, definition="rate")
    assert heights == pytest.approx(law.isf(CHANCES), rel=1e-9)


@pytest.mark.parametrize(("name", "theirs", "remark"), LAWS)
def test_the_ten_laws(name, theirs, remark):
    family, _, shape = theirs.rstrip(")").partition("(")
    scale = "scale / sqrt(2)" if "scale / sqrt(2)" in remark else "scale"
    law = scipy_law(f"{family}({shape}{', ' * bool(shape)}location, {scale})")
    assert our_law(name, bool(shape)) == pytest.approx(law.isf(CHANCES), rel=1e-9)
