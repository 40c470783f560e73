"""The choice of a joint law of height and period, and of its spectral width."""

from numpy.typing import ArrayLike

from ..._arrays.checks import Floats, finite
from ..._errors import DomainError, unknown_name

# The name of each law's spectral width.
WIDTHS = {"bretschneider": None, "longuet_higgins": "nu", "cavanie": "eps"}


def width_of(law: str, widths: dict[str, str | None], **given: ArrayLike | None) -> dict[str, Floats]:
    """The one width that the law takes, by name. A width that it would ignore is refused."""
    if not isinstance(law, str) or law not in widths:
        raise unknown_name("law", str(law), widths)
    for name, value in given.items():
        if value is None and name == widths[law]:
            raise DomainError(f"the law {law} needs the spectral width {name}")
        if value is not None and name != widths[law]:
            raise DomainError(f"the law {law} takes no {name}")
    return {name: finite(value, name) for name, value in given.items() if value is not None}
