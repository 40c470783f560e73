"""What LaTeX's commands and the usual letters stand for, and what to say of those that are not read."""

import re

from ..vocabulary import COMPOSED, FUNCTIONS, STANDARD

BRACKETS = {
    "(": ")",
    "[": "]",
    r"\{": r"\}",
    r"\lvert": r"\rvert",
    r"\lfloor": r"\rfloor",
    r"\lceil": r"\rceil",
}
OPERATORS = (r"\int", r"\sum", r"\prod", r"\lim")
ACCENTS = {r"\bar": "bar", r"\hat": "hat", r"\tilde": "tilde", r"\underline": "underline", r"\mathcal": "cal"}
MARKS = ("bar", "hat", "tilde", "underline", "cal", "prime", "star")
CIRCULAR = re.compile("(sin|cos|tan|cot|sec|csc)h?")
INVERSES = {
    **{name: f"a{name}" for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh")},
    **{"erf": "erfinv", "erfc": "erfcinv", "Phi": "normal_ppf"},
}
# A letter before a bracket, by how many subscripts, upper indices in brackets and arguments it has.
LETTERS = {
    ("Gamma", 0, 0, 1): "gamma",
    ("Gamma", 0, 0, 2): "uppergamma",
    ("gamma", 0, 0, 2): "lowergamma",
    **dict.fromkeys((("B", 0, 0, 2), ("beta", 0, 0, 2)), "beta"),
    **dict.fromkeys((("zeta", 0, 0, 1), ("zeta", 0, 0, 2)), "zeta"),
    ("psi", 0, 0, 1): "digamma",
    **dict.fromkeys((("psi", 1, 0, 1), ("psi", 0, 1, 1)), "polygamma"),
    ("Phi", 0, 0, 1): "Phi",
    **dict.fromkeys((("W", 0, 0, 1), ("W", 1, 0, 1)), "LambertW"),
    **dict.fromkeys((("O", 0, 0, 1), ("O_cal", 0, 0, 1)), "O"),
    **{(letter, 1, 0, 1): f"bessel{letter.lower()}" for letter in "JYIK"},
    ("E", 1, 0, 1): "expint",
    ("B", 1, 0, 1): "bernoulli",
    ("P", 1, 0, 1): "legendre",
    ("T", 1, 0, 1): "chebyshevt",
    ("U", 1, 0, 1): "chebyshevu",
    ("H", 1, 0, 1): "hermite",
    ("L", 1, 0, 1): "laguerre",
    ("L", 1, 1, 1): "laguerre",
    ("He", 1, 0, 1): "hermite_prob",
    ("C", 1, 1, 1): "gegenbauer",
    ("P", 1, 2, 1): "jacobi",
}
# Letters that name a function so often that even f(x + 1) is not taken for a product.
FUNCTION_LIKE = {"f", "F", "G", "P", "Q", "S", "E", "K", "W", "u", "phi", "psi", "Psi", "eta", "delta"}
# These do so before a shifted coordinate, as a step H(x - a) or a covariance R(t + tau) does.
SHIFTED = {"C", "D", "H", "R", "U", "g", "h", "p", "y", "rho", "theta", "Theta"}
_ALIASES = {
    **{f"{prefix}{name}": f"a{name}" for name in INVERSES for prefix in ("ar", "arc") if name[0] in "sct"},
    **{"sgn": "sign", "cosec": "csc", "cosech": "csch", "tg": "tan", "Erf": "erf", "Erfc": "erfc"},
    **{"Re": "re", "Im": "im", "Ai": "airyai", "Bi": "airybi", "Li": "polylog"},
}
HINTS = {
    r"\pm": "it stands for two formulas, one with + and one with -; give each alone",
    r"\ldots": r"write the terms with \sum or \prod; a decimal without dots claims its rounded digits",
    **dict.fromkeys((r"\\", "&"), "give one formula at a time"),
    **dict.fromkeys((r"\ll", r"\gg", r"\lesssim", r"\gtrsim", r"\propto"), "it makes no exact claim"),
    **dict.fromkeys(
        (r"\dot", r"\ddot", "'", r"\partial"), r"write a derivative as \frac{d}{dx} and a formula"
    ),
    **dict.fromkeys((r"\vec", r"\mathbf", r"\boldsymbol", r"\|", r"\nabla"), "vectors are not read"),
    **dict.fromkeys((r"\Pr", r"\mathbb", r"\langle"), "write a probability or a mean as an integral"),
    **dict.fromkeys((r"\iint", r"\iiint", r"\oint"), r"write each \int with its own limits"),
    r"\pmod": r"write \bmod on both sides",
    r"\lg": r"it may be \log_{10} or \log_2",
    r"\to": r"write \lim, or \sim with a limit",
    **dict.fromkeys(("<", ">", "<=", ">="), "a relation cannot stand inside a formula, as in P(X < x)"),
    "^": "a tower of powers needs braces",
}


def function_named(spelling: str) -> str:
    """The function of the plain language that a command or a word names, if any."""
    word = spelling.removeprefix("\\")
    if word in _ALIASES:
        return _ALIASES[word]
    return word if word in STANDARD or word in COMPOSED or word in FUNCTIONS else ""
