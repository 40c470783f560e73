"""Notes on what a formula was taken to mean, where its writer may have meant something else."""

import re
from collections.abc import Iterable, Iterator
from decimal import Context, Decimal
from itertools import pairwise

from ..._language.syntax import Node, parse
from .._findings import Witness
from .._judge.comparisons import printed_decimal
from .problem import Problem
from .typos import LOOKALIKES

_MEANT = {name: f"The constant is {meant}." for name, meant in LOOKALIKES.items()}
_MEANT |= dict.fromkeys(("I", "i", "j"), "The imaginary unit is I, inside re and im only.")
_MEANT |= dict.fromkeys(("gamma", "euler", "Euler", "euler_gamma"), "Euler's constant is EulerGamma.")
_MEANT |= dict.fromkeys(("Inf", "INF", "Infinity", "infty"), "Infinity is oo.")
_CONVENTIONS = {
    "log": "log is the natural logarithm. For base 10, write log10.",
    "sinc": "sinc(x) is sin(x)/x, with no factor pi.",
    "Heaviside": "Heaviside(0) is 1/2.",
    "bernoulli": "bernoulli(1) is -1/2.",
    **{
        name: f"{name} takes the parameter m = k^2, not the modulus k."
        for name in ("elliptic_k", "elliptic_e")
    },
}
# By the name and the number of arguments.
_FURTHER_CONVENTIONS = {
    ("betainc", 3): "betainc(a, b, x) is divided by beta(a, b). The plain integral is betainc(a, b, 0, x).",
    ("hermite", 2): "hermite is the physicists' H. The probabilists' He is hermite_prob.",
    ("assoc_legendre", 3): "assoc_legendre(n, m, x) has the factor (-1)^m.",
    ("mod", 2): "mod(x, y) has the sign of y.",
    ("limit", 3): "A limit at a finite point is from both sides. One side is written 0+ or 0-.",
}
_PAIR = re.compile(r"(\w+) (?:in|∈) ?([(\[])(.*)([)\]])")


def reading_notes(problem: Problem, witness: Witness | None) -> list[str]:
    """A usual reading gets a note only beside a witness, which it may explain."""
    notes = [*_on_names(problem, witness), *_on_pairs(problem, witness), *_on_bare_decimal(problem)]
    for text in (problem.statement.left, problem.statement.right):
        for node in parse(text).walk():
            notes += _on_grouping(text, node)
            notes += _on_conventions(text, node, problem, witness) if witness else ()
    return list(dict.fromkeys(notes))


def formula_notes(text: str, without_value: Iterable[str]) -> list[str]:
    """For a formula that is evaluated and not judged."""
    notes = [f"{name} is read as a variable. {_MEANT[name]}" for name in without_value if name in LOOKALIKES]
    return notes + [note for node in parse(text).walk() for note in _on_grouping(text, node)]


def _variables(problem: Problem) -> list[str]:
    return sorted({*problem.cases[0].values, *(symbol.name for symbol in problem.cases[0].domain.symbols)})


def _on_names(problem: Problem, witness: Witness | None) -> Iterator[str]:
    names, case = _variables(problem), problem.cases[0]
    for name in names:
        # A condition of the user's, or one that a quantity or a sum implies, shows that a variable is meant.
        is_meant = name in case.values or any(re.search(rf"\b{name}\b", text) for text in problem.where)
        if name in _MEANT and (not is_meant or (witness and name in (*LOOKALIKES, "I"))):
            yield f"{name} is read as a {'' if name in LOOKALIKES else 'real '}variable. {_MEANT[name]}"
        for first, second in ((name[:place], name[place:]) for place in range(1, len(name))):
            if not is_meant and {first, second} <= {*names, "pi"}:
                yield f"{name} is read as one variable. A product is written {first}*{second}."
    for first, second in pairwise(sorted(names, key=str.lower)) if witness else ():
        if first.lower() == second.lower():
            yield f"{first} and {second} are read as two variables."
    if {"eps", "epsilon"} <= set(names):
        yield "eps and epsilon are read as two variables. The Greek letter is eps."


def may_mean_an_interval(problem: Problem) -> bool:
    """Whether a condition is like `x in (0, 1)`, for a name that is not that of a count."""
    pairs = filter(None, map(_PAIR.fullmatch, problem.where))
    return any(
        pair[2] + pair[4] == "()" and len(parse(f"[{pair[3]}]").parts) == 2 and pair[1] not in set("ijklmnrN")
        for pair in pairs
    )


