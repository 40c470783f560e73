"""Formulas as text, read into sympy expressions.

Nothing is executed: each node of the syntax tree must be on the allow-list below.
"""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache, reduce
from itertools import accumulate, pairwise
from typing import Any

import sympy
from sympy import Add, Expr, Mul, Pow, Rational, S

from .. import catalog, symbolic
from .._base.numbers import exact_number
from .._errors import DomainError, unknown_name
from .._expr.functions import parts_of_type
from .._expr.special import ComplexPart
from ..symbolic._shared import noting_ranges
from .binders import BINDERS, SYMPY_SPELLINGS, Body, limit
from .building import as_written, simplified
from .latex import in_plain, plain_head, split_latex
from .signs import safely_evaluated
from .syntax import LIMITS, RELATIONS, SMALL_GAMMA, Node, error_at, is_latex, parse, tokens
from .vocabulary import COMPOSED, CONSTANTS, FUNCTIONS, LOGIC, STANDARD

_SHORTHAND = re.compile(r"(\w+)(?:\(([\w, ]+)\))?")
_WORDS = {*BINDERS, *SYMPY_SPELLINGS, *STANDARD, *COMPOSED, *LOGIC, *LIMITS, "piecewise", "Piecewise"}
_THETA = catalog.Argument(name="theta", meaning="ln n", low=0, open_low=True)
_ORDER = catalog.Argument(name="order", meaning="of a derivative", low=0, integer=True)
# What the last name of diff(f, x, n) stands for by custom, where no condition says that it is an integer.
_COUNTS, _COORDINATES = {*"ijklmnrN", "order"}, {*"xyzt"}
# In a scope: for each parameter of the notation that is being read, the names in its argument.
_ARGUMENTS = "(arguments)"
# In a scope: this is inside re or im, where these names are the imaginary unit.
_COMPLEX, _UNITS = "(complex)", ("I", "i")
_SIDES = {"right": 1, "left": -1, "both": 0}

Scope = Mapping[str, Any]


@dataclass(frozen=True)
class Statement:
    """Two sides as text, and one of ==, ~, <, <=, > and >= between them."""

    left: str
    relation: str
    right: str

    @classmethod
    def links(cls, text: str) -> list[str]:
        """The statements of a chain such as a < b <= c. Any other text is its own only link."""
        tree = parse(text := in_plain(text))
        if tree.kind != "relation" or len(tree.signs) < 2:
            return [text]
        return [text[left.start : right.end] for left, right in pairwise(tree.parts)]

    @classmethod
    def split(cls, text: str) -> "Statement":
        found = tokens(text := in_plain(text))
        depths = accumulate((token.text == "(") - (token.text == ")") for token in found)
        outside = [
            token for token, depth in zip(found, depths, strict=True) if token.text in RELATIONS and not depth
        ]
        if len(outside) != 1 or outside[0].text == "!=":
            parse(text)  # a missing bracket is the likelier fault
            raise DomainError(f"a statement needs exactly one of ==, ~, <, <=, > and >=: {text[:60]!r}")
        (sign,) = outside
        return cls(text[: sign.start].strip(), sign.text, text[sign.end :].strip())


class _Misread(Exception):
    """A problem, and the place of it in the text that is being read."""


