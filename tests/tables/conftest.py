import shlex

import pytest
from table_faults import Faulty

from symwave.cli import main
from symwave.tables._running import run


@pytest.fixture(autouse=True)
def journals(tmp_path, monkeypatch):
    """Lists the journals that the test has left."""
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    monkeypatch.chdir(tmp_path)
    return lambda: sorted(tmp_path.rglob("*.symwave-journal"))


@pytest.fixture
def faults(tmp_path, monkeypatch):
    """The folder that tells `Faulty` workers what to do."""
    folder = tmp_path / "faults"
    folder.mkdir()
    monkeypatch.setenv("TABLE_FAULTS", str(folder))
    monkeypatch.setattr(run, "Work", Faulty)
    return folder


@pytest.fixture
def command(capsys):
    """Runs symwave table, and gives its status, stdout and stderr."""
    return lambda line: (main(["table", *shlex.split(line)]), *capsys.readouterr())
