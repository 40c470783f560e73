"""`symwave.table`."""

import os
import warnings
from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from typing import Any

from .._base.forking import available_cores
from .._base.numbers import Number
from .._errors import DomainError
from ..catalog._shared import checked_value
from ._formats.writers import choose_format, write_file
from ._planning.plan import make_plan
from ._running.processes import can_start_unasked
from ._running.run import WORKERS, Means, computed
from ._table import Table


def table(
    quantities: Any,
    /,
    *,
    digits: Number = 30,
    certify: bool = False,
    compare: bool = False,
    columns: str | Sequence[str] | None = None,
    output: str | os.PathLike[str] | None = None,
    workers: int | None = None,
    executor: Executor | None = None,
    progress: Callable[[int, int], None] | None = None,
    where: Any = None,
    define: Any = None,
    notation: str | os.PathLike[str] | None = None,
    timeout: float = 30,
    law: Any = None,
    **grid: Any,
) -> Table:
    """Tabulate quantities or formulas over a grid, or remake a preset, with every digit correctly rounded.

    After an interrupt, the same call resumes. A cell that has no value holds "failed", and there is a
    `RuntimeWarning`.

    Parameters
    ----------
    quantities : str, formula or list
        The names of quantities, or of one of `tables.presets()`; or formulas, each of which may be named as
        in "ratio = highest_mean(n)/sqrt(2*ln(n))".
    digits : int, default 30
        The significant digits of each value, from 1 to 1,000. A quantity may allow fewer.
    certify : bool, default False
        Prove each value with Arb.
    compare : bool, default False
        For a preset: add the printed values, and mark those that differ.
    columns : str or list of str, optional
        For a preset: the columns to make. By default, all.
    output : str or path-like, optional
        A file to write too. Its suffix gives the format: .txt, .csv, .json, .md, .tex or .xlsx.
    workers : int, optional
        The number of processes, from 1 to 1,024. By default every core, where it is safe to start them.
    executor : concurrent.futures.Executor, optional
        An executor of your own to compute the cells.
    progress : callable, optional
        It is called with the cells done and their total.
    where : str or list of str, optional
        For formulas: conditions, as for `symwave.formula`.
    define : str, list or dict, optional
        For formulas: definitions such as "S(f) = f^-5".
    notation : str or path-like, optional
        For formulas: a claim file whose notation they may use.
    timeout : float, default 30
        For formulas: the processor seconds for one value.
    law : str or law, optional
        For the `highest_*` quantities: a law other than that of the catalog, as `symwave.law` takes it.
    **grid
        Each argument's values: a number, a sequence, or text such as "0:1:0.1" and "2^0..2^15". The last one
        varies fastest. A table has at most 1,000,000 cells.

    Returns
    -------
    Table
        The cells as text, with a record of how they were made.

    Examples
    --------
    >>> import symwave
    >>> symwave.table("crest_moment", r=2, eps="0:1:0.5", digits=5).rows
    (('2', '0', '2.0000'), ('2', '0.5', '1.7500'), ('2', '1', '1.0000'))
    """
    setting = {"where": where, "define": define, "notation": notation, "timeout": timeout, "law": law}
    plan = make_plan(
        quantities, grid, digits=digits, certify=certify, compare=compare, columns=columns, **setting
    )
    format = choose_format(None, output)
    if executor is not None and (isinstance(executor, type) or not hasattr(executor, "submit")):
        raise DomainError(f"executor must be a concurrent.futures executor, not a {type(executor).__name__}")
    if progress is not None and not callable(progress):
        raise DomainError("progress must be a function of the cells done and their total")
    if workers is None:
        workers = available_cores() if executor or can_start_unasked() else 1
    notes: list[str] = []
    means = Means(
        workers=checked_value(WORKERS, workers),
        executor=executor,
        progress=progress or (lambda done, total: None),
        warn=notes.append,
    )
    with computed(plan, means, output) as contents:
        if output is not None:
            write_file(contents, output, format)
        result = Table(**vars(contents.record), rows=tuple(contents.rows()))
    if contents.failed:
        notes.append(f"{contents.failed} of {plan.cell_count} cells failed, such as {result.failures[0]}")
    for note in notes:
        warnings.warn(note, RuntimeWarning, stacklevel=2)
    return result
