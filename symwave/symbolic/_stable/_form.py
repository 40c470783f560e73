"""How a stable form is declared, and the primitives that it may call."""

import inspect
from collections.abc import Callable
from functools import cache, partial
from typing import Any, NamedTuple

import sympy
from sympy import Expr, Piecewise, Symbol

from ..._expr.quantities import Form

FORMS: dict[str, Any] = {}
SWEPT: dict[str, Any] = {}

# Primitives that each arithmetic supplies:
gauss = sympy.Function("gauss")  # exp(-x^2 / 2)
exprel = sympy.Function("exprel")  # (exp(x) - 1) / x
scaled = sympy.Function("scaled")  # a b, and 0 when a is 0 even if b is infinite
distinct = sympy.Function("distinct")  # n (n - 1) ... (n - count + 1) / n^count
mills = sympy.Function("mills")  # H_k(u), the integral of t^k / k! exp(-u t - t^2 / 2) over t > 0
mills_gap = sympy.Function("mills_gap")  # (H_0(u) - (1 - d) H_0((1 - d) u)) / d
mills_mean = sympy.Function("mills_mean")  # the mean of gauss((1 - d) v) H_1(v) over 0 < v < u, for u <= 1
binomial_tail = sympy.Function("binomial_tail")  # the hypergeometric series 2F1(n + 1, 1; rank + 1; q)
hypot = sympy.Function("hypot")  # sqrt(a^2 + b^2)
elliptic_loss = sympy.Function("elliptic_loss")  # 1 - E(1 - d) + d K(1 - d), for d from 0 to 1/2


class _Body(NamedTuple):
    """A form's body, built at its first use, so that a form adds nothing to the start-up time."""

    build: Callable[[], Expr]

    def __get__(self, *_: Any) -> Expr:
        return self.build()


def form(define: Callable[..., Expr]) -> Any:
    parameters = tuple(Symbol(name) for name in inspect.signature(define).parameters)
    topic = define.__module__.rpartition(".")[2]
    return named_form(define.__name__, topic, define.__doc__, parameters, partial(define, *parameters))


def named_form(
    name: str, topic: str, doc: str | None, parameters: tuple[Symbol, ...], build: Callable[[], Expr]
) -> Any:
    facts = {"parameters": parameters, "body": _Body(cache(build)), "topic": topic, "__doc__": doc}
    FORMS[name] = type(name, (Form,), facts)
    return FORMS[name]


def swept_form(name: str) -> Callable[[Callable[..., Expr]], Any]:
    """Register a form that is closed in a quantity's first argument, but holds a costly constant."""
    # It leaves `FORMS`, as numpy code cannot be printed from it.
    return lambda define: SWEPT.setdefault(name, FORMS.pop(form(define).__name__))


def cases(*branches: tuple[Any, Any]) -> Expr:
    return Piecewise(*branches, evaluate=False)
