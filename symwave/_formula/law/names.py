"""The laws that have names, besides those that `catalog/_laws` declares."""

from typing import NamedTuple


class Named(NamedTuple):
    """The probability that z is exceeded, the ends of its range, and the conditions on any shapes."""

    sf: str
    low: str = "0"
    high: str = "oo"
    where: str = ""
    # The spectral width at which the catalog's own `highest_*` are this law's.
    eps: str = ""


# Here z is x.
CRESTS = {
    "rayleigh": Named("exp(-z^2/2)", eps="0"),
    **dict.fromkeys(("crest", "rice"), Named("crest_sf(z, eps)", "-oo", eps="eps")),
}
# Here z is (x - location) / scale, where these are 0 and 1 by default.
TEXTBOOK = {
    "normal": Named("Phi(-z)", "-oo", eps="1"),
    "exponential": Named("exp(-z)"),
    "weibull": Named("exp(-z^shape)", where="shape > 0"),
    "gamma": Named("uppergamma(shape, z)/gamma(shape)", where="shape > 0"),
    "lognormal": Named("Phi(-log(z)/shape)", where="shape > 0"),
    "half_normal": Named("2*Phi(-z)"),
    "maxwell": Named("uppergamma(3/2, z^2/2)/gamma(3/2)"),
    "rician": Named("integral(t*exp(-(t^2 + nu^2)/2)*besseli(0, nu*t), t, z, oo)", where="nu >= 0"),
    "gumbel": Named("1 - exp(-exp(-z))", "-oo"),
    "logistic": Named("1/(1 + exp(z))", "-oo"),
    "laplace": Named("piecewise(1 - exp(z)/2, z < 0, exp(-z)/2)", "-oo"),
    "pareto": Named("z^(-alpha)", "1", where="alpha > 0"),
    "frechet": Named("1 - exp(-z^(-alpha))", where="alpha > 0"),
    "cauchy": Named("1/2 - atan(z)/pi", "-oo"),
    "uniform": Named("1 - z", "0", "1"),
    "beta": Named("betainc(b, a, 1 - z)", "0", "1", "a, b > 0"),
    "reversed_weibull": Named("1 - exp(-(-z)^shape)", "-oo", "0", "shape > 0"),
}
