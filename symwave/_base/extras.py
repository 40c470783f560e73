"""Libraries that only an extra installs."""

from importlib import import_module
from types import ModuleType

from .._errors import DomainError


def from_extra(module: str, extra: str, purpose: str) -> ModuleType:
    """The module, or an error that says what to install."""
    try:
        return import_module(module)
    except ImportError:
        raise DomainError(_advice(module, extra, purpose)) from None


def require_extra(module: str, extra: str, package: str) -> None:
    """For a package that cannot be imported without the module."""
    try:
        import_module(module)
    except ImportError as error:
        raise ImportError(_advice(module, extra, package), name=module) from error


def _advice(module: str, extra: str, purpose: str) -> str:
    return f'{purpose} needs {module.partition(".")[0]}: in symwave\'s folder, run pip install ".[{extra}]"'
