"""One record for each quantity: its name, arguments, domain, source and error budget.

Every layer takes its argument checks from here. This package imports no other layer and no library.
"""

from collections.abc import Mapping
from importlib import import_module
from types import MappingProxyType

from .._errors import unknown_name
from .._topics import topics
from ._records import Argument, Constraint, Quantity

__all__ = ["QUANTITIES", "Argument", "Constraint", "Quantity", "lookup"]

# The order in which topics are listed. Any other follows these.
_FIRST = ("crests", "highest", "gumbel", "weissman", "seas", "crossings", "lifetime", "periods", "spectra")
_TOPICS = dict.fromkeys([*(import_module(f"._{name}", __name__) for name in _FIRST), *topics(__name__)])
QUANTITIES: Mapping[str, Quantity] = MappingProxyType(
    {quantity.name: quantity for topic in _TOPICS for quantity in getattr(topic, "QUANTITIES", ())}
)


def lookup(name: str) -> Quantity:
    """The record of a quantity. An unknown name raises `DomainError`, with a suggestion."""
    if name not in QUANTITIES:
        raise unknown_name("quantity", name, QUANTITIES)
    return QUANTITIES[name]
