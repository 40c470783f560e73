"""The commands in the README and the docs run, and print what the pages show."""

import doctest
import glob
import io
import logging
import re
import shlex
import sys
from contextlib import ExitStack, redirect_stderr, redirect_stdout
from itertools import groupby, takewhile
from pathlib import Path
from typing import NamedTuple

import pytest
from example_files import provide

from symwave import cli

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r"(?:`(?P<file>[\w./-]+\.\w+)`:\n\n)?^```(?P<kind>\w*)\n(?P<text>.*?)^```$", re.M | re.S)
# Whole papers, full audits, pictures and large tables.
SLOW = re.compile(
    r"^verify(?! \S+\.toml)|^audit(?!.*--points)|^plot(?! --list)"
    r"|--plot|--compare|--scheduler|n=2\^0\.\.2\^15"
)


class Example(NamedTuple):
    page: Path
    words: list[str]
    shown: str | None

    def __str__(self):
        return f"{self.page.name}: {' '.join(self.words)}"


def commands_in(line):
    """The arguments of each symwave in a line of shell, without comments, pipes and redirections."""
    lexer = shlex.shlex(line, posix=True, punctuation_chars=True)
    lexer.whitespace_split = True
    for _, group in groupby(lexer, lambda word: word in ("&&", ";")):
        program, *words = group
        if Path(program).name == "symwave":
            yield list(takewhile(lambda word: word not in ("|", ">", ">>"), words))


def examples_in(page, text):
    for block in BLOCK.finditer(text):
        lines = block["text"].replace("\\\n", " ")
        if block["kind"] in ("sh", "bash"):
            yield from (
                Example(page, words, None) for line in lines.splitlines() for words in commands_in(line)
            )
        elif block["kind"] == "console":
            for line, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", lines, re.M):
                yield from (Example(page, words, shown) for words in commands_in(line))


FOUND = [example for page in PAGES for example in examples_in(page, page.read_text(encoding="utf-8"))]
# The examples of --help name the reader's own files, so they are only parsed.
IN_HELP = [example for example in FOUND if example.page.name == "commands.md"]
EXAMPLES = [example for example in FOUND if example not in IN_HELP]


def is_slow(example):
    return bool(SLOW.search(" ".join(example.words)))


def shows(shown, printed):
    shown, printed = (re.sub(r"(?m) +$", "", text).strip("\n") + "\n" for text in (shown, printed))
    return doctest.OutputChecker().check_output(shown, printed, doctest.ELLIPSIS)


def run(example):
    """The exit status, and stdout or else stderr. Progress and notes depend on the speed of the machine."""
    for block in BLOCK.finditer(example.page.read_text(encoding="utf-8")):
        if block["file"]:
            Path(block["file"]).parent.mkdir(parents=True, exist_ok=True)
            Path(block["file"]).write_text(block["text"], encoding="utf-8")
    provide(example.words)
    words = [name for word in example.words for name in sorted(glob.glob(word)) or [word]]
    with ExitStack() as stack:
        if "--scheduler" in words:
            words[words.index("--scheduler") + 1] = stack.enter_context(own_cluster()).scheduler_address
        out = stack.enter_context(redirect_stdout(io.StringIO()))
        err = stack.enter_context(redirect_stderr(io.StringIO()))
        return status_of(words), out.getvalue() or err.getvalue()


def status_of(words):
    try:
        return cli.main(words)
    except SystemExit as stop:  # --help and --version
        return stop.code


def own_cluster():
    return pytest.importorskip("distributed").LocalCluster(
        n_workers=1,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        local_directory=str(Path.cwd()),
        silence_logs=logging.CRITICAL,
    )


@pytest.fixture
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", sys.path.copy())
    yield
    # An audit imports the example's module, whose name another page may use too.
    for path in tmp_path.rglob("*.py"):
        sys.modules.pop(path.stem, None)


@pytest.mark.parametrize(
    "example",
    [pytest.param(each, marks=[pytest.mark.exhaustive] * is_slow(each), id=str(each)) for each in EXAMPLES],
)
def test_command(example, empty_folder):
    status, printed = run(example)
    if example.shown is None:
        assert status == 0 or (status == 1 and example.words[0] in ("audit", "check")), printed
    else:
        assert shows(example.shown, printed), printed


def test_the_slow_commands_are_parsed(monkeypatch):
    for command in cli._COMMANDS.values():
        monkeypatch.setattr(command, "run", lambda options: 0)
    assert [str(each) for each in [*filter(is_slow, EXAMPLES), *IN_HELP] if status_of(each.words)] == []
    assert status_of(["verify", "--no-such-flag"]) == 2


@pytest.mark.parametrize(
    "page", [page for page in PAGES if page.parent.name != "derivations"], ids=lambda p: p.name
)
def test_no_example_escapes_the_tests(page):
    for block in BLOCK.finditer(page.read_text(encoding="utf-8")):
        assert block["kind"] != "python" or block["file"] or block["text"].startswith(">>>"), block["text"]
        is_run = block["kind"] in ("sh", "bash", "console")
        assert is_run or not re.search(rf"(?m)^(\$ )?symwave ({'|'.join(cli._COMMANDS)})\b", block["text"]), (
            block["text"]
        )


def test_commands_are_found_and_wrong_output_is_noticed():
    text = '```sh\npip install . && bin/symwave check "a > b" > out  # why\n```\n'
    text += "```console\n$ symwave list\na\n...\nz\n```"
    first, second = examples_in(ROOT, text)
    assert first.words == ["check", "a > b"] and second.words == ["list"]
    assert shows(second.shown, "a\nb\nc\nz\n")
    assert not shows(second.shown, "a\nb\ny\n") and not shows("1.23\n", "1.234\n")
