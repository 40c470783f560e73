"""hold your own function to the true values (this imports and runs your code)

This command runs the code that you name, with your rights: use it only on code
that you trust. The exit status is 0 if it is confirmed, 1 if it is refuted,
2 for bad input, and 3 if it is undecided.

examples:
  symwave audit waves:exceedance --against crest_sf
  symwave audit lib/waves.py:cdf --against highest_cdf --map h=x --where "n <= 1e6" --tol 1e-6
  symwave audit waves:spectrum --against "a*f^-5*exp(-b*f^-4)" --where "f, a, b > 0" --array f"""

import os
import sys
from argparse import ArgumentParser, Namespace
from contextlib import redirect_stdout
from functools import reduce
from importlib import import_module, util
from typing import Any

from .._errors import DomainError
from ._common import STATUS_OF, add_formula_options, add_list, add_option, json_text, named, progress_bar


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("function", metavar="MODULE:FUNCTION", help="a module, or the path of a .py file")
    parser.add_argument(
        "--against", required=True, metavar="NAME", help="a quantity (see symwave list), or a formula"
    )
    add_list(parser, "--where", "CONDITION", 'such as "n <= 1e6"; may be repeated')
    add_list(parser, "--map", "YOURS=OURS", "argument names, such as h=x,width=eps")
    parser.add_argument("--tol", help="the error allowed (default 5e-12)")
    add_option(parser, "--points", "N", "how many to try (default 600, or 150 where there is no closed form)")
    calls = parser.add_mutually_exclusive_group()
    calls.add_argument("--scalar", action="store_true", help="pass numbers, even if it takes arrays")
    calls.add_argument("--vectorised", action="store_true", help="pass only arrays")
    add_option(calls, "--array", "NAME", "pass an array for this argument, and numbers for the rest")
    add_formula_options(parser, with_limits=False)
    add_option(parser, "--timeout", "SECONDS", "processor seconds for one point", default="2")
    add_option(parser, "--seed", "N", "another seed gives other points", default="0")
    parser.add_argument("--json", action="store_true", help="print JSON")


def run(options: Namespace) -> int:
    from .._formula.naming import Setting
    from ..catalog import lookup

    # A misspelt name is refused before any code is run.
    if not Setting(**named(options, "where", "define", "notation")).is_formula(options.against):
        lookup(options.against)
    pairs = [pair.partition("=") for text in options.map for pair in text.split(",")]
    if not all(equals for _, equals, _ in pairs):
        raise DomainError("write --map as yours=ours, such as h=x")
    from ..auditing import audit

    # What the user's code prints must not mix with the result.
    with redirect_stdout(sys.stderr), progress_bar("True values") as progress:
        result = audit(
            _loaded(options.function),
            options.against,
            arguments={yours.strip(): ours.strip() for yours, _, ours in pairs},
            vectorised=True if options.vectorised else False if options.scalar else None,
            progress=progress,
            **named(options, "where", "tol", "points", "timeout", "seed", "array", "define", "notation"),
        )
    print(json_text(result.as_dict()) if options.json else result)
    return STATUS_OF[result.verdict]


def _loaded(reference: str) -> Any:
    place, _, name = reference.rpartition(":")
    if not (place and name):
        raise DomainError(
            f"write the function as module:function or file.py:function, not {reference[:60]!r}"
        )
    is_file = place.endswith(".py")
    if is_file and not os.path.isfile(place):
        raise DomainError(f"there is no file {place}")
    sys.path.insert(0, os.path.dirname(os.path.abspath(place)) if is_file else os.getcwd())
    try:
        module = _from_file(place) if is_file else import_module(place)
    except (Exception, SystemExit) as error:
        raise DomainError(f"cannot import {place}: {type(error).__name__}: {error}") from None
    try:
        return reduce(getattr, name.split("."), module)
    except AttributeError:
        raise DomainError(f"{place} has no function {name[:60]!r}") from None


def _from_file(path: str) -> Any:
    spec: Any = util.spec_from_file_location("_audited", path)
    module = sys.modules[spec.name] = util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module
