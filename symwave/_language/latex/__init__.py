"""LaTeX, translated into plain notation, which the plain parser then reads. Nothing is expanded or executed.

Each function leaves plain text as it is. `notation` holds the heads that are defined, such as M(r, N), and
`variables` the names that are known to be variables: they settle whether f(x) is a call, and e a constant.
"""

import re
from collections.abc import Callable, Iterable, Mapping
from functools import lru_cache
from typing import Any

from ..._errors import DomainError
from ..syntax import MAX_DEPTH, MAX_LENGTH, SMALL_GAMMA, is_latex, tokens
from .conditions import Parser, Reading
from .cursor import Known

__all__ = ["Reading", "in_plain", "plain_conditions", "plain_fields", "plain_head", "reading", "split_latex"]

_PLAIN_HEAD = re.compile(r"\s*([A-Za-z]\w*(?:\([\w, ]+\))?)\s*==?", re.ASCII)
_DEFINED = re.compile(r"(?:^|,|;| and )\s*([A-Za-z]\w*)\s*==?(?![-=0-9./ ]*(?:$|,))")


def reading(text: str, notation: Iterable[str] = (), variables: Iterable[str] = ()) -> Reading:
    """A formula or a statement, with the conditions and the limit that may follow it."""
    return _read(Parser.reading, text, _known(notation, variables)) if is_latex(text) else Reading(text)


def in_plain(text: str, notation: Iterable[str] = (), variables: Iterable[str] = ()) -> str:
    """A formula or a statement that stands alone."""
    if not is_latex(text):
        return text
    found = reading(text, notation, variables)
    if found.conditions or found.limit:
        extra = ", ".join(found.conditions) or found.limit
        raise DomainError(f"here a formula must stand alone: give {extra[:60]} apart from it")
    return found.formula


def plain_conditions(text: str, notation: Iterable[str] = (), variables: Iterable[str] = ()) -> str:
    return _read(Parser.conditions, text, _known(notation, variables)) if is_latex(text) else text


def plain_head(text: str) -> str:
    return _read(Parser.head, text, Known()) if is_latex(text) else text


def split_latex(text: str) -> tuple[str, str]:
    """The head of `S(f) = ...` in plain notation, if there is one, and the body as it is written."""
    if match := _PLAIN_HEAD.match(text):
        return plain_head(match[1]), text[match.end() :].strip()
    parser = _parser(text, Known())
    try:
        head = parser.head()
        parser.expect("==")
    except DomainError:
        return "", text.strip()
    # What stands before the head, such as a dollar sign or an opening brace, is closed after the body.
    opening = re.sub(
        r"\\(?:math|text|operator)[a-z]*\s*\{?\s*$|\{\\rm\s*$", "", text[: parser.tokens[0].start]
    )
    return head, f"{opening} {text[parser.last.end :]}".strip()


def plain_fields(
    fields: Mapping[str, Any],
    notation: Iterable[str] = (),
    where: Iterable[str] = (),
    given: Iterable[str] = (),
) -> dict[str, Any]:
    """The fields of a claim, each read in the light of the others.

    The claim inherits `notation` and `where`, and `given` names further variables.
    """
    found = dict(fields)
    heads = [*notation, *fields.get("notation", ())]
    if "where" in fields:
        found["where"] = tuple(plain_conditions(text, heads) for text in fields["where"])
    conditions = [*where, *found.get("where", ())]
    variables = {
        token.text for text in (*conditions, *given) for token in tokens(text) if token.kind == "name"
    }
    variables |= {SMALL_GAMMA, "gamma"} if variables & {SMALL_GAMMA, "gamma"} else set()
    heads += [name for text in conditions for name in _DEFINED.findall(text)]
    for field in fields.keys() & {"notation", "columns", "allowed"}:
        found[field] = {}
        for key, text in fields[field].items():
            head = plain_head(key) if field == "notation" else key
            found[field][head] = in_plain(text, heads, variables | {*re.findall(r"\w+", head)[1:]})
    if "remainder" in fields:
        found["remainder"] = in_plain(fields["remainder"], heads, variables)
    if is_latex(fields.get("limit", "")):
        found["limit"] = _read(Parser.limit, fields["limit"], _known(heads, variables))
    if is_latex(fields.get("statement", "")):
        read = reading(fields["statement"], heads, variables)
        found |= {
            "statement": read.formula,
            "latex": fields["statement"],
            "where": (*found.get("where", ()), *read.conditions),
        }
        if read.limit:
            if found.get("limit", "").replace(" ", "") not in ("", read.limit.replace(" ", "")):
                raise DomainError(f"the statement has its own limit, {read.limit}")
            found["limit"] = read.limit
    elif "statement" in fields:
        found["latex"] = ""
    return found


def _known(notation: Iterable[str], variables: Iterable[str]) -> Known:
    heads = [plain_head(head).replace(f"{SMALL_GAMMA}(", "gamma(").partition("(") for head in notation]
    return Known(
        frozenset(name for name, bracket, _ in heads if bracket),
        frozenset(name for name, bracket, _ in heads if not bracket),
        frozenset(variables),
    )


def _parser(text: str, known: Known) -> Parser:
    if len(text) > MAX_LENGTH:
        raise DomainError(f"a formula may have at most {MAX_LENGTH} characters")
    return Parser(text, known)


@lru_cache(maxsize=1024)
def _read(rule: Callable[[Parser], Any], text: str, known: Known) -> Any:
    parser = _parser(text, known)
    try:
        found = rule(parser)
    except RecursionError:
        raise DomainError(f"a formula may nest at most {MAX_DEPTH} deep") from None
    if parser.next.kind != "end":
        raise parser.unexpected()
    parser.settle_doubts()
    return found
