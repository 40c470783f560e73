import logging
import os
import sys

import pytest

LINE = "crest_sf x=1:200 eps=0.5 --certify --format csv"


# Dask leaves sockets to the garbage collector when a worker dies.
@pytest.mark.filterwarnings("ignore::ResourceWarning", "ignore::pytest.PytestUnraisableExceptionWarning")
@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_a_dask_cluster_that_loses_a_worker(command, faults):
    distributed = pytest.importorskip("distributed")
    expected = command(f"{LINE} --workers 1")[1]
    (faults / "computed").unlink()
    (faults / "die-once-100").touch()
    with distributed.LocalCluster(
        n_workers=2,
        threads_per_worker=2,
        processes=True,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        local_directory=str(faults),
        silence_logs=logging.CRITICAL,
    ) as cluster:
        status, out, _ = command(f"{LINE} --scheduler {cluster.scheduler_address}")
    assert (status, out) == (0, expected)
    assert not (faults / "die-once-100").exists()
    assert str(os.getpid()) not in (faults / "computed").read_text().split()[1::2]


def test_the_scheduler_needs_its_extra_and_an_address(command, monkeypatch):
    pytest.importorskip("distributed")
    assert "needs an address" in command(f"{LINE} --scheduler ''")[2]
    monkeypatch.setitem(sys.modules, "distributed", None)
    status, _, err = command(f"{LINE} --scheduler ''")
    assert status == 2 and '".[cluster]"' in err
