"""give a quantity's formula, domain, source and error budget

examples:
  symwave show crest_sf
  symwave show highest_mean --latex
  symwave show crest_sf --code c > crest_sf.c"""

from argparse import ArgumentParser, Namespace

from .._errors import DomainError
from ._common import FINE, formula_text, json_text


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("name", metavar="NAME", help="a quantity; symwave list names them")
    parser.add_argument("--latex", action="store_true", help="print the formula as LaTeX")
    parser.add_argument("--code", choices=("c", "fortran"), help="print a closed form as a source file")
    parser.add_argument("--json", action="store_true", help="print JSON")


def run(options: Namespace) -> int:
    from ..catalog import lookup

    quantity = lookup(options.name)
    if options.code:
        return _show_code(quantity.name, options)
    from .._render import text
    from .._render.reports.quantity import as_json, document
    from ..symbolic._shared import formula

    step = formula(quantity.name)
    equation = " = ".join(formula_text(side, options.latex) for side in (step.left, step.right))
    print(
        json_text(as_json(quantity, equation)) if options.json else text.render(document(quantity, equation))
    )
    return FINE


def _show_code(name: str, options: Namespace) -> int:
    if options.latex:
        raise DomainError("give either --code or --latex")
    from .._codegen.export import source_file

    code = source_file(name, options.code)
    as_json = {"name": name, "language": options.code, "code": code}
    print(json_text(as_json) if options.json else code.removesuffix("\n"))
    return FINE
