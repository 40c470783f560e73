"""A judgement: the verdict and its grounds."""

from ...verify import Judgement
from ...verify._shared import point_text
from ..document import Document, Rows, tone_of


def document(judgement: Judgement) -> Document:
    rows = [(judgement.verdict, f"{judgement.statement} {judgement.accuracy}")]
    rows.append(("read as", judgement.read_as * (judgement.read_as != judgement.statement)))
    rows += [("where", ", ".join(judgement.where)), ("because", judgement.reason)]
    rows.append(("proof", judgement.proof or ""))
    if witness := judgement.witness:
        place = f"{point_text(witness.point)}: " if witness.point else ""
        rows.append(("witness", f"{place}left {witness.left}, right {witness.right}"))
    rows.append(("worst", str(judgement.worst or "")))
    if (worst := judgement.worst) and worst.bounds:
        places = ", ".join(
            f"{name} in [{low:g}, {high:g}]" for name, (low, high) in (worst.place or {}).items()
        )
        text = f"the largest error is in [{worst.bounds[0]:g}, {worst.bounds[1]:g}]"
        rows.append(("enclosed", f"{text}, at {places}" if places else text))
    if order := judgement.order:
        rows.append(("remainder", f"{order.remainder}; relative to the left side, {order.relative}"))
    if count := len(judgement.points):
        digits = f", to {judgement.digits} digits" if judgement.digits else ""
        rows.append(("tried", f"{count} point{'s' * (count > 1)}{digits}"))
    rows += [("repair", str(repair)) for repair in judgement.repairs]
    rows += [("note", note) for note in judgement.notes]
    rows = [(title, text.replace("\n", " ").strip()) for title, text in rows if text]
    return Document([Rows(rows, "{:11}{}")], tone=tone_of(judgement.verdict))
