"""The theory of extreme waves, in four forms: `symbolic`, `precise`, `certified` and `fast`.

Nothing heavy is loaded here: each layer is imported when it is first used.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from ._errors import DomainError, FitError, PrecisionError

if TYPE_CHECKING:
    from . import approximations, catalog, certified, data, estimators, fast, precise, symbolic, verify
    from ._lambdify import lambdify
    from .data._extremes import extremes
    from .data._record import record

__version__ = "0.1.0"
__all__ = [
    "DomainError",
    "FitError",
    "PrecisionError",
    "approximations",
    "catalog",
    "certified",
    "data",
    "estimators",
    "extremes",
    "fast",
    "lambdify",
    "precise",
    "record",
    "symbolic",
    "verify",
]
# The functions among them, each with its module.
_FUNCTIONS = {
    "extremes": ".data._extremes",
    "lambdify": "._lambdify",
    "record": ".data._record",
}


def __getattr__(name: str) -> Any:
    if name in _FUNCTIONS:
        return getattr(import_module(_FUNCTIONS[name], __name__), name)
    if name in __all__:
        return import_module(f".{name}", __name__)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
