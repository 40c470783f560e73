"""A law's `highest_*` quantities in each layer and command, against plain mpmath and closed forms."""

import json
import pickle
import re
import shlex
from fractions import Fraction
from unittest import mock

import mpmath as mp
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from plain_laws import PLAIN, highest_cdf, moment, sf_of

import symwave
from symwave import DomainError, PrecisionError
from symwave._formula.law import names, reading
from symwave._numeric.balls import to_mpf
from symwave.cli import main

slow = pytest.mark.exhaustive
QUICK = ("weibull",)


def inside(name):
    _, _, low, high = PLAIN[name]
    return [x for x in ("-1.3", "-0.4", "0.3", "0.8", "1.7", "3.1") if low < float(x) < high]


def is_the_textbooks(law, name):
    with mp.workdps(30):
        return all(
            abs(law.highest_sf.precise(x, 1, **PLAIN[name].parameters, digits=20) / sf_of(name)(x) - 1)
            < 1e-19
            for x in inside(name)
        )


@pytest.mark.parametrize("name", reading.NAMES)
def test_each_name_is_the_textbooks_law(name):
    assert is_the_textbooks(symwave.law(name), name)


def slips(text):
    """Each number raised by one, each sign turned, and the variable stretched."""
    for found in re.finditer(r"\d+|[-+]|\bz\b(?! <)", text):
        slip = {"-": "+", "+": "-", "z": "(1.001*z)"}.get(found[0]) or str(int(found[0]) + 1)
        yield text[: found.start()] + slip + text[found.end() :]


@pytest.mark.parametrize(
    "name",
    [name if name in QUICK else pytest.param(name, marks=slow) for name in (*names.TEXTBOOK, "rayleigh")],
)
def test_a_slip_in_a_named_law_is_caught(name):
    among = names.TEXTBOOK if name in names.TEXTBOOK else names.CRESTS
    request = symwave.law(name)._request
    for number, slipped in enumerate(slips(among[name].sf.split(", t, z")[0])):
        text = slipped + ", t, z, oo)" * (name == "rician")
        with mock.patch.dict(among, {name: among[name]._replace(sf=text, eps="")}):
            try:  # another time limit makes another law, so that no cache holds a slip
                law = symwave.law(name, timeout=request.timeout + 1 + number)
                assert not is_the_textbooks(law, name), text
            except DomainError:
                pass


@pytest.mark.parametrize("name", list(reading.LAWS))
@pytest.mark.parametrize("maps", [["level"], ["hazard"], ["level", "hazard"]], ids="+".join)
def test_a_slip_in_a_declared_law_is_caught(name, maps):
    """In one map, it parts the series from the values. In both alike, it leaves the textbook."""
    right = reading.LAWS[name]
    changes = {
        "level": lambda m, w, *rest: right.level(m, w, *rest) * m.number("1.0001"),
        "hazard": lambda m, x, *rest: right.hazard(m, x / m.number("1.0001"), *rest),
    }
    slipped = type(right)(**vars(right) | {each: changes[each] for each in maps})
    with mock.patch.dict(reading.LAWS, {name: slipped}):
        law = symwave.law(name, timeout=100 + len("".join(maps)))
        if len(maps) == 2:
            assert not is_the_textbooks(law, name)
        else:
            with pytest.raises(DomainError, match="not the inverse"):
                law.highest_moment_series(1, 1)


