"""The flags of the commands that read measurements."""

from argparse import ArgumentParser, Namespace
from typing import Any

from ._common import add_list, add_option, named


def add_reading_arguments(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("reading files")
    add_option(group, "--column", "NAME", "the column of values: its name, or its number from 1")
    add_list(
        group,
        "--where",
        "CONDITION",
        'use only the rows that meet it, such as "Flag = 0" or "Dir in 315..45"; may be repeated',
    )
    add_option(group, "--sheet", "NAME", "the sheet of a workbook")
    group.add_argument("--date-order", choices=("dmy", "mdy", "ymd"), help="how to read 01/02/03")
    group.add_argument(
        "--decimal", choices=("point", "comma"), help="the decimal mark, if 1,234 is ambiguous"
    )
    add_list(group, "--missing", "CODE", "a further number or word that stands for no value; may be repeated")
    add_list(group, "--keep", "NUMBER", "a number such as 999 that is a true value here; may be repeated")


def reading_options(options: Namespace) -> dict[str, Any]:
    """The keyword arguments of `read_series` that these flags give."""
    return named(options, "column", "sheet", "date_order", "decimal", "missing", "keep", "where")
