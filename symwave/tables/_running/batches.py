"""Cells in batches: how they are grouped, what a worker does with one, and what follows if it is lost."""

from collections import deque
from collections.abc import Callable, Generator, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from math import ceil
from typing import Any

from ... import __version__
from ..._digits.cells import rounded_cells, sharing_key
from ..._digits.numerals import INFINITIES, Numeral
from ..._errors import DomainError, PrecisionError, is_from_a_signal
from ..._precision import precision_turn
from .._formats.record import one_field
from .journal import FAILURE

_LARGEST_BATCH = 1024
# Unrelated cells travel together up to this many digits in all. An executor loses a whole batch in a kill.
_DIGITS_A_BATCH = 1000
_TRIES = 3
_MOST_LOSSES_IN_A_ROW = 100

# Tasks by the numbers of their cells. A task is a `Cell` of `_digits`.
Batch = dict[int, Any]
Finish = Callable[[int, str], None]


def in_a_line(error: BaseException) -> str:
    return " ".join(f"{type(error).__name__}: {error}".split())[:200]


def failure(reason: object) -> str:
    return FAILURE + one_field(str(reason))[:300]


@dataclass(frozen=True)
class Work:
    """What is done to every batch of a table."""

    digits: int
    certify: bool
    version: str = __version__

    def __call__(self, batch: Batch) -> list[tuple[int, str]] | str:
        """The results, for an executor; or this worker's version, if that is not the table's."""
        return list(self.results(batch)) if self.version == __version__ else __version__

    def results(self, batch: Batch) -> Generator[tuple[int, str], None, None]:
        """Each cell's number with its text or its failure, as it is finished."""
        # A quantity that ignores one of the table's arguments has equal cells.
        left: dict[Any, list[int]] = {}
        for number, task in batch.items():
            left.setdefault(task, []).append(number)
        tasks = list(left)
        # Precision is global, so a thread keeps the lock for its whole batch.
        with precision_turn():
            try:
                for index, result in self._values(tasks):
                    text = self._as_stored(result) if isinstance(result, str) else failure(result)
                    yield from ((number, text) for number in left.pop(tasks[index]))
            except Exception as error:
                if is_from_a_signal(error):
                    raise
                # One faulty cell must not take the others with it.
                for task, numbers in left.items():
                    if len(tasks) > 1:
                        yield from self.results(dict.fromkeys(numbers, task))
                    else:
                        yield from ((number, failure(in_a_line(error))) for number in numbers)

    def _as_stored(self, text: str) -> str:
        """The file format fixes how a value is spelt, whatever `symwave eval` may come to print."""
        if numeral := Numeral.read(text):
            return numeral.to_digits(self.digits)
        return text if text in INFINITIES else failure(f"the value is {text}")

    def _values(self, tasks: Sequence[Any]) -> Iterator[tuple[int, str | DomainError | PrecisionError]]:
        return rounded_cells(tasks, self.digits, certify=self.certify)


def in_batches(tasks: Mapping[int, Any], workers: int, digits: int) -> list[Batch]:
    """Cells that share work stay together, unless that would leave a worker idle."""
    groups: dict[Hashable, list[int]] = {}
    for number, task in tasks.items():
        key = sharing_key(task)
        groups.setdefault(task if key is None else key, []).append(number)
    largest = min(_LARGEST_BATCH, ceil(len(tasks) / workers))
    enough = min(ceil(len(tasks) / (8 * workers)), _DIGITS_A_BATCH // digits)
    batches: list[Batch] = []
    for group in groups.values():
        size = ceil(len(group) / ceil(len(group) / largest))
        for start in range(0, len(group), size):
            piece = {number: tasks[number] for number in group[start : start + size]}
            if batches and len(batches[-1]) + len(piece) <= enough:
                batches[-1] |= piece
            else:
                batches.append(piece)
    return batches


class Backlog:
    """The batches that wait for a worker, and where results go."""

    def __init__(self, batches: Sequence[Batch], finish: Finish, tick: Callable[[], None]) -> None:
        self.waiting, self._finish = deque(batches), finish
        # To be called now and then while nothing finishes.
        self.tick = tick
        self._tries: dict[int, int] = {}
        self._losses = 0
        self.gave_up = False

    def finish(self, number: int, text: str) -> None:
        self._losses = 0
        self._finish(number, text)

    def lost(self, batch: Batch, reason: str) -> None:
        """Try its cells again in halves, until a cell that kills its worker is alone and can be failed."""
        self._losses += 1
        if self._losses > _MOST_LOSSES_IN_A_ROW:
            raise PrecisionError(f"the workers keep failing ({one_field(reason)[:200]})")
        cells = list(batch.items())
        if len(cells) == 1:
            number = cells[0][0]
            self._tries[number] = self._tries.get(number, 0) + 1
            if self._tries[number] == _TRIES:
                self.gave_up = True
                self._finish(number, failure(f"lost {_TRIES} times: {reason}"))
                return
        halves = cells[: len(cells) // 2], cells[len(cells) // 2 :]
        self.waiting.extend(dict(half) for half in halves if half)