@pytest.mark.parametrize(
    "name",
    [
        name if name in QUICK else pytest.param(name, marks=slow)
        for name in PLAIN
        if name not in ("rician", "crest")
    ],
)
def test_every_quantity_in_every_layer(name):
    law, n, rank, x = symwave.law(name), 12, 3, inside(name)[-2]
    sf, parameters = sf_of(name), PLAIN[name].parameters

    def cdf(at):
        return highest_cdf(sf(at), n, rank)

    with mp.workdps(24):
        mean, square = moment(name, 1, n, rank), moment(name, 2, n, rank)
        level = law.highest_ppf.precise("0.25", n, rank, **parameters, digits=20)
        mode = law.highest_mode.precise(n, rank, **parameters, digits=20)
        assert abs(cdf(level) - 0.25) < 1e-18 and abs(mp.diff(cdf, mode, 2)) < 1e-16
        expected = {
            ("mean",): mean,
            ("moment", 2): square,
            ("std",): mp.sqrt(square - mean**2),
            ("mode",): mode,
            ("cdf", x): cdf(x),
            ("sf", x): 1 - cdf(x),
            ("pdf", x): mp.diff(cdf, mp.mpf(x)),
            ("ppf", "0.25"): level,
            ("isf", "0.75"): level,
        }
        for (role, *first), truth in expected.items():
            quantity = getattr(law, f"highest_{role}")
            found = [quantity.precise(*first, n, rank, **parameters, digits=14)]
            floats = {key: float(each) for key, each in parameters.items()}
            found.append(quantity.fast(*map(float, first), [n] * 3, rank, **floats)[1])
            try:
                found.append(to_mpf(quantity.certified(*first, n, rank, **parameters, digits=12)))
            except PrecisionError as error:
                assert role == "mode" and "log-concave" in str(error)
            assert all(abs(each - truth) < 1e-11 * abs(truth) + 1e-22 for each in found), role


@settings(max_examples=4, deadline=None, derandomize=True)
@given(st.integers(4, 10**15), st.integers(1, 4), st.integers(22, 90))
def test_paretos_moments_are_ratios_of_gamma_functions(n, rank, tenths):
    found = symwave.law("x^-a", where="x >= 1").highest_moment.precise(
        2, n, rank, Fraction(tenths, 10), digits=40
    )
    with mp.workdps(70):
        power = mp.mpf(20) / tenths
        assert abs(found / mp.gammaprod([n + 1, rank - power], [n + 1 - power, rank]) - 1) < 1e-39


@pytest.mark.parametrize("rank", [1, 2, pytest.param(100, marks=slow)])
def test_fast_keeps_its_digits_at_large_n(rank):
    law = symwave.law("exp(-x)")
    for n in (999, 1001, 10**6, 10**9, 10**18):
        xs = np.log(n / rank) + np.array([-1, -0.1, 0, 0.1, 1, 3])
        with mp.workdps(200):
            below = [highest_cdf(mp.exp(-mp.mpf(x)), n, rank) for x in xs]
            cdf, sf = np.array([below, [1 - each for each in below]], dtype=float)
        np.testing.assert_allclose(law.highest_cdf.fast(xs, n, rank), cdf, rtol=1e-11)
        np.testing.assert_allclose(law.highest_sf.fast(xs, n, rank), sf, rtol=1e-11)
        np.testing.assert_allclose(law.highest_isf.fast(sf[1:], n, rank), xs[1:], rtol=1e-11)


def test_covariances_have_their_closed_forms():
    exponential, uniform = symwave.law("exp(-x)").highest_cov, symwave.law("uniform").highest_cov
    truth = sum(1 / j**2 for j in range(3, 11))
    assert float(exponential.precise(10, 1, 3, digits=15)) == pytest.approx(truth, rel=1e-14)
    # Of two values, the highest and the lowest have the product of both. Here neither has a variance.
    mean, lowest = 7 / 3, 7 / 5
    found = symwave.law("pareto").highest_cov.precise(2, alpha=1.75, digits=12)
    assert float(found) == pytest.approx(mean**2 - lowest * (2 * mean - lowest), rel=1e-11)
    assert uniform.fast([9, 9, 9], 2, 4)[1] == pytest.approx(2 * 6 / 100 / 11, rel=1e-10)
    with pytest.raises(PrecisionError, match="cannot be bounded"):
        exponential.certified(10, 1, 3)


@slow
def test_mass_far_beyond_the_bulk_is_not_missed():
    """Nearly always the highest is that of the first law. With a chance of 1e-37 it is about 1e50."""
    mean = symwave.law("(1 - 10^-40)*exp(-x) + 10^-40*exp(-x/10^50)").highest_mean
    truth = 1e13 + float(mp.harmonic(1000))
    assert float(mean.precise(1000, digits=15)) == pytest.approx(truth, rel=1e-14)
    assert mean.fast([1000] * 3)[1] == pytest.approx(truth, rel=1e-14)


