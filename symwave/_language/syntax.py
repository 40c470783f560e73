"""The syntax tree of a formula. The grammar has no attributes, subscripts, strings or code to begin with."""

import re
import unicodedata
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from .._errors import DomainError

MAX_LENGTH = 20_000
MAX_DEPTH = 50
RELATIONS = ("==", "!=", "<", "<=", ">", ">=", "~")
LIMITS = ("limit", "Limit", "lim")
# Euler's constant or a variable: the reader decides which.
SMALL_GAMMA = "\N{GREEK SMALL LETTER GAMMA}"

_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻", "0123456789+-")
_TOKEN = re.compile(
    r"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+\u2212]?[0-9]+)?)"
    r"|(?P<name>[A-Za-z][A-Za-z0-9_\u2080-\u2089]*|[\u0391-\u03f5\u00b5](?:_\w+|[0-9\u2080-\u2089]*))"
    r"|(?P<raised>[⁺⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+)"
    r"|(?P<sign>\*\*|[=<>]=|~=|!=(?!=)|!!|\S)"
)
_SPELLINGS = {
    **dict.fromkeys("\u2212\u2013\u2010\u2011", "-"),
    **dict.fromkeys("\u00d7\u00b7\u22c5\u2219\u2217", "*"),
    **dict.fromkeys("\u00f7\u2215\u2044", "/"),
    **dict.fromkeys(("≈", "≃", "\u223c", "~="), "~"),
    **{"≤": "<=", "⩽": "<=", "≥": ">=", "⩾": ">=", "≠": "!=", "=": "=="},
}
_GREEK = {"epsilon": "eps", "lamda": "lambda", "gamma": SMALL_GAMMA}
_LISTED_CASES = re.compile(r"(?:\bin|∈)\s*\{([^{}]*)\}")
_HINTS = {
    ".": "a formula has no attributes",
    "[": "a formula has no subscripts",
    ":": "a formula has no lambdas",
    "'": "a formula has no strings; write a derivative as diff(f, x)",
    '"': "a formula has no strings",
    "_": "a name starts with a letter",
}


class Token(NamedTuple):
    kind: str
    text: str
    start: int
    end: int


@dataclass(frozen=True)
class Node:
    """A part of a formula and its place in the text.

    `kind` is number, name, group, tuple, list, call, keyword, signed or power; or terms, factors, relation
    or logic, which have one of `signs` between each two parts.
    """

    kind: str
    start: int
    end: int
    text: str = ""
    parts: tuple["Node", ...] = ()
    signs: tuple[Token, ...] = ()

    def walk(self) -> Iterator["Node"]:
        yield self
        for part in self.parts:
            yield from part.walk()


def error_at(text: str, place: int, problem: str) -> DomainError:
    """The problem, then the text around it with a caret under the place."""
    start = max(0, place - 50)
    shown = "".join(letter if letter.isprintable() else " " for letter in text[start : place + 40])
    return DomainError(f"{problem} (column {place + 1})\n  {shown}\n  {' ' * (place - start)}^")


def tokens(text: str) -> list[Token]:
    if len(text) > MAX_LENGTH:
        raise DomainError(f"a formula may have at most {MAX_LENGTH} characters")
    return [Token(*_spelled(str(m.lastgroup), m.group()), *m.span()) for m in _TOKEN.finditer(text)]


def _spelled(kind: str, text: str) -> tuple[str, str]:
    if kind == "sign" or text.isascii():
        if text == "∞":
            return "name", "oo"
        return ("sign" if text in ("and", "or") else kind), _SPELLINGS.get(text, text)
    if kind != "name":
        return kind, text.translate(_SUPERSCRIPTS).replace("\u2212", "-")
    first, rest = (unicodedata.normalize("NFKC", part) for part in (text[0], text[1:]))
    if not first.isascii():
        words = unicodedata.name(first, "").lower().split()
        if len(words) != 4 or words[2] != "letter":
            return "sign", text
        first = _GREEK.get(words[3], words[3]) if words[1] == "small" else words[3].title()
    return kind, (first.replace(SMALL_GAMMA, "gamma") if rest else first) + rest


def _with_sides(found: list[Token]) -> list[Token]:
    """The side of a limit as a word: `0+`, `0^+`, `0, +` and `0, '+'` all become `0, right`."""
    result, calls = list[Token](), list[str]()
    for token in found:
        if token.text == "(":
            calls.append(result[-1].text if result else "")
        elif token.text == ")" and calls and calls.pop() in LIMITS:
            end = len(result) - (result[-1].text in ("'", '"'))
            if (sign := result[end - 1]).text in ("+", "-"):
                del result[end - 1 :]
                while result[-1].text in ("'", '"', "^", ","):
                    result.pop()
                word = "right" if sign.text == "+" else "left"
                result += [sign._replace(text=","), sign._replace(kind="name", text=word)]
        result.append(token)
    return result


def is_latex(text: str) -> bool:
    """Plain notation has no backslash or dollar sign, and braces only as in `r in {1, 2}`."""
    return "\\" in text or "$" in text or ("{" in text and "{" in _LISTED_CASES.sub("", text))


