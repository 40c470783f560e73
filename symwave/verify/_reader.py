"""Formulas as text, read into sympy expressions.

Python's parser only builds the syntax tree. Nothing is executed: each node must be on the allow-list below.
"""

import ast
import operator
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any

import sympy
from sympy import Dummy, Expr, Lambda, Rational

from .. import symbolic
from .._errors import DomainError, unknown_name
from ..catalog._numbers import exact_number
from ..symbolic._functions import Root, parts_of_type
from ..symbolic._held import Held
from ..symbolic._inputs import whole_number
from ._vocabulary import CONSTANTS, FUNCTIONS

MAX_LENGTH = 2000
_LONGEST_WRITTEN_SUM = 200

_OPERATORS = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
}
_RELATIONS = {ast.Lt: sympy.Lt, ast.LtE: sympy.Le, ast.Gt: sympy.Gt, ast.GtE: sympy.Ge}
_SHORTHAND = re.compile(r"(\w+)(?:\(([\w, ]+)\))?")

Scope = Mapping[str, Any]


@dataclass(frozen=True)
class Statement:
    """Two sides as text, and one of ==, ~, <, <=, > and >= between them."""

    left: str
    relation: str
    right: str

    @classmethod
    def split(cls, text: str) -> "Statement":
        outside = [
            match
            for match in re.finditer("==|<=|>=|[<>~]", text)
            if text.count("(", 0, match.start()) == text.count(")", 0, match.start())
        ]
        if len(outside) != 1:
            raise DomainError(f"a statement needs exactly one of ==, ~, <, <=, > and >=: {text[:60]!r}")
        (match,) = outside
        return cls(text[: match.start()].strip(), match.group(), text[match.end() :].strip())


class Reader:
    """Reads formulas in a paper's notation, such as {"M(r, N)": "highest_moment(r, N)"}.

    A name that is neither notation nor vocabulary is a variable, made by `variable`.
    """

    def __init__(self, notation: Mapping[str, str], variable: Callable[[str], Expr]) -> None:
        self._variable = variable
        self._depth = 0
        self._notation: dict[str, tuple[list[str], str]] = {}
        for head, body in notation.items():
            match = _SHORTHAND.fullmatch(head)
            if match is None:
                raise DomainError(f"notation must look like M or M(r, N), not {head[:40]!r}")
            self._notation[match[1]] = (re.findall(r"\w+", match[2] or ""), body)

    def read(self, text: str, scope: Scope) -> Expr:
        """The expression, with the names in `scope` replaced by their values."""
        try:
            result = self._node(parse(text), scope)
        except (TypeError, IndexError, RecursionError) as error:
            raise DomainError(f"cannot read {text[:60]!r}: {error}") from None
        if not isinstance(result, Expr):
            raise DomainError(f"{text[:60]!r} is not a formula")
        return result

    def _node(self, node: ast.expr, scope: Scope) -> Any:
        match node:
            case ast.Constant(value=bool() as truth):
                return truth
            case ast.Constant(value=str() as digits, kind="number"):
                return Rational(exact_number(digits, "a number"))
            case ast.Name(id=name):
                return self._name(name, scope)
            case ast.UnaryOp(op=ast.USub() | ast.UAdd() as sign, operand=operand):
                return (-1 if isinstance(sign, ast.USub) else 1) * self._node(operand, scope)
            case ast.BinOp(left=left, op=op, right=right) if type(op) in _OPERATORS:
                return _OPERATORS[type(op)](self._node(left, scope), self._node(right, scope))
            case ast.Compare(left=left, ops=[op], comparators=[right]) if type(op) in _RELATIONS:
                return _RELATIONS[type(op)](self._node(left, scope), self._node(right, scope))
            case ast.List(elts=items):
                return [self._node(item, scope) for item in items]
            case ast.Call(func=ast.Name(id=name)):
                return self._call(name, node, scope)
        raise DomainError(f"a formula may not contain {ast.unparse(node)[:40]!r}")

    def _name(self, name: str, scope: Scope) -> Expr:
        if name in scope:
            return scope[name]
        if name in self._notation and not self._notation[name][0]:
            return self._node(parse(self._notation[name][1]), scope)
        return CONSTANTS[name] if name in CONSTANTS else self._variable(name)

    def _call(self, name: str, call: ast.Call, scope: Scope) -> Any:
        if name in _BINDERS:
            match call.args:
                case [body, ast.Name(id=variable), *rest] if not call.keywords:
                    others = [self._node(part, scope) for part in rest]
                    if name == "diff":
                        others.insert(0, self._name(variable, scope))
                    self._depth += 1
                    try:
                        inside = _Body(
                            lambda value: self._node(body, {**scope, variable: value}), self._depth
                        )
                        return _BINDERS[name](inside, *others)
                    finally:
                        self._depth -= 1
            raise DomainError(f"{name} takes a formula and then the name of its variable")
        arguments = [self._node(part, scope) for part in call.args]
        if name in self._notation:
            parameters, text = self._notation[name]
            if len(parameters) != len(arguments) or call.keywords:
                raise DomainError(f"{name} takes {len(parameters)} arguments")
            return self._node(parse(text), {**scope, **dict(zip(parameters, arguments, strict=True))})
        if name == "piecewise":
            return sympy.Piecewise(*zip(arguments[::2], [*arguments[1::2], True], strict=False))
        if name not in FUNCTIONS:
            raise unknown_name("function", name, [*FUNCTIONS, *_BINDERS, *self._notation, "piecewise"])
        result = FUNCTIONS[name](
            *arguments, **{str(k.arg): self._node(k.value, scope) for k in call.keywords}
        )
        if isinstance(result, Expr) and symbolic.theta in parts_of_type(result, sympy.Symbol):
            return result.xreplace({symbolic.theta: self._name("theta", scope)})
        return result


