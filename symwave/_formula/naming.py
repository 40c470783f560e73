"""From what a user types to quantities: each text is a name in the catalog, or else a formula."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from .. import catalog
from .._errors import DomainError
from .._layers import Made

_PIECE = re.compile(r"\\.|.", re.DOTALL)
_WORD = re.compile(r"[A-Za-z]\w*")
# As the names of quantities and presets are written.
_NAME_LIKE = re.compile(r"([A-Za-z][\w-]*(\.[0-9]+[\w-]*)?)?", re.ASCII)
_CONSTANTS = ("pi", "oo", "EulerGamma", "inf", "infinity")


@dataclass(frozen=True, kw_only=True)
class Setting:
    """What the formulas of one call share. The fields are the keywords of `symwave.formula`."""

    where: Any = None
    define: Any = None
    notation: Any = None
    timeout: Any = 30
    # The names to which the call gives values.
    given: tuple[str, ...] = ()
    # A law for the `highest_*` quantities. The other fields are then the law's.
    law: Any = None

    def is_formula(self, text: Any) -> bool:
        """A misspelt name must not pass for a variable, so a bare word counts only if it is known."""
        if not isinstance(text, str):
            return True
        if not _NAME_LIKE.fullmatch(text := text.strip()):
            return True
        if not text or text in catalog.QUANTITIES:
            return False
        # A letter alone is a variable, and so are two in a difference such as Hs-Tp.
        longest = 1 + ("-" in text)
        unknown = {word for word in _WORD.findall(text) if len(word) > longest} - {*self.given, *_CONSTANTS}
        if unknown and (self.where or self.define or self.notation):
            from ..verify._shared import definitions

            unknown -= {*definitions(self.define, self.notation), *_WORD.findall(str(self.where))}
        return not unknown


def listed(what: Any) -> list[Any]:
    """Each item of a list, or each piece of a text between commas that no bracket holds."""
    items = _pieces(what) if isinstance(what, str) else list(what) if isinstance(what, Sequence) else [what]
    known = (isinstance(item, str) or hasattr(item, "free_symbols") or _made(item) for item in items)
    if not (items and all(known)):
        raise DomainError("give the name of a quantity or a formula, or a list of names and formulas")
    return [item.strip() if isinstance(item, str) else item for item in items]


def quantity_of(what: Any, setting: Setting, name: str = "value") -> catalog.Quantity:
    """`name` is for a formula that has none of its own."""
    if made := _made(what):
        from .reading import remade

        return remade(made, setting, name)
    if setting.law is not None:
        from .law.layers import quantity_of_law

        return quantity_of_law(what, setting)
    if not setting.is_formula(what):
        return catalog.lookup(what.strip())
    from .reading import read

    return read(what, setting, name)


def quantities_of(items: Sequence[Any], setting: Setting) -> list[catalog.Quantity]:
    """A formula may use the names of those before it."""
    found: list[catalog.Quantity] = []
    for number, item in enumerate(items, 1):
        quantity = quantity_of(item, setting, "value" if len(items) == 1 else f"value_{number}")
        if quantity.name in (each.name for each in found):
            raise DomainError(f"the quantity {quantity.name[:60]!r} is named twice")
        found.append(quantity)
        if (
            isinstance(quantity, Made)
            and setting.is_formula(item)
            and isinstance(item, str)
            and number < len(items)
        ):
            setting = _with_definition(setting, item, quantity)
    if (setting.where or setting.define or setting.notation) and not any(isinstance(q, Made) for q in found):
        raise DomainError("conditions and definitions are for formulas, and none is given")
    return found


def _with_definition(setting: Setting, text: str, made: Made) -> Setting:
    from .._language.reader import split_definition
    from ..verify._shared import definitions

    head, body = split_definition(text)
    known = definitions(setting.define, setting.notation)
    if not head or made.name in (*made.example, *setting.given, *(each.partition("(")[0] for each in known)):
        return setting
    return replace(setting, define=known | {head: body}, notation=None)


def _made(item: Any) -> Made | None:
    """The record behind what `symwave.formula` returns."""
    record = getattr(item, "_quantity", item)
    return record if isinstance(record, Made) else None


def _pieces(text: str) -> list[str]:
    pieces: list[list[str]] = [[]]
    depth = 0
    for piece in _PIECE.findall(text):
        depth += (piece[-1] in "([{") - (piece[-1] in ")]}")
        if piece == "," and depth <= 0:
            pieces.append([])
        else:
            pieces[-1].append(piece)
    return _joined(map("".join, pieces)) if "\\" in text or "$" in text else list(map("".join, pieces))


def _joined(pieces: Iterable[str]) -> list[str]:
    """LaTeX has commas of its own: in an environment, between dollars, and at the end of a display."""
    whole: list[str] = []
    for piece in pieces:
        last = whole[-1] if whole else ""
        is_open = last.count(r"\begin") > last.count(r"\end") or len(re.findall(r"\$+", last)) % 2
        if whole and (is_open or not piece.strip()):
            whole[-1] += f",{piece}"
        else:
            whole.append(piece)
    return whole
