"""evaluate a quantity or a formula, correctly rounded

Values are exact: 0.3 is 3/10, and 1/3 and 2^10 may be written so. Heights of crests
are in units of sqrt(m0), which is Hs / 4. For several values, use symwave table.

examples:
  symwave eval highest_mean n=1024 eps=0.5 --digits 50
  symwave eval crest_sf x=9 eps=1 --certify
  symwave eval highest_ppf p=0.99 n=1e4 rank=2 --json
  symwave eval highest_mean --law "exp(-x^k)" n=1000 k=1.8
  symwave eval "(gamma(1 - 2*xi) - gamma(1 - xi)^2)/xi^2" xi=1e-20 --digits 50 --certify"""

import re
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from .._errors import DomainError, PrecisionError
from ._common import (
    FINE,
    add_formula_options,
    add_law_option,
    add_list,
    add_option,
    assignments,
    formula_options,
    json_text,
    note,
    note_reading,
)


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("name", metavar="NAME", help="a quantity (see symwave list), or a formula")
    add_list(parser, "values", "ARG=VALUE", "such as n=1024; symwave show NAME gives the arguments")
    add_option(parser, "--digits", "N", "significant digits", default="30")
    parser.add_argument("--certify", action="store_true", help="prove the digits with an Arb enclosure")
    add_formula_options(parser)
    add_law_option(parser)
    parser.add_argument("--json", action="store_true", help="print JSON")


def run(options: Namespace) -> int:
    from .._digits.cells import cell_of
    from .._formula.naming import Setting, quantities_of
    from .._layers import Made
    from ..catalog._shared import checked_digits

    setting = Setting(given=tuple(assignments(options.values)), **formula_options(options))
    (quantity,) = quantities_of([options.name], setting)
    note_reading([options.name], [quantity])
    texts = assignments(options.values, [argument.name for argument in quantity.arguments])
    given = {name: _one_value(name, text) for name, text in texts.items()}
    if setting.is_formula(options.name):
        from ..verify._shared import formula_notes

        for remark in formula_notes(quantity.formula, sorted({*quantity.example} - {*given})):
            note(remark)
    if missing := [a.name for a in quantity.arguments if a.default is None and a.name not in given]:
        raise DomainError(f"{quantity.signature} needs a value for {' and '.join(missing)}")
    arguments = {a.name: given.get(a.name, str(a.default)) for a in quantity.arguments}
    cell, digits = cell_of(quantity, arguments.values()), checked_digits(quantity, options.digits)
    work = partial(_answers, cell, digits, options.certify)
    value = _isolated(work, quantity.timeout) if isinstance(quantity, Made) else next(work())
    if not isinstance(value, str):
        raise value
    request = {"name": quantity.name, "arguments": arguments, "digits": digits, "certified": options.certify}
    request |= {"read_as": quantity.definition} if isinstance(quantity, Made) else {}
    print(json_text(request | {"value": value}) if options.json else value)
    return FINE


def _answers(cell: Any, digits: int, certify: bool) -> Iterator[Any]:
    from .._digits.cells import rounded_cells

    yield from (answer for _, answer in rounded_cells([cell], digits, certify=certify))


def _isolated(work: Callable[[], Iterator[Any]], seconds: float) -> Any:
    """As `check` does, since only a process can be stopped inside C, or kept from filling the memory."""
    from ..verify._shared import latest_answer

    answer, trouble = latest_answer(work, seconds)
    reason = trouble.replace("the judge", "symwave").replace("no verdict", "no value")
    return PrecisionError(reason) if answer is None else answer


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
