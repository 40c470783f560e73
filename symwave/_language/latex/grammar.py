"""Sums, implied products, powers and brackets."""

import re
from dataclasses import replace

from ..._errors import DomainError
from . import calculus, names
from .cursor import Cursor
from .functions import function
from .lexer import WIDE, Token
from .pieces import (
    ATOM,
    ONE,
    POWER,
    PRODUCT,
    SUM,
    Piece,
    call,
    free_in,
    negated,
    power,
    product,
    quotient,
    total,
)
from .spellings import BRACKETS, OPERATORS, function_named

_ENCLOSING = {r"\lvert": "abs", r"\lfloor": "floor", r"\lceil": "ceil"}
_READERS = {
    r"\frac": calculus.fraction,
    r"\int": calculus.integral,
    r"\sum": calculus.series,
    r"\prod": calculus.series,
    r"\lim": calculus.limit,
}
_HYPERGEOMETRIC = re.compile(r"\{*\}?_\{?([12])\}?F_\{?1\}*(?=\()")


class Grammar(Cursor):
    def terms(self) -> Piece:
        found, bound = list[tuple[str, Piece]](), set[str]()
        while not found or self._at_next_term():
            sign = self.take().text if self.next.text in ("+", "-") else "+"
            token, term = self.next, product(self.factors())
            if sign == "-" and term.form == "braces" and term.level == SUM:
                raise self._unseen(term, token)
            if self.accept(r"\bmod"):
                term = self._remainder(term, is_alone=not found and sign == "+")
            if self.next.text == "|" and self.ahead(1).text in ("_", "^") and not self.bars:
                bar, inside = self.take(), term.free
                term = calculus.evaluated(self, term)
                if (inside - term.free) & free_in(part for _, part in found):
                    raise self.ambiguous("the value of the last term", "that of the whole sum", bar)
            if found and term.text == "oo":
                raise self.ambiguous("an infinite term", r"the start of a condition, after \quad", token)
            if leaked := bound & term.free:
                raise self.error(
                    f"ambiguous: this term holds {min(leaked)}, so it may belong to the sum or limit "
                    "before it, or not; add brackets",
                    token,
                )
            bound |= term.bound
            found.append((sign, term))
        return total(found)

    def _at_next_term(self) -> bool:
        is_apart = self.next.gap == WIDE and self.ahead(1).gap != WIDE  # as in x \quad -1 < x < 1
        return self.next.text in ("+", "-") and not self.differentials and not is_apart

    def _unseen(self, inside: Piece, token: Token) -> DomainError:
        return self.ambiguous(f"({inside.text[:40]})", "the same without brackets, as braces print", token)

    def _remainder(self, term: Piece, is_alone: bool) -> Piece:
        written = self.text[self.last.start : self.last.end]
        is_only = sum(token.text == r"\bmod" for token in self.tokens) == 1
        is_right = any(token.text == "==" for token in self.tokens[: self.place])
        if is_only and is_right and (written == r"\mod" or re.search(r"\\equiv|≡", self.text)):
            raise self.ambiguous(r"a congruence, with \bmod on both sides", "a remainder", self.last)
        found = call("mod", term, product(self.factors()))
        if not is_alone or self.next.text in ("+", "-"):
            raise self.ambiguous("the remainder of one term", "that of the whole sum")
        return found

    def factors(self) -> list[tuple[str, Piece]]:
        found, integrals = [("", self.factor())], list[Piece]()
        while True:
            token, (last_sign, last) = self.next, found[-1]
            integrals += [last] * bool(last.over)
            if token.text in ("*", "/"):
                self.take()
                part = negated(self.factor()) if self.accept("-") else self.factor()
                is_scale = re.fullmatch(r"10\^\(?(-?[0-9]+)\)?", part.text) if token.text == "*" else None
                if is_scale and last_sign == "/" and last.form == "number":
                    raise self.ambiguous(f"a divisor {last}*{part}", f"a divisor {last} alone", token)
                if is_scale and len(found) == 1 and re.fullmatch(r"[0-9]*\.[0-9]+", last.text):
                    # As one number it claims its printed digits.
                    found = [("", Piece(f"{last}e{is_scale[1]}", form="number"))]
                else:
                    found.append((token.text, part))
            elif self.at_factor():
                before, is_unit = self.last, self._at_unit()
                part = self.factor()
                if is_unit and last.form == "number" and part.form != "call":
                    raise self.ambiguous(
                        "a unit, which must be left out", r"a factor, written with \cdot", token
                    )
                if last_sign == "/":
                    top, rest = (
                        product(found[:-1]).within(PRODUCT, True),
                        f"{last.within(POWER)}*{part.within(POWER)}",
                    )
                    raise self.ambiguous(f"{top}/({rest})", f"{top}/{rest}", token)
                self._refuse_unclear_product(before, last, token, part)
                found.append(("", part))
            else:
                return found
            for sign, part in found[-2:]:
                is_signed = part.text[0] == "-" and not sign and part is not found[0][1]
                if part.form == "braces" and (part.level == SUM or is_signed):
                    raise self._unseen(part, token)
            for earlier in integrals:
                if leaked := earlier.over & found[-1][1].free - earlier.free:
                    raise self.ambiguous(
                        f"part of the integral over {min(leaked)}", "a factor outside it", token
                    )

    def _refuse_unclear_product(self, before: Token, last: Piece, token: Token, part: Piece) -> None:
        is_number = last.form == "number" and last.is_single
        is_last = token.text == "(" and self.next.kind == "end" and before.end < token.start
        if is_last and re.fullmatch(r"\([0-9.]+\)", self.text[token.start : self.last.end]):
            raise self.ambiguous(r"the equation's number, after \quad", r"a factor, after \cdot", token)
        if last.form == "root" and re.search(r"√[0-9.]*\w$", self.text[: token.start]):
            raise self.ambiguous("more of the root", "a factor outside it", token)
        if is_number and part.form == "fraction" and re.fullmatch(r"[0-9]+ [0-9]+/[0-9]+", f"{last} {part}"):
            raise self.ambiguous(f"{last} + {part}", f"{last}*{part}", token)
        if token.kind == "number" and (is_number or before.kind == "number") and part.is_single:
            raise self.ambiguous("one number", r"a product, written with \cdot", token)
        if (
            token.kind == "number"
            and before.kind == "letter"
            and before.end == token.start
            and part.is_single
        ):
            raise self.ambiguous("a subscript, written with _", r"a product, written with \cdot", token)
        if (
            is_number
            and before.end == token.start
            and re.match(r"[eE][-+]?[0-9]", self.text[token.start :][:3])
        ):
            raise self.ambiguous(r"a power of ten, written \times 10^{...}", "a product with e", token)
        if token.text[0] == "." or (
            last.text in ("0", "1")
            and token.kind != "number"
            and before.end == token.start
            and token.text in "n([{"
        ):
            raise self.error(r"ambiguous: this looks like a slip; for a product, write \cdot", before)
        if token.kind == before.kind == "word" and part.form == last.form == "name":
            raise self.ambiguous("one name, written without a space", r"a product, written with \cdot", token)

    def _at_unit(self) -> bool:
        first = self.ahead(self.next.text == "{")
        return (
            first.kind == "word"
            and first.text not in ("e", "i", *self.declared)
            and not function_named(first.text)
        )

    def factor(self) -> Piece:
        with self.deeper():
            token, found = self.next, self._atom()
            is_raised = (
                token.kind != "sign"
                and token.kind != "read"
                and (found.level == POWER or found.form == "exp")
            )
            if found.form == "braces" and found.level < POWER and self.next.text in ("^", "!"):
                raise self._unseen(found, token)
            while True:
                if self.next.text == "!":
                    if is_raised:
                        raise self.ambiguous("the factorial of the power", "that of its exponent")
                    self.take()
                    if (
                        self.next.text == "=="
                        and self.next.start == self.last.end
                        and self.text[self.last.start - 1] == " "
                    ):
                        raise self.ambiguous(r"\ne", "a factorial", self.last)
                    found = call("factorial2" if self.accept("!") else "factorial", found).written_as(
                        found.form
                    )
                    if self.next.text == "!":
                        raise self.unexpected()
                elif names.at_degree(self):
                    found = names.in_radians(self, found).written_as("constant")
                elif token.text == "[" and self._at_both_scripts():
                    found = calculus.evaluated(self, found)
                elif self.next.text == "_" and token.text == "(":
                    found = self._indexed_group(found)
                elif self.next.text == "^":
                    if is_raised:
                        raise self.unexpected()
                    sign, exponent = self.take(), self.argument()
                    if exponent.form == "group" and exponent.is_single and self.last.text == "}":
                        raise self.ambiguous("a power", "a derivative or a rising factorial", sign)
                    found, is_raised = power(found, exponent), True
                else:
                    return found

    def _at_both_scripts(self) -> bool:
        is_below = self.next.text == "^" and self.tokens[self.after_group(self.place + 1)].text == "_"
        return self.next.text == "_" or is_below

    def _indexed_group(self, inside: Piece) -> Piece:
        if any(token.text == "==" for token in self.tokens[self.place : self.after_group(self.place + 1)]):
            return calculus.evaluated(self, inside)
        raise self.ambiguous(r"a rising factorial, written \operatorname{rf}(x, n)", "a falling one")

    def argument(self) -> Piece:
        token, is_script = self.next, self.last.text in ("^", "_")
        with self.deeper(), self.enclosed():
            if self.last.text == "^" and self.ahead(1).text in (r"\bar", r"\underline") and self._holds_one():
                raise self.ambiguous("a power, written with brackets", r"\operatorname{rf} or ff")
            if self.last.text == "^" and self._at_label():
                raise self.ambiguous("a power", "a label, written as a subscript")
            if token.text == "{":
                return self._braces()
            if token.kind == "number":
                if len(token.text) == 1:
                    return self._number()
                if self.last.text in ("^", "_", r"\sqrt") or not token.text[:2].isdecimal():
                    raise self.ambiguous(f"{{{token.text}}}", f"{{{token.text[0]}}} before {token.text[1:]}")
                self.tokens[self.place] = token._replace(text=token.text[1:], start=token.start + 1)
                return Piece(token.text[0], form="number")
            if names.at_letter(self):
                after = self.ahead(1)
                is_run = (
                    after.kind == "letter" and after.start == token.end and self.text[after.start] != "\\"
                )
                if (
                    is_run
                    and self.tokens[self.place - 2].text == "e"
                    and after.text not in "de"
                    and is_script
                ):
                    raise self.error("ambiguous: the exponent may be one letter or more; put it in braces")
                return names.value_of(self, names.plain_letter(self, has_subscript=False))
            if token.text in (r"\infty", r"\frac", r"\sqrt") or (
                token.text == "(" and self.last.text in ("^", r"\sqrt")
            ):
                return self._atom()
        if token.text in ("+", "-") and is_script:
            raise self.error("a sign in an exponent or a limit needs braces, as in x^{-1}")
        raise self.unexpected()

    def _at_label(self) -> bool:
        """Whether the exponent that starts here is an upright word, as in H^{\\mathrm{rms}}."""
        is_alone = self.next.text != "{" or self.ahead(2).text == "}"
        is_limit = any(each.text in OPERATORS for each in self.tokens[: self.place])
        return is_alone and self._at_unit() and not is_limit

    def _holds_one(self) -> bool:
        """Whether the braces that open here hold one command with its argument."""
        return self.after_group(self.place) == self.after_group(self.place + 2) + 1

    def _atom(self) -> Piece:
        token = self.next
        if token.kind == "read":
            return self._group(self.groups[self.take().start])
        if token.kind == "number":
            return self._number()
        if token.kind == "run":
            raise self.ambiguous(
                rf"one name, written \mathrm{{{token.text[:20]}}}", "a product, written with spaces"
            )
        if token.text in _READERS:
            return _READERS[token.text](self)
        if token.text in ("{", "_") and (found := self._hypergeometric()):
            return found
        if self.accept(r"\infty"):
            return Piece("oo", form="constant")
        if self.accept(r"\binom"):
            return call("binomial", self.argument(), self.argument())
        if self.accept(r"\sqrt"):
            return self._root().written_as("root")
        if self.accept(r"\begin{cases}"):
            return self.cases(r"\end{cases}")
        if self.accept(r"\{", r"\begin{array}") or self.accept(r"\{", "{", r"\begin{array}"):
            has_braces, found = self.tokens[self.place - 2].text == "{", self.cases(r"\end{array}")
            for closing in ["}"] * has_braces + [r"\right."]:
                self.expect(closing)
            return found
        if token.text == "{" and self.ahead(1).text == r"\frac":
            # Wikipedia puts each fraction in braces, even an operator or one that holds a differential.
            end = self.after_group(self.after_group(self.place + 2))
            if self.tokens[end].text == "}" and self.tokens[end + 1].text != "^":
                del self.tokens[end], self.tokens[self.place]
                return calculus.fraction(self)
        if token.text == "{":
            found = self._braces()
            if found.form == "name" and found.is_single and (self.next.text in "_'" or self.at_bracket()):
                return names.named(self, found)
            return found if found.form else found.written_as("braces")
        if token.text in (*BRACKETS, "|", r"\left."):
            return self._bracket()
        if names.at_letter(self):
            return names.named(self)
        if self.at_function():
            return function(self)
        raise self.unexpected()

    def _number(self) -> Piece:
        token = self.take()
        is_listed = (
            self.next.text == "," and self.next.start == token.end and self.ahead(1).start == token.end + 1
        )
        if is_listed and re.fullmatch(r"[0-9]{3}(\.[0-9]*)?|0[0-9]+", self.ahead(1).text):
            raise self.ambiguous("one number, written without the comma", "two, with a space after it")
        if re.fullmatch(r"0\{,\}.*|[0-9]\{,\}[0-9](?!00)[0-9]{2}", self.text[token.start : token.end]):
            raise self.ambiguous(token.text, f"{token.text[0]}.{token.text[1:]}", token)
        return Piece(token.text, form="number")

    def _root(self) -> Piece:
        if self.next.text != "[":
            return call("sqrt", self.argument())
        degree, *more = self.items()
        if more:
            raise self.error("a root has one degree", self.last)
        inside, exponent = self.argument(), quotient(ONE, degree)
        if re.fullmatch(r"-[0-9./]+ [0-9]*[13579]", f"{inside} {degree}"):
            return negated(power(Piece(inside.text[1:], PRODUCT if "/" in inside.text else ATOM), exponent))
        return power(inside, exponent)

    def _hypergeometric(self) -> Piece | None:
        ahead = [token.text for token in self.tokens[self.place : self.place + 16]]
        if not (match := _HYPERGEOMETRIC.match("".join(ahead))) or match[0].count("{") != match[0].count("}"):
            return None
        self.place += len(match[0])
        inside = self.tokens[self.place : self.after_group(self.place)]
        if self.ahead(1).text == "{" and any(token.text == r"\atop" for token in inside):
            end = self.after_group(self.place + 1)
            self.tokens[self.place + 1 : end] = [
                token._replace(text=";") if token.text == r"\atop" else token
                for token in self.tokens[self.place + 2 : end - 1]
            ]
        return call(f"hyp{match[1]}f1", *self.items())

    def _braces(self) -> Piece:
        self.take()
        if self.accept("}"):
            raise self.error("these braces are empty", self.last)
        with self.enclosed():
            found = self.terms()
        self.expect("}")
        return found

    def _group(self, inside: Piece) -> Piece:
        if inside.form == "number" and "." in inside.text and inside.is_single:
            inside = replace(inside, text=f"({inside})")  # a decimal in brackets is exact
        return replace(inside, form="group", bound=frozenset())

    def _bracket(self) -> Piece:
        before, opening = self.last, self.take()
        if opening.text == "|":
            if (
                self.place > 1
                and self.after_bar == (self.depth, True)
                and (before.kind != "sign" or before.text in ")}")
            ):
                raise self.error(
                    r"ambiguous: these bars may be nested or in a row; write \left| and \right|", opening
                )
            self.bars += 1
            inside = self.terms()
            self.expect("|")
            self.bars -= 1
            self.after_bar = (self.depth, self.at_factor() and self.next.text != "|")
            return call("abs", inside).written_as("bars")
        with self.enclosed():
            inside = self.terms()
        if opening.text == r"\left.":
            self.expect(r"\rvert")
            return calculus.evaluated(self, inside)
        self.expect(BRACKETS[opening.text])
        if opening.text in _ENCLOSING:
            return call(_ENCLOSING[opening.text], inside).written_as("bars")
        if opening.text != "(" and inside.form == "name" and inside.is_single and self.next.text != "_":
            raise self.ambiguous(inside, "its whole or fractional part", opening)
        return self._group(inside)
