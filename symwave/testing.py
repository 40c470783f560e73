"""Assertions for pytest or unittest. Each returns its result, and fails with the whole report.

An undecided verdict fails every assertion: it is no pass.
"""

import os
from collections.abc import Callable
from typing import Any

from . import check
from .auditing import Audit, audit
from .verify import Finding, Judgement, judge_file
from .verify._shared import HOLDS

__all__ = ["assert_accurate", "assert_claims_hold", "assert_holds", "assert_refuted"]

# pytest then shows the caller's line, and not one of this file.
__tracebackhide__ = True


def assert_holds(statement: Any, right: Any = None, **options: Any) -> Judgement:
    """Assert that a formula is proved or confirmed.

    Parameters
    ----------
    statement : str or sympy relation
        Text such as "sqrt(a^2) == a", or a sympy equation or inequality. With `right`, the left side.
    right : str, number or sympy expression, optional
        The right side, if `statement` is only the left.
    **options
        `where`, `tol`, `limit` and `timeout`, as for `symwave.check`.

    Returns
    -------
    Judgement
        The verdict and its grounds.

    Raises
    ------
    AssertionError
        With the whole report, for any other verdict. Undecided is no pass.

    Examples
    --------
    >>> from symwave import testing
    >>> testing.assert_holds("sqrt(a^2) == a", where="a >= 0").verdict
    'proved'
    """
    return _expected(check(statement, right, **options), HOLDS)


def assert_refuted(statement: Any, right: Any = None, **options: Any) -> Judgement:
    """Assert that a formula fails at a witness.

    Parameters
    ----------
    statement : str or sympy relation
        Text such as "sqrt(a^2) == a", or a sympy equation or inequality. With `right`, the left side.
    right : str, number or sympy expression, optional
        The right side, if `statement` is only the left.
    **options
        `where`, `tol`, `limit` and `timeout`, as for `symwave.check`.

    Returns
    -------
    Judgement
        The verdict, with its `witness`.

    Raises
    ------
    AssertionError
        With the whole report, for any other verdict. Undecided is no pass.

    Examples
    --------
    >>> from symwave import testing
    >>> testing.assert_refuted("sqrt(2) == 1").verdict
    'refuted'
    """
    return _expected(check(statement, right, **options), ("refuted",))


def assert_accurate(function: Callable[..., Any], against: Any, **options: Any) -> Audit:
    """Assert that a function computes a quantity or a formula accurately at every point tried.

    Parameters
    ----------
    function : callable
        The function to audit. It takes and returns floats or arrays.
    against : str or formula
        What the function should compute: the name of a quantity, as `symwave list` gives it, or a formula.
    **options
        The keywords of `symwave.audit`, such as `where` and `tol`.

    Returns
    -------
    Audit
        The verdict, and the errors by region.

    Raises
    ------
    AssertionError
        With the whole report, unless the verdict is confirmed. Undecided is no pass.

    Examples
    --------
    >>> from symwave import testing
    >>> testing.assert_accurate(lambda eps: 2 - eps**2, "crest_moment", where="r = 2", points=20).verdict
    'confirmed'
    """
    return _expected(audit(function, against, **options), HOLDS)


def assert_claims_hold(path: str | os.PathLike[str], **options: Any) -> list[Finding]:
    """Assert that each claim of a file holds, or has the verdict that it puts on record.

    Parameters
    ----------
    path : str or path-like
        A TOML file of claims, as docs/reference/claims.md describes it.
    **options
        `timeout` and `progress`, as for `verify.judge_file`.

    Returns
    -------
    list of Finding
        One for each claim, in the order of the file.

    Raises
    ------
    AssertionError
        With the report of each claim that fails.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> from symwave import testing
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "claims.toml")
    ...     _ = path.write_text('''format = 1
    ...         [[claim]]
    ...         statement = "sqrt(2) == 1"
    ...         on_record = "refuted"
    ...     ''')
    ...     testing.assert_claims_hold(path)[0].verdict
    'refuted'
    """
    findings = judge_file(path, **options)
    failures = []
    for finding in (finding for finding in findings if not finding.as_on_record):
        correction = f"\nIts correction:\n{finding.correction}" if finding.correction else ""
        failures.append(f"Claim {finding.label}:\n{finding}{correction}")
    if failures:
        raise AssertionError(
            "\n\n".join([f"{len(failures)} of {len(findings)} claims fail in {path}", *failures])
        )
    return findings


def _expected(result: Any, verdicts: tuple[str, ...]) -> Any:
    if result.verdict not in verdicts:
        raise AssertionError(f"expected {' or '.join(verdicts)}, but found\n{result}")
    return result
