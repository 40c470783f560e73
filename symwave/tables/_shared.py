"""What other parts of symwave use of `tables`, beside its public names."""

from collections.abc import Callable
from typing import Any

from ._formats.record import Contents
from ._formats.writers import choose_format, write_file, write_stream
from ._planning.plan import make_plan
from ._running.run import WORKERS, Means, computed


def dask_cluster(address: str, warn: Callable[[str], None]) -> Any:
    """Only a table on a cluster waits for `concurrent.futures` to load."""
    from ._running import executors

    return executors.dask_cluster(address, warn)
