import os
import signal
import subprocess
import sys
import time
import tracemalloc
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from fractions import Fraction
from multiprocessing import get_context
from pathlib import Path

import mpmath
import psutil
import pytest

import symwave
from symwave import DomainError, PrecisionError
from symwave.tables._planning import plan
from symwave.tables._running import batches, processes, run
from symwave.tables._running.batches import Work, in_batches

LINE = "crest_sf x=1:40 eps=0.5 --certify --format csv"
posix = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")


def made(**options):
    return symwave.table("crest_sf", **{"x": "1:40", "eps": 0.5, "certify": True, "workers": 1} | options)


def computed(faults):
    """The x and the process of each cell that was computed since the last look."""
    log = faults / "computed"
    log.touch()
    lines = [tuple(map(int, line.split())) for line in log.read_text().splitlines()]
    log.unlink()
    return lines


def interrupted(after, **options):
    def interrupt(done, total):
        if done == after:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        made(progress=interrupt, **options)


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def test_the_output_depends_on_neither_workers_nor_windows(command, faults, monkeypatch):
    alone = command(f"{LINE} --workers 1")[1]
    assert {pid for _, pid in computed(faults)} == {os.getpid()}
    monkeypatch.setattr(run, "_CELLS_A_WINDOW", 7)
    assert command(f"{LINE} --workers 3")[1] == alone
    workers = {pid for _, pid in computed(faults)}
    assert len(workers) == 3 and not any(map(psutil.pid_exists, workers))


def test_workers_that_are_not_forked(monkeypatch):
    monkeypatch.setattr(processes, "can_fork", lambda: False)
    assert made(x=1, digits=600, workers=2) == made(x=1, digits=600)


def test_cells_that_share_work_stay_together(monkeypatch):
    monkeypatch.setattr(batches, "sharing_key", lambda cell: cell[1][1])
    tasks = dict(enumerate(("highest_mean", (n, eps)) for n in range(32) for eps in range(11)))
    keys = [{cell[1][1] for cell in batch.values()} for batch in in_batches(tasks, 2, 50)]
    assert keys == [{eps} for eps in range(11)]
    one_key = {number: cell for number, cell in tasks.items() if cell[1][1] == 0}
    assert list(map(len, in_batches(one_key, 4, 50))) == [8] * 4


def test_threads_at_different_precisions_keep_their_digits():
    requests = [{"x": "1:12", "digits": digits, "certify": digits < 50} for digits in (5, 120, 30, 60)]
    expected, interval, precision = [made(**r) for r in requests], sys.getswitchinterval(), mpmath.mp.prec
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(4) as workers, ThreadPoolExecutor(4) as callers:
            assert list(callers.map(lambda request: made(executor=workers, **request), requests)) == expected
    finally:
        sys.setswitchinterval(interval)
    assert mpmath.mp.prec == precision


@posix
def test_a_worker_that_dies_is_survived(faults):
    expected = made()
    computed(faults)
    (faults / "die-once-18").touch()
    assert made(workers=2) == expected
    assert not (faults / "die-once-18").exists()
    assert sorted(x for x, _ in computed(faults)) == list(range(1, 41))


@posix
def test_a_deadly_or_faulty_cell_fails_alone_and_is_tried_again(command, faults, journals):
    for name in ("die-18", "raise-30"):
        (faults / name).touch()
    status, out, err = command(f"{LINE} --workers 2")
    assert status == 3
    assert [line for line in out.splitlines() if line.endswith("failed")] == [
        "18,0.5,failed",
        "30,0.5,failed",
    ]
    assert "x=18 eps=0.5: lost 3 times: its worker ended with status -9" in err
    assert "x=30 eps=0.5: ZeroDivisionError: on purpose" in err
    for name in ("die-18", "raise-30", "computed"):
        (faults / name).unlink()
    assert command(f"{LINE} --workers 1")[0] == 0
    assert ([x for x, _ in computed(faults)], journals()) == ([18, 30], [])


@posix
@pytest.mark.filterwarnings("ignore:This process .* is multi-threaded")  # by the idle threads of BLAS
def test_a_process_pool_that_breaks_is_survived(faults):
    expected = made()
    (faults / "die-once-18").touch()
    with (
        ProcessPoolExecutor(1, get_context("fork" if processes.can_fork() else "spawn")) as pool,
        pytest.warns(RuntimeWarning, match="broke"),
    ):
        assert made(executor=pool) == expected


class Failing(Executor):
    def submit(self, function, *arguments):
        future = Future()
        future.set_exception(ModuleNotFoundError("No module named 'symwave'"))
        return future


