"""The chains of `symwave derive` for the joint laws of height and period."""

from sympy import Expr, Function, Symbol, sqrt, symbols

from ... import catalog
from ...catalog._shared import PERIOD_QUANTITIES
from .._held import held
from .._public import bretschneider_period_pdf, crest_pdf
from .._waves import cavanie, longuet_higgins
from .._waves.steepness import steepness_of_maximum
from ._chain import Chains, Choices, Steps

_NAMES = [quantity.name for quantity in PERIOD_QUANTITIES]

xi, tau, s, nu, eps, u, r, kappa = symbols("xi tau s nu epsilon u r kappa", positive=True)
_SYMBOLS = {"xi": xi, "tau": tau, "s": s, "nu": nu, "eps": eps}
_CAVANIE = {cavanie.XI: xi, cavanie.TAU: tau, cavanie.U: u, cavanie.EPS: eps}
_CAVANIE |= {cavanie.R: r, cavanie.KAPPA: kappa}
p = Function("p")


def _from_premise(choices: Choices) -> Steps:
    """The premise of the quantity's law, its joint density, and then the quantity."""
    name = choices.name
    family = next(family for family in _PREMISES if name.startswith(family))
    yield from _PREMISES[family](choices)
    joint = f"{family}_joint_pdf"
    if joint in _NAMES and name != joint:
        yield _quantity(joint)
    yield _quantity(name)


def _quantity(name: str) -> tuple[str, Expr, Expr]:
    quantity = catalog.lookup(name)
    node = held(name, *(_SYMBOLS[argument.name] for argument in quantity.arguments))
    if not name.startswith("cavanie"):
        return quantity.summary, node, node.definition()
    density = name.endswith("pdf")
    # In r and kappa these are a line each.
    if "steepness" in name:
        law = cavanie.steepness_law(s, density)
    elif "period" in name:
        law = cavanie.period_law(density)
    else:
        law = cavanie.joint_law() if density else cavanie.mean_ratio()
    return quantity.summary, node, law.xreplace(_CAVANIE)


def _empirical(choices: Choices) -> Steps:
    yield "Empirical: the amplitude is Rayleigh", p(xi), crest_pdf(xi, 0)
    title = "So is the squared period, independently. Its scale makes the mean period 1"
    yield title, p(tau), bretschneider_period_pdf(tau)


def _envelope(choices: Choices) -> Steps:
    envelope, m0, m1, m2 = symbols("R m_0 m_1 m_2", positive=True)
    frequency, zeta = symbols("f zeta", real=True)
    title = "The surface, its Hilbert transform and their rates are normal. In envelope and rate of phase"
    law = longuet_higgins.longuet_higgins_envelope_pdf(envelope, frequency, m0, m1, m2)
    yield title, p(envelope, frequency), law
    title = "With R = xi sqrt(m0), and the period (1 + nu zeta) m0 / m1 equal to 1 / f to first order in nu"
    law = longuet_higgins.reduced_density()
    yield title, p(xi, zeta), law.xreplace({longuet_higgins.XI: xi, longuet_higgins.ZETA: zeta})


def _maxima(choices: Choices) -> Steps:
    yield "The correlation of the height with the downward curvature u", r, sqrt(1 - eps**2)
    title = "Maxima: the normal law at zero slope, weighted by the curvature"
    yield title, p(xi, u), cavanie.all_maxima().xreplace(_CAVANIE)


def _positive_maxima(choices: Choices) -> Steps:
    yield from _maxima(choices)
    yield "The share of them that is positive", Symbol("alpha"), cavanie.positive_share().xreplace(_CAVANIE)
    title = "Their mean of sqrt(xi / u), so that tau = sqrt(xi / u) / kappa"
    yield title, kappa, cavanie.mean_root().xreplace(_CAVANIE)


def _curvature(choices: Choices) -> Steps:
    yield from _maxima(choices)
    gravity, m4 = symbols("g m_4", positive=True)
    title = "The steepness of the sinusoid with that height and curvature, with m4 in angular frequency"
    yield title, Symbol("S"), steepness_of_maximum(-u * sqrt(m4), gravity)


_PREMISES = {
    "bretschneider": _empirical,
    "longuet_higgins": _envelope,
    "cavanie": _positive_maxima,
    "overvik_houmb": _curvature,
}


CHAINS: Chains = dict.fromkeys(_NAMES, (_from_premise,))
