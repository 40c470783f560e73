"""Computing a plan into its journal, one window of rows at a time, and reading the rows back."""

import os
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass, replace
from itertools import chain, islice
from typing import TYPE_CHECKING, Any

from ..._base.forking import available_cores, can_have_workers
from ..._digits.numerals import exact_text
from ..._errors import DomainError
from ...catalog import Argument
from .._formats.record import FAILED, MOST_FAILURES_LISTED, Contents, Row
from .._planning.plan import Plan
from .batches import Backlog, Work, failure, in_batches
from .journal import FAILURE, Journal, opened_journal

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from .processes import Processes

WORKERS = Argument(name="workers", meaning="processes", low=1, high=1024, integer=True)
_CELLS_A_WINDOW = 4096
# A table of no more digits than this starts in this process, and gets workers only if it proves slow.
_FEW_DIGITS, _SECONDS_ALONE = 500, 1.0


@dataclass(frozen=True, kw_only=True)
class Means:
    """Who does the work and who hears of it. None of this changes the table."""

    workers: int
    executor: "Executor | None"
    # Called with the cells done and their total: first with those of an earlier run, then often.
    progress: Callable[[int, int], None]
    warn: Callable[[str], None]


@contextmanager
def computed(plan: Plan, means: Means, output: str | os.PathLike[str] | None) -> Iterator[Contents]:
    """The finished table. Its journal is removed once the block has dealt with it."""
    width = len(plan.record.quantities)
    size = max(1, _CELLS_A_WINDOW // width) * width
    windows = [range(start, min(start + size, plan.cell_count)) for start in range(0, plan.cell_count, size)]
    # Marks are not kept in the journal, so a run with them may resume one without.
    request = repr((replace(plan.record, compared=False), plan.definition))
    with opened_journal(request, output, size, means.warn) as journal:
        with ExitStack() as cleanup:
            _Run(plan, means, journal, windows, cleanup).complete()
        record = replace(
            plan.record, failures=tuple(islice(_failures(plan, journal, windows), MOST_FAILURES_LISTED))
        )
        marks = plan.comparison() if plan.comparison else None
        yield Contents(record, lambda: _rows(plan, journal, windows, marks))


class _Run:
    def __init__(
        self, plan: Plan, means: Means, journal: Journal, windows: list[range], cleanup: ExitStack
    ) -> None:
        self._plan, self._means, self._journal, self._windows = plan, means, journal, windows
        self._cleanup, self._executor = cleanup, means.executor
        self._work = Work(plan.record.digits, plan.record.certified)
        self._processes: Processes | None = None
        self._done = sum(len(self._finished(number)) for number in range(len(windows)))

    def complete(self) -> None:
        self._tick()
        for number, window in enumerate(self._windows):
            if tasks := self._tasks(window, self._finished(number)):
                batches = in_batches(tasks, self._means.workers, self._work.digits)
                backlog = Backlog(batches, self._finish, self._tick)
                self._work_off(backlog)
                self._journal.is_worth_keeping |= backlog.gave_up

    def _finished(self, number: int) -> set[int]:
        """A cell that failed in an earlier run gets another chance."""
        return {cell for cell, text in self._journal.window(number).items() if not text.startswith(FAILURE)}

    def _tasks(self, window: range, finished: set[int]) -> dict[int, Any]:
        names = self._plan.record.quantities
        tasks, refusals = {}, {}
        for first in window[:: len(names)]:
            point = self._plan.point(first // len(names))
            for cell, name in enumerate(names, first):
                try:
                    if cell not in finished:
                        tasks[cell] = self._plan.task(name, point)
                except DomainError as error:
                    refusals[cell] = str(error)
        if len(refusals) == self._plan.cell_count:
            raise DomainError(refusals[0])
        for cell, reason in refusals.items():
            self._finish(cell, failure(reason))
        for cell in [cell for cell, task in tasks.items() if isinstance(task, str)]:
            self._finish(cell, tasks.pop(cell))
        return tasks

    def _work_off(self, backlog: Backlog) -> None:
        if self._executor:
            from .executors import run_on

            run_on(self._executor, self._work, backlog)
            if not backlog.waiting:
                return
            # The cell that broke it must not get the chance to kill this process too.
            self._means.warn("the executor broke, so workers on this machine do the rest")
            self._executor = None
            if not can_have_workers():
                self._work_alone(backlog)
        elif not self._processes:
            self._work_alone(backlog)
        if backlog.waiting:
            self._started_processes().run(backlog)

    def _work_alone(self, backlog: Backlog) -> None:
        is_small = self._plan.cell_count * self._work.digits <= _FEW_DIGITS
        deadline = time.monotonic() + _SECONDS_ALONE
        is_alone = self._means.workers == 1 or not can_have_workers()
        while backlog.waiting and (is_alone or (is_small and time.monotonic() < deadline)):
            # Closed at once on an interrupt, as it holds the lock on the precision.
            with closing(self._work.results(backlog.waiting.popleft())) as results:
                for result in results:
                    backlog.finish(*result)

    def _started_processes(self) -> "Processes":
        if not self._processes:
            from .processes import Processes

            count = (
                min(self._means.workers, available_cores()) if self._means.executor else self._means.workers
            )
            self._processes = self._cleanup.enter_context(closing(Processes(self._work, count)))
        return self._processes

    def _finish(self, cell: int, text: str) -> None:
        self._journal.add(cell, text)
        self._done += 1
        self._tick()

    def _tick(self) -> None:
        self._means.progress(self._done, self._plan.cell_count)


def _texts(journal: Journal, windows: list[range]) -> Iterator[str]:
    for number, window in enumerate(windows):
        cells = journal.window(number)
        if len(cells) != len(window):
            raise DomainError("the journal of finished cells changed during the run; run it again to mend it")
        yield from (cells[cell] for cell in window)


def _arguments(plan: Plan, row: int) -> list[str]:
    point = plan.point(row)
    return [exact_text(point[name]) for name in plan.record.arguments]


def _failures(plan: Plan, journal: Journal, windows: list[range]) -> Iterator[str]:
    record = plan.record
    for cell, text in enumerate(_texts(journal, windows)):
        if text.startswith(FAILURE):
            row, column = divmod(cell, len(record.quantities))
            where = " ".join(map("{}={:.60}".format, record.arguments, _arguments(plan, row)))
            yield f"{record.quantities[column]} at {where}: {text.removeprefix(FAILURE)}"


def _rows(plan: Plan, journal: Journal, windows: list[range], marks: Any) -> Iterator[Row]:
    texts = _texts(journal, windows)
    for row in range(plan.row_count):
        values = [FAILED if t.startswith(FAILURE) else t for t in islice(texts, len(plan.record.quantities))]
        if marks:
            values = [*chain(*((value, *pair) for value, pair in zip(values, marks[row], strict=True)))]
        yield (*_arguments(plan, row), *values)
