"""A user's numerical function, held to `precise` over the domain of a quantity."""

from ._audit import audit
from ._results import Audit, AuditPoint, AuditRegion

__all__ = ["Audit", "AuditPoint", "AuditRegion", "audit"]
