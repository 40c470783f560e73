"""Users' text, made safe to show."""

import re

# All but tab and newline of C0; C1; the marks that reorder or break lines; the stray bytes of a file's name.
_CONTROLS = "[\x00-\x08\x0b-\x1f\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069\ud800-\udfff]"
# Inline markup; what makes a link or an emoji of bare text; what starts a list or underlines a heading.
_MARKUP = r"[\\`*_{}\[\]<>|&~^$#!@]|:(?=\S)|(?<=www)\.|^[-+=]"


def visible(text: str) -> str:
    """`text` with each control character spelt as Python would spell it."""
    return re.sub(_CONTROLS, lambda found: ascii(found[0])[1:-1], text)


def escape_markdown(text: str) -> str:
    """Markdown that shows `text` as it is, on one line."""
    escaped = re.sub(_MARKUP, r"\\\g<0>", visible(" ".join(text.split())))
    return re.sub(r"^\d+(?=[.)]( |$))", r"\g<0>\\", escaped)
