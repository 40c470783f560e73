"""The command line. A command imports the mathematics only when it runs, so that `--help` is quick."""

import argparse
import sys
from collections.abc import Callable, Sequence
from importlib import import_module
from typing import NoReturn

from .. import __version__
from .._errors import DomainError, FitError, PrecisionError, unknown_name
from ._common import FAILED, UNDECIDED, note
from ._output import OutputLost, guarded_output
from ._supervision import interrupts_kept, supervised

__all__ = ["main"]

# As a shell reports SIGINT and SIGPIPE.
_INTERRUPTED, _READER_GONE = 130, 141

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
exit status: 0 fine, 1 refuted, 2 bad input or a failure, 3 undecided"""


class _HelpShown(SystemExit):
    """The one exit that is no crash."""


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise DomainError(f"{message}; see {self.prog} --help")

    def exit(self, status: int = 0, message: str | None = None) -> NoReturn:
        sys.stdout.flush()
        raise _HelpShown(status)


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command, and return its exit status. That is 1 for a refutation, and for nothing else."""
    words = list(sys.argv[1:] if argv is None else argv)
    with guarded_output():
        # Given no words, this is the program itself, and so is free to fork.
        if argv is None and words[:1] == ["audit"]:
            return _status(lambda: supervised(lambda: _status(lambda: _run(words))))
        return _status(lambda: _run(words))


def _status(command: Callable[[], int]) -> int:
    try:
        with interrupts_kept():
            status = command()
            sys.stdout.flush()
        return status
    except _HelpShown:
        raise
    except KeyboardInterrupt:
        status, message = _INTERRUPTED, "interrupted"
    except PrecisionError as error:
        status, message = UNDECIDED, str(error)
    except (DomainError, FitError, OutputLost) as error:
        if isinstance(error, OutputLost) and error.reader_has_gone:  # as `head` does
            return _READER_GONE
        status, message = FAILED, str(error)
    except BaseException as error:
        status, message = FAILED, _crash(error)
    note(message)
    return status


def _crash(error: BaseException) -> str:
    if sys.flags.dev_mode:
        sys.excepthook(type(error), error, error.__traceback__)
    if isinstance(error, MemoryError):
        return "the memory ran out, so there is no result"
    if type(error).__name__ == "BrokenProcessPool":
        return "a worker process was killed, perhaps for lack of memory, so there is no result"
    cause = " ".join(f"{type(error).__name__}: {error}".split()).rstrip(":")[:300]
    return f"failed with no result ({cause}); set PYTHONDEVMODE=1 to see where"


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
