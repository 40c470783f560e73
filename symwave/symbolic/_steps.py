"""Derivations as lists of steps, for `symwave derive`. Every formula in them is computed."""

from .. import catalog
from .._base.discovery import topics
from .._errors import known_name
from ..catalog._shared import RANK
from . import _chains
from ._chains._chain import Chains, Choices, Step, defined, formula
from ._inputs import Value, expression, whole_number
from ._waves.series import MAX_ORDER

__all__ = ["CHAINS", "Step", "choices_of", "derive", "formula"]

# A quantity with no chain of its own shows its definition.
CHAINS: Chains = dict.fromkeys(catalog.QUANTITIES, (defined,)) | {
    name: parts for topic in topics(_chains.__name__) for name, parts in getattr(topic, "CHAINS", {}).items()
}


def derive(name: str, order: Value, r: Value = 1, rank: Value = 1) -> list[Step]:
    known_name("derivation", name, CHAINS)
    rank = whole_number(rank, "rank", 1, RANK.high or 1)
    choices = Choices(name, whole_number(order, "order", 0, MAX_ORDER), expression(r, "r"), rank)
    return [Step(*step) for part in CHAINS[name] for step in part(choices)]


def choices_of(name: str) -> list[str]:
    """What may be set for a derivation, besides its order."""
    takes_rank = name.startswith("highest_") and name != "highest_cov"
    return ["r"] * name.startswith("highest_moment") + ["rank"] * takes_rank
