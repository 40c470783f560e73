"""Compiles what `symwave show --code` prints, and measures it against `precise`."""

import ctypes
import itertools
import math
import subprocess
from dataclasses import replace
from functools import cache

import sampling

from symwave import DomainError, catalog, fast, precise
from symwave._codegen.export import source_file
from symwave.auditing._points import draw_points, ranges_of
from symwave.catalog._shared import excludes
from symwave.symbolic._stable import FORMS

CLOSED_FORMS = [name for name in catalog.QUANTITIES if name in FORMS]
COMPILERS = {"c": "gcc", "fortran": "gfortran"}
_FLAGS = {"c": ["-std=c99", "-Wextra"], "fortran": ["-std=f2008"]}


def build(names, language, folder, optimise="-O0"):
    """The compiled functions by name. Each has a file of its own, and all are linked together."""
    suffix, prefix = (".c", "") if language == "c" else (".f90", "bound_")
    for name in names:
        binding = "" if language == "c" else _binding(name)
        (folder / f"{name}{suffix}").write_text(source_file(name, language) + binding)
    flags = [*_FLAGS[language], optimise, "-pedantic", "-Wall", "-Werror", "-shared", "-fPIC"]
    files, target = [f"{name}{suffix}" for name in names], folder / f"{language}.so"
    subprocess.run([COMPILERS[language], *flags, *files, "-o", target, "-lm"], cwd=folder, check=True)
    library = ctypes.CDLL(str(target))
    functions = {name: getattr(library, prefix + name) for name in names}
    for name, function in functions.items():
        function.restype = ctypes.c_double
        function.argtypes = [ctypes.c_double] * len(catalog.lookup(name).arguments)
    return functions


def _binding(name):
    arguments = ", ".join(argument.name for argument in catalog.lookup(name).arguments)
    return f"""
function bound_{name}({arguments}) result(answer) bind(c)
    use, intrinsic :: iso_c_binding, only: c_double
    use symwave_{name}
    real(c_double), value :: {arguments}
    real(c_double) :: answer
    answer = {name}({arguments})
end function
"""


@cache
def references(name, count):
    """Points that crowd into the tails, with their true values."""
    quantity = catalog.lookup(name)
    points = draw_points(quantity, ranges_of(quantity, {}), count, 0)
    return [(point, _true_value(name, point)) for point in points]


def _true_value(name, point):
    return float(getattr(precise, name)(**sampling.exact(point), digits=18))


def error(name, value, reference):
    """On the scale of the budget. It is infinite where only one of the two is a number."""
    if math.isfinite(value) and math.isfinite(reference):
        return abs(value - reference) / max(catalog.lookup(name).error_floor, abs(reference))
    return 0.0 if value == reference or (math.isnan(value) and math.isnan(reference)) else math.inf


def worst(name, function, cases):
    return max(((error(name, function(*p.values()), value), p) for p, value in cases), key=lambda e: e[0])


def edges(name):
    """Points at, beside and beyond the ends of the domain, with the value of `fast`, or NaN if it refuses."""
    arguments = catalog.lookup(name).arguments
    inside, outside = [], []
    for each in arguments:
        ends = [float(end) for end in (each.low, each.fast_high or each.high) if end is not None]
        beside = [math.nextafter(end, way) for end in ends for way in (-math.inf, math.inf)]
        tried = [*ends, *beside, 0.5, 3.0, 1e150, math.inf, -math.inf]
        limited = replace(each, high=each.fast_high or each.high)
        inside.append([v for v in tried if not (excludes(limited, v, float) or (each.integer and v % 1))])
        outside.append([math.nan, *(v for v in tried if v not in inside[-1])])
    usual = [values[-1] for values in inside]
    strays = [[*usual[:place], v, *usual[place + 1 :]] for place, bad in enumerate(outside) for v in bad]
    for values in (*itertools.product(*inside), *strays):
        try:
            value = float(getattr(fast, name)(*values))
        except DomainError as refusal:
            if "range of float64" in str(refusal):
                continue
            value = math.nan
        yield dict(zip((each.name for each in arguments), values, strict=True)), value
