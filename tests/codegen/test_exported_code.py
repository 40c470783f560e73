"""The C and Fortran that `symwave show --code` prints."""

import json
import math
import shutil

import compiled
import pytest

from symwave import catalog, cli

# Between them these call most of the primitives; the exhaustive run has all.
SOME = ["crest_cdf", "highest_sf", "crest_moment", "bonneau_excess", "cavanie_mu", "spreading_pdf"]


def build(names, language, folder, optimise):
    if not shutil.which(compiled.COMPILERS[language]):
        pytest.skip(f"{compiled.COMPILERS[language]} is not on PATH")
    return compiled.build(names, language, folder, optimise)


@pytest.fixture(scope="module", params=compiled.COMPILERS)
def some(request, tmp_path_factory):
    return build(SOME, request.param, tmp_path_factory.mktemp("code"), "-O0")


@pytest.fixture(scope="module", params=compiled.COMPILERS)
def every(request, tmp_path_factory):
    return build(compiled.CLOSED_FORMS, request.param, tmp_path_factory.mktemp("code"), "-O2")


def assert_within_budget(name, function, cases):
    error, point = compiled.worst(name, function, cases)
    assert error <= catalog.lookup(name).error_budget, point


@pytest.mark.parametrize("name", SOME)
def test_against_precise(some, name):
    assert_within_budget(name, some[name], compiled.references(name, 12))


def test_the_comparison_can_fail(some):
    cases = compiled.references("crest_cdf", 12)
    for wrong in (lambda *point: some["crest_cdf"](*point) * (1 + 1e-11), lambda *point: math.nan):
        with pytest.raises(AssertionError):
            assert_within_budget("crest_cdf", wrong, cases)


def test_nan_outside_the_domain(some):
    assert_within_budget("crest_cdf", some["crest_cdf"], compiled.edges("crest_cdf"))
    for n, rank in ((2, 3), (9, 1.5), (1e19, 1), (math.nan, 1), (9, math.nan), (1000, 101)):
        assert math.isnan(some["highest_sf"](3, n, 0.5, rank))


@pytest.mark.exhaustive
@pytest.mark.parametrize("name", compiled.CLOSED_FORMS)
def test_every_closed_form(every, name):
    assert_within_budget(name, every[name], compiled.references(name, 200))
    assert_within_budget(name, every[name], compiled.edges(name))


@pytest.mark.parametrize("language", compiled.COMPILERS)
def test_every_closed_form_prints(language):
    for name in compiled.CLOSED_FORMS:
        code = compiled.source_file(name, language)
        assert code.isascii()
        assert max(map(len, code.split("\n"))) <= 132
        assert all(f" {argument.name}: " in code for argument in catalog.lookup(name).arguments)


def test_the_command(capsys):
    assert cli.main(["show", "crest_sf", "--code", "c"]) == 0
    code = capsys.readouterr().out
    assert "\ndouble crest_sf(double x, double eps)\n" in code
    assert cli.main(["show", "crest_sf", "--code", "c", "--json"]) == 0
    assert json.loads(capsys.readouterr().out) == {"name": "crest_sf", "language": "c", "code": code}


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("highest_mean --code c", "no closed form"),
        ("crest_sf --code go", "fortran"),
        ("crest_sf --code c --latex", "either"),
    ],
)
def test_refusals(capsys, words, cause):
    assert cli.main(["show", *words.split()]) == 2
    output = capsys.readouterr()
    assert cause in output.err
    assert not output.out
