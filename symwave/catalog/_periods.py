"""The joint laws of wave height and period, and the laws of steepness that follow from them."""

from dataclasses import replace
from functools import partial
from math import inf
from typing import Any, NamedTuple

from ._arguments import EPS, record
from ._records import Argument, Quantity

XI = Argument(
    name="xi",
    meaning="amplitude, or half the wave height, in units of sqrt(m0)",
    low=0,
    typical="1.5",
    span="0:4",
)
TAU = Argument(name="tau", meaning="period over the mean period", low=0, typical="0.8", span="0:2.5")
STEEPNESS = Argument(
    name="s",
    meaning="normalised steepness: amplitude in units of sqrt(m0), over (period / mean period)^2",
    low=0,
    typical="2",
    span="0:8",
)
NU = Argument(
    name="nu", meaning="spectral width, sqrt(m0 m2 / m1^2 - 1)", low=0, high=1, typical="0.3", span="0:1"
)

SIGNED_TAU = replace(
    TAU, meaning="period over the mean period; this law has negative ones", low=None, span="-0.5:2.5"
)

# A power tail is below 1e-300 here, and a sum of two such numbers still fits a float64.
_POWER_TAIL_END = 1e305
_CAVANIE = "k = c*(2*cavanie_mu(eps)/(1 + c))^2; c = sqrt(1 - eps^2)"
_SUMMARIES = {
    "joint_pdf": "{author}'s density of amplitude and period",
    "period_pdf": "{author}'s density of the period",
    "period_cdf": "{author}'s probability of a period of at most tau",
    "steepness_pdf": "Density of the steepness in {author}'s law{given}",
    "steepness_sf": "Probability of a steepness above s in {author}'s law{given}",
}


def _mean_period(m: Any, *arguments: Any) -> Any:
    """At a small width the periods crowd around tau = 1. The width is the last argument."""
    return arguments[-2] - 1


class _JointLaw(NamedTuple):
    """One author's law: its period, and its spectral width if it has one."""

    author: str
    tau: Argument = TAU
    width: tuple[Argument, ...] = ()

    def record(self, name: str, equation: str, given: str = "", **facts: Any) -> Quantity:
        """The last two words of the name say which function of the law it is."""
        *_, of, role = name.split("_")
        variables = {"joint": (XI, self.tau), "period": (self.tau,), "steepness": (STEEPNESS,)}[of]
        # At no width all periods are equal, and have no density.
        width = tuple(replace(each, open_low=of != "steepness") for each in self.width)
        return record(
            name=name,
            summary=_SUMMARIES[f"{of}_{role}"].format(author=self.author, given=given),
            arguments=(*variables, *width),
            source=f"Battjes 1977, eq. {equation}",
            unit="1/sqrt(m0)" if of == "joint" else "",
            along=("tau", "xi") if of == "joint" else (),
            breakpoints=_mean_period if width and of != "steepness" else None,
            **facts,
        )


_bretschneider = partial(_JointLaw("Bretschneider").record, kind="empirical")
_longuet_higgins = partial(
    _JointLaw("Longuet-Higgins", SIGNED_TAU, (NU,)).record, kind="asymptotic", largest=_POWER_TAIL_END
)
_by_quadrature = partial(_longuet_higgins, given=", given a positive period", max_digits=100, largest=inf)
_cavanie = _JointLaw("Cavanie", TAU, (EPS,)).record
_by_curvature = partial(
    record,
    arguments=(STEEPNESS, replace(EPS, open_high=True)),
    source="Battjes 1977, eq. 3.72",
    notes="The steepness is normalised with the mean zero-crossing period Tz, and all maxima count.",
)

QUANTITIES = (
    _bretschneider(
        "bretschneider_joint_pdf", "3.41", formula="xi*exp(-xi^2/2)*bretschneider_period_pdf(tau)"
    ),
    _bretschneider("bretschneider_period_pdf", "3.43"),
    _bretschneider("bretschneider_period_cdf", "3.54"),
    _bretschneider("bretschneider_steepness_pdf", "3.67", largest=_POWER_TAIL_END),
    _bretschneider("bretschneider_steepness_sf", "3.68", largest=_POWER_TAIL_END),
    _longuet_higgins(
        "longuet_higgins_joint_pdf",
        "3.48",
        formula="xi^2*exp(-xi^2*(1 + zeta^2)/2)/(sqrt(2*pi)*nu); zeta = (tau - 1)/nu",
    ),
    _longuet_higgins("longuet_higgins_period_pdf", "3.50"),
    _longuet_higgins(
        "longuet_higgins_period_cdf", "3.53", notes="At tau = 0 it is the share of negative periods."
    ),
    _by_quadrature(
        "longuet_higgins_steepness_pdf",
        "3.67; evaluated here",
        formula="Integral(tau^2*longuet_higgins_joint_pdf(s*tau^2, tau, nu), (tau, 0, oo))"
        " / (1 - longuet_higgins_period_cdf(0, nu))",
    ),
    _by_quadrature(
        "longuet_higgins_steepness_sf",
        "3.66; evaluated here",
        formula="1 - Integral(longuet_higgins_steepness_pdf(t, nu), (t, 0, s))",
    ),
    Quantity(
        name="cavanie_mu",
        summary="Cavanie's mean period over the mean time between positive maxima; infinite at eps = 1",
        formula="(elliptic_e(m) - (1 - m)*elliptic_k(m))/sqrt(c); m = (1 + c)/2; c = sqrt(1 - eps^2)",
        notes=(
            "It is 1 at eps = 0. The complete elliptic integrals take the parameter m, the square of "
            "the modulus."
        ),
        arguments=(EPS,),
        source="Battjes 1977, eq. 3.59; the closed form is derived here",
    ),
    _cavanie(
        "cavanie_joint_pdf",
        "3.56",
        formula="sqrt(8/pi)*xi^2*exp(-xi^2*(1 - 2*c/z + 1/z^2)/(2*eps^2))/((1 + c)*eps*tau*z^2); "
        f"z = k*tau^2; {_CAVANIE}",
    ),
    _cavanie(
        "cavanie_period_pdf",
        "3.61",
        formula=f"2*k*tau*eps^2/((1 + c)*(eps^2 + (k*tau^2 - c)^2)^(3/2)); {_CAVANIE}",
    ),
    _cavanie(
        "cavanie_period_cdf",
        "3.61",
        formula=f"(c + u/sqrt(eps^2 + u^2))/(1 + c); u = k*tau^2 - c; {_CAVANIE}",
    ),
    _cavanie(
        "cavanie_steepness_pdf",
        "3.67; the closed form is derived here",
        formula=f"2*y*exp(-y^2/2)*normal_cdf(c*y/eps)/((1 + c)*k); y = s/k; {_CAVANIE}",
    ),
    _cavanie(
        "cavanie_steepness_sf",
        "3.66; the closed form is derived here",
        formula=f"2*(c*normal_cdf(-y/eps) + exp(-y^2/2)*normal_cdf(c*y/eps))/(1 + c); y = s/k; {_CAVANIE}",
    ),
    _by_curvature(
        name="overvik_houmb_steepness_pdf",
        summary="Density of the steepness of a maximum, taken from its curvature",
    ),
    _by_curvature(
        name="overvik_houmb_steepness_sf",
        summary="Probability that the steepness of a maximum, taken from its curvature, exceeds s",
    ),
)
