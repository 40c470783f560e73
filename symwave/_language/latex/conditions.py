"""Relations and conditions: in cases, after a formula, or alone."""

import re
from dataclasses import dataclass
from itertools import pairwise

from ..syntax import RELATIONS
from .calculus import approach
from .grammar import Grammar
from .lexer import KINDS, LEADING_WORDS, WIDE
from .names import bound_name
from .pieces import Piece, call, free_in, total

_SETS = {
    "R": ("real",),
    "Z": ("integer",),
    **dict.fromkeys(("R+", "R>0"), ("> 0",)),
    "R>=0": (">= 0",),
    **dict.fromkeys(("N", "Z+", "Z>0", "N+", "N*", "N>0"), ("integer", ">= 1")),
    **dict.fromkeys(("N0", "Z>=0"), ("integer", ">= 0")),
}
_TESTS = {"even": "mod({}, 2) == 0", "odd": "mod({}, 2) == 1", "integer": "mod({}, 1) == 0"}


@dataclass(frozen=True)
class Reading:
    """A text in plain notation, with the conditions and the limit that followed it."""

    formula: str
    conditions: tuple[str, ...] = ()
    limit: str = ""


class Parser(Grammar):
    def reading(self) -> Reading:
        formula, conditions, limit = self._relation(is_statement=True).text, list[str](), ""
        while self.next.kind != "end":
            token = self.next
            is_apart = self._separator() or token.gap == WIDE or self.at_condition()
            is_introduced = self._leading_words() or (bool(conditions) and token.text == "and")
            if not (is_apart or is_introduced):
                raise self.unexpected()
            if token.text == "," and not self.next.gap and not is_introduced:
                self._refuse_loose_end(self.place - 2)
            token, in_brackets = self.next, self.at_condition()
            if self._at_approach(self.place + in_brackets):
                self.place += in_brackets
                limit = self.limit()
                if in_brackets:
                    self.expect(")")
                continue
            found = self._condition()
            if not (is_introduced or in_brackets or all(map(_is_range, found))):
                raise self.ambiguous(r"a condition, written after \text{where}", "a second formula", token)
            if any(" == " in each and re.search(" [<>]=? ", each) for each in found):
                raise self.ambiguous(
                    "one condition", "a row of cases, which needs the cases environment", token
                )
            conditions += found
        self.seen |= {name for text in conditions for name in re.findall(r"\w+", text)}
        return Reading(formula, tuple(conditions), limit)

    def conditions(self) -> str:
        self._leading_words()
        found = self._list()
        self.seen.add("i")
        return ", ".join(found)

    def limit(self) -> str:
        name, point, side = approach(self)
        return f"{name} -> {point}{side}"

    def head(self) -> str:
        """What notation defines: a name, perhaps with its parameters."""
        name, parameters = bound_name(self), list[str]()
        while self.accept(",") or self.accept(";") if parameters else self.accept("("):
            parameters.append(bound_name(self))
        if parameters:
            self.expect(")")
        return f"{name}({', '.join(parameters)})" if parameters else name

    def cases(self, closing: str) -> Piece:
        parts, is_complete = list[Piece](), False
        with self.enclosed():
            while not (parts and self.accept(closing)):
                if is_complete:
                    raise self.error("no case can follow the one for otherwise")
                parts.append(self.terms())
                self.accept(",")
                self.expect("&")
                self._leading_words()
                is_complete = any(self.accept(word) for word in ("otherwise", "else", "elsewhere"))
                if not is_complete:
                    start = self.place
                    tests = " and ".join(map(_as_test, self._list()))
                    has_comma = any(token.text == "," for token in self.tokens[start : self.place - 1])
                    if has_comma and re.fullmatch(r"(\w+) <=? [^<>]+ and \1 >=? [^<>]+", tests):
                        raise self.ambiguous(tests, tests.replace(" and ", " or "), self.tokens[start])
                    letters = (
                        token.text for token in self.tokens[start : self.place] if token.kind == "letter"
                    )
                    parts.append(Piece(tests, free=frozenset(letters)))
                while self.next.text in (",", ".", ";"):
                    self.take()
                if self.next.text != closing:
                    self.expect(r"\\")
        return call("piecewise", *parts)

    def _separator(self) -> bool:
        start = self.place
        while self.next.text in (",", ";", ".", "and") or self.next.kind == "tab":
            self.take()
        return self.place > start

    def _leading_words(self) -> bool:
        start = self.place
        while self.next.text in LEADING_WORDS or (self.next.text == ":" and self.place > start):
            self.take()
        return self.place > start

    def _at_approach(self, place: int) -> bool:
        """Whether the next sign that is no part of a name is an arrow."""
        signs = (token.text for token in self.tokens[place : place + 12] if token.kind == "sign")
        return next((sign for sign in signs if sign not in "_{}"), "") in (r"\to", r"\uparrow", r"\downarrow")

    def _refuse_loose_end(self, place: int) -> None:
        """The x of `y = a^2 x > 0` may start a condition that lacks its comma."""
        before, last = self.tokens[place - 1], self.tokens[place]
        is_after_factor = before.kind in ("letter", "number") or before.text in (")", "]", "}", r"\}")
        is_apart = last.gap or (last.start > before.end and before.kind == "sign")
        if place and last.kind in ("letter", "number") and is_after_factor and is_apart:
            raise self.ambiguous(
                r"a factor, written with \cdot", r"the start of a condition, after \quad", last
            )

    def _starts_a_line(self) -> bool:
        """Whether the line that holds the next relation starts with a name, just after a complete term."""
        start = self.text.rfind("\n", 0, self.next.start) + 1
        place = next(place for place, token in enumerate(self.tokens) if token.start >= start)
        before, first = self.tokens[place - 1], self.tokens[place]
        is_complete = before.kind in ("letter", "number") or before.text in (")", "]", "}")
        is_first = all(token.text not in RELATIONS for token in self.tokens[place : self.place])
        is_name = first.kind == "letter" and first.text != "d"
        return bool(place) and is_complete and is_first and is_name

    def _relation(self, is_statement: bool = False) -> Piece:
        parts, text = [self.terms()], ""
        while self.next.text in RELATIONS:
            if " == " in text and self.next.text not in ("==", "~"):
                self._refuse_loose_end(self.place - 1)
            if text and self._starts_a_line():
                raise self.ambiguous("more of one formula", "a second one, which must be given alone")
            self.after_bar = (0, False)
            text += f" {self.take().text} "
            parts.append(self.terms())
            text += parts[-1].text
        if self.is_complex and free_in(parts) and text.count(" == ") == len(parts) - 1 > 0 and is_statement:
            # The judge skips a point at which neither side is real, so it is given their distance.
            gaps = (call("re", call("abs", total([("+", a), ("-", b)]))) for a, b in pairwise(parts))
            return Piece(f"{' + '.join(map(str, gaps))} == 0", free=free_in(parts))
        return Piece(parts[0].text + text, free=free_in(parts)) if text else parts[0]

    def _list(self) -> list[str]:
        found = self._condition()
        while self.next.kind != "end" and (self._separator() or self.next.gap == WIDE):
            if self.next.text in (r"\\", ")", "") or self.next.text.startswith(r"\end"):
                break
            found += self._condition()
        return found

    def _condition(self) -> list[str]:
        """One condition in plain notation, or several where it is about a, b or needs more than one."""
        before = self.last
        with self.deeper():
            if self.at_condition() and self.accept("("):
                self._leading_words()
                found = self._list()
                self.expect(")")
            else:
                found = self._single()
            if not self.accept("or"):
                return found
            either = [" and ".join(map(_as_test, each)) for each in (found, self._condition())]
            if "and" in (before.text, self.next.text):
                raise self.error("ambiguous: add brackets where conditions are joined by both and and or")
            return [f"({' or '.join(either)})"]

    def _single(self) -> list[str]:
        token, subjects = self.next, [self._relation()]
        while subjects[-1].form == "name" and self.accept(","):
            subjects.append(self._relation())
        *others, last = subjects
        if self.accept(r"\in") or self.accept("in") or self.accept("i", "n"):
            patterns = self._set()
        elif self.accept(r"\notin") or self.accept(r"\not", r"\in"):
            if self._set() != ["@ integer"]:
                raise self.error(r"of the sets that are left out, only \mathbb{Z} is read", token)
            patterns = ["@ != floor(@)"]
        elif self.accept("is") or self.next.text in KINDS:
            patterns = []
            while self.next.text in KINDS or not patterns:
                if self.next.text not in KINDS:
                    raise self.unexpected()
                patterns.append(f"@ {self.take().text}")
        elif (listed := re.fullmatch(r"(\w+) == (-?[0-9]+)", last.text)) and self._at_more_values():
            last, patterns = Piece(listed[1]), self._values([listed[2]])
        elif not (match := re.search(" ([<>]=?|[=!]=|~) ", last.text)):
            raise self.error("a condition is needed here; give one formula at a time", token)
        elif self._at_shared_range(last):
            raise self.ambiguous("one range for both names, written for each", "two separate bounds")
        elif others and last.text.count(match[1][0]) > 1:
            raise self.ambiguous("a condition on each name", "one on the last alone", token)
        else:
            last, patterns = Piece(last.text[: match.start()]), ["@" + last.text[match.start() :]]
        return [pattern.replace("@", name.text) for name in (*others, last) for pattern in patterns]

    def _at_shared_range(self, bound: Piece) -> bool:
        """As in 0 < x, y < 1."""
        match = re.fullmatch(r"[^<>]*[0-9o] ([<>])=? [^\W0-9]\w*", bound.text)
        if not match or self.next.text != "," or self.ahead(1).gap or self.ahead(1).kind != "letter":
            return False
        signs = (token.text for token in self.tokens[self.place + 1 :] if token.text in RELATIONS)
        return next(signs, " ")[0] == match[1]

    def _at_more_values(self) -> bool:
        is_value = self.ahead(1).kind == "number" and self.ahead(2).text not in RELATIONS
        return self.next.text == "," and (is_value or self.ahead(1).text == r"\ldots")

    def _values(self, values: list[str]) -> list[str]:
        """The rest of a list such as 1, 2, 3 or 0, 1, ..., n."""
        while self.accept(","):
            if self.next.text == r"\ldots":
                is_whole = all(re.fullmatch("-?[0-9]{1,9}", value) for value in values)
                if not is_whole or [int(v) - int(values[0]) for v in values] != list(range(len(values))):
                    raise self.error("dots are read only after whole numbers that count up by one")
                self.take()
                has_end = self.next.text == "," and self.ahead(2).text not in RELATIONS and self.accept(",")
                return ["@ integer", f"@ >= {values[0]}", *([f"@ <= {self.terms()}"] if has_end else [])]
            values.append(self.terms().text)
        return [f"@ in {{{', '.join(values)}}}"]

    def _set(self) -> list[str]:
        token = self.take()
        if token.text == r"\mathbb":
            start, self.place = self.place, self.after_group(self.place)
            while self.accept("^") or self.accept("_"):
                self.place = self.after_group(self.place)
            name = re.sub("[{}^_]", "", "".join(each.text for each in self.tokens[start : self.place]))
            if name not in _SETS:
                raise self.error("only sets of real numbers and of integers are read", token)
            return [f"@ {each}" for each in _SETS[name]]
        if token.text not in (r"\{", "(", "["):
            raise self.error("an interval or a set is needed here", token)
        first = self.terms().text
        if token.text == r"\{":
            found = self._values([first])
            self.expect(r"\}")
            return found
        self.expect(",")
        second = self.terms()
        is_closed = self.accept("]")
        if not is_closed:
            self.expect(")")
        return [f"{first} {'<=' if token.text == '[' else '<'} @ {'<=' if is_closed else '<'} {second}"]


def _is_range(condition: str) -> bool:
    """Whether it bounds a variable, as a second formula would not."""
    sides = re.split(" (?:[<>]=?|!=) ", condition)
    is_bare = any(re.fullmatch(r"(?!oo)[^\W0-9]\w*|(abs|re)\(\w+\)", side) for side in sides)
    return " == " not in condition and " ~ " not in condition and (is_bare or len(sides) == 1)


def _as_test(condition: str) -> str:
    name, _, kind = condition.rpartition(" ")
    return _TESTS[kind].format(name) if kind in _TESTS else condition
