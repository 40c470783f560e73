"""The errors that every layer shares."""

from collections.abc import Iterable
from difflib import get_close_matches


class DomainError(ValueError):
    """An input is unknown, malformed, or outside its stated range."""


class PrecisionError(ArithmeticError):
    """The promised accuracy could not be reached, so no value is given."""


class FitError(ArithmeticError):
    """An estimator found no fit to these values."""


def unknown_name(kind: str, name: str, known: Iterable[str], *, see: str = "") -> DomainError:
    """The error for a name that is not among `known`, with the nearest ones suggested.

    Where they are too many to list, `see` says where to find them.
    """
    choices = sorted(known)
    close = get_close_matches(name.lower(), choices, n=3, cutoff=0.6)
    if close:
        hint = f"; did you mean {' or '.join(close)}?"
    elif see:
        hint = f"; see {see}"
    else:
        hint = f"; the choices are {', '.join(choices)}" if choices else ""
    return DomainError(f"unknown {kind} {name[:60]!r}{hint}")
