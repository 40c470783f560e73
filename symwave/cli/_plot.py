"""draw quantities or formulas over a range, or redraw a figure of the papers

A range x=-3:6 is the horizontal axis, and two ranges give contours. A list eps=0,0.5,1,
steps eps=0:1:0.2 or powers n=10^1..10^4 give a curve for each value. An argument that is
left out has its default or a typical value. The name of the file is printed.

examples:
  symwave plot crest_pdf
  symwave plot crest_sf x=-3:6 eps=0,0.5,1 --output crests.svg
  symwave plot highest_mean,highest_mode n=1:1e6
  symwave plot highest_std n=1:1e6 eps=0:1
  symwave plot "tail = 1 - (1 - exp(-x^2/2))^n" x=0:8 n=10,1000
  symwave plot --list
  symwave plot cartwright1958-figure-4"""

import re
from argparse import ArgumentParser, Namespace

from .._errors import DomainError
from ._common import (
    FINE,
    add_formula_options,
    add_law_option,
    add_list,
    add_option,
    aligned,
    formula_options,
    formulas_and_values,
    json_text,
    named,
)

_STEM = re.compile(r"([A-Za-z][\w.-]*) *(?:$|=|\([\w, ]*\) *=)", re.ASCII)
_OPTIONS = ("output", "xscale", "yscale", "where", "define", "notation", "timeout", "law")


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "names", nargs="?", metavar="NAMES", help="quantities or formulas with commas between, or a preset"
    )
    add_list(parser, "values", "ARG=VALUES", "such as x=-3:6 or eps=0,0.5,1")
    add_option(parser, "--output", "FILE", "a .png, .svg, .pdf or .jpg file (default NAME.png)")
    for side in "xy":
        parser.add_argument(
            f"--{side}scale", choices=("linear", "log"), help="default: chosen from the numbers"
        )
    add_formula_options(parser)
    add_law_option(parser)
    parser.add_argument("--list", action="store_true", help="name the presets")
    parser.add_argument("--json", action="store_true", help="print JSON")


def run(options: Namespace) -> int:
    if options.list:
        return _list_presets(options.json)
    if options.names is None:
        raise DomainError("name some quantities (see symwave list) or a preset (see symwave plot --list)")
    names, values = formulas_and_values(options.names, options.values)
    if options_as_values := [name for name in _OPTIONS if name in values]:
        raise DomainError(f"{options_as_values[0]} is an option: write --{options_as_values[0]}")
    from .._render.figures import plot

    # Of a formula, only its name reaches the name of the file.
    stems = [found[1] if (found := _STEM.match(name)) else "formula" for name in names[:4]]
    output = "-".join(stems) + ".png" if options.output is None else options.output
    plot(names, output=output, **named(options, "xscale", "yscale"), **formula_options(options), **values)
    print(json_text({"output": output}) if options.json else output)
    return FINE


def _list_presets(as_json: bool) -> int:
    from .._render.figures import PRESETS

    titles = {name: preset.title for name, preset in PRESETS.items()}
    rows = [{"name": name, "title": title} for name, title in titles.items()]
    print(json_text({"presets": rows}) if as_json else aligned(titles))
    return FINE