def test_an_executor_that_cannot_work(monkeypatch):
    with pytest.raises(PrecisionError, match=r"keep failing.*No module named"):
        made(x="1:999", executor=Failing())
    with ThreadPoolExecutor(1) as threads:
        monkeypatch.setattr(batches, "__version__", "9.9")
        with pytest.raises(DomainError, match=r"a worker has symwave 9\.9"):
            made(executor=threads)
    with pytest.raises(PrecisionError, match="takes no more work"):
        made(executor=threads)


@posix
@pytest.mark.parametrize(("how", "output"), [("SIGKILL", "--output t.csv"), ("SIGINT", "")])
def test_the_same_command_resumes_after_a_kill(command, faults, journals, how, output):
    expected = command(f"{LINE} --workers 1")[1]
    (faults / "hang-40").touch()
    computed(faults)
    code = "import sys, signal, table_faults, symwave.cli, symwave.tables._running.run as run\n"
    code += "signal.signal(signal.SIGINT, signal.default_int_handler)\n"
    code += "run.Work = table_faults.Faulty; sys.exit(symwave.cli.main())"
    line = f"{LINE} --workers 2 {output}"
    with subprocess.Popen(
        [sys.executable, "-c", code, "table", *line.split()],
        env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)},
        stderr=subprocess.PIPE,
        start_new_session=True,
        text=True,
    ) as parent:
        try:
            wait_until(lambda: journals() and journals()[0].read_text().count("\n") == 39)
            children = psutil.Process(parent.pid).children()
        finally:
            # Ctrl-C reaches the whole group, and a kill only the parent.
            (os.killpg if how == "SIGINT" else os.kill)(parent.pid, getattr(signal, how))
        # The workers hold this pipe too, so it ends only once they are gone.
        err = parent.communicate(timeout=120)[1]
    assert len(children) >= 2 and "Traceback" not in err and not Path("t.csv").exists()
    assert how == "SIGKILL" or (parent.returncode == 130 and "run the same again to resume" in err)
    (faults / "hang-40").unlink()
    computed(faults)
    status, out, err = command(line)
    assert (status, out or Path("t.csv").read_text(), journals()) == (0, expected, [])
    assert "resuming: 39 of 40" in err and [x for x, _ in computed(faults)] == [40]


def test_a_torn_or_damaged_line_is_computed_again(faults, journals, monkeypatch):
    monkeypatch.setattr(run, "_CELLS_A_WINDOW", 7)
    expected = made()
    interrupted(20)
    (journal,) = journals()
    journal.write_bytes(journal.read_bytes().replace(b" 1 0.1", b" 1 0.2")[:-5])
    computed(faults)
    interrupted(25)
    assert made() == expected
    assert [x for x, _ in computed(faults)] == [2, *range(20, 41)]


@pytest.mark.parametrize("change", [{"digits": 31}, {"certify": False}, {"eps": Fraction(1, 3)}, {}])
def test_a_journal_serves_no_other_request_or_version(faults, journals, monkeypatch, change):
    interrupted(20)
    (old,) = journals()
    if not change:
        monkeypatch.setattr(plan, "__version__", "9.9")
    interrupted(1, **change)
    # Not even under the other's name.
    (new,) = set(journals()) - {old}
    old.replace(new)
    computed(faults)
    made(**change)
    assert (len(computed(faults)), journals()) == (40, [])


def test_a_second_run_keeps_out_of_a_journal_in_use():
    inner = []

    def run_again(done, total):
        if done == 5:
            with pytest.warns(RuntimeWarning, match="being made elsewhere"):
                inner.append(made())

    assert [made(progress=run_again)] == inner


def test_a_table_is_made_with_no_cache_folder(monkeypatch):
    Path("file").touch()
    monkeypatch.setenv("XDG_CACHE_HOME", "file")
    with pytest.warns(RuntimeWarning, match="cannot be resumed"):
        assert len(made().rows) == 40


def test_memory_is_flat(command, monkeypatch):
    """With stand-in values and small windows. tests/benchmarks/table_memory.py measures the real thing."""
    monkeypatch.setattr(Work, "_values", lambda self, tasks: ((i, "0.5") for i in range(len(tasks))))
    monkeypatch.setattr(run, "_CELLS_A_WINDOW", 30)
    peaks = []
    for cells in (1, 150, 1500):
        tracemalloc.start()
        status = command(f"crest_sf x=1:{cells} eps=0 --digits 999 --workers 1 --format csv --output t")[0]
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
        assert status == 0
    assert peaks[2] < 1.5 * peaks[1] < Path("t").stat().st_size
