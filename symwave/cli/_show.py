"""give a quantity's formula, domain, source and error budget

The code of a formula of your own starts with a comment on where it was measured to lose digits.

examples:
  symwave show crest_sf
  symwave show highest_mean --latex
  symwave show crest_sf --code c > crest_sf.c
  symwave show "tail = 1 - (1 - exp(-x^2/2))^n" --where "x > 0, n >= 1" --code python"""

from argparse import ArgumentParser, Namespace
from typing import Any

from .._errors import DomainError
from ._common import FINE, add_formula_options, formula_options, formula_text, json_text


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("name", metavar="NAME", help="a quantity (see symwave list), or a formula")
    parser.add_argument("--latex", action="store_true", help="print the formula as LaTeX")
    parser.add_argument(
        "--code", choices=("c", "fortran", "python"), help="print a closed form as a source file"
    )
    add_formula_options(parser)
    parser.add_argument("--json", action="store_true", help="print JSON")


def run(options: Namespace) -> int:
    from .._formula.naming import Setting, quantity_of
    from .._layers import Made

    quantity = quantity_of(options.name, Setting(**formula_options(options)), "formula")
    if options.code:
        return _show_code(quantity if isinstance(quantity, Made) else quantity.name, options)
    from .._base.time_limits import within
    from .._render import text
    from .._render.reports.quantity import as_json, document
    from ..symbolic._shared import formula

    if not isinstance(quantity, Made):
        step = formula(quantity.name)
        equation = " = ".join(formula_text(side, options.latex) for side in (step.left, step.right))
    elif quantity.formula and not options.latex:
        equation = f"{quantity.signature} = {quantity.formula}"
    else:
        equation = formula_text(within(quantity.timeout, quantity.layers.symbolic), options.latex)
    print(
        json_text(as_json(quantity, equation)) if options.json else text.render(document(quantity, equation))
    )
    return FINE


def _show_code(quantity: Any, options: Namespace) -> int:
    if options.latex:
        raise DomainError("give either --code or --latex")
    from .._codegen.export import source_file

    code = source_file(quantity, options.code)
    as_json = {"name": getattr(quantity, "name", quantity), "language": options.code, "code": code}
    print(json_text(as_json) if options.json else code.removesuffix("\n"))
    return FINE