def _on_pairs(problem: Problem, witness: Witness | None) -> Iterator[str]:
    for match in filter(None, map(_PAIR.fullmatch, problem.where)):
        text, name, brackets = match[0], match[1], match[2] + match[4]
        if brackets not in ("()", "[]") or len(items := parse(f"[{match[3]}]").parts) != 2:
            continue
        low, high = (match[3][item.start - 1 : item.end - 1] for item in items)
        if brackets == "()":
            yield f"{text} lists two values. An interval is written as {low} < {name} < {high}."
        elif witness and witness.point.get(name, low) not in (low, high):
            yield f"{text} is read as an interval. Two values are listed as {name} in {{{low}, {high}}}."


def _on_bare_decimal(problem: Problem) -> Iterator[str]:
    if _variables(problem) and (found := printed_decimal(problem.statement)):
        text = (problem.statement.left, problem.statement.right)[found[0]]
        units = Decimal(problem.claim.figure_units or "0.5")
        allowed = Context(Emin=-(10**9), Emax=10**9).scaleb(units, int(found[1].as_tuple().exponent))
        yield (
            f"The bare decimal {text} is read as rounded, so the other side may be off by {allowed:g}. "
            f"For the exact number, write ({text})."
        )


def _on_grouping(text: str, node: Node) -> Iterator[str]:
    def shown(first: Node, last: Node | None = None) -> str:
        return text[first.start : (last or first).end]

    if node.kind == "power" and node.parts[1].kind == "power":
        yield f"{shown(node)} is read as {shown(node.parts[0])}^({shown(node.parts[1])})."
    links = zip(node.parts, node.signs, node.parts[1:], strict=False) if node.kind == "factors" else ()
    for before, sign, after in links:
        if sign.text == "/" and before.kind == "power" and shown(before.parts[1]) in ("1", "-1"):
            read = f"({shown(before)})/{shown(after)}"
            yield f"{shown(before, after)} is read as {read}. A fraction in an exponent needs brackets."


def _on_conventions(text: str, node: Node, problem: Problem, witness: Witness) -> Iterator[str]:
    parts = [text[part.start : part.end] for part in node.parts]
    is_own = any(head.partition("(")[0] == node.text for head in problem.notation)
    if node.kind == "call" and (node.text, len(parts)) in _FURTHER_CONVENTIONS and not is_own:
        yield _FURTHER_CONVENTIONS[node.text, len(parts)]
    elif node.kind == "call" and len(parts) == 1 and not is_own:
        if node.text in _CONVENTIONS:
            yield _CONVENTIONS[node.text]
        if (
            node.text in ("sin", "cos", "tan")
            and parts[0].isdecimal()
            and int(parts[0]) in range(15, 361, 15)
        ):
            yield f"Angles are in radians. For degrees, write {node.text}({parts[0]}*pi/180)."
    elif node.kind == "factors":
        for place, (first, second) in enumerate(pairwise(node.signs), 1):
            if (first.text, second.text, node.parts[place + 1].text) == ("/", "*", "pi"):
                yield f"/{parts[place]}*pi multiplies by pi. To divide by it, write /({parts[place]}*pi)."
    elif node.kind == "power" and "not real" in (witness.left, witness.right):
        if re.fullmatch(r"\(-?\d+/\d*[13579]\)", parts[1].replace(" ", "")):
            yield "An odd root of a negative number takes its principal value, which is not real."
    elif node.kind == "number" and "." in node.text and _looks_rounded(node.text, problem, witness):
        yield "A decimal inside a formula is exact. For an approximation, write ~ and give a tolerance."


def _looks_rounded(number: str, problem: Problem, witness: Witness) -> bool:
    """Whether the last digit of a decimal would account for the gap between the sides."""
    if problem.statement.relation != "==" or printed_decimal(problem.statement):
        return False
    digits = len(re.sub(r"[eE].*|\.", "", number).lstrip("0"))
    try:
        return digits >= 3 and abs(float(witness.left) / float(witness.right) - 1) < 10.0 ** (1 - digits)
    except (ValueError, ZeroDivisionError):
        return False
