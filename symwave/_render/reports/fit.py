"""A fit of `estimators`: its public fields, under the first sentence of its docstring."""

from dataclasses import fields
from typing import Any

import numpy as np

from ..document import Document, Heading, Paragraph, Rows

_MOST_VALUES = 6


def document(fit: Any) -> Document:
    about = " ".join((fit.__doc__ or "").replace("`", "").split()).partition(". ")[0].rstrip(".")
    values = {each.name: getattr(fit, each.name) for each in fields(fit) if not each.name.startswith("_")}
    rows = [(name, _text(value)) for name, value in values.items() if value is not None]
    return Document([Heading(type(fit).__name__), Paragraph(f"{about}."), Rows(rows)])


def _text(value: Any) -> str:
    if np.ndim(value) > 1 or np.size(value) > _MOST_VALUES:
        return f"array of shape {value.shape}"
    return ", ".join(f"{v:.6g}" if isinstance(v, float) else str(v) for v in np.ravel(value).tolist())
