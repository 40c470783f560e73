"""Workers that somebody else runs: any `concurrent.futures` executor, or a Dask cluster."""

import logging
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, CancelledError, Executor, Future
from contextlib import ExitStack, contextmanager
from queue import Empty, SimpleQueue

from ..._base.extras import from_extra
from ..._base.forking import SECONDS_A_LOOK
from ..._errors import DomainError, PrecisionError
from .batches import Backlog, Batch, Work, in_a_line

_SECONDS_TO_CONNECT = 10


def run_on(executor: Executor, work: Work, backlog: Backlog) -> None:
    """Work off the backlog. If the executor breaks, what it has not done is left there."""
    running: dict[Future, Batch] = {}
    ended: SimpleQueue[Future] = SimpleQueue()
    broken = False
    try:
        while running or (backlog.waiting and not broken):
            while backlog.waiting and not broken:
                try:
                    future = executor.submit(work, backlog.waiting[0])
                except BrokenExecutor:
                    broken = True
                except Exception as error:
                    raise PrecisionError(f"the executor takes no more work ({in_a_line(error)})") from None
                else:
                    running[future] = backlog.waiting.popleft()
                    future.add_done_callback(ended.put)
            try:
                future = ended.get(timeout=SECONDS_A_LOOK)
            except Empty:
                backlog.tick()
                continue
            broken |= not _collect(future, running.pop(future), work, backlog)
    finally:
        for future in running:
            future.cancel()


def _collect(future: Future, batch: Batch, work: Work, backlog: Backlog) -> bool:
    """Whether the executor is still sound."""
    try:
        results = future.result()
    except BrokenExecutor:
        backlog.waiting.append(batch)
        return False
    except Exception as error:
        gone = "the work was cancelled as when a scheduler goes away"
        backlog.lost(batch, gone if isinstance(error, CancelledError) else in_a_line(error))
        return True
    if isinstance(results, str):
        raise DomainError(f"a worker has symwave {results}, but this is symwave {work.version}")
    for result in results:
        backlog.finish(*result)
    return True


@contextmanager
def dask_cluster(address: str, warn: Callable[[str], None]) -> Iterator[tuple[Executor, int]]:
    """An executor on the scheduler at that address, and how many workers it has now."""
    distributed = from_extra("distributed", "cluster", "--scheduler")
    # With no address, Dask would start a cluster of its own.
    if not address.strip():
        raise DomainError("--scheduler needs an address, such as tcp://HOST:8786")
    with ExitStack() as stack:
        # Dask would log a traceback for each fault that is reported here in a line.
        stack.callback(logging.disable, logging.root.manager.disable)
        logging.disable(logging.ERROR)
        try:
            client = distributed.Client(address, timeout=_SECONDS_TO_CONNECT, set_as_default=False)
        except Exception as error:
            raise DomainError(f"no Dask scheduler answers at {address[:80]!r} ({in_a_line(error)})") from None
        stack.enter_context(client)
        workers = len(client.nthreads())
        if not workers:
            warn("the scheduler has no workers yet; waiting for some")
        # Not pure, or Dask would answer a second try with the first one's failure.
        yield client.get_executor(pure=False), workers
