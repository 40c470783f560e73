"""The audit itself: errors and the verdict."""

import math
import os
import re
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

import mpmath

from .._base.numbers import exact_number, short_text
from .._digits.rounding import ball_text
from .._errors import DomainError, PrecisionError, known_name
from .._language.ranges import Range
from .._layers import Made, layers_of
from .._numeric.balls import to_ball, to_mpf
from .._precision import working_digits
from ..catalog import Argument, Quantity
from ..catalog._shared import checked_value
from ..verify._shared import TIMEOUT
from ._calling import Caller, Fault
from ._points import Point, draw_points, ranges_of
from ._regions import Regions
from ._results import Audit, AuditPoint
from ._truths import DIGITS, in_time, target_of, true_values

_POINTS = Argument(name="points", meaning="", low=1, high=100_000, integer=True)
_SEED = Argument(name="seed", meaning="", low=0, integer=True)
_TOLERANCE = Argument(name="tol", meaning="", low=0, high=1, open_low=True, open_high=True)
_CLOSED_POINTS, _OTHER_POINTS = 600, 150
_WORST_SHOWN, _FAULTS_SHOWN = 5, 3


def audit(
    function: Callable[..., Any],
    against: Any,
    *,
    where: str | Iterable[str] = (),
    arguments: Mapping[str, str] | None = None,
    tol: float | str | None = None,
    points: int | None = None,
    vectorised: bool | None = None,
    array: str | None = None,
    define: Any = None,
    notation: str | os.PathLike[str] | None = None,
    timeout: float = 2,
    seed: int = 0,
    progress: Callable[[int, int], None] | None = None,
) -> Audit:
    """Run a function of your own over the domain of a quantity or a formula, and compare it with `precise`.

    Parameters
    ----------
    function : callable
        The function to audit. It takes and returns floats or arrays.
    against : str or formula
        What the function should compute: the name of a quantity, as `symwave list` gives it, or a formula.
    where : str or list of str, optional
        Conditions that narrow the domain: a range, a value or "integer", for one argument at a time, under
        the function's name for it or the quantity's. A formula also takes others, such as "a < b".
    arguments : dict, optional
        The function's parameters mapped to the quantity's, where their names differ. The rest are matched by
        name, and then in order. An argument that the function lacks stays at its default.
    tol : float or str, optional
        The error allowed at each point, above 0 and below 1. By default it is the error budget of `fast`. It
        is relative for formulas, probabilities and densities above 1e-300, and otherwise relative to
        max(1, |true value|).
    points : int, optional
        The number of points, from 1 to 100,000. By default 600, or 150 where the quantity has no closed form.
        They crowd towards ends and tails.
    vectorised : bool, optional
        Whether the function gets arrays, or one point at a time. By default it gets arrays if it takes them.
    array : str, optional
        The one argument that gets a rising array, while the rest get numbers. By default each is tried in
        turn, if the function raises both on arrays and on numbers.
    define : str, list or dict, optional
        For a formula: definitions such as "S(f) = f^-5".
    notation : str or path-like, optional
        For a formula: a claim file whose notation it may use.
    timeout : float, default 2
        The processor time for one point, in seconds: above 0, and at most 86,400.
    seed : int, default 0
        The seed of the points, from 0.
    progress : callable, optional
        It is called with the true values done and their total.

    Returns
    -------
    Audit
        Its `verdict` is confirmed if every error is within `tol`, and else refuted or undecided. `str` of it
        is a report.

    Examples
    --------
    >>> import symwave
    >>> symwave.audit(lambda eps: 2 - eps**2, "crest_moment", where="r = 2", points=20).verdict
    'confirmed'
    """
    conditions = (where,) if isinstance(where, str) else tuple(where)
    quantity, wanted = target_of(against, conditions, define, notation)
    if not callable(function):
        raise DomainError(f"the function must be callable, not a {type(function).__name__}")
    tolerance = quantity.error_budget if tol is None else float(checked_value(_TOLERANCE, tol))
    usual = _CLOSED_POINTS if layers_of(quantity).is_closed_form else _OTHER_POINTS
    count = checked_value(_POINTS, usual if points is None else points)
    seconds, seed = float(checked_value(TIMEOUT, timeout)), checked_value(_SEED, seed)
    pinned = [name for name, found in wanted.items() if len(found.cases) == 1]
    caller = Caller(function, quantity, arguments or {}, pinned)
    ranges, fixed = _domain(quantity, caller.arguments, wanted)
    if array is not None:
        if vectorised is not None:
            raise DomainError("give either array or vectorised, not both")
        array = caller.arguments.get(known_name("argument", array, {*caller.arguments, *ranges}), array)

    def tried(array: str | None) -> tuple[int, list[Point], list[mpmath.mpf], list[float | Fault], bool]:
        drawn = draw_points(quantity, ranges, count, seed, array)
        truths = true_values(quantity, drawn, progress)
        usable = [drawn[index] for index in truths]
        results, on_arrays = caller.outcomes(usable, vectorised, seconds, array) if usable else ([], False)
        return len(drawn), usable, list(truths.values()), results, on_arrays

    total, usable, truths, results, on_arrays = tried(array)
    is_refused = all(isinstance(result, Fault) and result.kind == "exception" for result in results)
    if is_refused and array is None and vectorised is None and (array := caller.find_array(usable, seconds)):
        total, usable, truths, results, on_arrays = tried(array)
    outcomes = [_outcome(quantity, *row) for row in zip(usable, results, truths, strict=False)]

    errors = [math.nan if each.error is None else each.error for each in outcomes]
    sizes = [float(truth) for truth in truths][: len(outcomes)] if quantity.error_floor < 1 else None
    regions = Regions(usable[: len(outcomes)], ranges, sizes, errors, tolerance)
    faults = [each for each in outcomes if each.error is None]
    worst = sorted((each for each in outcomes if each.error), key=lambda each: -(each.error or 0))
    verdict, reason = _verdict(quantity, outcomes, worst, tolerance, len(outcomes) < len(usable))
    if verdict == "refuted" and len(caller.guessed) > 1:
        reason += f" ({', '.join(caller.guessed)} were matched by their order: map them if that is wrong)"
    counts = Counter(fault.kind for fault in faults)
    return Audit(
        function=getattr(function, "__name__", type(function).__name__),
        against=quantity.definition if isinstance(quantity, Made) else quantity.name,
        verdict=verdict,
        reason=reason,
        arguments=caller.arguments,
        fixed=fixed,
        vectorised=on_arrays,
        where=conditions,
        tolerance=tolerance,
        error_floor=quantity.error_floor,
        overall=regions.overall(),
        regions=regions.bands(),
        weak_spots=regions.weak_spots(),
        worst=tuple(worst[:_WORST_SHOWN]),
        fault_counts=dict(counts),
        faults=tuple(
            fault for kind in counts for fault in [f for f in faults if f.kind == kind][:_FAULTS_SHOWN]
        ),
        skipped=total - len(outcomes),
        array=array,
        driver=regions.driver(),
    )


