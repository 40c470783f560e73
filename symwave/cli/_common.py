"""What the commands share."""

import json
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from .._errors import DomainError, unknown_name

FINE, REFUTED, BAD_INPUT, UNDECIDED = range(4)
STATUS_OF = {"proved": FINE, "confirmed": FINE, "refuted": REFUTED, "undecided": UNDECIDED}


def assignments(words: Sequence[str], known: Sequence[str]) -> dict[str, str]:
    """Words such as n=1024, by name."""
    values: dict[str, str] = {}
    for word in words:
        name, equals, value = word.partition("=")
        if not equals:
            raise DomainError(f"write arguments as name=value, such as n=1024, not {word[:40]!r}")
        if name not in known:
            raise unknown_name("argument", name, known)
        if name in values:
            raise DomainError(f"{name} is given twice")
        values[name] = value
    return values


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
    with Progress(*columns, console=Console(stderr=True), transient=True, auto_refresh=False) as bar:
        task = bar.add_task("", total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total, refresh=True)


def print_json(data: Any) -> None:
    print(json.dumps(data, indent=2))


def formula_text(expression: Any, latex: bool) -> str:
    """A sympy expression on one line, with bound variables under their plain names."""
    import sympy

    from ..symbolic._latex import BracketingPrinter

    plain = expression.xreplace({dummy: sympy.Symbol(dummy.name) for dummy in expression.atoms(sympy.Dummy)})
    return str(BracketingPrinter().doprint(plain)) if latex else str(plain)
