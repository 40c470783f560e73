"""A user's own formula before the judge."""

import time
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial
from numbers import Number
from typing import Any

import sympy
from sympy.logic.boolalg import BooleanAtom

from .._base.numbers import exact_number, short_text
from .._errors import DomainError
from .._language.from_sympy import Writer
from .._language.latex import plain_fields
from .._language.syntax import is_latex
from ..catalog import Argument
from ..catalog._shared import checked_value
from ._claims.definitions import definitions
from ._claims.records import Claim
from ._findings import Judgement
from ._judge.isolation import latest_answer
from ._search.compound import judgements

TIMEOUT = Argument(name="timeout", meaning="seconds", low=0, open_low=True, high=86_400)


def check(
    statement: Any,
    right: Any = None,
    *,
    where: Any = (),
    tol: Any = None,
    limit: str | None = None,
    timeout: float = 30,
    define: Any = None,
    notation: Any = None,
) -> Judgement:
    """Judge a formula over its whole domain.

    Parameters
    ----------
    statement : str or sympy relation
        Text such as "sqrt(a^2) == a", LaTeX, or a sympy equation or inequality. With `right`, the left side.
    right : str, number or sympy expression, optional
        The right side, if `statement` is only the left.
    where : str, sympy relation or list, optional
        One condition or several, such as "n >= 2" or "n integer".
    tol : float or str, optional
        The relative tolerance of `LHS ~ RHS`, such as 0.01 or "1%".
    limit : str, optional
        The limit in which `LHS ~ RHS` holds, such as "n -> oo".
    timeout : float, default 30
        The seconds after which the verdict is undecided: above 0, and at most 86,400.
    define : str, list or dict, optional
        Definitions such as "S(f) = f^-5", which the statement may use.
    notation : str or path-like, optional
        A claim file, whose notation the statement may use.

    Returns
    -------
    Judgement
        Its `verdict` is one word: proved, confirmed, refuted or undecided. `str` of it is a report.

    Raises
    ------
    DomainError
        If the input is bad.

    Examples
    --------
    >>> import symwave
    >>> symwave.check("sqrt(a^2) == a", where="a >= 0").verdict
    'proved'
    """
    sides, relation = _sides(statement, right, "==" if tol is None and limit is None else "~")
    is_several = isinstance(where, Iterable) and not isinstance(where, str | bytes)
    conditions = tuple(where) if is_several else () if where is None else (where,)
    if not all(isinstance(each, str | sympy.Rel | sympy.And | sympy.Or | BooleanAtom) for each in conditions):
        raise DomainError("a condition must be text such as 'n >= 2', or a sympy relation")
    if not isinstance(limit, str | None):
        raise DomainError("the limit must be text such as 'n -> oo'")
    claim = Claim(paper="", label="", about="", on_record="", tolerance=_tolerance(tol), limit=limit or "")
    claim = replace(claim, notation=definitions(define, notation))
    seconds = float(checked_value(TIMEOUT, timeout))
    work = partial(_written_and_judged, claim, sides, relation, conditions, seconds, time.time() + seconds)
    return _isolated(work, replace(claim, statement=statement if not relation else ""), seconds)


def judge_thoroughly(claim: Claim, timeout: float) -> Judgement:
    """The verdict on a claim's statement after the full search, or undecided after `timeout` seconds."""
    seconds = float(checked_value(TIMEOUT, timeout))
    return _isolated(partial(_judged, claim, seconds, time.time() + seconds), claim, seconds)


def _judged(claim: Claim, seconds: float, deadline: float) -> Iterator[Judgement]:
    return (_as_given(each, claim) for each in judgements(claim, seconds, deadline))


def _as_given(judgement: Judgement, claim: Claim) -> Judgement:
    read_as = "" if is_latex(judgement.statement) else judgement.statement
    return replace(judgement, statement=claim.latex or judgement.statement, read_as=read_as)


def _isolated(work: Any, claim: Claim, seconds: float) -> Judgement:
    answer, trouble = latest_answer(work, seconds)
    answer = answer or _as_given(
        Judgement(statement=claim.statement, where=claim.where, verdict="undecided", reason=""), claim
    )
    return answer if answer.reason else replace(answer, reason=trouble)


def _sides(statement: Any, right: Any, equality: str) -> tuple[list[Any], str]:
    if right is not None:
        sides = [statement, right]
        if any(isinstance(side, bool) or not isinstance(side, str | sympy.Expr | Number) for side in sides):
            raise DomainError("each side must be text, a number or a sympy expression")
        return sides, equality
    if isinstance(statement, str):
        return [statement], ""
    if isinstance(statement, sympy.Rel) and statement.rel_op != "!=":
        return list(statement.args), equality if statement.rel_op == "==" else statement.rel_op
    if isinstance(statement, sympy.And) and (chain := _as_chain(statement.args)):
        return chain, ""
    if isinstance(statement, bool | BooleanAtom):
        raise DomainError(
            f"the statement became {statement} before it was judged: "
            "pass check(left, right), or Eq(left, right, evaluate=False)"
        )
    raise DomainError("a statement must be text, a sympy equation or inequality, or two sides")


def _as_chain(links: tuple[Any, ...]) -> list[Any]:
    """And(a < b, b <= c) as the members and signs of a < b <= c."""
    if not all(isinstance(link, sympy.Rel) and link.rel_op not in ("==", "!=") for link in links):
        return []
    after = {link.lts: link for link in links}
    chain = list(after.keys() - {link.gts for link in links})[:1]
    while chain and (link := after.pop(chain[-1], None)) is not None:
        chain += [link.rel_op.replace(">", "<"), link.gts]
    return chain if len(chain) == 2 * len(links) + 1 else []


def _tolerance(tol: Any) -> str:
    if tol is None:
        return ""
    is_percent = isinstance(tol, str) and tol.endswith("%")
    value = exact_number(tol[:-1], "tol") / 100 if is_percent else exact_number(tol, "tol")
    return str(value) if short_text(value).startswith("about") else short_text(value)


def _written_and_judged(
    claim: Claim,
    sides: list[Any],
    relation: str,
    conditions: tuple[Any, ...],
    seconds: float,
    deadline: float,
) -> Iterator[Judgement]:
    writer = Writer([*sides, *conditions])
    if sympy.false in conditions:
        raise DomainError("a condition contradicts what its symbols assume")
    # A condition that follows from those assumptions has become true.
    single = (part for each in conditions for part in (each.args if isinstance(each, sympy.And) else [each]))
    where = (*(writer.doprint(part) for part in single if part is not sympy.true), *writer.assumptions())
    fields: dict[str, Any] = {"notation": claim.notation, "where": where, "limit": claim.limit}
    texts = [writer.doprint(side) for side in sides]
    # One side may be LaTeX and the other plain, so each is read alone.
    read = [plain_fields({**fields, "statement": text}) for text in texts]
    fields = read[-1] | {
        "statement": f" {relation} ".join(each["statement"] for each in read),
        "latex": f" {relation} ".join(texts) * any(map(is_latex, texts)),
        "where": read[0]["where"] + tuple(each for each in read[-1]["where"] if each not in read[0]["where"]),
    }
    yield from _judged(replace(claim, **fields), seconds, deadline)
