"""The theory of extreme waves, in four forms: `symbolic`, `precise`, `certified` and `fast`.

Nothing heavy is loaded here: each layer is imported when it is first used.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from ._errors import DomainError, FitError, PrecisionError

if TYPE_CHECKING:
    from . import (
        approximations,
        auditing,
        catalog,
        certified,
        data,
        distributions,
        estimators,
        fast,
        precise,
        spectra,
        symbolic,
        tables,
        testing,
        verify,
    )
    from . import compiled as compiled
    from ._formula.law.public import law
    from ._formula.public import formula
    from ._lambdify import lambdify
    from ._render.figures import plot
    from ._seastate import seastate
    from .auditing import audit
    from .data._extremes import extremes
    from .data._record import record
    from .tables._formats.read import read_table
    from .tables._make import table
    from .verify._check import check

__version__ = "0.1.0"
__all__ = [
    "DomainError",
    "FitError",
    "PrecisionError",
    "approximations",
    "audit",
    "auditing",
    "catalog",
    "certified",
    "check",
    "data",
    "distributions",
    "estimators",
    "extremes",
    "fast",
    "formula",
    "lambdify",
    "law",
    "plot",
    "precise",
    "read_table",
    "record",
    "seastate",
    "spectra",
    "symbolic",
    "table",
    "tables",
    "testing",
    "verify",
]
# The functions among them, each with its module.
_FUNCTIONS = {
    "audit": ".auditing",
    "check": ".verify._check",
    "extremes": ".data._extremes",
    "formula": "._formula.public",
    "lambdify": "._lambdify",
    "law": "._formula.law.public",
    "plot": "._render.figures",
    "record": ".data._record",
    "seastate": "._seastate",
    "read_table": ".tables._formats.read",
    "table": ".tables._make",
}


def _load(name: str) -> Any:
    if name in _FUNCTIONS:
        # From the outside in, so that all threads take the modules' locks in the same order.
        module = import_module(__name__)
        for part in _FUNCTIONS[name].split(".")[1:]:
            module = import_module(f".{part}", module.__name__)
        return getattr(module, name)
    # `compiled` is not in `__all__`, as it cannot be imported without its extra.
    if name in __all__ or name == "compiled":
        return import_module(f".{name}", __name__)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    """With the names that are not loaded yet, so that a prompt or a notebook can complete them."""
    return sorted({*globals(), *__all__})


# A type checker that saw this would accept any misspelt name.
if not TYPE_CHECKING:
    __getattr__ = _load
