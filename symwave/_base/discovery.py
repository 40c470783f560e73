"""A topic needs no entry in a list: its module is found by lying in the right folder."""

import pkgutil
from importlib import import_module
from types import ModuleType


def topics(package: str) -> list[ModuleType]:
    """Every module of a package but `_shared`, imported in the order of the alphabet."""
    names = (module.name for module in pkgutil.iter_modules(import_module(package).__path__))
    names = (name for name in names if name.isidentifier() and name != "_shared")
    return [import_module(f"{package}.{name}") for name in sorted(names)]


def import_topics(layer: str) -> None:
    """Import the modules in which a layer registers its code for each quantity."""
    for module in pkgutil.iter_modules(import_module(layer).__path__):
        if module.name in ("_extremes", "_laws", "_spectra", "_waves"):
            (topics if module.ispkg else import_module)(f"{layer}.{module.name}")
