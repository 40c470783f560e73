"""What other parts of symwave use of `symbolic`, beside its public names."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from ._calculus.algebra import tidy
from ._calculus.expansions import NoExpansion
from ._calculus.gaussian import NoClosedForm, integrate, integrate_polynomial, is_zero
from ._calculus.partials import Partial
from ._extremes.gumbel import limit_cumulant, limit_density, limit_moments, moments_from_cumulants
from ._extremes.gumbel_order import LARGEST_EXPANDED_RANK, rule_position, standard_cdf
from ._extremes.inversion import solutions
from ._extremes.upper_tail import UpperTail
from ._held import NODES, WRITERS
from ._inputs import expression, noting_ranges, whole_number, within
from ._laws import plain
from ._spectra.jonswap import ratio_integral
from ._waves.approximations import series_variable
from ._waves.crests import above as crest_above
from ._waves.crests import density as crest_density
from ._waves.dispersion import dispersion
from ._waves.highest import fewer_than, rank_density
from ._waves.longuet_higgins import NU, TAU, ZETA, S, steepness_slice
from ._waves.series import MAX_ORDER, POWER

# These load at first use: a value needs no steps, and a formula that is only shown needs no stable form.
_LATE = {
    "FORMS": "._stable",
    "gauss": "._stable._form",
    "CHAINS": "._steps",
    "choices_of": "._steps",
    "derive": "._steps",
    "formula": "._steps",
}
if TYPE_CHECKING:
    from ._stable import FORMS
    from ._stable._form import gauss
    from ._steps import CHAINS, choices_of, derive, formula
else:

    def __getattr__(name: str) -> Any:
        if name not in _LATE:
            raise AttributeError(name)
        return getattr(import_module(_LATE[name], __package__), name)
