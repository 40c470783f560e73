"""The place in the tokens, and what the parts of the LaTeX reader know and ask of one another."""

import re
from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from ..._errors import DomainError
from ..syntax import MAX_DEPTH, RELATIONS, error_at
from .braces import without_idle_braces
from .lexer import KINDS, PROSE, WIDE, Token, lex
from .pieces import Piece
from .spellings import ACCENTS, BRACKETS, HINTS, OPERATORS, function_named

_STARTS = {*BRACKETS, *OPERATORS, "{", r"\left.", r"\frac", r"\binom", r"\sqrt", r"\infty"}
_STARTS |= {*ACCENTS, r"\begin{cases}"}


@dataclass(frozen=True)
class Known:
    """What the notation and the conditions say of names."""

    functions: frozenset[str] = frozenset()
    defined: frozenset[str] = frozenset()
    variables: frozenset[str] = frozenset()


class Cursor(ABC):
    def __init__(self, text: str, known: Known) -> None:
        self.text, self.known, self.place, self.depth = text, known, 0, 0
        self.declared = {*known.variables, *known.defined}
        self.tokens = without_idle_braces(lex(text, self._is_word, self.declared))
        self.texts = {token.text for token in self.tokens}
        # The names that stood as variables, and the indices of the sums around this place.
        self.seen, self.indices = set[str](), list[str]()
        # Refusals that wait for the whole formula: each applies if its name was seen, or if it was not.
        self.doubts: list[tuple[str, bool, Token, str]] = []
        # Since the last bracket: the open integrals and bars, and the differentials met in a numerator.
        self.integrals, self.bars, self.differentials = 0, 0, list[str]()
        # The depth at which a bar last closed, and whether a factor followed, so that it could have opened.
        self.after_bar = (0, False)
        # The variables of the integrals that have been read.
        self.integrated: list[str] = []
        # Whether the imaginary unit has stood outside re and im.
        self.is_complex = False
        # Brackets that were read ahead, by their place in the text.
        self.groups: dict[int, Piece] = {}

    def _is_word(self, letters: str, is_called: bool) -> bool:
        if letters in self.known.functions or letters in self.known.defined:
            return "_" not in letters or len(letters.partition("_")[0]) > 1
        if is_called and (len(letters) > 2 or letters in ("Si", "Ci", "Ei", "Ai", "Bi")):
            return bool(function_named(letters))
        return bool(re.fullmatch("(arc)?(sin|cos|tan|cot)h?|exp|ln|log", letters))

    @abstractmethod
    def terms(self) -> Piece: ...

    @abstractmethod
    def factors(self) -> list[tuple[str, Piece]]: ...

    @abstractmethod
    def factor(self) -> Piece: ...

    @abstractmethod
    def argument(self) -> Piece:
        """What a command such as ^ takes: one token, or braces."""

    @abstractmethod
    def cases(self, closing: str) -> Piece: ...

    @property
    def next(self) -> Token:
        return self.tokens[self.place]

    @property
    def last(self) -> Token:
        return self.tokens[self.place - 1]

    def ahead(self, count: int) -> Token:
        return self.tokens[min(self.place + count, len(self.tokens) - 1)]

    def take(self) -> Token:
        token = self.next
        self.place += token.kind != "end"
        return token

    def accept(self, *texts: str) -> bool:
        """Take these tokens, if they all come next."""
        for count, text in enumerate(texts):
            if self.tokens[self.place + count].text != text:
                return False
        self.place += len(texts)
        return True

    def expect(self, text: str) -> None:
        if not self.accept(text):
            raise self.error(f"a {text} is missing") if self.next.kind == "end" else self.unexpected()

    def error(self, problem: str, token: Token | None = None) -> DomainError:
        return error_at(self.text, (token or self.next).start, problem)

    def ambiguous(self, first: object, second: object, token: Token | None = None) -> DomainError:
        return self.error(f"ambiguous: this may be {str(first)[:70]}, or {str(second)[:70]}", token)

    def unexpected(self) -> DomainError:
        token = self.next
        if token.kind == "end":
            return self.error("the formula ends too soon")
        hint = f": {HINTS[token.text]}" if token.text in HINTS else ""
        return self.error(f"cannot read {self.text[token.start : token.end][:30]} here{hint}")

    def settle_doubts(self) -> None:
        for name, if_seen, token, problem in self.doubts:
            if (name in self.seen or name in self.declared) == if_seen:
                raise self.error(problem, token)

    @contextmanager
    def deeper(self) -> Iterator[None]:
        self.depth += 1
        if self.depth > MAX_DEPTH:
            raise self.error(f"a formula may nest at most {MAX_DEPTH} deep")
        yield
        self.depth -= 1

    @contextmanager
    def enclosed(self) -> Iterator[None]:
        outer = self.integrals, self.bars, self.differentials
        self.integrals, self.bars, self.differentials = 0, 0, []
        yield
        self.integrals, self.bars, self.differentials = outer

    def items(self) -> list[Piece]:
        """What stands between brackets, with commas or semicolons between."""
        has_braces = self.accept("{")
        closing = BRACKETS[self.take().text]
        with self.enclosed():
            found = [self.terms()]
            while self.accept(",") or self.accept(";"):
                found.append(self.terms())
        self.expect(closing)
        if has_braces:
            self.expect("}")
        return found

    def at_bracket(self) -> bool:
        """Whether a bracket opens here, or braces that hold just that, as in sympy's f{\\left(x\\right)}."""
        if self.next.gap == WIDE or (self.next.gap and self.at_condition()):
            return False
        if self.next.text == "{" and self.ahead(1).text == "(":
            return self.tokens[self.after_group(self.place + 1)].text == "}"
        return self.next.text in ("(", "[", r"\{") and not self.ahead(1).text.startswith(r"\begin{array")

    def at_condition(self) -> bool:
        """Whether brackets open here that hold a condition."""
        if self.next.text != "(":
            return False
        end = self.after_group(self.place)
        if self.tokens[end].text in (*RELATIONS, *"+-*/^"):
            return False
        place = self.place + 1
        while place < end and self.tokens[place].text not in (*RELATIONS, *KINDS, r"\in", r"\to"):
            if self.tokens[place].text.startswith(r"\begin"):
                return False
            place = self.after_group(place) if self.tokens[place].text == "{" else place + 1
        return place < end

    def after_group(self, place: int) -> int:
        """The place after the token at `place`, or after the brackets or braces that it opens."""
        depth = 0
        while self.tokens[place].kind != "end":
            text, place = self.tokens[place].text, place + 1
            depth += (text in ("(", "[", "{", r"\{")) - (text in (")", "]", "}", r"\}"))
            if depth <= 0:
                break
        return place

    def at_differential(self) -> bool:
        """Whether the dx of an open integral comes next. A d may also be a depth."""
        d, name = self.next, self.ahead(1)
        if not self.integrals or d.text != "d":
            return False
        if d.kind != "letter":
            return True
        is_name = name.kind == "letter" or name.text in (r"\bar", r"\hat", r"\tilde", r"\underline")
        return is_name and not name.gap and self.ahead(2).text != "^" and name.text != "d"

    def at_function(self) -> bool:
        token = self.next
        return token.kind == "operator" or (token.kind != "letter" and bool(function_named(token.text)))

    def at_factor(self) -> bool:
        """Whether an implied product goes on."""
        token = self.next
        if token.gap == WIDE or self.at_differential() or (token.gap and self.at_condition()):
            return False
        if token.text == "|":
            return not self.bars and self.ahead(1).text not in ("_", "^")
        if token.kind == "sign":
            return token.text in _STARTS or self.at_function()
        return token.kind not in ("end", "tab") and token.text not in PROSE
