"""name the quantities, with their arguments

examples:
  symwave list
  symwave list --json"""

from argparse import ArgumentParser, Namespace

from ._common import FINE, print_json


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print JSON")


def run(options: Namespace) -> int:
    from ..catalog import QUANTITIES

    if options.json:
        rows = [{"name": q.name, "signature": q.signature, "summary": q.summary} for q in QUANTITIES.values()]
        print_json({"quantities": rows})
        return FINE
    width = max(len(quantity.signature) for quantity in QUANTITIES.values())
    for quantity in QUANTITIES.values():
        print(f"{quantity.signature:{width}}  {quantity.summary}")
    return FINE
