"""One record for each quantity: its name, arguments, domain, source and error budget.

Every layer takes its argument checks from here. This package imports no other layer and no library.
"""

from collections.abc import Mapping
from importlib import import_module
from types import MappingProxyType, ModuleType

from .._base.discovery import topics
from .._errors import unknown_name
from ._records import Argument, Constraint, Quantity

__all__ = ["QUANTITIES", "Argument", "Constraint", "Quantity", "lookup"]

# The topics in the order in which they are listed. Any other follows these, under its module's name.
_TITLES = {
    "_crests": "One crest",
    "_highest": "The highest of n crests",
    "_gumbel": "The Gumbel law",
    "_weissman": "Weissman's pivots",
    "_seas": "Hs from the extremes of a record",
    "_crossings": "Level crossings",
    "_lifetime": "Lifetime risk",
    "_periods": "Periods and steepness",
    "_spectra": "Spectra",
    "_dispersion": "Waves in finite depth",
    "_laws": "Laws of real crests and wave heights",
}


def _title(topic: ModuleType) -> str:
    module = topic.__name__.rpartition(".")[2]
    return _TITLES.get(module, module.strip("_").capitalize())


_TOPICS: Mapping[str, tuple[Quantity, ...]] = {
    _title(topic): topic.QUANTITIES
    for topic in [*(import_module(f".{name}", __name__) for name in _TITLES), *topics(__name__)]
    if hasattr(topic, "QUANTITIES")
}
QUANTITIES: Mapping[str, Quantity] = MappingProxyType(
    {quantity.name: quantity for topic in _TOPICS.values() for quantity in topic}
)


def lookup(name: str) -> Quantity:
    """The catalog's record of a quantity.

    Parameters
    ----------
    name : str
        The name of the quantity, as `symwave list` gives it.

    Returns
    -------
    Quantity
        Its summary, its arguments with their domains, and its source.

    Raises
    ------
    DomainError
        If the name is unknown. The message suggests the nearest ones.

    Examples
    --------
    >>> from symwave import catalog
    >>> [argument.name for argument in catalog.lookup("highest_mean").arguments]
    ['n', 'eps', 'rank']
    """
    if name not in QUANTITIES:
        raise unknown_name("quantity", name, QUANTITIES, see="symwave list")
    return QUANTITIES[name]
