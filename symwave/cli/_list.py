"""name the quantities, with their arguments

On a terminal they are grouped by topic. In a pipe or a file, each takes one line.

examples:
  symwave list
  symwave list steepness cavanie
  symwave list --json"""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator, Mapping, Sequence
from shutil import get_terminal_size
from textwrap import fill
from typing import TYPE_CHECKING

from .._errors import DomainError
from ._common import FINE, add_list, aligned, json_text

if TYPE_CHECKING:
    from ..catalog import Quantity

_SUMMARY_COLUMN = 40


def add_arguments(parser: ArgumentParser) -> None:
    add_list(parser, "words", "WORD", "only those with each of these in their name, summary or topic")
    parser.add_argument("--json", action="store_true", help="print JSON")


def run(options: Namespace) -> int:
    topics = _matching(options.words)
    quantities = [quantity for members in topics.values() for quantity in members]
    if not quantities:
        raise DomainError(f"no quantity matches {' '.join(options.words)[:60]!r}; see symwave list")
    if options.json:
        rows = [{"name": q.name, "signature": q.signature, "summary": q.summary} for q in quantities]
        print(json_text({"quantities": rows}))
    elif sys.stdout.isatty():
        print(*_by_topic(topics, max(get_terminal_size().columns, 2 * _SUMMARY_COLUMN)), sep="\n")
    else:
        print(aligned({quantity.signature: quantity.summary for quantity in quantities}))
    return FINE


def _matching(words: Sequence[str]) -> dict[str, list["Quantity"]]:
    from ..catalog._shared import TOPICS

    topics: dict[str, list[Quantity]] = {}
    for title, members in TOPICS.items():
        for quantity in members:
            if all(word.lower() in f"{quantity.name} {quantity.summary} {title}".lower() for word in words):
                topics.setdefault(title, []).append(quantity)
    return topics


def _by_topic(topics: Mapping[str, Sequence["Quantity"]], width: int) -> Iterator[str]:
    for title, members in topics.items():
        yield title
        indent = " " * min(4 + max(len(quantity.signature) for quantity in members), _SUMMARY_COLUMN)
        for quantity in members:
            head = f"  {quantity.signature}  ".ljust(len(indent))
            if len(head) > len(indent):
                yield head.rstrip()
                head = indent
            yield fill(
                quantity.summary, width, initial_indent=head, subsequent_indent=indent, break_on_hyphens=False
            )
        yield ""
    yield "symwave show NAME gives the formula, and what each argument means."
