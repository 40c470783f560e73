"""What other parts of symwave use of `fast`, beside its public names."""

from ._broadcast import Method, apply, broadcast
from ._fitted import FEW, FOLDER, MANY, RANKS, SPLIT, UNIT, Patch, chebyshev, coefficients
from ._generated import laws
from ._generated.crests import cosine
from ._generated.highest import log_highest_cdf, log_highest_pdf, log_highest_sf
from ._generated.periods import kappa_squared
from ._kernel import MEAN_RULE, elliptic_series
from ._labels import keeping_labels, without_labels
from ._spectra import LARGEST_CUT, PEAK_DECAY, cut_moment, whole_moment
from ._waves import integrals
