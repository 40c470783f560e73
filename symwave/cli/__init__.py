"""The command line. A command imports the mathematics only when it runs, so that `--help` is quick."""

import argparse
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import NoReturn

from .. import __version__
from .._errors import DomainError, FitError, PrecisionError, unknown_name
from ._common import BAD_INPUT, UNDECIDED, note

__all__ = ["main"]

# In the order of --help, and of the groups of examples below.
_NAMES = (
    *("verify", "check", "audit"),
    *("list", "show", "derive", "eval", "table", "plot"),
    *("extremes", "seastate", "record"),
)
_COMMANDS = {name: import_module(f"._{name}", __name__) for name in _NAMES}
_EXAMPLES = """examples:
  Judge the papers, a formula, or your code
    symwave verify
    symwave check "crest_moment(2, eps) == 2 - eps^2"
    symwave audit waves:exceedance --against crest_sf
  Look up and compute quantities
    symwave list crest
    symwave show crest_sf
    symwave derive highest_mean --order 6
    symwave eval highest_mean n=1024 eps=0.5 --digits 50
    symwave table highest_mean n=2^0..2^15 eps=0:1:0.1
    symwave plot crest_sf x=-3:6 eps=0,0.5,1
  Get a design wave, or analyse a record
    symwave extremes --example
    symwave seastate --hs 12 --tp 14 --duration 3h
    symwave record heave.csv --rate 2

symwave COMMAND --help gives the options, and more examples.
exit status: 0 fine, 1 refuted, 2 bad input, 3 undecided"""


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise DomainError(f"{message}; see {self.prog} --help")


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command, and return its exit status."""
    try:
        status = _run(list(sys.argv[1:] if argv is None else argv))
        sys.stdout.flush()
    except (DomainError, FitError, PrecisionError) as error:
        note(str(error))
        return UNDECIDED if isinstance(error, PrecisionError) else BAD_INPUT
    except KeyboardInterrupt:
        note("interrupted")
        return 130
    except BrokenPipeError:
        # The reader has gone, as `head` does. Python would complain again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    return status


def _run(words: list[str]) -> int:
    parser = _Parser(
        prog="symwave",
        description="The theory of extreme waves: derived, evaluated, certified and checked.",
        epilog=_EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"symwave {__version__}")
    choices = parser.add_subparsers(title="commands", metavar="COMMAND")
    parsers = {}
    for name, command in _COMMANDS.items():
        description, heading, examples = (command.__doc__ or "").partition("examples:")
        parsers[name] = choices.add_parser(
            name,
            help=description.partition("\n")[0],
            description=description,
            epilog=heading + examples,
            formatter_class=parser.formatter_class,
            allow_abbrev=False,
        )
        command.add_arguments(parsers[name])

    if words and words[0] in _COMMANDS:
        return _COMMANDS[words[0]].run(parsers[words[0]].parse_intermixed_args(words[1:]))
    if words[:1] in (["help"], ["version"]):
        raise DomainError(f"{words[0]} is an option: write --{words[0]}")
    if words and not words[0].startswith("-"):
        raise unknown_name("command", words[0], _COMMANDS)
    parser.parse_args(words)
    parser.print_help()
    return 0
