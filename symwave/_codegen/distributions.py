"""Writes `distributions/_public.py`: the function that gives each law's frozen distribution."""

import textwrap

from ..catalog._shared import LAWS, Law
from .lines import wrapped
from .public import PACKAGE, parameter

PATH = PACKAGE / "distributions" / "_public.py"
_IMPORTS = """from __future__ import annotations

from numpy.typing import ArrayLike
from scipy.stats._distn_infrastructure import rv_continuous_frozen

from ._family import frozen
from ._laws import family
"""


def source(notice: str) -> str:
    listed = "".join(f'    "{name}",\n' for name in sorted(LAWS))
    functions = "".join(f"\n\n{_function(law)}" for law in LAWS.values())
    return f'"""{notice}"""\n\n{_IMPORTS}\n__all__ = [\n{listed}]\n{functions}'


def _function(law: Law) -> str:
    shapes = [parameter(shape, "ArrayLike") for shape in law.shapes]
    parameters = [*shapes, "*", "loc: ArrayLike = 0", "scale: ArrayLike = 1"]
    passed = [f"{name}={name}" for name in (*(shape.name for shape in law.shapes), "loc", "scale")]
    return (
        wrapped(f"def {law.name}", parameters, " -> rv_continuous_frozen:")
        + textwrap.indent(f'"""{_docstring(law)}\n"""\n', "    ")
        + wrapped("    return frozen", [f'family("{law.name}")', *passed], "")
    )


def _docstring(law: Law) -> str:
    def entry(heading: str, text: str) -> str:
        return f"{heading}\n{textwrap.indent(textwrap.fill(text, 100), '    ')}\n"

    shapes = "".join(entry(f"{a.name} : array_like", f"{a.meaning}; {a.domain}.") for a in law.shapes)
    typical = ", ".join(f"{a.name}={a.typical or a.default}" for a in law.shapes)
    return (
        f"The law of {law.of} ({law.source}).\n\nParameters\n----------\n{shapes}"
        + entry(
            "loc, scale : array_like", f"The variable is loc + scale x, for x the {law.variable.meaning}."
        )
        + "\nReturns\n-------\n"
        + entry(
            "rv_continuous_frozen",
            f"A scipy distribution, with the values of `fast.{law.name}_sf` and its kin.",
        )
        + "\nExamples\n--------\n>>> from symwave import distributions\n"
        + f">>> law = distributions.{law.name}({typical})\n"
        + ">>> print(law.sf(law.isf(0.001)).round(12))\n0.001"
    )
