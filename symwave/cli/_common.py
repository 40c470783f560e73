"""What the commands share."""

import json
import re
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from math import isfinite
from typing import Any

from .._errors import DomainError, unknown_name
from ._output import with_controls

FINE, REFUTED, FAILED, UNDECIDED = range(4)
STATUS_OF = {"proved": FINE, "confirmed": FINE, "refuted": REFUTED, "undecided": UNDECIDED}


def add_option(parser: Any, flag: str, metavar: str, summary: str, *, default: str | None = None) -> None:
    """A flag that takes one value. Its help ends with the default, if it has one."""
    ending = "" if default is None else f" (default {default})"
    parser.add_argument(flag, default=default, metavar=metavar, help=summary + ending)


def add_list(parser: Any, name: str, metavar: str, summary: str) -> None:
    """An argument whose value is a list: a flag that may be repeated, or any number of words."""
    how = {"action": "append"} if name.startswith("-") else {"nargs": "*"}
    parser.add_argument(name, default=[], metavar=metavar, help=summary, **how)


def add_formula_options(parser: Any, *, with_limits: bool = True) -> None:
    """The flags that a formula may need. A command may have its own --where and --timeout."""
    if with_limits:
        add_list(
            parser, "--where", "CONDITION", 'for a formula: such as "x > 0" or "g = 9.81"; may be repeated'
        )
        add_option(parser, "--timeout", "SECONDS", "for one value of a formula", default="30")
    add_list(parser, "--define", "DEFINITION", 'such as "S(f) = f^-5"; may be repeated')
    add_option(parser, "--notation", "FILE", "take definitions from the notation of a claim file")
    # A formula may start with a minus sign, as in -1<x<1. argparse has no public way to say so.
    parser._negative_number_matcher = re.compile("-[^-]")


def add_law_option(parser: Any) -> None:
    summary = 'for highest_*: a name such as weibull, or an exceedance in x such as "exp(-x^k)"'
    add_option(parser, "--law", "LAW", summary)


def formula_options(options: Namespace) -> dict[str, Any]:
    return named(options, "where", "define", "notation", "timeout", "law")


def formulas_and_values(first: str, words: Sequence[str]) -> tuple[list[str], dict[str, str]]:
    """Further formulas may be words of their own."""
    from .._formula.naming import listed

    more = [word for word in words if _is_formula(word)]
    names = [name for text in (first, *more) for name in listed(text)]
    return names, assignments([word for word in words if word not in more])


def _is_formula(word: str) -> bool:
    """A formula has a name and an operator or a space, so n=abc is a mistaken value."""
    body = word.partition("=")[2] if re.match(r"\w+=", word) else word
    return bool(re.search(r"(?<![\d.])[^\W\d]", body) and re.search(r"[-+*/^!|( \\$²³]", body))


def note_reading(given: Sequence[str], quantities: Sequence[Any]) -> None:
    """Show each formula that was not typed as it was read."""
    for text, quantity in zip(given, quantities, strict=True):
        if hasattr(quantity, "definition") and (
            quantity.formula not in text or "EulerGamma" in quantity.definition
        ):
            note(f"read as {quantity.summary}")


def named(options: Namespace, *names: str) -> dict[str, Any]:
    """The options that go to a function as keywords of the same names. One with no default may be absent."""
    return {name: getattr(options, name) for name in names if name in options}


def assignments(words: Sequence[str], known: Sequence[str] | None = None) -> dict[str, str]:
    """Words such as n=1024, by name. Without `known`, the caller checks the names."""
    values: dict[str, str] = {}
    for word in words:
        name, equals, value = word.partition("=")
        if not equals:
            raise DomainError(f"write arguments as name=value, such as n=1024, not {word[:40]!r}")
        if known is not None and name not in known:
            if not known:
                raise DomainError(f"unknown argument {name[:60]!r}; none can be set here")
            raise unknown_name("argument", name, known)
        if name in values:
            raise DomainError(f"{name} is given twice")
        values[name] = value
    return values


def number(text: str, name: str) -> float:
    with suppress(ValueError):
        if isfinite(value := float(text)):
            return value
    raise DomainError(f"{name} must be a finite number, not {text[:40]!r}")


def integer(text: str, name: str) -> int:
    try:
        return int(text)
    except ValueError:
        raise DomainError(f"{name} must be an integer, not {text[:40]!r}") from None


def note(text: str) -> None:
    """A line that is no part of the result."""
    print(f"symwave: {text}", file=sys.stderr)


@contextmanager
def progress_bar(title: str) -> Iterator[Callable[[int, int], None] | None]:
    """A function that takes the steps done and their total, if there is a terminal to show them on."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn

    columns = (title, BarColumn(), MofNCompleteColumn(), TimeElapsedColumn())
    # With no thread to refresh it, workers can still be forked.
    console = Console(file=with_controls(sys.stderr))
    with Progress(*columns, console=console, transient=True, auto_refresh=False) as bar:
        task = bar.add_task("", total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total, refresh=True)


def json_text(data: Any) -> str:
    return json.dumps(data, indent=2)


def aligned(rows: Mapping[str, str]) -> str:
    """Names, each with its text in a column beside it."""
    width = max(map(len, rows))
    return "\n".join(f"{name:{width}}  {text}" for name, text in rows.items())


def formula_text(expression: Any, latex: bool) -> str:
    """A sympy expression on one line, with bound variables under their plain names."""
    import sympy

    from .._expr.latex import BracketingPrinter

    plain = expression.xreplace({dummy: sympy.Symbol(dummy.name) for dummy in expression.atoms(sympy.Dummy)})
    return str(BracketingPrinter().doprint(plain)) if latex else str(plain)


def add_water_arguments(parser: ArgumentParser) -> None:
    add_option(parser, "--depth", "METRES", "depth of the water, for second-order crests (default deep)")
    parser.add_argument(
        "--long-crested", action="store_true", help="second-order crests as in a flume, with no spreading"
    )
