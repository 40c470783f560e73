"""docs/reference/errata.md, from the verdicts that `symwave verify --json` computes."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence

from symwave.verify._claims.tables import COMPUTED
from symwave.verify._findings import point_text

from ._markdown import fenced, link, page, plain, table
from .design import Effect, Key, Verdict, decision_on, effect_of, key_of

_PAPERS = {
    "clh1956": "Cartwright & Longuet-Higgins 1956",
    "cartwright1958": "Cartwright 1958",
    "battjes1977": "Battjes 1977",
    "carter1981": "Carter & Challenor 1981",
    "challenor1982": "Challenor 1982",
}
_NOTABLE = 0.01
_INTRODUCTION = """
**The judged text is a scan, not the print.** Each statement was model-transcribed from it, so any fault below
may be the scan's or the transcription's, and no author is blamed. Look at the printed page before you cite
one. symwave's own functions are derived from the definitions, and use none of these statements.

A statement is listed if `symwave verify` refutes it at a witness that two numerical routes reproduce. Its
correction is judged in the same way. Statements are in the notation of [Claims](claims.md), with the paper's
side on the right as a rule.
""".strip()
_ON_DESIGN = """
Each row works one case twice: with the statement as transcribed, and with its correction. The cases are
illustrations, chosen by a model, and the change can be larger or smaller in another. For a table, the row
takes the off cell that changes the value most. An erratum that is not in these tables says in its own entry
why it changes no design value, or which row covers it.
""".strip()
_ON_DAMAGE = "Here a lost exponent, a slipped row or the like is evident from the text around the statement."
_READINGS = (
    ("Mended in transcription", "mended", "These verdicts are on the statement as we read it."),
    ("By a guessed method", "guessed", "The text leaves the method open, so no cell of these is refuted."),
)


def pages(verdicts: Sequence[Verdict]) -> dict[str, str]:
    refuted = [each for each in verdicts if each["verdict"] == "refuted"]
    effects = {key_of(each): effect_of(each) for each in refuted if "case" in decision_on(each)}
    intact, damaged = ([each for each in refuted if each["scan_damage"] == flag] for flag in (False, True))
    headings = _headings([*intact, *damaged])
    blocks = [_INTRODUCTION, _counts(verdicts, effects), "## What changes a design value", _ON_DESIGN]
    for title, members in (("Without evident scan damage", intact), ("With evident scan damage", damaged)):
        blocks += [f"### {title}", _effects(members, effects, headings)]
    for title, preface, members in (("Errata", "", intact), ("Evident scan damage", _ON_DAMAGE, damaged)):
        for number, paper in enumerate(dict.fromkeys(each["paper"] for each in members)):
            blocks += [f"## {title}: {_PAPERS.get(paper, paper)}", "" if number else preface]
            for each in (each for each in members if each["paper"] == paper):
                blocks += [f"### {headings[key_of(each)]}", *_entry(each), _design(each, effects, headings)]
    for title, field, preface in _READINGS:
        rows = (
            tuple(map(plain, (each["paper"], each["label"], each["about"], each["verdict"], each[field])))
            for each in verdicts
            if each[field]
        )
        blocks += [f"## {title}", preface, table(("Paper", "Label", "About", "Verdict", "Reading"), rows)]
    return {"reference/errata.md": page("Errata", "the verdicts and docs/_tools/design_cases.toml", blocks)}


def _headings(refuted: Sequence[Verdict]) -> dict[Key, str]:
    """Several claims may share a label, and a link needs a heading that is unique."""
    seen: Counter[str] = Counter()
    headings = {}
    for each in refuted:
        label = each["label"].replace("-", " ")
        name = f"{each['paper']}, {label if label[0].islower() else f'eq. {label}'}"
        seen[name] += 1
        headings[key_of(each)] = name if seen[name] == 1 else f"{name} (no. {seen[name]})"
    return headings


def _counts(verdicts: Sequence[Verdict], effects: dict[Key, Effect]) -> str:
    rows = []
    for paper in dict.fromkeys(each["paper"] for each in verdicts):
        refuted = [each for each in verdicts if each["paper"] == paper and each["verdict"] == "refuted"]
        notable = [
            key for key, effect in effects.items() if key[0] == paper and abs(effect.ratio - 1) > _NOTABLE
        ]
        counts = len(refuted), sum(each["scan_damage"] for each in refuted), len(notable)
        rows.append((_PAPERS.get(paper, paper), f"`{paper}`", *map(str, counts)))
    header = (
        "Paper",
        "Name",
        "Refuted",
        "With evident scan damage",
        f"Changing a design value by over {_NOTABLE:.0%}",
    )
    return table(header, rows)


def _effects(members: Sequence[Verdict], effects: dict[Key, Effect], headings: dict[Key, str]) -> str:
    rows = (
        (link(headings[key], headings[key]), plain(effects[key].case), *_figures(effects[key]))
        for key in map(key_of, members)
        if key in effects
    )
    return table(("Statement", "Design value", "As transcribed", "Corrected", "Error"), rows)


def _figures(effect: Effect) -> tuple[str, str, str]:
    """Both values, to enough digits to tell them apart, and the error of the first."""
    error = effect.ratio - 1
    digits = max(3, 1 - math.floor(math.log10(abs(error))))
    printed, corrected = (
        f"{value:#.{digits}g}".rstrip(".") + f"&nbsp;{effect.unit}" * bool(effect.unit)
        for value in (effect.printed, effect.corrected)
    )
    if effect.ratio < 0:
        return printed, corrected, "wrong sign"
    if 0.5 < effect.ratio < 2:
        return printed, corrected, f"{100 * error:+.2g}%"
    factor = float(f"{max(effect.ratio, 1 / effect.ratio):.2g}")
    return printed, corrected, f"{factor:,g} times too {'high' if error > 0 else 'low'}"


def _entry(verdict: Verdict) -> Iterator[str]:
    correction = verdict["correction"]
    yield f"{plain(verdict['about'])}. As transcribed:"
    lines = [_statement(verdict), *(f"with {head} = {body}" for head, body in verdict["notation"].items())]
    yield fenced("text", "\n".join(" ".join(line.split()) for line in lines))
    if witness := verdict["witness"]:
        place = f" at {plain(point_text(witness['point']))}" if witness["point"] else ""
        sides = f"left {witness['left']}, right {witness['right']}; {verdict['reason']}"
        yield f"**Witness**{place}: {plain(sides)}."
    else:
        yield f"**Witness:** {plain(verdict['reason'])}."
    if off := [cell for cell in verdict["cells"] if cell["status"] == "off"]:
        heading = "" if correction["statement"] == COMPUTED else f" {plain(correction['statement'])}"
        yield f"**Correction** ({correction['verdict']}: {plain(correction['reason'])}):{heading}"
        yield table(("Quantity", "At", "As transcribed", "Computed"), map(_cell, off))
    else:
        yield f"**Correction** ({correction['verdict']}):"
        changed = [condition for condition in correction["where"] if condition not in verdict["where"]]
        lines = [_statement(correction), *(f"where {condition}" for condition in changed)]
        lines += [f"with {head} = {body}" for head, body in verdict["corrected_notation"].items()]
        yield fenced("text", "\n".join(" ".join(line.split()) for line in lines))
    yield plain(f"{verdict['note']} {verdict['mended']}".strip())


def _statement(judgement: Verdict) -> str:
    return f"{judgement['statement']} {judgement['accuracy']}"


def _cell(cell: Verdict) -> tuple[str, ...]:
    printed, computed = cell["printed"], cell["computed"]
    printed += f" (the value at {point_text(cell['belongs_at'])})" if cell["belongs_at"] else ""
    computed += f" ± {cell['standard_error']:g}" if cell["standard_error"] else ""
    return tuple(map(plain, (cell["quantity"], point_text(cell["point"]), printed, computed)))


def _design(verdict: Verdict, effects: dict[Key, Effect], headings: dict[Key, str]) -> str:
    decision = decision_on(verdict)
    if "harmless" in decision:
        return f"**Design value:** none changes. {plain(decision['harmless'])}"
    if "repeats" in decision:
        (other,) = (key for key in effects if (key[0], key[2]) == (verdict["paper"], decision["repeats"]))
        return f"**Design value:** see {link(headings[other], headings[other])}, which has the same fault."
    effect = effects[key_of(verdict)]
    printed, corrected, error = _figures(effect)
    values = f"{printed} as transcribed ({error}), and {corrected} corrected"
    return f"**Design value:** {plain(effect.case)}: {values}."
