from fractions import Fraction

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import Rational, Symbol

from symwave import DomainError, symbolic
from symwave._language.building import evaluated
from symwave._language.from_sympy import Writer
from symwave._language.ranges import Range, read_conditions, read_ranges, variable_of
from symwave._language.reader import Reader, Statement
from symwave._language.syntax import MAX_DEPTH, MAX_LENGTH

SEEDED = settings(derandomize=True, deadline=None, database=None, max_examples=120)
WORDS = (
    *[
        "x",
        "n",
        "eps",
        "0",
        "1",
        "2.5",
        "1e400",
        "9",
        "pi",
        "oo",
        "True",
        "lambda",
        "and",
        "in",
        "integer",
        "k=",
        "+",
        "-",
        "*",
        "/",
        "^",
        "**",
        "!",
        "(",
        "(",
        ")",
        ")",
        "[",
        "]",
        ",",
        ",",
        ".",
        "'",
        "|",
        "<",
        "==",
        "=",
        "~",
    ],
    *[
        "sqrt(",
        "log(",
        "gamma(",
        "sum(",
        "Integral(",
        "diff(",
        "max(",
        "piecewise(",
        "crest_sf(",
        "law_cdf(",
        "at(",
        "binomial(",
        "²",
        "ε",
        "√",
        "_",
    ],
)
SOUP = st.lists(st.sampled_from(WORDS), max_size=12).map(" ".join)
CALLS = st.recursive(
    st.sampled_from(["x", "k", "0", "-1", "2", "0.5", "1e12", "oo", "[1, x]", "(k, 1, 3)", "x < 1", "True"]),
    lambda inner: st.builds(
        lambda word, parts: f"{word}{', '.join(parts)})",
        st.sampled_from([word for word in WORDS if word.endswith("(")]),
        st.lists(inner, min_size=1, max_size=4),
    ),
    max_leaves=5,
)
ARITHMETIC = st.recursive(
    st.integers(1, 9).map(str),
    lambda inner: (
        st.builds("{} {} {}".format, inner, st.sampled_from("+-*/"), inner)
        | st.builds("({})".format, inner)
        | st.builds("-{}".format, inner)
        | st.builds("({})**{}".format, inner, st.integers(-2, 3))
    ),
    max_leaves=8,
)


def read(text, literal=True):
    return Reader({}, lambda name: Symbol(name, real=True), literal).read(text, {})


@SEEDED
@given(st.text(max_size=30) | SOUP)
def test_any_text_gives_a_tree_or_a_clear_error(text):
    for reading, kind in (
        (read, sympy.Expr),
        (Statement.split, Statement),
        (lambda t: read_ranges([t]), dict),
    ):
        try:
            assert isinstance(reading(text), kind)
        except DomainError as error:
            assert 0 < len(str(error)) < 400


@SEEDED
@given(CALLS)
def test_any_arguments_give_a_tree_or_a_clear_error(text):
    try:
        assert isinstance(read(text), sympy.Expr)
    except DomainError as error:
        assert str(error)


@SEEDED
@given(ARITHMETIC)
def test_precedence_is_that_of_python(text):
    exact = "".join(f"Fraction({letter})" if letter.isdigit() else letter for letter in text)
    try:
        expected = eval(exact, {"Fraction": Fraction})
    except ZeroDivisionError:
        return
    assert evaluated(read(text)) == read(text, literal=False) == Rational(expected)


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        ("2\N{MULTIPLICATION SIGN}π·ε² \N{MINUS SIGN} λ⁻¹", "2*pi*eps^2 - lambda^-1"),
        ("Γ(θ)/√m₀", "gamma(theta)/sqrt(m0)"),
        ("-n!^2 + |x - 1|", "-(factorial(n)^2) + abs(x - 1)"),
        ("2**3**x", "2^(3^x)"),
        ("Sum(k*x, (k, 1, n))", "sum(k*x, k, 1, n)"),
        ("integrate(x*y, (x, 0, y), (y, 0, 1))", "integral(integral(x*y, x, 0, y), y, 0, 1)"),
        ("Derivative(x^5, (x, 2))", "diff(x^5, x, 2)"),
        ("highest_mean(n, rank=2)", "highest_mean(n, 0, 2)"),
        ("Piecewise((1, x < 0), (2, True))", "piecewise(1, x < 0, 2)"),
    ],
)
def test_spellings(text, plain):
    assert evaluated(read(text)) == evaluated(read(plain))


@pytest.mark.parametrize(
    ("text", "column", "words"),
    [
        ("2x", 2, "write \\*"),
        ("1/2pi", 4, "ambiguous"),
        ("x y", 3, "write \\*"),
        ("2(x+1)", 2, "write \\*"),
        ("1 + x(y+1)", 5, "unknown function 'x'"),
        ("a^b^c", 4, "tower"),
        ("ε + x.real", 6, "attributes"),
        ("x[0]", 2, "subscripts"),
        ("'x'", 1, "strings"),
        ("lambda: 1", 7, "lambdas"),
        ("__import__(x)", 1, "starts with a letter"),
        ("sqrt(x", 7, "missing"),
        ("1 + crest_fs(x, 0)", 5, "did you mean crest_sf"),
        ("integrate(x, x)", 1, "low, high"),
    ],
)
def test_a_caret_points_at_the_place(text, column, words):
    with pytest.raises(DomainError, match=words) as caught:
        read(text)
    assert str(caught.value).splitlines()[1:] == [f"  {text}", " " * (column + 1) + "^"]


@pytest.mark.parametrize(
    "text",
    ["x+" * MAX_LENGTH + "x", "(" * 999 + "x" + ")" * 999, "-" * MAX_DEPTH + "x", "1e9999"],
    ids=["length", "brackets", "signs", "number"],
)
def test_limits(text):
    with pytest.raises(DomainError, match="at most"):
        read(text)


@pytest.mark.parametrize("text", ["9**9**9**9", "factorial(10^12)", "(2*x)^(10^12)", "sqrt(3)^(10^12)"])
def test_a_huge_number_is_never_worked_out(text):
    with pytest.raises(DomainError, match="too large"):
        evaluated(read(text))
    with pytest.raises(DomainError, match="too large"):
        read(text, literal=False)


def test_conditions():
    found = read_conditions(["a, b > 0 and a < b", "n is an even integer, x in (0, pi/2]", "t = ln(n)"])
    assert found.ranges["a"] == found.ranges["b"] == Range(low=Fraction(0))
    assert found.ranges["n"].integer
    assert 0 < Fraction("1.57079632679489661923132169163975144") - found.ranges["x"].high < 1e-29
    assert (found.relations[0], found.definitions) == ("a < b", {"t": "ln(n)"})
    assert read_ranges(["n >= 2", "1 < n < 5"]) == {"n": Range(Fraction(2), Fraction(5), has_low=True)}
    assert variable_of("0 < 2*b < a") == "b"


@pytest.mark.parametrize(
    "text", ["n", "n > 2, n < 1", "1 < 2", "a + b = 1", "pi integer", "x > sqrt(-1)", "a < b"]
)
def test_bad_ranges(text):
    with pytest.raises(DomainError):
        read_ranges([text])


def test_sympy_expressions_are_read_back_as_they_are():
    x, eps, n = sympy.symbols("x eps n", real=True)
    for expression in (symbolic.crest_cdf(x, eps), symbolic.highest_mean(n, eps) * sympy.E - x ** -(n**x)):
        assert evaluated(read(Writer([expression]).doprint(expression))) == expression
