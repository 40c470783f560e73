"""What other parts of symwave use of `estimators`, beside its public names."""

from ._common import Definition, product_level, reduced_variate
from ._extremes.general import usual_threshold
from ._waves import real_seas