@lru_cache(maxsize=4096)
def parse(text: str, strict: bool = False) -> Node:
    """The tree. Numbers keep their digits, so that 0.1 stays exact. `strict` refuses a^b^c.

    For LaTeX, the places in the tree are those in `latex.in_plain(text)`.
    """
    if is_latex(text):
        from .latex import in_plain

        text = in_plain(text)
    parser = _Parser(text, strict)
    tree = parser.formula()
    parser.expect("")
    return tree


class _Parser:
    def __init__(self, text: str, strict: bool) -> None:
        self._text, self._strict, self._depth = text, strict, 0
        self._tokens = [Token("end", "", len(text), len(text)), *reversed(_with_sides(tokens(text)))]

    @property
    def _next(self) -> Token:
        return self._tokens[-1]

    def expect(self, closing: str) -> Token:
        found = self._next
        if found.text == closing:
            return self._tokens.pop()
        if found.kind in ("name", "number") or found.text in ("(", "√"):
            if self._text[: found.start].rstrip().endswith("lambda"):
                raise self._error(f"a * is missing here, and {_HINTS[':']}")
            raise self._error("ambiguous: write * for a product, and brackets around a divisor or argument")
        raise self._error(f"a {closing} is missing" if found.kind == "end" else self._unexpected())

    def _unexpected(self) -> str:
        text = self._next.text
        return f"unexpected {text[:20]!r}" + (f": {_HINTS[text]}" if text in _HINTS else "")

    def _error(self, problem: str) -> DomainError:
        return error_at(self._text, self._next.start, problem)

    def formula(self) -> Node:
        return self._chain("logic", ("or",), lambda: self._chain("logic", ("and",), self._relation))

    def _relation(self) -> Node:
        return self._chain("relation", RELATIONS, self._terms)

    def _terms(self) -> Node:
        return self._chain("terms", ("+", "-"), lambda: self._chain("factors", ("*", "/"), self._signed))

    def _chain(self, kind: str, between: tuple[str, ...], part: Callable[[], Node]) -> Node:
        parts, signs = [part()], []
        while self._next.text in between:
            signs.append(self._tokens.pop())
            parts.append(part())
        return (
            Node(kind, parts[0].start, parts[-1].end, "", tuple(parts), tuple(signs)) if signs else parts[0]
        )

    def _signed(self, is_exponent: bool = False) -> Node:
        self._depth += 1
        if self._depth > MAX_DEPTH:
            raise self._error(f"a formula may nest at most {MAX_DEPTH} deep")
        if self._next.text in ("+", "-"):
            sign = self._tokens.pop()
            operand = self._signed(is_exponent)
            node = Node("signed", sign.start, operand.end, sign.text, (operand,))
        elif self._next.text == "√":
            start, operand = self._tokens.pop().start, self._atom()
            node = Node("call", start, operand.end, "sqrt", (operand,))
        else:
            node = self._power(is_exponent)
        self._depth -= 1
        return node

    def _power(self, is_exponent: bool) -> Node:
        base = self._atom()
        if self._next.text in ("!", "!!"):
            sign = self._tokens.pop()
            base = Node(
                "call", base.start, sign.end, "factorial" if sign.text == "!" else "factorial2", (base,)
            )
        if self._next.kind == "raised":
            raised = self._tokens.pop()
            exponent = Node("number", raised.start, raised.end, raised.text)
        elif self._next.text in ("^", "**"):
            # Python reads a**b**c from the right, but calculators and spreadsheets differ on a^b^c.
            if is_exponent and self._strict and self._next.text == "^":
                raise self._error("a tower of powers is ambiguous: write (a^b)^c or a^(b^c)")
            self._tokens.pop()
            exponent = self._signed(is_exponent=True)
        else:
            return base
        return Node("power", base.start, exponent.end, "", (base, exponent))

    def _atom(self) -> Node:
        first = self._next
        if first.kind not in ("name", "number") and first.text not in ("(", "[", "|"):
            raise self._error("the formula ends too soon" if first.kind == "end" else self._unexpected())
        self._tokens.pop()
        if first.text == "|":
            inside = self._terms()
            return Node("call", first.start, self.expect("|").end, "abs", (inside,))
        if first.kind == "name" and self._next.text == "(":
            self._tokens.pop()
            return self._items("call", first, ")")
        if first.kind != "sign":
            return Node(first.kind, first.start, first.end, first.text)
        return self._items("list", first, "]") if first.text == "[" else self._items("tuple", first, ")")

    def _items(self, kind: str, first: Token, closing: str) -> Node:
        items = []
        while self._next.text != closing:
            items.append(self._argument() if kind == "call" else self.formula())
            if self._next.text != ",":
                break
            self._tokens.pop()
        kind = "group" if kind == "tuple" and len(items) == 1 else kind
        return Node(kind, first.start, self.expect(closing).end, first.text, tuple(items))

    def _argument(self) -> Node:
        name = self._next
        if name.kind != "name" or self._text[self._tokens[-2].start : self._tokens[-2].end] != "=":
            return self.formula()
        del self._tokens[-2:]
        value = self.formula()
        return Node("keyword", name.start, value.end, name.text.replace(SMALL_GAMMA, "gamma"), (value,))
