"""Parts of a formula in plain notation, put together with no more brackets than they need."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from ..._errors import DomainError
from ..syntax import MAX_LENGTH

SUM, PRODUCT, POWER, ATOM = range(4)


@dataclass(frozen=True)
class Piece:
    text: str
    level: int = ATOM
    free: frozenset[str] = frozenset()
    # How it was written: name, number, group, braces, fraction, root, call, exp, operator and so on.
    form: str = ""
    # The variables of sums and the like whose reach no bracket marks.
    bound: frozenset[str] = frozenset()
    # For an integral: its variable, and those of the integrals inside it.
    over: frozenset[str] = frozenset()

    def __post_init__(self) -> None:
        if len(self.text) > MAX_LENGTH:
            raise DomainError(f"a formula may have at most {MAX_LENGTH} characters in plain notation")

    def __str__(self) -> str:
        return self.text

    def within(self, level: int, is_first: bool = False) -> str:
        is_signed = self.text[0] == "-" and not is_first
        return f"({self.text})" if self.level < level or is_signed else self.text

    def written_as(self, form: str) -> "Piece":
        return replace(self, form=form)

    @property
    def is_single(self) -> bool:
        """Whether it is one name or number, which needs no brackets unless it is an argument."""
        return self.level == ATOM and "(" not in self.text


ONE = Piece("1", form="number")


def variable(name: str) -> Piece:
    return Piece(name, ATOM, frozenset([name]), "name")


def free_in(parts: Iterable[Piece]) -> frozenset[str]:
    return frozenset().union(*(part.free for part in parts))


def call(name: str, *arguments: Piece) -> Piece:
    return Piece(f"{name}({', '.join(map(str, arguments))})", ATOM, free_in(arguments), "call")


def binder(word: str, body: Piece, name: str, *rest: Piece) -> Piece:
    free = body.free - {name} | free_in(rest)
    return replace(call(word, body, variable(name), *rest), free=free, form="operator")


def power(base: Piece, exponent: Piece) -> Piece:
    form = "" if base.form == "group" else base.form
    return Piece(f"{base.within(ATOM)}^{exponent.within(ATOM)}", POWER, base.free | exponent.free, form)


def negated(part: Piece) -> Piece:
    return Piece(f"-{part.within(PRODUCT)}", PRODUCT, part.free, "", part.bound)


def product(factors: Sequence[tuple[str, Piece]]) -> Piece:
    """Each factor comes with the sign before it, which is / or stands for a product."""
    (_, first), *rest = factors
    if not rest:
        return first
    text = first.within(PRODUCT, is_first=True) + "".join(
        f"/{part.within(POWER)}" if sign == "/" else f"*{part.within(PRODUCT)}" for sign, part in rest
    )
    parts = [part for _, part in factors]
    return Piece(text, PRODUCT, free_in(parts), "", frozenset().union(*(part.bound for part in parts)))


def quotient(top: Piece, bottom: Piece) -> Piece:
    return replace(product([("", top), ("/", bottom)]), form="fraction", bound=frozenset())


def total(terms: Sequence[tuple[str, Piece]]) -> Piece:
    (sign, first), *rest = terms
    first = negated(first) if sign == "-" else first
    if not rest:
        return first
    text = first.text + "".join(f" {sign} {part.within(PRODUCT)}" for sign, part in rest)
    return Piece(text, SUM, free_in(part for _, part in terms))
