"""All that programs and stored claim files may rely on, a line each.

`python tests/support/public_surface.py` adds what is new to the committed list. It never takes a line out.
"""

import contextlib
import dataclasses
import importlib.util
import inspect
import io
import json
import re
import tempfile
from pathlib import Path

import numpy as np

import symwave
from symwave._language import reader, vocabulary
from symwave.cli import main

LIST = Path(__file__).parents[1] / "contract" / "public_surface.txt"
CLAIMS = Path(__file__).parents[1] / "verify" / "stored" / "format_1.toml"
HAS_NUMBA = importlib.util.find_spec("numba") is not None
# Calls whose JSON has, between them, every kind of key. A word in braces is a file.
JSON_CALLS = (
    "list",
    "show highest_mean",
    "show crest_sf --code c",
    "eval crest_sf x=1 eps=0",
    "table crest_sf x=1 eps=0",
    "plot --list",
    "check crest_moment(2,eps)==2+eps^2",
    "check sin(x)~x --where 0<x<0.1 --tol 1%",
    "verify {claims}",
    "audit symwave.fast:crest_cdf --against crest_sf --points 10",
    "seastate --hs 12 --tp 14 --cutoff 0.5",
    "extremes --example --method annual,monthly",
    "record {record} --rate 2",
)
# The keys of these objects are the user's own names.
_NAMED_BY_USERS = (
    "point",
    "points",
    "notation",
    "corrected_notation",
    "grid",
    "rows",
    "arguments",
    "fault_counts",
)


def listed():
    return LIST.read_text(encoding="utf-8").splitlines()


def python_names():
    """Each public name, with its parameters if it is a function."""
    things = {f"symwave.{name}": getattr(symwave, name) for name in symwave.__all__}
    things |= {"symwave.compiled": symwave.compiled} if HAS_NUMBA else {}
    for path, module in list(things.items()):
        if inspect.ismodule(module):
            things |= {f"{path}.{name}": getattr(module, name) for name in module.__all__}
    for path, kind in list(things.items()):
        if inspect.isclass(kind):
            names = [
                name for base in kind.__mro__ if base.__module__.startswith("symwave") for name in vars(base)
            ]
            names += (
                [field.name for field in dataclasses.fields(kind)] if dataclasses.is_dataclass(kind) else []
            )
            things |= {f"{path}.{name}": getattr(kind, name, None) for name in names if name[0] != "_"}
    return {path: parameters(thing) if inspect.isfunction(thing) else None for path, thing in things.items()}


def parameters(function):
    """Those by position, in order, and those by keyword alone."""
    by_position, by_keyword = [], []
    for each in inspect.signature(function).parameters.values():
        text = str(each.replace(annotation=each.empty))
        (by_keyword if each.kind >= each.KEYWORD_ONLY else by_position).append(text)
    return by_position, sorted(by_keyword)


def name_line(path, signature):
    return f"name {path}" + (
        f"({', '.join(signature[0])}; {', '.join(signature[1])})".replace("; )", ")") if signature else ""
    )


def still_offered(line, names):
    """Whether every call that the line allows still works. New parameters need defaults."""
    path, called, text = line.removeprefix("name ").partition("(")
    if not called or not names.get(path):
        return not called and path in names
    (positional, _, keywords), (by_position, by_keyword) = text[:-1].partition("; "), names[path]
    known = re.findall(r"(?:^|, )(\**\w+)", keywords)
    kept = [each for each in by_keyword if each.partition("=")[0] in known]
    return ", ".join(kept) == keywords and any(
        ", ".join(by_position[:count]) == positional
        and all("=" in new or "*" in new for new in [*by_position[count:], *set(by_keyword) - set(kept)])
        for count in range(len(by_position) + 1)
    )


def _output(words):
    out = io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.suppress(SystemExit):
        main(words)
    return out.getvalue()


def flag_lines():
    for command in re.findall(r"(?m)^    ([a-z]+)  ", _output(["--help"])):
        for flag in re.findall(r"(?m)^  (?:-\w.*?, )?(--[\w-]+)", _output([command, "--help"])):
            yield f"flag {command} {flag}"


def word_lines():
    return (f"word {word}" for word in {*reader._WORDS, *vocabulary.FUNCTIONS, *vocabulary.CONSTANTS})


def json_lines():
    with tempfile.TemporaryDirectory() as folder:
        record = Path(folder, "synthetic.txt")
        np.savetxt(record, np.convolve(np.random.default_rng(0).normal(size=2000), np.hanning(12), "valid"))
        for call in JSON_CALLS:
            words = [word.format(claims=CLAIMS, record=record) for word in call.split()]
            yield from (f"json {words[0]} {path}" for path in _keys(json.loads(_output([*words, "--json"]))))


def _keys(value, path=""):
    if isinstance(value, list):
        for part in value:
            yield from _keys(part, path)
    elif isinstance(value, dict) and (path.rpartition(".")[2] not in _NAMED_BY_USERS or "name" in value):
        for key, part in value.items():
            yield f"{path}.{key}"
            yield from _keys(part, f"{path}.{key}")


if __name__ == "__main__":
    names = python_names()
    old = [line for line in listed() if not (line.startswith("name ") and still_offered(line, names))]
    new = [*(name_line(*pair) for pair in names.items()), *flag_lines(), *word_lines(), *json_lines()]
    LIST.write_text("".join(f"{line}\n" for line in sorted({*old, *new})), encoding="utf-8")
