"""The errors that every layer shares."""

from collections.abc import Collection, Iterable
from difflib import get_close_matches
from itertools import chain


class DomainError(ValueError):
    """An input is unknown, malformed, or outside its stated range."""


class PrecisionError(ArithmeticError):
    """The promised accuracy could not be reached, so no value is given."""


class FitError(ArithmeticError):
    """An estimator found no fit to these values."""


def is_from_a_signal(error: BaseException) -> bool:
    """Whether a signal's handler raised it, as for a caller's time limit. Then the work is not at fault."""
    from traceback import walk_tb

    for frame, _ in walk_tb(error.__traceback__):
        # A handler is given the frame that it breaks into.
        given = (value if type(value) is tuple else (value,) for value in frame.f_locals.values())
        if frame.f_back and any(value is frame.f_back for value in chain(*given)):
            return True
    return False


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


def known_name(kind: str, name: object, known: Collection[str]) -> str:
    """The name, if it is text and among `known`."""
    if not isinstance(name, str) or name not in known:
        raise unknown_name(kind, str(name), known)
    return name
