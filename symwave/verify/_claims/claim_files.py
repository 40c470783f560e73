"""Users' claim files. Every mistake is reported with its claim and field, before anything is judged."""

import os
import tomllib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from decimal import Decimal
from pathlib import Path
from typing import Any

from ..._base.numbers import exact_number
from ..._errors import DomainError, unknown_name
from ..._language.latex import plain_fields, plain_head
from ..._language.ranges import read_conditions
from ..._language.reader import Reader, Statement
from ..._language.syntax import is_latex, parse
from .._findings import VERDICTS
from .printed import load_table, read_text
from .records import FORMAT, SHARED, UNCHECKED_KINDS, Claim, amended

MOST_CLAIMS = 2000


def load_file(path: str | os.PathLike[str]) -> tuple[Claim, ...]:
    name = os.fspath(path)
    with _place(name):
        document = _document(Path(path))
        entries = document.pop("claim", [])
        if unknown := set(document) - set(SHARED):
            raise unknown_name("field", min(unknown), ("format", *SHARED, "claim"))
        if not (entries and isinstance(entries, list) and all(isinstance(entry, dict) for entry in entries)):
            raise DomainError("it has no claims: start each one with a line [[claim]]")
        if len(entries) > MOST_CLAIMS:
            raise DomainError(f"a file may hold at most {MOST_CLAIMS} claims")
        base = Claim(paper=name, label="", about="", on_record="")
        shared = _claim(base, document, Path(path).parent)
    claims = []
    for number, entry in enumerate(entries, 1):
        label = f" ({str(entry['label'])[:40]})" if "label" in entry else ""
        with _place(f"{name}, claim {number}{label}"):
            claims.append(_whole(_claim(replace(shared, label=str(number)), entry, Path(path).parent)))
    return tuple(claims)


def load_notation(path: str | os.PathLike[str]) -> dict[str, str]:
    """The notation at the top of a file, which need hold no claim."""
    with _place(os.fspath(path)):
        document = _document(Path(path))
        with _place("field notation"):
            return _notation(document.get("notation", {}))


def _document(path: Path) -> dict[str, Any]:
    text = read_text(path)
    try:
        # As decimals, numbers keep the digits that were typed.
        document = tomllib.loads(text, parse_float=Decimal)
    except (RecursionError, ValueError) as error:
        raise DomainError(f"it is not valid TOML: {error}") from None
    _check_format(document.pop("format", None))
    return document


@contextmanager
def _place(name: str) -> Iterator[None]:
    try:
        yield
    except DomainError as error:
        raise DomainError(f"{name}{',' if str(error).startswith('field ') else ':'} {error}") from None


def _check_format(version: Any) -> None:
    if type(version) is int and version > FORMAT:
        raise DomainError(f"it has format {version}, and this version of symwave reads format {FORMAT}")
    if type(version) is not int or version != FORMAT:
        raise DomainError(f"field format: the file must start with the line format = {FORMAT}")


def _claim(base: Claim, entry: dict[str, Any], folder: Path, prefix: str = "") -> Claim:
    fields = {}
    for field, value in entry.items():
        if field not in _FIELDS or (prefix and field == "correction"):
            raise unknown_name("field", prefix + field, (prefix + each for each in _FIELDS))
        with _place(f"field {prefix}{field}"):
            fields[field] = _FIELDS[field](value)
    fields = _in_plain(base, fields, prefix)
    if "table" in fields:
        fields["table"] = str((folder / fields["table"]).absolute())
    correction = fields.pop("correction", None)
    with _place(f"field {prefix}where"):
        claim = amended(base, fields)
        read_conditions(claim.where, claim.notation)
    if correction is None:
        return claim
    if not (claim.statement or claim.table) or claim.unchecked:
        raise DomainError("field correction: only a statement or a table that is judged can have one")
    corrected = _claim(claim, correction, folder, "correction.")
    return replace(claim, correction=_whole(corrected) if claim.table else corrected)