def names_in(text: str) -> set[str]:
    """The names in a formula. One that is called keeps its opening bracket."""
    return set(re.findall(r"[A-Za-z]\w*\(?", text))


@cache
def parse(text: str) -> ast.expr:
    """The syntax tree. Numbers keep their digits, as text, so that 0.1 stays exact."""
    if len(text) > MAX_LENGTH:
        raise DomainError(f"a formula may have at most {MAX_LENGTH} characters")
    source = " ".join(text.replace("^", "**").split())
    try:
        tree = ast.parse(source, mode="eval").body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        raise DomainError(f"cannot read {text[:60]!r} as a formula") from None
    for node in ast.walk(tree):
        if isinstance(node, ast.Constant) and type(node.value) in (int, float):
            node.value, node.kind = source.encode()[node.col_offset : node.end_col_offset].decode(), "number"
    return tree


@dataclass(frozen=True)
class _Body:
    """The formula inside an integral or the like, as a function of its variable."""

    at: Callable[[Expr], Expr]
    depth: int

    def variable(self, kind: str) -> Dummy:
        return _bound_variable(self.depth, kind)


@cache
def _bound_variable(depth: int, kind: str) -> Dummy:
    """One for each depth: none can capture another, and equal text gives equal expressions."""
    return Dummy(f"v{depth}", **{kind: True})


def _integral(body: _Body, low: Expr, high: Expr) -> Expr:
    variable = body.variable("positive" if low.is_nonnegative and high.is_extended_nonnegative else "real")
    return sympy.Integral(body.at(variable), (variable, low, high))


def _root(body: _Body, low: Expr, high: Expr) -> Expr:
    variable = body.variable("real")
    return Root(Lambda(variable, body.at(variable)), low, high)


def _series(written: Callable[..., Expr], unevaluated: Callable[..., Expr]) -> Callable[..., Expr]:
    def build(body: _Body, first: Expr, last: Expr) -> Expr:
        if first.is_Integer and last.is_Integer and last - first < _LONGEST_WRITTEN_SUM:
            return written(*(body.at(sympy.Integer(index)) for index in range(first, last + 1)))
        index = body.variable("integer")
        return unevaluated(body.at(index), (index, first, last))

    return build


def _derivative(body: _Body, point: Expr, order: Expr | int = 1) -> Expr:
    variable = body.variable("positive" if point.is_positive else "real")
    return _differentiated(body.at(variable), variable, whole_number(order, "order", 0, 20)).xreplace(
        {variable: point}
    )


@lru_cache(maxsize=256)
def _differentiated(formula: Expr, variable: Dummy, order: int) -> Expr:
    if order:
        return _differentiated(formula, variable, order - 1).diff(variable)
    return formula.replace(lambda part: isinstance(part, Held) and part.has(variable), Held.doit)


# Each takes a formula, the name of a variable in it, and more.
_BINDERS: dict[str, Callable[..., Expr]] = {
    "integral": _integral,
    "sum": _series(sympy.Add, sympy.Sum),
    "product": _series(sympy.Mul, sympy.Product),
    "root": _root,
    "diff": _derivative,
    "at": lambda body, value: body.at(value),
}
