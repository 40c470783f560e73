"""An audit: its verdict, where the function fails, and how many digits it has."""

import math

from ...auditing import Audit, AuditPoint
from ..document import Document, Heading, Items, Paragraph, Table, section, tone_of


def document(audit: Audit) -> Document:
    passed = ", ".join(own if own == ours else f"{own}={ours}" for own, ours in audit.arguments.items())
    facts = [*(f"{name} = {value}" for name, value in audit.fixed.items()), *audit.where]
    where = f", where {', '.join(facts)}" if facts else ""
    calls = "on arrays" if audit.vectorised else "one point at a time"
    calls = f"with an array for {audit.array}" if audit.array else calls
    scale = "the true value" if audit.error_floor < 1 else "max(1, |true value|)"
    skipped = f" Points skipped: {audit.skipped}." if audit.skipped else ""
    spots = [f"{spot.condition}: {spot.failed} of {spot.points} points" for spot in audit.weak_spots]
    spots += [f"The error depends most on {audit.driver}."] * bool(audit.driver)
    digits = [
        [r.condition, *(str(math.floor(n)) for n in (r.points, r.failed, r.fewest_digits, r.median_digits))]
        for r in (*audit.regions, audit.overall)
    ]
    header = ("region", "points", "failed", "fewest", "median")
    faults = []
    for kind, count in audit.fault_counts.items():
        faults.append(Items([f"{kind} at {count} of {audit.overall.points} points, such as"], "  {}"))
        faults.append(Items([_outcome(fault) for fault in audit.faults if fault.kind == kind], "    {}"))
    blocks = [
        Heading(f"{audit.verdict}: {audit.reason}"),
        Paragraph(f"{audit.function}({passed}) against {audit.against}{where}, {calls}"),
        Paragraph(f"Errors are relative to {scale}.{skipped}"),
        *section("Where it fails", Items(spots, "  {}")),
        *section("Correct digits", Table(digits, "  {:*}" + "  {:>6}" * 4, header)),
        *section("Worst points", Items([_outcome(point) for point in audit.worst], "  {}")),
        *section("No number", *faults),
    ]
    return Document(blocks, tone=tone_of(audit.verdict))


def _outcome(tried: AuditPoint) -> str:
    place = ", ".join(f"{name} = {value!r}" for name, value in tried.point.items())
    error = "" if tried.error is None else f" (error {tried.error:.1e})"
    return f"{place}: {tried.found}, not {tried.expected}{error}"
