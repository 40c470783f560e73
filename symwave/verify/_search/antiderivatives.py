"""`integral(f, x) == F`: the derivative of F is f, and F does not jump where f can be integrated."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise

import sympy
from flint import arb
from sympy import Add, Basic, Expr, Mul, Rational, Symbol
from sympy.functions.elementary.hyperbolic import HyperbolicFunction
from sympy.functions.elementary.trigonometric import TrigonometricFunction

from ..._errors import DomainError
from ..._expr.functions import normal_cdf, parts_of_type
from ..._expr.special import Polynomial
from ..._language.binders import SYMPY_SPELLINGS
from ..._language.ranges import read_with_definitions
from ..._language.reader import Reader, Statement
from ..._language.routes import first_route
from ..._language.syntax import Node, error_at, parse
from ...symbolic._shared import tidy
from .._claims.records import Claim
from .._findings import Judgement
from .._judge.comparisons import comparison_for
from .._judge.isolation import at_most
from .._judge.trials import FAILS, HOLDS, Effort, Place, Trial, Trials
from .counterexample import Clock
from .points import Points
from .problem import QUADRATURE, Case, Problem, related_names

_ENTIRE = (Add, Mul, sympy.exp, sympy.sin, sympy.cos, sympy.sinh, sympy.cosh, sympy.erf, sympy.erfc)
_ENTIRE += (sympy.erfi, sympy.Si, normal_cdf, sympy.airyai, sympy.airybi, Polynomial)  # type: ignore[assignment]
_UNBROKEN = (*_ENTIRE, sympy.Abs, sympy.Max, sympy.Min, sympy.tanh, sympy.atan, sympy.asinh)
_UNBROKEN += (sympy.asin, sympy.acos, sympy.acosh)  # type: ignore[assignment]
_DIGITS = 14
_OF_A_REFUTATION = ("verdict", "reason", "proof", "witness", "routes", "points", "digits", "notes")


def indefinite_integrals(text: str) -> list[Node]:
    return [node for node in parse(text).walk() if _is_indefinite(node)]


def _is_indefinite(node: Node) -> bool:
    is_integral = node.kind == "call" and SYMPY_SPELLINGS.get(node.text, node.text) == "integral"
    return is_integral and len(node.parts) == 2 and node.parts[1].kind == "name"


def judge_antiderivative(
    claim: Claim, judge: Callable[[Claim], Iterator[Judgement]], clock: Clock
) -> Iterator[Judgement]:
    writing = _Writing(claim)
    x = writing.variable
    slopes = replace(claim, statement=" == ".join(writing.sides("({0})", f"diff({{0}}, {x})")))
    for found in judge(slopes):
        reason = found.reason and f"for the derivatives in {x}, {found.reason}"
        found = replace(found, statement=claim.statement, reason=reason)
        if found.verdict in ("refuted", "undecided"):
            yield found
    if found.verdict in ("proved", "confirmed"):
        yield _unless_it_jumps(found, Problem(slopes), writing, clock)


class _Writing:
    """The statement as a sum of indefinite integrals and of other terms, with constant factors."""

    def __init__(self, claim: Claim) -> None:
        self._text, self._notation = claim.statement, read_with_definitions(claim.where, claim.notation)[0]
        self._tree, (first, *others) = parse(self._text), indefinite_integrals(self._text)
        self.variable = first.parts[1].text
        if Statement.split(self._text).relation != "==":
            raise error_at(self._text, first.start, "an integral without limits needs ==")
        for other in others:
            if other.parts[1].text != self.variable:
                raise error_at(self._text, other.start, "integrals without limits must share their variable")

    def sides(self, integral: str, other: str) -> list[str]:
        """With each integrand, and each other term, put into its template."""
        return [self._written(side, integral, other) for side in self._tree.parts]

    def _is_constant(self, texts: list[str]) -> bool:
        return self.variable not in related_names(texts, self._notation, [])

    def _written(self, node: Node, integral: str, other: str) -> str:
        def shown(first: Node, last: Node | None = None) -> str:
            return self._text[first.start : (last or first).end]

        def holds(part: Node) -> bool:
            return any(map(_is_indefinite, part.walk()))

        if _is_indefinite(node):
            return integral.format(shown(node.parts[0]))
        if node.kind == "terms" and shown(node.parts[-1]) == "C" and self._is_constant(["C"]):
            node = replace(node, end=node.parts[-2].end, parts=node.parts[:-1], signs=node.signs[:-1])
        if not holds(node):
            return other.format(shown(node))
        signs = [node.text if node.kind == "signed" else "", *(sign.text for sign in node.signs)]
        pairs = list(zip(signs, node.parts, strict=False))
        if node.kind in ("terms", "group", "signed"):
            return f"({' '.join(f'{s} {self._written(p, integral, other)}' for s, p in pairs).strip()})"
        rest = [shown(part) for sign, part in pairs if sign == "/" or not holds(part)]
        is_linear = node.kind == "factors" and len(rest) == len(pairs) - 1
        if is_linear and self._is_constant(rest):
            return "".join(
                s + (self._written(p, integral, other) if holds(p) else shown(p)) for s, p in pairs
            )
        problem = "an integral without limits may only be added, or multiplied by a constant"
        raise error_at(self._text, node.start, problem)


def _unless_it_jumps(found: Judgement, problem: Problem, writing: _Writing, clock: Clock) -> Judgement:
    name = writing.variable
    ends = Symbol(f"{name}_from", real=True), Symbol(f"{name}_to", real=True)
    across = f"(at({{0}}, {name}, {ends[1]}) - at({{0}}, {name}, {ends[0]}))"
    texts = writing.sides(f"integral({{0}}, {name}, {ends[0]}, {ends[1]})", across)
    claim = replace(problem.claim, statement=" == ".join(texts))
    comparison = comparison_for(claim, Statement.split(claim.statement), _DIGITS - 4)
    trials = Trials(claim, comparison, Effort((_DIGITS,), general=True), found.where)
    is_sure, spans = True, 0
    for case in problem.cases:
        symbols = {symbol.name: symbol for symbol in (*case.domain.symbols, *ends)}
        if name not in symbols:
            continue
        x, scope = symbols[name], {key: Rational(value) for key, value in case.values.items()}
        reader = Reader(problem.notation, lambda key, s=symbols: s.get(key, Symbol(key)), True)  # type: ignore[misc]
        if all(_cannot_jump(reader.read(text, scope), x, case) for text in writing.sides("0", "({0})")):
            continue
        is_sure, sides = False, [reader.read(text, scope) for text in texts]
        for start, end in _spans(case, x):
            point = {s: v for s, v in start.items() if s != x} | {ends[0]: start[x], ends[1]: end[x]}
            if clock.is_late:
                return replace(
                    found, verdict="undecided", proof=None, reason="the search for jumps did not end"
                )
            outcome = None
            with at_most(clock.share(0.5)):
                outcome = trials.examine(Trial(case.values, sides, [point]))
            spans += bool(outcome and outcome.status == HOLDS)
            # Across a pole the integral has no value, and nothing is claimed.
            if outcome and outcome.status == FAILS and all(isinstance(v, arb) for v in outcome.values[0]):
                why = f"the antiderivative jumps between {ends[0]} and {ends[1]}"
                outcome = outcome._replace(why=why)
                if _has_no_hidden_gaps(case, x) and (refutation := trials.refutation(outcome)):
                    return replace(found, **{key: getattr(refutation, key) for key in _OF_A_REFUTATION})
                return replace(
                    found, verdict="undecided", proof=None, reason=f"it seems that {outcome.explained}"
                )
    if is_sure:
        return replace(
            found, proof=found.proof and f"{found.proof}; the antiderivative's form allows no jump"
        )
    reason = f"the derivatives in {name} agree, and no jump was found in {spans} intervals"
    return replace(found, verdict="confirmed", proof=None, reason=reason)


def _spans(case: Case, x: Symbol) -> Iterator[tuple[Place, Place]]:
    """Neighbouring points along x, between which no condition is seen to fail."""
    gaps = [test.lhs - test.rhs for test in _tests_on(case, x)]

    def is_cut(gap: Expr, *places: Place) -> bool:
        with suppress(ArithmeticError, TypeError):
            first, second = (first_route(gap, place, _DIGITS, True) for place in places)
            return bool(first * second < 0)
        return False

    for line in Points(case, QUADRATURE).lines(x):
        nearest_first = sorted(pairwise(line), key=lambda pair: abs(pair[0][x] + pair[1][x]))
        yield from (pair for pair in nearest_first if not any(is_cut(gap, *pair) for gap in gaps))


def _tests_on(case: Case, x: Symbol) -> list[sympy.Rel]:
    return [test for test in parts_of_type(sympy.Tuple(*case.domain.relations), sympy.Rel) if test.has(x)]


def _has_no_hidden_gaps(case: Case, x: Symbol) -> bool:
    """A condition such as 1 + cos(x) > 0 fails at single points, which may be just those of the jumps."""
    return all(_is_linear(test.lhs - test.rhs, x) for test in _tests_on(case, x))


def _is_linear(part: Expr, x: Symbol) -> bool:
    return bool(part.is_polynomial(x) and not part.diff(x).has(x))


def _cannot_jump(formula: Expr, x: Symbol, case: Case) -> bool:
    """Whether each term is continuous, or breaks only in a pole, a logarithm or a power of x - a.

    None of those has two different finite limits at one point, and neither has a sum of them.
    """
    free = {s: found.in_free_parameter(s) for s, found in case.domain.outer_ranges().items()}

    def has_one_sign(part: Expr) -> bool:
        with suppress(DomainError, TypeError, ValueError, sympy.PolynomialError):
            there = part.xreplace(free).doit()
            return any(form.is_positive or form.is_negative for form in (there, tidy(there)))
        return False

    def is_unbroken(part: Basic) -> bool:
        if not part.has(x) or part == x:
            return True
        if part.is_Pow or isinstance(part, sympy.log):
            is_safe = (part.is_Pow and part.exp.is_positive) or has_one_sign(part.args[0])
        else:
            is_safe = isinstance(part, _UNBROKEN)
        return bool(is_safe) and all(map(is_unbroken, part.args))

    def is_entire(part: Basic) -> bool:
        if not part.has(x) or part == x:
            return True
        is_power = part.is_Pow and ((part.exp.is_Integer and part.exp > 0) or not part.base.has(x))
        return (is_power or isinstance(part, _ENTIRE)) and all(map(is_entire, part.args))

    def has_only_poles(part: Basic) -> bool:
        if isinstance(part, TrigonometricFunction | HyperbolicFunction):
            return is_entire(part.args[0])
        is_rational = isinstance(part, Add | Mul) or (part.is_Pow and part.exp.is_Integer)
        return is_entire(part) or (is_rational and all(map(has_only_poles, part.args)))

    def is_tame(part: Basic) -> bool:
        if is_unbroken(part) or has_only_poles(part):
            return True
        if part.is_Add:
            return all(map(is_tame, part.args))
        if part.is_Mul:
            # A pole may multiply a logarithm or a power, but not a kink: abs(x)/x jumps.
            rest = [factor for factor in part.args if not has_only_poles(factor)]
            is_plain = all(is_unbroken(factor) for factor in part.args if factor not in rest)
            return len(rest) == 1 and (is_tame(rest[0]) if is_plain else is_singular(rest[0]))
        return is_singular(part)

    def is_singular(part: Basic) -> bool:
        if isinstance(part, sympy.log):
            return has_only_poles(
                part.args[0].args[0] if isinstance(part.args[0], sympy.Abs) else part.args[0]
            )
        return bool(part.is_Pow and not part.exp.has(x) and _is_linear(part.base, x))

    return is_tame(formula)
