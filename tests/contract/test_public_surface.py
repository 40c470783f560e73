"""Nothing that a release has offered may go, and whatever is offered is on the list."""

import public_surface as surface
import pytest

ADD = "new: if it is meant to be public, run python tests/support/public_surface.py"


def test_every_python_name_keeps_its_signature():
    names, lines = surface.python_names(), [line for line in surface.listed() if line.startswith("name ")]
    lines = [line for line in lines if surface.HAS_NUMBA or not line.startswith("name symwave.compiled")]
    assert [line for line in lines if not surface.still_offered(line, names)] == []
    assert {surface.name_line(*pair) for pair in names.items()} - set(lines) == set(), ADD


@pytest.mark.parametrize("kind", ["flag", "word", "json"])
def test_every_flag_word_of_formulas_and_json_key_stays(kind):
    offered = set(getattr(surface, f"{kind}_lines")())
    listed = {line for line in surface.listed() if line.startswith(kind)}
    assert listed - offered == set(), "gone"
    assert offered - listed == set(), ADD


@pytest.mark.parametrize(
    ("function", "is_compatible"),
    [
        (lambda x, eps=0, *, digits=30: 0, True),
        (lambda x, eps=0, rank=1, *, digits=30, out=None: 0, True),
        (lambda h, eps=0, *, digits=30: 0, False),
        (lambda x, eps=1, *, digits=30: 0, False),
        (lambda x, n=1, eps=0, *, digits=30: 0, False),
        (lambda x, eps=0, *, digits=15: 0, False),
        (lambda x, eps=0, *, digits=30, law: 0, False),
        (lambda x, eps=0: 0, False),
    ],
)
def test_a_change_that_breaks_a_call_is_seen(function, is_compatible):
    line = "name symwave.f(x, eps=0; digits=30)"
    assert surface.still_offered(line, {"symwave.f": surface.parameters(function)}) == is_compatible
    assert not surface.still_offered(line, {})
