"""What other parts of symwave use of `precise`, beside its public names."""

from ._driver import narrowed, unchecked, value_of
from ._expressions import remembered, settle
