"""evaluate a quantity, correctly rounded

Values are exact: 0.3 is 3/10, and 1/3 and 2^10 may be written so. Heights of crests
are in units of sqrt(m0), which is Hs / 4. For several values, use symwave table.

examples:
  symwave eval highest_mean n=1024 eps=0.5 --digits 50
  symwave eval crest_sf x=9 eps=1 --certify
  symwave eval highest_ppf p=0.99 n=1e4 rank=2 --json"""

import re
from argparse import ArgumentParser, Namespace

from .._errors import DomainError
from ._common import FINE, add_list, add_option, assignments, json_text


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("name", metavar="NAME", help="a quantity; symwave list names them")
    add_list(parser, "values", "ARG=VALUE", "such as n=1024; symwave show NAME gives the arguments")
    add_option(parser, "--digits", "N", "significant digits", default="30")
    parser.add_argument("--certify", action="store_true", help="prove the digits with an Arb enclosure")
    parser.add_argument("--json", action="store_true", help="print JSON")


def run(options: Namespace) -> int:
    from ..catalog import lookup
    from ..catalog._shared import checked_digits, checked_values

    quantity = lookup(options.name)
    texts = assignments(options.values, [argument.name for argument in quantity.arguments])
    given = {name: _one_value(name, text) for name, text in texts.items()}
    if missing := [a.name for a in quantity.arguments if a.default is None and a.name not in given]:
        raise DomainError(f"{quantity.signature} needs a value for {' and '.join(missing)}")
    arguments = {a.name: given.get(a.name, str(a.default)) for a in quantity.arguments}
    exact, digits = checked_values(quantity, *arguments.values()), checked_digits(quantity, options.digits)
    from .._digits.cells import rounded_cells

    ((_, value),) = rounded_cells([(quantity.name, exact)], digits, certify=options.certify)
    if not isinstance(value, str):
        raise value
    request = {"name": quantity.name, "arguments": arguments, "digits": digits, "certified": options.certify}
    print(json_text(request | {"value": value}) if options.json else value)
    return FINE


def _one_value(name: str, text: str) -> str:
    """What is written as for a table: a power is one value, while a list or a range is refused."""
    if not re.search(r"[,:^]|\*\*|\.\.", text):
        return text
    from .._digits.numerals import exact_text
    from .._language.grid import Axis

    if "," in text or (axis := Axis(name, text)).size > 1:
        raise DomainError(
            f"{name} must be a number such as 0.5 or 1000, not {text[:40]!r}; symwave table takes several"
        )
    return exact_text(axis.at(0))
