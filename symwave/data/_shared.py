"""What other parts of symwave use of `data`, beside its public names."""

from ._extremes.options import is_month
from ._extremes.season import season_name
from ._files.table import counted
from ._record.result import moment_text
from ._record.widths import DEGREES_OF_FREEDOM
