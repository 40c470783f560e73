"""The joint laws of wave height and period, and the laws of steepness that follow from them."""

from dataclasses import replace
from math import inf
from typing import Any, Literal

from ._arguments import EPS, TAIL_FLOOR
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
# At no width all periods are equal, and have no density.
POSITIVE_NU, POSITIVE_EPS = replace(NU, open_low=True), replace(EPS, open_low=True)

_Kind = Literal["exact", "asymptotic", "empirical"]
_KINDS: dict[str, _Kind] = {"bretschneider": "empirical", "longuet": "asymptotic"}
_DIGITS_BY_QUADRATURE = 100
# A power tail is below 1e-300 here, and a sum of two such numbers still fits a float64.
_POWER_TAIL_END = 1e305
_CAVANIE = "k = c*(2*cavanie_mu(eps)/(1 + c))^2; c = sqrt(1 - eps^2)"
_BY_CURVATURE = "The steepness is normalised with the mean zero-crossing period Tz, and all maxima count."


def _mean_period(m: Any, *arguments: Any) -> Any:
    """At a small width the periods crowd around tau = 1. The width is the last argument."""
    return arguments[-2] - 1


def _law(name: str, summary: str, equation: str, *arguments: Argument, **more: Any) -> Quantity:
    return Quantity(
        name=name,
        summary=summary,
        arguments=arguments,
        source=f"Battjes 1977, eq. {equation}",
        kind=_KINDS.get(name.partition("_")[0], "exact"),
        error_floor=TAIL_FLOOR,
        unit="1/sqrt(m0)" if XI in arguments else "",
        along=("tau", "xi") if XI in arguments else (),
        breakpoints=_mean_period if arguments[-1] in (POSITIVE_NU, POSITIVE_EPS) else None,
        **more,
    )


QUANTITIES = (
    _law(
        "bretschneider_joint_pdf",
        "Bretschneider's density of amplitude and period",
        "3.41",
        XI,
        TAU,
        formula="xi*exp(-xi^2/2)*bretschneider_period_pdf(tau)",
    ),
    _law("bretschneider_period_pdf", "Bretschneider's density of the period", "3.43", TAU),
    _law("bretschneider_period_cdf", "Bretschneider's probability of a period of at most tau", "3.54", TAU),
    _law(
        "bretschneider_steepness_pdf",
        "Density of the steepness in Bretschneider's law",
        "3.67",
        STEEPNESS,
        largest=_POWER_TAIL_END,
    ),
    _law(
        "bretschneider_steepness_sf",
        "Probability of a steepness above s in Bretschneider's law",
        "3.68",
        STEEPNESS,
        largest=_POWER_TAIL_END,
    ),
    _law(
        "longuet_higgins_joint_pdf",
        "Longuet-Higgins's density of amplitude and period",
        "3.48",
        *(XI, SIGNED_TAU, POSITIVE_NU),
        formula="xi^2*exp(-xi^2*(1 + zeta^2)/2)/(sqrt(2*pi)*nu); zeta = (tau - 1)/nu",
        largest=_POWER_TAIL_END,
    ),
    _law(
        "longuet_higgins_period_pdf",
        "Longuet-Higgins's density of the period",
        "3.50",
        *(SIGNED_TAU, POSITIVE_NU),
        largest=_POWER_TAIL_END,
    ),
    _law(
        "longuet_higgins_period_cdf",
        "Longuet-Higgins's probability of a period of at most tau",
        "3.53",
        *(SIGNED_TAU, POSITIVE_NU),
        notes="At tau = 0 it is the share of negative periods.",
        largest=_POWER_TAIL_END,
    ),
    _law(
        "longuet_higgins_steepness_pdf",
        "Density of the steepness in Longuet-Higgins's law, given a positive period",
        "3.67; evaluated here",
        *(STEEPNESS, NU),
        max_digits=_DIGITS_BY_QUADRATURE,
        formula="Integral(tau^2*longuet_higgins_joint_pdf(s*tau^2, tau, nu), (tau, 0, oo))"
        " / (1 - longuet_higgins_period_cdf(0, nu))",
        largest=inf,
    ),
    _law(
        "longuet_higgins_steepness_sf",
        "Probability of a steepness above s in Longuet-Higgins's law, given a positive period",
        "3.66; evaluated here",
        *(STEEPNESS, NU),
        max_digits=_DIGITS_BY_QUADRATURE,
        formula="1 - Integral(longuet_higgins_steepness_pdf(t, nu), (t, 0, s))",
        largest=inf,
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
    _law(
        "cavanie_joint_pdf",
        "Cavanie's density of amplitude and period",
        "3.56",
        XI,
        TAU,
        POSITIVE_EPS,
        formula="sqrt(8/pi)*xi^2*exp(-xi^2*(1 - 2*c/z + 1/z^2)/(2*eps^2))/((1 + c)*eps*tau*z^2); "
        f"z = k*tau^2; {_CAVANIE}",
    ),
    _law(
        "cavanie_period_pdf",
        "Cavanie's density of the period",
        "3.61",
        TAU,
        POSITIVE_EPS,
        formula=f"2*k*tau*eps^2/((1 + c)*(eps^2 + (k*tau^2 - c)^2)^(3/2)); {_CAVANIE}",
    ),
    _law(
        "cavanie_period_cdf",
        "Cavanie's probability of a period of at most tau",
        "3.61",
        TAU,
        POSITIVE_EPS,
        formula=f"(c + u/sqrt(eps^2 + u^2))/(1 + c); u = k*tau^2 - c; {_CAVANIE}",
    ),
    _law(
        "cavanie_steepness_pdf",
        "Density of the steepness in Cavanie's law",
        "3.67; the closed form is derived here",
        *(STEEPNESS, EPS),
        formula=f"2*y*exp(-y^2/2)*normal_cdf(c*y/eps)/((1 + c)*k); y = s/k; {_CAVANIE}",
    ),
    _law(
        "cavanie_steepness_sf",
        "Probability of a steepness above s in Cavanie's law",
        "3.66; the closed form is derived here",
        *(STEEPNESS, EPS),
        formula=f"2*(c*normal_cdf(-y/eps) + exp(-y^2/2)*normal_cdf(c*y/eps))/(1 + c); y = s/k; {_CAVANIE}",
    ),
    _law(
        "overvik_houmb_steepness_pdf",
        "Density of the steepness of a maximum, taken from its curvature",
        "3.72",
        *(STEEPNESS, replace(EPS, open_high=True)),
        notes=_BY_CURVATURE,
    ),
    _law(
        "overvik_houmb_steepness_sf",
        "Probability that the steepness of a maximum, taken from its curvature, exceeds s",
        "3.72",
        *(STEEPNESS, replace(EPS, open_high=True)),
        notes=_BY_CURVATURE,
    ),
)