@pytest.mark.parametrize(
    ("text", "where", "reason"),
    [
        ("1 - exp(-x)", None, "rises"),
        ("exp(-x)*(1 + exp(-(1000*(x - 3.01))^2)/100)", None, "rises"),
        ("2*exp(-x)", None, "no probability"),
        ("1 - x", None, "no probability"),
        ("exp(-x)/2", None, "tends to 0.5, not to 1"),
        ("(1 + exp(-x))/2", None, "tends to 0.5, not to 0"),
        ("piecewise(exp(-x), x < 1, exp(-2*x))", None, "atom"),
        ("exp(-x^2)", "0 <= x <= 200", r"tends to 1.66\d+e-17372, not to 0"),
        ("exp(-x) + 1e-70", None, r"tends to 1 \+ 1.0e-70"),
        # The second case holds from 2.2 to 2.4 alone, where no sample falls.
        (
            "min(exp(-x), exp(-x) + ((x - 2.3)^2 - 0.01)*exp(-2*x)/10)",
            None,
            "where the cases of the law meet",
        ),
        ("2^-floor(x)", None, "atoms"),
        ("exp(-y)", None, "does not depend on x"),
        ("exp(-n*x)", None, "may not be named n"),
        ("weibul", None, "did you mean weibull"),
        ("weibull", "shape = -1", "shape must be"),
    ],
)
def test_what_is_no_law_is_refused(text, where, reason):
    with pytest.raises(DomainError, match=reason):
        symwave.law(text, where=where)


def test_a_parameter_that_spoils_the_law_or_a_moment_is_refused():
    with pytest.raises(DomainError, match="no law"):
        symwave.law("exp(-x^k)").highest_mean.precise(10, k=-1)
    for layer in ("precise", "certified", "fast"):
        with pytest.raises(DomainError, match="diverges"):
            getattr(symwave.law("pareto").highest_std, layer)(10, alpha=2)


def test_a_parameter_that_a_series_takes_as_positive_may_be_negative_in_a_value():
    mean = symwave.law("1/(1 + exp(x - abs(m)))", where="x real").highest_mean
    assert float(mean.precise(2, m=-3, digits=10)) == pytest.approx(4, rel=1e-9)


@pytest.mark.parametrize(
    ("text", "where", "mean"),
    [
        ("min(1, max(0, 2 - x))", None, 1.5),
        ("max(0, 1 - x, 3/4 - x/2)", None, 0.625),
        ("piecewise((2 - x)/2, abs(x - 1) < 1, 1, x < 0, 0)", "x real", 1),
        ("max(exp(-x), exp(-x^2))", None, mp.sqrt(mp.pi) / 2 * mp.erf(1) + mp.exp(-1)),
        ("gumbel", "location = 30", 30 + mp.euler),
    ],
)
def test_cases_within_cases_and_a_law_far_from_zero(text, where, mean):
    quantity = symwave.law(text, where=where).highest_mean
    for layer in (quantity.precise, quantity.certified):
        assert float(layer(1, digits=12)) == pytest.approx(float(mean), rel=1e-11)


def test_a_median_may_lie_where_two_cases_meet():
    law = symwave.law("max(0, 1 - x, 3/4 - x/2)")
    assert law.highest_ppf.precise("0.25", 2) == law.highest_isf.certified("0.5", 1) == 0.5
    assert float(law.highest_std.precise(1, digits=12)) == pytest.approx(
        (7 / 12 - 0.625**2) ** 0.5, rel=1e-11
    )


def test_a_lower_tail_is_bounded_at_large_n():
    found = symwave.law("logistic").highest_mean.certified(10**15, digits=6)
    assert float(found) == pytest.approx(float(mp.harmonic(10**15 - 1)), rel=1e-6)


def test_a_density_at_an_end_follows_the_least_power():
    density = symwave.law("weibull").highest_pdf.precise
    assert [density(0, 1, shape=k) for k in ("0.999", 1, "1.000001")] == [mp.inf, 1, 0]


def test_a_mixture_may_be_weighted_by_p():
    mixture = symwave.law("p*exp(-x) + (1 - p)*exp(-x/5)")
    assert float(mixture.highest_mean.precise(1, p=0.25, digits=10)) == pytest.approx(4)
    with pytest.raises(DomainError, match="another name"):
        mixture.highest_ppf.precise(0.5, 1)


