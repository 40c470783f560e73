"""What a chain is made of, and the step that every quantity has: its definition."""

from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

import sympy
from sympy import Expr, Symbol

from ... import catalog, symbolic

x, eps = Symbol("x", real=True), Symbol("epsilon", positive=True)


class Step(NamedTuple):
    title: str
    left: Expr
    right: Expr


class Choices(NamedTuple):
    """The derivation that is asked for, and its settings."""

    name: str
    order: int
    r: Expr
    rank: int


# A title, a left side and a right side. An empty title continues the step before.
Steps = Iterator[tuple[str, Expr, Expr]]
# The parts of each derivation, in order.
Chains = Mapping[str, tuple[Callable[[Choices], Steps], ...]]


def defined(choices: Choices) -> Steps:
    yield formula(choices.name, rank=choices.rank)


def formula(name: str, **values: Expr | int) -> Step:
    """A catalog quantity in general symbols: its closed form, or else its definition."""
    quantity = catalog.lookup(name)
    general = {"x": x, "eps": eps, "rank": 1, "rank1": 1, "rank2": 2} | values
    arguments = [general.get(a.name, Symbol(a.name, positive=True)) for a in quantity.arguments]
    node = symbolic.held(name, *arguments)
    definition = node.definition()
    if name not in ("crest_pdf", "crest_cdf", "crest_sf"):
        for height in {x, *(dummy for dummy in definition.atoms(sympy.Dummy) if dummy.is_real)}:
            laws = {law: symbolic.held(law, height, eps) for law in ("crest_pdf", "crest_cdf", "crest_sf")}
            short = {law.doit(): law for law in laws.values()}
            definition = definition.xreplace(short | {1 - laws["crest_sf"].doit(): laws["crest_cdf"]})
    return Step(quantity.summary, node, definition)
