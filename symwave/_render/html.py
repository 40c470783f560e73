"""Results as HTML, for notebooks. A class takes one of these functions as its `_repr_html_`.

All text passes through `_text`, so none of it is markup or mathematics. Colours are left to the notebook.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import fields, is_dataclass
from datetime import datetime
from typing import Any

_MOST_ROWS, _MOST_COLUMNS, _MOST_CHARACTERS, _MOST_VALUES = 30, 20, 1200, 6
_ELLIPSIS = "\N{HORIZONTAL ELLIPSIS}"
# MathJax does not look for its delimiters across elements.
_ESCAPES = str.maketrans(
    {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&#39;"}
    | {"$": "<span>$</span>", "\\": "<span>\\</span>"}
)
_LEFT = 'style="text-align:left;vertical-align:top;overflow-wrap:break-word"'
_VERDICT_COLOURS = {"proved": "#009e73", "confirmed": "#009e73", "refuted": "#d55e00"}


def result_html(result: Any) -> str:
    """The public fields of a dataclass, under the first sentence of its docstring, which gives any units."""
    about = " ".join((result.__doc__ or "").replace("`", "").split()).partition(". ")[0].rstrip(".")
    return _page(type(result).__name__, f"<p>{_text(about)}.</p>", *_sections(_fields(result)))


def judgement_html(judgement: Any) -> str:
    parts = [_report(judgement)]
    title = judgement.verdict
    if hasattr(judgement, "paper"):
        title += f": {judgement.paper}, {judgement.label}"
        facts = {"about": judgement.about, "notation": judgement.notation, "note": judgement.note}
        facts["scan"] = "evidently damaged here" * judgement.scan_damage
        facts |= {"mended": judgement.mended, "guessed": judgement.guessed}
        facts["corrected notation"] = judgement.corrected_notation
        if not judgement.as_on_record:
            facts["on record"] = f"{judgement.on_record or 'expected to hold'}; this needs a look"
        parts.append(_facts(facts))
        parts += [_heading("Correction"), _report(judgement.correction)] if judgement.correction else []
    if off := [cell for cell in judgement.cells if cell.status != "within"]:
        parts += [_heading("Cells that are not within rounding"), _records(off)]
    return _page(title, *parts, verdict=judgement.verdict)


class Findings(list[Any]):
    """A list of findings, which a notebook shows as a table."""

    def _repr_html_(self) -> str:
        counts = Counter(finding.verdict for finding in self)
        # A long list is cut short, so what needs attention comes first.
        ordered = sorted(self, key=lambda finding: (finding.as_on_record, finding.verdict != "refuted"))
        summary = ", ".join(f"{count} {verdict}" for verdict, count in counts.most_common())
        return _page(
            f"Findings: {summary or 'none'}",
            _grid(("paper", "label", "verdict", "statement", "where"), ordered, _finding_row),
        )


def _finding_row(finding: Any) -> list[str]:
    statement = f"{finding.statement} {finding.accuracy}"
    return [finding.paper, finding.label, finding.verdict, statement, ", ".join(finding.where)]


def audit_html(audit: Any) -> str:
    _, *setting = str(audit).partition("\n\n")[0].split("\n")
    sections = {
        "where it fails": audit.weak_spots,
        "correct digits": (*audit.regions, audit.overall),
        "worst points": audit.worst,
        "no number": audit.faults,
        "points with no number": audit.fault_counts,
    }
    lines = (f"<p>{_text(line)}</p>" for line in setting)
    return _page(f"{audit.verdict}: {audit.reason}", *lines, *_sections(sections), verdict=audit.verdict)


def table_html(table: Any) -> str:
    title = f"Table: {len(table.rows):,} rows, {table.digits} digits" + ", certified" * table.certified
    about = {name: getattr(table, name) for name in ("preset", "defaults", "notes", "failures")}
    return _page(title, _grid(table.columns, table.rows), *_sections(about))


def extremes_html(extremes: Any) -> str:
    """The preferred values, directly above the warnings that bear on them, and then the rest."""
    chosen = [estimate for estimate in extremes.estimates if estimate.method == extremes.preferred]
    headline = extremes.headline_warnings
    sections = {
        "warnings": tuple(warning for warning in extremes.warnings if warning not in headline),
        **{name: getattr(extremes, name) for name in ("estimates", "data", "fits")},
    }
    laws = [
        (law.month, law.count, law.location, law.scale, e.period, e.value, e.lower, e.upper)
        for law in extremes.monthly_laws
        for e in law.estimates
    ]
    law_names = ("month", "count", "location", "scale", "period", "value", "lower", "upper")
    facts = ("preferred", "reason", "scope", "definition", "level", "life")
    rejected = any(estimate.rejected for estimate in chosen)
    return _page(
        "Return values, for periods in years" + ": rejected, not for design" * rejected,
        _records(chosen),
        *(f"<p><strong>Warning:</strong> {_text(warning)}</p>" for warning in headline),
        *_sections({name: getattr(extremes, name) for name in facts} | sections),
        *([_heading("monthly laws"), _grid(law_names, laws)] if laws else []),
        *_sections({name: getattr(extremes, name) for name in ("checks", "skipped", "notes")}),
        verdict="refuted" * rejected,
    )


def quantity_html(quantity: Any) -> str:
    arguments = [
        (
            each.name,
            each.meaning,
            each.domain + f" (to {each.fast_high or 0:g} in fast)" * bool(each.fast_high),
        )
        for each in quantity.arguments
    ]
    facts = {
        "constraints": "; ".join(constraint.text for constraint in quantity.constraints),
        "source": f"{quantity.source} ({quantity.kind})",
        "precise": f"1 to {quantity.max_digits} digits",
        "certified": quantity.witness,
        "fast": f"error at most {quantity.error_budget:g} * max({quantity.error_floor:g}, |value|)",
    }
    grid = _grid(("argument", "meaning", "domain"), arguments)
    return _page(quantity.signature, f"<p>{_text(quantity.summary)}.</p>", grid, _facts(facts))


def _page(title: str, *parts: str, verdict: str = "") -> str:
    style = (
        f"border-left:4px solid {_VERDICT_COLOURS.get(verdict, '#999')};padding-left:0.8em;overflow-x:auto"
    )
    return (
        f'<div class="tex2jax_ignore mathjax_ignore" style="{style}">{_heading(title)}{"".join(parts)}</div>'
    )


def _heading(title: str) -> str:
    return f'<p style="margin:0.6em 0 0.2em"><strong>{_text(title)}</strong></p>'


def _report(judgement: Any) -> str:
    """The lines of its text, each of which starts with a title of one word."""
    return _pairs(line.partition(" ")[::2] for line in str(judgement).split("\n"))


def _fields(item: Any) -> dict[str, Any]:
    return {each.name: getattr(item, each.name) for each in fields(item) if not each.name.startswith("_")}


def _sections(values: Mapping[str, Any]) -> list[str]:
    """Single values in one table, and then each record, mapping or list under its name."""
    single, parts = {}, []
    for name, value in values.items():
        if is_dataclass(value) or isinstance(value, Mapping):
            part = _facts(_fields(value) if is_dataclass(value) else value)
        elif isinstance(value, tuple):
            part = _records(value) if value and is_dataclass(value[0]) else _grid((), value, lambda v: [v])
        else:
            single[name] = value
            continue
        parts += [_heading(name), part] if part else []
    return [_facts(single), *parts]


def _facts(values: Mapping[Any, Any]) -> str:
    return _pairs((name, value) for name, value in values.items() if _plain(value))


def _pairs(pairs: Iterable[tuple[Any, Any]]) -> str:
    rows = "".join(f"<tr>{_cells('th', [name])}{_cells('td', [value])}</tr>" for name, value in pairs)
    return rows and f'<table style="margin-left:0"><tbody>{rows}</tbody></table>'


def _records(records: Sequence[Any]) -> str:
    names = [name for name in _fields(records[0]) if any(getattr(each, name) is not None for each in records)]

    def cell(record: Any, name: str) -> Any:
        # A point keeps all its digits, so that it can be tried again.
        value = getattr(record, name)
        return {key: str(each) for key, each in value.items()} if name == "point" else value

    return _grid(names, records, lambda record: [cell(record, name) for name in names])


def _grid(header: Sequence[str], rows: Sequence[Any], cells: Callable[[Any], Sequence[Any]] = tuple) -> str:
    """A table. Of a large one, only the first and last rows and columns."""
    if not rows:
        return ""
    width = len(cells(rows[0]))
    shown = [[_ELLIPSIS] * width if row is _ELLIPSIS else cells(row) for row in _ends(rows, _MOST_ROWS)]
    head = header and f"<thead><tr>{_cells('th', _ends(header, _MOST_COLUMNS))}</tr></thead>"
    body = "".join(f"<tr>{_cells('td', _ends(row, _MOST_COLUMNS))}</tr>" for row in shown)
    sizes = (("rows", len(rows), _MOST_ROWS), ("columns", width, _MOST_COLUMNS))
    notes = "".join(
        f"<p>{most} of {size:,} {what} are shown.</p>" for what, size, most in sizes if size > most
    )
    return f'<table style="margin-left:0">{head or ""}<tbody>{body}</tbody></table>{notes}'


def _ends(items: Sequence[Any], most: int) -> Sequence[Any]:
    return items if len(items) <= most else [*items[: most // 2], _ELLIPSIS, *items[-most // 2 :]]


def _cells(tag: str, values: Iterable[Any]) -> str:
    return "".join(f"<{tag} {_LEFT}>{_text(value)}</{tag}>" for value in values)


def _text(value: Any) -> str:
    return "".join(_ends(_plain(value).strip(), _MOST_CHARACTERS)).translate(_ESCAPES)


def _plain(value: Any) -> str:
    if isinstance(value, Mapping):
        return ", ".join(
            f"{key}{' =' if isinstance(key, str) else ':'} {_plain(each)}" for key, each in value.items()
        )
    if getattr(value, "ndim", 0):
        if value.ndim > 1 or value.size > _MOST_VALUES:
            return f"array of shape {value.shape}" if value.size else ""
        return ", ".join(map(_plain, value.tolist()))
    if isinstance(value, datetime):
        return value.isoformat(" ").removesuffix("+00:00")
    return "" if value is None else f"{value:.6g}" if isinstance(value, float) else str(value)
