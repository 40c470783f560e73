"""docs/reference/commands.md, from what each command gives its `--help`.

The text of `--help` itself is not used, as argparse lays it out differently in each version of Python.
"""

import argparse
import textwrap
from collections.abc import Iterator
from types import ModuleType

from symwave import cli

from ._docstrings import paragraphs, prose
from ._markdown import fenced, link, page, table

_REPEATS = {"?": "[{}]", "*": "[{} ...]", "+": "{} ..."}


def pages() -> dict[str, str]:
    rows = ((link(f"`{name}`", name), _summary(command)) for name, command in cli._COMMANDS.items())
    status = cli._EXAMPLES.partition("exit status:")[2]
    blocks = [
        "`symwave COMMAND --help` says the same as this page, and `symwave --version` gives the version.",
        table(("Command", "What it does"), rows),
        f"**Exit status:** {prose(status)}.",
        *(block for name, command in cli._COMMANDS.items() for block in _entry(name, command)),
    ]
    return {"reference/commands.md": page("Commands", "each command's help", blocks)}


def _summary(command: ModuleType) -> str:
    first = (command.__doc__ or "").partition("\n")[0]
    return prose(f"{first[0].upper()}{first[1:]}.")


def _entry(name: str, command: ModuleType) -> Iterator[str]:
    parser = argparse.ArgumentParser(add_help=False)
    command.add_arguments(parser)
    actions = [action for action in parser._actions if action.help != argparse.SUPPRESS]
    actions.sort(key=lambda action: bool(action.option_strings))
    needed = (_written(action) for action in actions if action.required or not action.option_strings)
    description, _, examples = (command.__doc__ or "").partition("\n")[2].partition("examples:")
    yield from (f"## `{name}`", _summary(command))
    yield fenced("text", " ".join(["usage: symwave", name, *needed, "[options]"]))
    yield from paragraphs(description.strip("\n"))
    rows = ((f"`{_written(action)}`", prose((action.help or "") % vars(action))) for action in actions)
    yield table(("Argument", "Meaning"), rows)
    yield fenced("sh", textwrap.dedent(examples).strip())


def _written(action: argparse.Action) -> str:
    choices = action.choices and "{" + ",".join(action.choices) + "}"
    value = _REPEATS.get(str(action.nargs), "{}").format(action.metavar or choices or action.dest.upper())
    return " ".join(filter(None, (", ".join(action.option_strings), "" if action.nargs == 0 else value)))
