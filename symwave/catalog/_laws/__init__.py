"""One file for each law, which defines `LAW`. See docs/internals/adding.md."""

from ..._base.discovery import topics
from .._law import Law

LAWS: dict[str, Law] = {module.LAW.name: module.LAW for module in topics(__name__)}
QUANTITIES = tuple(quantity for module in topics(__name__) for quantity in module.LAW.quantities)