def test_shapes_that_sympy_would_work_out():
    assert float(symwave.law("gamma").highest_mean.precise(1, shape=1000, digits=8)) == pytest.approx(1000)
    assert float(symwave.law("beta").highest_mean.precise(1, a=2.5, b=1.5, digits=8)) == pytest.approx(5 / 8)


@slow
def test_a_narrow_peak_is_not_missed():
    with pytest.raises(PrecisionError, match="narrow peak"):
        symwave.law("0.99*exp(-x^2) + 0.01*exp(-(x/3)^3000)").highest_mode.precise(1, digits=5)
    mean = symwave.law("0.999*exp(-x) + 0.001*exp(-(x/500)^2000)").highest_mean.precise(1, digits=10)
    assert float(mean) == pytest.approx(0.999 + float(mp.gamma(1.0005)) / 2, rel=1e-9)


def test_a_law_pickles_and_keeps_nan():
    law = pickle.loads(pickle.dumps(symwave.law("exp(-x)")))
    np.testing.assert_allclose(law.highest_mean.fast([1, 2, np.nan, 3]), [1, 1.5, np.nan, 11 / 6])


@pytest.fixture
def run(capsys):
    def output(line, status=0):
        assert main(shlex.split(line)) == status
        return "".join(capsys.readouterr())

    return output


def test_eval_and_derive(run):
    found = json.loads(run(r"eval highest_mean --law 'e^{-x/a}' n=3 a=6 --digits 5 --certify --json"))
    assert found["value"] == "11.000" and "exp(-x/a)" in found["read_as"]
    steps = run("derive highest_mean --law exponential n=10 --order 1")
    error = float(mp.log(10) + mp.euler - mp.harmonic(10))
    assert "type I:" in steps and f"error_1 = {error:.4g}" in steps
    assert "does not apply" in run("derive highest_mean --law pareto")
    assert "no law" in run("eval highest_mean --law 'exp(x)' n=3", 2)


def test_a_table_records_its_law_and_resumes_only_for_that_law(run, tmp_path):
    from symwave._formula.law.layers import LawLayers

    path, precise = tmp_path / "means.csv", LawLayers.precise
    options = {"n": "1:4:1", "digits": 6, "workers": 1, "output": path}
    asked = []

    def stopped_at_the_last(self, values, digits):
        if values[0] == 4:
            raise KeyboardInterrupt
        return precise(self, values, digits)

    def counted(self, values, digits):
        asked.append(values[0])
        return precise(self, values, digits)

    with mock.patch.object(LawLayers, "precise", stopped_at_the_last), pytest.raises(KeyboardInterrupt):
        symwave.table("highest_mean", law="exp(-x)", **options)
    other = symwave.table("highest_mean", law="exp(-2*x)", **options | {"output": tmp_path / "other.csv"})
    assert other.rows[0][-1] == "0.500000"
    with mock.patch.object(LawLayers, "precise", counted):
        table = symwave.table("highest_mean", law="exp(-x)", **options)
    assert [row[-1] for row in table.rows] == ["1.00000", "1.50000", "1.83333", "2.08333"]
    assert set(asked) == {4} and "by the law exp(-x)" in path.read_text()


@slow
def test_workers_remake_the_law(run):
    text = run(
        "table highest_mean --law '1 - x/b' --where '0 <= x <= b' n=1:15:1 b=1,2 "
        "--digits 3 --workers 2 --format csv"
    )
    assert text.endswith("15,1,0.938\n15,2,1.88\n")


def test_a_tie_is_rounded_from_the_exact_moment():
    assert symwave.table("highest_mean", law="uniform", n=7, rank=[1, 3], digits=2).rows == (
        ("7", "1", "0.88"),
        ("7", "3", "0.63"),
    )


def test_a_plot_draws_the_laws_values():
    pytest.importorskip("matplotlib")
    x, y = symwave.plot("highest_cdf", law="gumbel", x="0:6", n=10).axes[0].lines[0].get_data()
    np.testing.assert_allclose(y, np.exp(-10 * np.exp(-x)), rtol=1e-10)