def _domain(
    quantity: Quantity, passed: Mapping[str, str], given: Mapping[str, Range]
) -> tuple[dict[str, Range], dict[str, str]]:
    """Conditions may use the function's names. An argument that the function lacks has one value."""
    wanted: dict[str, Range] = {}
    for name, found in given.items():
        ours = passed.get(name, name)
        wanted[ours] = found.within(wanted.get(ours, Range()))
    fixed = {}
    for argument in quantity.arguments:
        if argument.name in passed.values():
            continue
        if argument.name not in wanted and argument.default is not None:
            default = exact_number(argument.default, argument.name)
            wanted[argument.name], fixed[argument.name] = Range(cases=(default,)), short_text(default)
        if len(wanted.get(argument.name, Range()).cases) != 1:
            raise DomainError(
                f"the function has no parameter for {argument.name}: map one to it, "
                f'or fix it with a condition such as "{argument.name} = 1"'
            )
    return ranges_of(quantity, wanted), fixed


def _outcome(quantity: Quantity, point: Point, result: float | Fault, truth: mpmath.mpf) -> AuditPoint:
    with working_digits(DIGITS + 12):
        expected = re.sub(r"\.0(?=e)|^\+", "", ball_text(to_ball(truth), 16)) if float(truth) else "0"
    outcome = AuditPoint(point=point, kind="number", found=repr(result), expected=expected, error=None)
    if isinstance(result, Fault):
        return replace(outcome, kind=result.kind, found=result.text)
    if math.isnan(result) or (math.isinf(result) and result != truth):
        return replace(outcome, kind="NaN" if math.isnan(result) else "infinity")
    return replace(outcome, error=_error(quantity, result, truth))


def _error(quantity: Quantity, result: float, truth: mpmath.mpf) -> float:
    if mpmath.isinf(truth):
        return float(result != truth)
    with working_digits(DIGITS + 12):
        return min(float(abs(result - truth) / max(quantity.error_floor, abs(truth))), 1e300)


def _verdict(
    quantity: Quantity, outcomes: list[AuditPoint], worst: list[AuditPoint], tolerance: float, cut: bool
) -> tuple[str, str]:
    wrong = [each for each in worst if (each.error or 0) > tolerance]
    faults = [each for each in outcomes if each.error is None and each.kind != "timeout"]
    if faults or any(_is_reproduced(quantity, each, tolerance) for each in wrong[:_WORST_SHOWN]):
        parts = [f"{len(wrong)} {'are' if wrong[1:] else 'is'} off by more than {tolerance:g}"] * bool(wrong)
        parts += [f"{len(faults)} {'give' if faults[1:] else 'gives'} no number"] * bool(faults)
        return "refuted", f"of {len(outcomes)} points, {' and '.join(parts)}"
    if wrong:
        return "undecided", f"{len(wrong)} points seem wrong, but certified does not confirm it"
    if cut or any(each.kind == "timeout" for each in outcomes):
        return "undecided", "the function ran out of time; narrow the domain, or raise the timeout"
    if not outcomes:
        return "undecided", "no point has a true value that float64 can hold"
    peak = worst[0].error if worst else 0
    return (
        "confirmed",
        f"at all {len(outcomes)} points the error is within {tolerance:g}; the largest is {peak:.1e}",
    )


def _is_reproduced(quantity: Quantity, outcome: AuditPoint, tolerance: float) -> bool:
    """Whether the independent layer also finds the function wrong there."""
    with suppress(DomainError, PrecisionError), working_digits(DIGITS + 12):
        truth = to_mpf(in_time(quantity, layers_of(quantity).witness, dict(outcome.point)))
        return _error(quantity, float(outcome.found), truth) > tolerance
    return False
