"""The text of `where` as comparisons. It is matched against a few patterns, and never executed."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from ..._errors import DomainError
from .._files.table import shown

Where = str | Iterable[str] | None
_QUOTED = r"""(?<!\w)(?:"[^"]*"|'[^']*'|`[^`]*`)"""
_SIGNS = {"==": "=", "<>": "!=", "≠": "!=", "≤": "<=", "≥": ">=", "in": "=", "not in": "!="}
_LONGEST = 1000


@dataclass(frozen=True)
class Comparison:
    column: str
    # One of =, !=, <, <=, > and >=. The first two take several values, and a pair is a range.
    sign: str
    values: tuple[tuple[str, ...], ...]


# A row must meet every comparison of one of these alternatives.
Condition = tuple[tuple[Comparison, ...], ...]


def conditions_of(where: Where) -> tuple[Condition, ...]:
    """All that a row must meet."""
    texts = [] if where is None else where if isinstance(where, Iterable) else [where]
    conditions: list[Condition] = []
    for text in [where] if isinstance(where, str | dict) else texts:
        if not isinstance(text, str) or len(text) > _LONGEST:
            raise DomainError(f'where takes short texts such as "Flag = 0", not {shown(text)}')
        ranged = re.sub(r"(?i)\sbetween\s+(\S+)\s+and\s+", r" in \1..", text)
        alternatives = tuple(
            tuple(each for part in _split(r"\sand\s|&&?", either)[::2] for each in _comparisons(part, text))
            for either in _split(r"\sor\s|\|\|?", ranged)[::2]
        )
        conditions += [alternatives] if len(alternatives) > 1 else [((each,),) for each in alternatives[0]]
    return tuple(conditions)


def _split(mark: str, text: str) -> list[str]:
    """The parts of the text with the marks between them. A mark within quotes is none."""
    parts, start = [], 0
    for found in re.finditer(f"{_QUOTED}|({mark})", text, re.I):
        if found[1]:
            parts += [text[start : found.start()].strip(), " ".join(found[1].lower().split())]
            start = found.end()
    return [*parts, text[start:].strip()]


def _comparisons(part: str, whole: str) -> list[Comparison]:
    parts = _split(r"[<>=!]=|<>|[<>=≠≤≥]", part)
    if len(parts) == 1 and len(parts := _split(r"\s(?:not\s+)?in\s", part)) > 3:
        parts = [" ".join(parts[:-2]), *parts[-2:]]
    words, signs = parts[::2], [_SIGNS.get(sign, sign) for sign in parts[1::2]]
    if len(signs) == 2 and signs[0][0] == signs[1][0] in "<>":
        turned = signs[0].translate(str.maketrans("<>", "><"))
        return _comparisons(f"{words[1]}{turned}{words[0]}", whole) + _comparisons(
            f"{words[1]}{signs[1]}{words[2]}", whole
        )
    if len(signs) == 1 and words[0]:
        listing = words[1][1:-1] if re.fullmatch(r"[(\[{].*[)\]}]", words[1]) else words[1]
        values = [_split(r"\.\.|\sto\s", item)[::2] for item in _split(",", listing)[::2]]
        most = 2 if signs[0] in ("=", "!=") else 1
        if all(all(ends) and len(ends) <= most for ends in values) and (most == 2 or len(values) == 1):
            return [Comparison(_bare(words[0]), signs[0], tuple(tuple(map(_bare, v)) for v in values))]
    raise DomainError(
        f"cannot read the condition {shown(whole)}; write one such as"
        ' "Flag = 0", "Tp >= 8.5", "Flag in 1,2" or "Dir in 315..45", and join several by "and" or "or"'
    )


def _bare(word: str) -> str:
    return word[1:-1] if re.fullmatch(_QUOTED, word) else word
