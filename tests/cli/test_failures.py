"""Exit status 1 means refuted and nothing else, and users' text cannot drive the terminal."""

import io
import os
import re
import signal
import subprocess
import sys
import unicodedata
from concurrent.futures.process import BrokenProcessPool

import pytest

from symwave import cli
from symwave._base.escaping import visible

exhaustive = pytest.mark.exhaustive
linux = pytest.mark.skipif(sys.platform != "linux", reason="it needs /dev/full and fork")
HOSTILE = "\x1b]0;title\x07\x1b[8m\x9b2J\u202e\u2066\r\x7f"
COMMANDS = [
    "--help",
    "list",
    *(
        pytest.param(command, marks=exhaustive)
        for command in (
            "--version",
            "check 1==2",
            "verify {claims}",
            "audit math:erf --against crest_sf --map x=x --where eps=0 --points 5",
            "table crest_sf x=0:3:0.01 eps=0 --workers 1 --format xlsx",
            "table crest_sf x=0:3:0.01 eps=0 --workers 1",
        )
    ),
]


@pytest.fixture(autouse=True)
def own_journals(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    (tmp_path / "claims.toml").write_text('format = 1\n[[claim]]\nlabel = "a"\nstatement = "1 == 1"\n')


def program(command, **options):
    words = command.format(claims=os.path.join(os.environ["XDG_CACHE_HOME"], "claims.toml")).split()
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
    return subprocess.run([sys.executable, "-m", "symwave", *words], text=True, **options)


def controls_in(text):
    return {each for each in text if unicodedata.category(each) in ("Cc", "Cf", "Cs")} - {"\n"}


@linux
@pytest.mark.parametrize("command", COMMANDS)
def test_a_full_disk_is_a_failure(command):
    with open("/dev/full", "w") as full:
        done = program(command, stdout=full)
    assert done.returncode == 2
    assert done.stderr.endswith("symwave: cannot write the output: No space left on device\n")
    assert "Traceback" not in done.stderr


@linux
@pytest.mark.parametrize("command", COMMANDS)
def test_a_reader_that_has_gone_ends_the_command_quietly(command):
    reading, writing = os.pipe()
    os.close(reading)
    with open(writing, "w") as pipe:
        done = program(command, stdout=pipe)
    assert done.returncode == 141 and "Traceback" not in done.stderr


@linux
@exhaustive
def test_notes_that_cannot_be_written_leave_the_status_alone():
    with open("/dev/full", "w") as full:
        assert program("nonsense", stderr=full).returncode == 2
    assert program("list", preexec_fn=lambda: os.close(2)).returncode == 0
    closed = program("list", preexec_fn=lambda: os.close(1))
    assert (closed.returncode, closed.stderr) == (2, "symwave: cannot write the output: it is closed\n")


@pytest.mark.parametrize(
    ("error", "said"),
    [
        (MemoryError(), "memory ran out"),
        (BrokenProcessPool(), "worker process was killed"),
        (RecursionError("deep"), "RecursionError: deep"),
        (BrokenPipeError("a worker's pipe"), "BrokenPipeError"),
        (SystemExit(1), "SystemExit: 1"),
        (SystemExit(0), "SystemExit: 0"),
    ],
)
def test_a_crash_is_no_verdict(error, said, monkeypatch, capsys):
    def crash(options):
        raise error

    monkeypatch.setattr(cli._COMMANDS["check"], "run", crash)
    assert cli.main(["check", "1 == 1"]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert said in line


@linux
@exhaustive
@pytest.mark.parametrize(
    ("body", "status", "said"),
    [
        ("os._exit(1)", 2, "exit status 1"),
        ("os._exit(0)", 2, "exit status 0"),
        ("os.kill(os.getpid(), 9)", 2, "Killed"),
        (f"os.kill(os.getppid(), {signal.SIGINT:d}); time.sleep(60)", 130, "interrupted"),
        ("return 0 * x", 1, ""),
    ],
)
def test_audited_code_that_ends_its_process_gets_no_verdict(body, status, said, tmp_path):
    (tmp_path / "mine.py").write_text(f"import os, time\ndef sf(x, eps): {body}\n")
    done = program(f"audit {tmp_path}/mine.py:sf --against crest_sf --points 5")
    assert done.returncode == status and said in done.stderr and "Traceback" not in done.stderr


@pytest.mark.parametrize(("encoding", "shown"), [("cp1252", rb"\u03b5"), ("utf-8", "ε".encode())])
def test_a_letter_that_the_encoding_lacks_is_spelt_out(encoding, shown, monkeypatch):
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(io.BytesIO(), encoding))
    assert cli.main(["check", "ε + ε == 2*ε"]) == 0
    assert shown in sys.stdout.buffer.getvalue()


def test_only_control_characters_are_spelt_out():
    assert visible("a\x1b\x9b\u202e\udc9b") == r"a\x1b\x9b\u202e\udc9b"
    assert visible("ε ≤ 1\tm²\n") == "ε ≤ 1\tm²\n"


@pytest.mark.parametrize("flags", [["--all"], pytest.param(["--markdown"], marks=exhaustive)])
def test_a_claims_text_cannot_drive_the_terminal(flags, tmp_path, capsys, monkeypatch):
    monkeypatch.setenv("FORCE_COLOR", "1")
    text = "".join(f"\\u{ord(each):04x}" for each in HOSTILE)
    path, report = tmp_path / "a\x1b[8m\u202e.toml", tmp_path / "report.md"
    fields = "".join(f'{field} = "mine{text}"\n' for field in ("label", "about", "note"))
    path.write_text(f'format = 1\n[[claim]]\n{fields}statement = "1 == 2"\n')
    assert cli.main(["verify", str(path), "--report", str(report), *flags]) == 1
    printed = "".join(capsys.readouterr()) + report.read_text(encoding="utf-8")
    assert "minex1b" in printed.replace("\\", "")
    assert not controls_in(re.sub(r"\x1b\[(0|1|2|1;4|3[123])m", "", printed))


@pytest.mark.parametrize("command", ["extremes", "record", "verify", "--"])
def test_a_name_in_an_error_cannot_either(command, capsys):
    assert cli.main([command, f"{HOSTILE}.toml"]) == 2
    assert not controls_in("".join(capsys.readouterr()))