def _in_plain(base: Claim, fields: dict[str, Any], prefix: str) -> dict[str, Any]:
    """Each field is read with those before it, so that a mistake is reported with its own field."""
    given = {"notation": dict.fromkeys(fields.get("notation", ()), "0")}
    for field in ("where", "notation", "columns", "allowed", "remainder", "limit", "statement"):
        if field in fields:
            with _place(f"field {prefix}{field}"):
                read = plain_fields(given := given | {field: fields[field]}, base.notation, base.where)
                if field == "statement":
                    _statement(read[field])
    return fields | (read if given.keys() & fields.keys() else {})


def _whole(claim: Claim) -> Claim:
    """The checks that concern several fields."""
    if not (claim.statement or claim.table or claim.unchecked):
        raise DomainError("field statement: a claim needs a statement, a table, or a reason under unchecked")
    if claim.statement and claim.table:
        raise DomainError("field table: a claim has a statement or a table, not both")
    if claim.guessed and not claim.table:
        raise DomainError("field guessed: only a table can have it; for a statement, use note")
    if claim.table:
        with _place("field table"):
            quantities = {row["quantity"] for row in load_table(claim.table)}
        with _place("field columns"):
            if not claim.columns:
                raise DomainError("a table needs a formula for each quantity to be judged")
            if unknown := (set(claim.columns) | set(claim.allowed)) - quantities:
                raise unknown_name("quantity of the table", min(unknown), quantities)
    return claim


def _text(value: Any) -> str:
    if not isinstance(value, str):
        raise DomainError("it must be text in quotation marks")
    return value


def _text_or_number(value: Any) -> str:
    return str(value) if type(value) in (int, Decimal) else _text(value)


def _number(value: Any) -> str:
    exact_number(text := _text_or_number(value), "it")
    return text


def _formula(value: Any) -> str:
    # LaTeX is read later, with the notation and the conditions at hand.
    if not is_latex(text := _text_or_number(value)):
        parse(text, True)
    return text


def _statement(value: Any) -> str:
    for link in () if is_latex(_formula(_text(value))) else Statement.links(value):
        Statement.split(link)
    return str(value)


def _several(read: Callable[[Any], str]) -> Callable[[Any], list[str]]:
    return lambda value: [read(each) for each in (value if isinstance(value, list) else [value])]


def _table(value: Any) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise DomainError('it must have parts of its own, as in name.part = "..."')
    return value


def _formulas(value: Any) -> dict[str, str]:
    formulas = {}
    for name, text in _table(value).items():
        with _place(name[:40]):
            formulas[name] = _formula(text)
    return formulas


def _notation(value: Any) -> dict[str, str]:
    formulas = {plain_head(head): text for head, text in _formulas(value).items()}
    Reader(dict.fromkeys(formulas, "0"), str)
    return formulas


def _count(value: Any) -> int:
    if type(value) is not int or value < 0:
        raise DomainError("it must be a whole number from 0")
    return value


def _flag(value: Any) -> bool:
    if not isinstance(value, bool):
        raise DomainError("it must be true or false")
    return value


def _one_of(kind: str, choices: tuple[str, ...]) -> Callable[[Any], str]:
    def read(value: Any) -> str:
        if _text(value).lower() not in choices:
            raise unknown_name(kind, value, choices)
        return str(value).lower()

    return read


_FIELDS: dict[str, Callable[[Any], Any]] = {
    "label": _text_or_number,
    "about": _text,
    "statement": _statement,
    "where": _several(_text),
    "notation": _notation,
    "tolerance": _number,
    "figure_units": _count,
    "limit": _text,
    "along": _several(_number),
    "remainder": _formula,
    "on_record": _one_of("verdict", VERDICTS),
    "correction": _table,
    "unchecked": _one_of("kind of unchecked claim", UNCHECKED_KINDS),
    "table": _text,
    "columns": _formulas,
    "allowed": _formulas,
    "noise": _count,
    "runs": _count,
    "guessed": _text,
    "cells_off": _count,
    "scan_damage": _flag,
    "mended": _text,
    "note": _text,
}
