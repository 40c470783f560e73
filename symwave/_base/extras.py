"""Libraries that only an extra installs."""

from importlib import import_module
from types import ModuleType

from .._errors import DomainError


def from_extra(module: str, extra: str, purpose: str) -> ModuleType:
    """The module, or an error that says what to install."""
    try:
        return import_module(module)
    except ImportError:
        raise DomainError(
            f'{purpose} needs {module.partition(".")[0]}: in symwave\'s folder, run pip install ".[{extra}]"'
        ) from None
