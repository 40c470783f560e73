"""Assertions for pytest or unittest. Each returns its result, and fails with the whole report.

An undecided verdict fails every assertion: it is no pass.
"""

import os
from collections.abc import Callable
from typing import Any

from .auditing import Audit, audit
from .verify import Finding, Judgement, judge_file
from .verify._check import check
from .verify._claims.records import HOLDS

__all__ = ["assert_accurate", "assert_claims_hold", "assert_holds", "assert_refuted"]

# pytest then shows the caller's line, and not one of this file.
__tracebackhide__ = True


def assert_holds(statement: Any, right: Any = None, **options: Any) -> Judgement:
    """The formula is proved or confirmed. The arguments are those of `symwave.check`."""
    return _expected(check(statement, right, **options), HOLDS)


def assert_refuted(statement: Any, right: Any = None, **options: Any) -> Judgement:
    """The formula fails at a witness. The arguments are those of `symwave.check`."""
    return _expected(check(statement, right, **options), ("refuted",))


def assert_accurate(function: Callable[..., Any], against: str, **options: Any) -> Audit:
    """The function passes at every point tried. The arguments are those of `symwave.audit`."""
    return _expected(audit(function, against, **options), HOLDS)


def assert_claims_hold(path: str | os.PathLike[str], **options: Any) -> list[Finding]:
    """Each claim of a file holds, or has the verdict that it puts on record."""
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