class Reader:
    """Reads formulas in a paper's notation, such as {"M(r, N)": "highest_moment(r, N)"}.

    A name that is neither notation nor vocabulary is a variable, made by `variable`. A `literal` reader
    leaves the formula as it is written.
    """

    def __init__(
        self, notation: Mapping[str, str], variable: Callable[[str], Expr], literal: bool = False
    ) -> None:
        self._variable, self._literal, self._depth = variable, literal, 0
        self._build = as_written if literal else simplified
        # For a literal reader: what the functions that were read ask of their arguments.
        self.needs: list[tuple[catalog.Argument, Expr]] = []
        self._is_unit: dict[str, bool] = {}
        self._notation: dict[str, tuple[list[str], str]] = {}
        self._heads = [plain_head(head) for head in notation]
        for head, body in zip(self._heads, notation.values(), strict=True):
            match = _SHORTHAND.fullmatch(head)
            if match is None:
                raise DomainError(f"notation must look like M or M(r, N), not {head[:40]!r}")
            name, *parameters = (token.text for token in tokens(head) if token.kind != "sign")
            self._notation[name] = (parameters, in_plain(body, self._heads, parameters))

    def read(self, text: str, scope: Scope, kind: type = Expr) -> Any:
        """The expression, with the names in `scope` replaced by their values."""
        text = in_plain(text, self._heads, scope)
        try:
            result = self._text(text, scope)
        except RecursionError:
            raise DomainError(f"{text[:60]!r} nests too deeply, or its notation refers to itself") from None
        if not isinstance(result, kind):
            raise DomainError(f"{text[:60]!r} is not a {'formula' if kind is Expr else 'condition'}")
        return result

    def _text(self, text: str, scope: Scope) -> Any:
        try:
            return self._node(parse(text, self._literal), scope)
        except _Misread as error:
            raise error_at(text, *error.args) from None

    def _node(self, node: Node, scope: Scope) -> Any:
        build = self._build
        match node.kind:
            case "number":
                return _number(node.text)
            case "name":
                return self._name(node.text, scope)
            case "group":
                return self._node(node.parts[0], scope)
            case "list" | "tuple":
                return [self._node(part, scope) for part in node.parts]
            case "call":
                return self._checked_call(node, scope)
            case "logic":
                return build(
                    LOGIC[node.signs[0].text.title()],
                    *self._all(node.parts, scope, sympy.logic.boolalg.Boolean),
                )
        parts, signs = self._all(node.parts, scope), [sign.text for sign in node.signs]
        match node.kind:
            case "signed":
                return build(Mul, S.NegativeOne, *parts) if node.text == "-" else parts[0]
            case "power":
                return build(Pow, *parts)
            case "terms":
                rest = (
                    build(Mul, S.NegativeOne, p) if s == "-" else p
                    for s, p in zip(signs, parts[1:], strict=True)
                )
                return build(Add, parts[0], *rest)
            case "factors":
                rest = (
                    build(Pow, p, S.NegativeOne) if s == "/" else p
                    for s, p in zip(signs, parts[1:], strict=True)
                )
                return build(Mul, parts[0], *rest) if self._literal else reduce(Mul, rest, parts[0])
            case "relation" if "~" not in signs:
                links = [build(sympy.Rel, *link) for link in zip(parts, parts[1:], signs, strict=False)]
                return links[0] if len(links) == 1 else build(sympy.And, *links)
        raise _Misread(node.start, "this cannot stand inside a formula")

    def _all(self, nodes: Sequence[Node], scope: Scope, kind: type = Expr) -> list[Any]:
        values = [self._node(node, scope) for node in nodes]
        for node, value in zip(nodes, values, strict=True):
            if not isinstance(value, kind):
                raise _Misread(node.start, f"a {'number' if kind is Expr else 'condition'} is needed here")
        return values

    def _name(self, name: str, scope: Scope) -> Any:
        if name in scope:
            return scope[name]
        if name in self._notation and not self._notation[name][0]:
            return self._text(self._notation[name][1], scope)
        if name == SMALL_GAMMA:
            return self._name("gamma", scope)
        if name in _UNITS:
            if self._is_unit.setdefault(name, _COMPLEX in scope) != (_COMPLEX in scope):
                raise DomainError(
                    f"ambiguous: {name} is the imaginary unit in re and im, and a variable outside"
                )
            if _COMPLEX in scope:
                return sympy.I
        return CONSTANTS[name] if name in CONSTANTS else self._variable(name)

    def _checked_call(self, call: Node, scope: Scope) -> Any:
        try:
            return self._call(call, scope)
        except DomainError:
            raise
        except (
            TypeError,
            ValueError,
            LookupError,
            AttributeError,
            ArithmeticError,
            NotImplementedError,
        ) as error:
            detail = " ".join(str(error).split())[:100]
            raise _Misread(call.start, f"{call.text} cannot take these arguments: {detail}") from None

    def _call(self, call: Node, scope: Scope) -> Any:
        name, plain = call.text, [part for part in call.parts if part.kind != "keyword"]
        keywords = {part.text: part.parts[0] for part in call.parts if part.kind == "keyword"}
        if call.parts[: len(plain)] != tuple(plain) or len(plain) + len(keywords) < len(call.parts):
            raise _Misread(call.start, "named arguments come last, and each once")
        if name in self._notation:
            parameters, text = self._notation[name]
            if len(parameters) != len(plain) or keywords:
                raise _Misread(call.start, f"{name} takes {len(parameters)} arguments")
            values = [self._node(part, scope) for part in plain]
            given = dict(zip(parameters, values, strict=True))
            held = {key: self._names_behind(part, scope) for key, part in zip(parameters, plain, strict=True)}
            # A parameter is the notation's own name, whatever the caller means by that name.
            held = {key: names - given.keys() for key, names in (scope.get(_ARGUMENTS, {}) | held).items()}
            return self._text(text, {**scope, **given, _ARGUMENTS: held})
        if name in FUNCTIONS:
            options = {key: self._node(part, scope) for key, part in keywords.items()}
            return self._derived(name, [self._node(part, scope) for part in plain], options, scope)
        if name not in _WORDS:
            problem = str(unknown_name("function", name, [*_WORDS, *FUNCTIONS, *self._notation]))
            if len(name) < 3 or name in CONSTANTS or "did you mean" not in problem:
                problem = f"unknown function {name[:60]!r}; for a product, write *"
            raise _Misread(call.start, problem)
        if keywords or not plain:
            raise _Misread(call.start, f"{name} takes its arguments in order, without names")
        if name in LIMITS:
            return self._limit(call, scope)
        if name == "elliptic_e" and len(plain) > 1:
            raise _Misread(
                call.start, "elliptic_e takes one argument: write the incomplete one as an integral"
            )
        if name == "beta" and len(plain) != 2:
            raise _Misread(call.start, "beta takes 2 arguments")
        if name in STANDARD:
            scope = {**scope, _COMPLEX: True} if issubclass(STANDARD[name], ComplexPart) else scope
            return self._build(STANDARD[name], *self._all(plain, scope))
        if name in COMPOSED:
            return COMPOSED[name](self._build, *self._all(plain, scope))
        if name in LOGIC:
            return self._build(LOGIC[name], *self._all(plain, scope, sympy.Basic))
        if name.lower() == "piecewise":
            return self._piecewise([self._node(part, scope) for part in plain])
        return self._bound(SYMPY_SPELLINGS.get(name, name), plain[0], self._variables(call, scope), scope)

    def _limit(self, call: Node, scope: Scope) -> Expr:
        side = call.parts[3].text if len(call.parts) == 4 and call.parts[3].kind == "name" else ""
        if not (len(call.parts) == 3 or side in _SIDES) or call.parts[1].kind != "name":
            raise _Misread(
                call.start, "write it as limit(formula, variable, point), with any side as 0+ or 0-"
            )
        body, variable, point = call.parts[:3]
        if self._literal:
            self._refuse_capture("limit", body, variable, scope)
        outside = scope[variable.text] if variable.text in scope else self._variable(variable.text)
        self._depth += 1
        try:
            inside = Body(
                lambda value: self._all([body], {**scope, variable.text: value})[0], self._depth, self._build
            )
            return limit(inside, outside, self._all([point], scope)[0], _SIDES.get(side, 0))
        finally:
            self._depth -= 1

    def _piecewise(self, parts: list[Any]) -> Expr:
        if not all(isinstance(part, list) for part in parts):
            parts = list(zip(parts[::2], [*parts[1::2], True], strict=False))
        if not all(isinstance(v, Expr) and not isinstance(c, Expr | list) for v, c in parts):
            raise DomainError("piecewise takes a value, its condition, and so on")
        return self._build(sympy.Piecewise, *map(tuple, parts))

    def _derived(self, name: str, arguments: list[Any], options: dict[str, Any], scope: Scope) -> Any:
        """A function of symwave's own. It notes the range of each argument as it checks it."""
        if self._literal and name not in catalog.QUANTITIES:
            arguments = safely_evaluated(arguments)
            options = {key: safely_evaluated(value) for key, value in options.items()}
        with noting_ranges() as noted:
            result = FUNCTIONS[name](*arguments, **options)
        if self._literal:
            given = sympy.flatten([*arguments, *options.values()])
            self.needs += [(argument, value) for argument, value in noted if value in given]
        if isinstance(result, Expr) and symbolic.theta in parts_of_type(result, sympy.Symbol):
            theta = self._name("theta", scope)
            if theta != symbolic.theta:
                self.needs.append((_THETA, theta))
            return result.xreplace({symbolic.theta: theta})
        return result

    def _variables(self, call: Node, scope: Scope) -> list[Sequence[Node]]:
        """Each variable with what follows it, from `f, x, a, b` or from sympy's `f, (x, a, b), (y, c, d)`."""
        name, rest = SYMPY_SPELLINGS.get(call.text, call.text), call.parts[1:]
        groups: list[list[Node]] = []
        for part in rest:
            is_next = name == "diff" and part.kind == "name" and bool(groups)
            is_next = is_next and (len(groups[-1]) != 1 or not self._is_order(part, call.parts[0], scope))
            if part.kind == "tuple" or is_next or not groups:
                groups.append([])
            groups[-1] += part.parts if part.kind == "tuple" else [part]
        counts = (1, 2) if name == "diff" else (2 + BINDERS[name][1].count(","),)
        if not groups or any(len(group) not in counts or group[0].kind != "name" for group in groups):
            raise _Misread(call.start, f"write it as {name}(formula, variable, {BINDERS[name][1]})")
        return list(groups)

    def _is_order(self, name: Node, body: Node, scope: Scope) -> bool:
        """Whether the n of diff(f, x, n) is an order. If not, it is a second variable."""
        value, is_used = self._all([name], scope)[0], self._uses(body, name.text)
        is_count = name.text in _COUNTS
        if name.text in _COORDINATES and not (value.is_Symbol and value.is_integer):
            return not is_used and bool(value.is_integer)
        if value.is_integer and (is_count or not (is_used and value.is_Integer)):
            return True
        if is_count != is_used and not (is_used and value.is_integer):
            return is_count
        raise _Misread(
            name.start,
            f"ambiguous: write diff(f, (x, {name.text})) for an order, "
            f"or diff(diff(f, x), {name.text}) for a second variable",
        )

    def _uses(self, formula: Node, name: str) -> bool:
        """Whether the name stands in the formula, or in the notation that it uses."""
        seen = self._names(formula)
        return name in seen or (name == "theta" and any(each.endswith("_series") for each in seen))

    def _names(self, formula: Node) -> set[str]:
        seen, waiting = set[str](), [formula]
        while waiting:
            new = {part.text for part in waiting.pop().walk() if part.kind in ("name", "call")} - seen
            seen |= new
            waiting += [parse(self._notation[each][1]) for each in new if each in self._notation]
        return seen

    def _names_behind(self, formula: Node, scope: Scope) -> set[str]:
        """The names in a formula, and in the arguments that its parameters stand for."""
        names = self._names(formula)
        return names.union(*(held for key, held in scope.get(_ARGUMENTS, {}).items() if key in names))

    def _refuse_capture(self, name: str, body: Node, variable: Node, scope: Scope) -> None:
        """With D(g) = diff(g, x), the argument of D(x^2) is a number by the time that x varies.

        The x of F(s) = integral(exp(-s*x), x, 0, oo) is plainly its own, so F(x) is read.
        """
        for key, held in scope.get(_ARGUMENTS, {}).items():
            is_shared = variable.text in held and key != variable.text and self._uses(body, key)
            if is_shared and (name == "diff" or not self._uses(body, variable.text)):
                raise _Misread(
                    variable.start,
                    f"ambiguous: notation takes values, not formulas, but the argument for {key} holds "
                    f"{variable.text}; write the {name} out, or give its variable another name",
                )

    def _bound(self, name: str, body: Node, variables: list[Sequence[Node]], scope: Scope) -> Expr:
        if not variables:
            return self._all([body], scope)[0]
        *inner, (variable, *rest) = variables
        if self._literal:
            self._refuse_capture(name, body, variable, scope)
        others = self._all([variable, *rest] if name == "diff" else rest, scope)

        if name == "diff" and self._literal:
            self.needs += [(_ORDER, order) for order in others[1:] if order.free_symbols]

        def at(value: Expr) -> Expr:
            return self._bound(name, body, inner, {**scope, variable.text: value})

        self._depth += 1
        try:
            return BINDERS[name][0](Body(at, self._depth, self._build), *others)
        finally:
            self._depth -= 1


@lru_cache(maxsize=4096)
def _number(digits: str) -> Expr:
    return Rational(exact_number(digits, "a number"))


def names_in(text: str) -> set[str]:
    """The names in a formula. One that is called keeps its opening bracket."""
    return set(re.findall(r"[A-Za-z]\w*\(?", text))


def split_definition(text: str) -> tuple[str, str]:
    """The head and the body of `S(f, a) = ...` or `ratio = ...`. A bare formula has an empty head."""
    if is_latex(text):
        return split_latex(text)
    if parse(text, True).kind != "relation":
        return "", text.strip()
    statement = Statement.split(text)
    head = parse(statement.left)
    names = [head.text, *(part.text for part in head.parts if part.kind == "name")]
    if statement.relation != "==" or head.kind not in ("name", "call") or len(names) <= len(head.parts):
        raise DomainError(f"{text[:60]!r} is a statement and no formula; symwave check judges one")
    return head.text + (f"({', '.join(names[1:])})" if head.parts else ""), statement.right
