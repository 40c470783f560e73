"""What a refuted claim does to a design value: the cases of design_cases.toml, computed both ways."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from sympy import Rational, Symbol

from symwave._language.reader import Reader, Statement
from symwave.precise._expressions import settle
from symwave.verify._claims.records import Claim, load_paper
from symwave.verify._findings import point_text

# A claim as `symwave verify --json` gives it.
Verdict = Mapping[str, Any]
Key = tuple[str, str, str]

_DIGITS = 9


@dataclass(frozen=True)
class Effect:
    case: str
    printed: float
    corrected: float
    unit: str

    @property
    def ratio(self) -> float:
        return self.printed / self.corrected


def key_of(verdict: Verdict) -> Key:
    return verdict["paper"], verdict["label"], verdict["about"]


@cache
def decisions() -> dict[Key, dict[str, Any]]:
    document = tomllib.loads(Path(__file__).with_name("design_cases.toml").read_text(encoding="utf-8"))
    return {(paper, each["label"], each["about"]): each for paper in document for each in document[paper]}


def decision_on(verdict: Verdict) -> dict[str, Any]:
    if key_of(verdict) not in decisions():
        raise LookupError(
            f"say in docs/_tools/design_cases.toml what this does to a design: {key_of(verdict)}"
        )
    return decisions()[key_of(verdict)]


def effect_of(verdict: Verdict) -> Effect:
    """The design value of a claim's case, as transcribed and as corrected."""
    decision = decision_on(verdict)
    claim = _claim_of(verdict)
    case, unit = decision["case"], decision.get("unit", "")
    if claim.table:
        effects = [
            Effect(
                f"{case} (the worst cell: {point_text(cell['point'])})",
                _value(decision["value"], claim, cell["point"] | {"cell": cell["printed"]}),
                _value(decision["value"], claim, cell["point"] | {"cell": cell["computed"]}),
                unit,
            )
            for cell in verdict["cells"]
            if cell["status"] == "off" and cell["quantity"] in decision.get("columns", claim.columns)
        ]
        return max(effects, key=lambda effect: abs(effect.ratio - 1))
    point = dict(part.split(" = ") for part in decision.get("at", "").split(", ") if part)
    if "value" not in decision:
        return Effect(
            case, _value(decision["printed"], claim, point), _value(decision["corrected"], claim, point), unit
        )
    assert claim.correction, "a refuted statement has a correction"
    return Effect(
        case,
        _value(decision["value"], claim, point),
        _value(decision["value"], claim.correction, point),
        unit,
    )


def _claim_of(verdict: Verdict) -> Claim:
    (claim,) = (
        each
        for each in load_paper(verdict["paper"])
        if (each.paper, each.label, each.about) == key_of(verdict) and each.on_record == "refuted"
    )
    return claim


def _value(formula: str, claim: Claim, point: Mapping[str, str]) -> float:
    notation = dict(claim.notation)
    if claim.statement:
        statement = Statement.split(claim.statement)
        notation |= {"LHS": statement.left, "RHS": statement.right}
    scope = {name: Rational(text) for name, text in point.items()}
    return float(settle(Reader(notation, Symbol).read(formula, scope), {}, _DIGITS))
