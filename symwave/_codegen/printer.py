"""Stable forms as numpy source, laid out as the formatter would lay it out."""

import ast
import builtins
import re
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from typing import Any

import sympy
from sympy import Expr

from .._numeric.evaluator import evaluate
from .._numeric.floats import Floats
from .._precision import working_digits
from ..symbolic._shared import FORMS
from .lines import LINE_LENGTH, part_names, statement, wrapped

_NUMPY = ("exp", "expm1", "log", "log1p")
_SCALAR_KERNEL = Path(__file__).parents[1] / "fast" / "_scalar_kernel.py"
_POWERS = {2: "square", sympy.S.Half: "sqrt"}
_SUM, _PRODUCT, _ATOM = range(3)  # how tightly a piece of source binds


def module_source(topic: str, notice: str) -> str:
    functions = "".join(f"\n\n{_function(form)}" for form in FORMS.values() if form.topic == topic)
    imports = _imports(functions, lambda name: f".{FORMS[name].topic}" if name in FORMS else ".._kernel")
    numpy = "import numpy as np\n\n" if "np." in functions else ""
    return f'"""The forms of `symbolic/_stable/{topic}.py`.\n\n{notice}\n"""\n\n{numpy}{imports}{functions}'


def scalar_module_source(topic: str, notice: str) -> str:
    """The same forms for one point, with `if` for `select` and `math` for numpy."""
    # The names that it defines, read from its text: importing `fast` needs the files that are being written.
    for_one_float = re.findall(r"^(?:def )?(\w+)(?:\(| =)", _SCALAR_KERNEL.read_text(encoding="utf-8"), re.M)

    def home(name: str) -> str:
        if name in FORMS:
            return f".{FORMS[name].topic}_scalar"
        if name in (*_NUMPY, "sqrt", "inf"):
            return "math"
        return ".._scalar_kernel" if name in for_one_float else ".._kernel"

    functions = "".join(f"\n\n{_scalar_function(form)}" for form in FORMS.values() if form.topic == topic)
    title = f"The forms of `symbolic/_stable/{topic}.py`, for one point."
    return f'"""{title}\n\n{notice}\n"""\n\n{_imports(functions, home)}{functions}'


def _imports(functions: str, home: Callable[[str], str]) -> str:
    nodes = list(ast.walk(ast.parse(functions)))
    called = {n.func.id for n in nodes if isinstance(n, ast.Call) and isinstance(n.func, ast.Name)}
    called |= {"inf"} & {n.id for n in nodes if isinstance(n, ast.Name)}
    defined = {n.name for n in nodes if isinstance(n, ast.FunctionDef)}
    needed = {".._kernel": ["Array"]}
    for name in sorted(called - defined - set(dir(builtins))):
        needed.setdefault(home(name), []).append(name)
    lines = {
        module: f"from {module} import (\n" + "".join(f"    {name},\n" for name in names) + ")\n"
        for module, names in sorted(needed.items())
    }
    standard = lines.pop("math") + "\n" if "math" in lines else ""
    return standard + "".join(lines.values())


def _heading(form: Any, name: str, indent: str = "") -> list[str]:
    return wrapped(f"{indent}def {name}", [f"{p}: Array" for p in form.parameters], " -> Array:").splitlines()


def _scalar_function(form: Any) -> str:
    *guarded, (last, _) = form.body.args if isinstance(form.body, sympy.Piecewise) else [(form.body, True)]
    lines, spare = [*_heading(form, form.__name__), f'    """{form.__doc__}"""'], part_names()
    for value, condition in guarded:
        lines += [*statement(" " * 4, "if {}:", _source(condition), spare), *_statements(value, " " * 8)]
    return "\n".join([*lines, *_statements(last, " " * 4), ""]).replace("np.", "")


def _function(form: Any) -> str:
    names = ", ".join(map(str, form.parameters))
    lines, spare = [*_heading(form, form.__name__), f'    """{form.__doc__}"""'], part_names()
    if not isinstance(form.body, sympy.Piecewise):
        return "\n".join([*lines, *_statements(form.body, " " * 4), ""])
    parts: list[str] = []
    cases = []
    for number, (value, condition) in enumerate(form.body.args, 1):
        lines += ["", *_heading(form, f"case_{number}", " " * 4), *_statements(value, " " * 8)]
        *before, case = statement(" " * 4, f"    ({{}}, case_{number}),", _source(condition), spare)
        parts += before
        cases.append(case)
    names += "," * (len(form.parameters) == 1)
    return "\n".join([*lines, "", *parts, "    return select(", f"        ({names}),", *cases, "    )", ""])


def _statements(value: Expr, indent: str) -> list[str]:
    """Statements that return `value`. A part gets a name if it is repeated, or if the line is too long."""

    def stands_alone(part: Expr) -> bool:
        """Whether it varies, and not with the index of a sum."""
        return bool(part.free_symbols) and part.free_symbols <= value.free_symbols

    calls = Counter(p for p in sympy.postorder_traversal(value) if p.is_Function and stands_alone(p))
    powers = (part for part in value.atoms(sympy.Pow) if not part.exp.is_number and stands_alone(part))
    parts = sorted([*calls, *powers], key=_by_size)
    names: dict[Expr, str] = {}
    lines: list[str] = []
    spare = part_names()

    def name(call: Expr) -> None:
        source = _source(call, names)
        names[call] = f"v{len(names) + 1}"
        lines.extend(statement(indent, f"{names[call]} = {{}}", source, spare))

    for call in sorted((call for call, count in calls.items() if count > 1), key=_by_size):
        name(call)
    # Calls read best by name. What is still too long is broken at its operators.
    while len(f"{indent}return {_source(value, names)}") > LINE_LENGTH:
        lengths = {part: len(_source(part, names)) for part in parts if part != value and part not in names}
        if not (short := [part for part in lengths if lengths[part] < LINE_LENGTH - 20]):
            break
        name(max(short, key=lengths.__getitem__))
    return [*lines, *statement(indent, "return {}", _source(value, names), spare)]


def _by_size(call: Expr) -> tuple[int, str]:
    return len(_source(call)), _source(call)


def _source(expression: Expr, names: dict[Expr, str] | None = None, at_least: int = _SUM) -> str:
    text, binding = _print(expression, names or {})
    return text if binding >= at_least else f"({text})"


def _print(expression: Expr, names: dict[Expr, str]) -> tuple[str, int]:
    if expression in names:
        return names[expression], _ATOM
    if expression.is_Symbol or expression is sympy.true:
        return str(expression), _ATOM
    if expression.is_Relational:
        return f"{_source(expression.lhs, names)} {expression.rel_op} {_source(expression.rhs, names)}", _SUM
    if not expression.free_symbols:
        return _constant(expression), _PRODUCT
    if expression.is_Add:
        terms = sorted(expression.as_ordered_terms(), key=lambda term: term.as_coeff_Mul()[0].is_negative)
        return " + ".join(_source(term, names, _PRODUCT) for term in terms).replace(" + -", " - "), _SUM
    if expression.is_Mul or (expression.is_Pow and expression.exp == -1):
        return _quotient(expression, names), _PRODUCT
    if expression.is_Pow and expression.exp not in _POWERS:
        return f"power({', '.join(_source(part, names) for part in expression.args)})", _ATOM
    if expression.is_Pow:
        return f"np.{_POWERS[expression.exp]}({_source(expression.base, names)})", _ATOM
    return _call(expression, names), _ATOM


def _constant(expression: Expr) -> str:
    if expression.is_Integer or expression.is_infinite:
        return str(expression).replace("oo", "np.inf")
    with working_digits(40):
        return repr(float(evaluate(expression, {}, Floats())))


def _quotient(expression: Expr, names: dict[Expr, str]) -> str:
    factors = expression.as_ordered_factors()
    constant = sympy.Mul(*(factor for factor in factors if not factor.free_symbols))
    varying = [factor for factor in factors if factor.free_symbols]
    below = [factor.base for factor in varying if factor.is_Pow and factor.exp == -1]
    above = [_source(factor, names, _ATOM) for factor in varying if not (factor.is_Pow and factor.exp == -1)]
    if abs(constant) != 1 or not above:
        above.insert(0, _constant(abs(constant)))
    sign = "-" if constant.is_negative else ""
    return sign + " / ".join([" * ".join(above), *(_source(factor, names, _ATOM) for factor in below)])


def _call(call: Expr, names: dict[Expr, str]) -> str:
    if isinstance(call, sympy.Sum):
        return f"sum({_loop(call.function, call, names)})"
    name, first = type(call).__name__, call.args[0]
    if name == "log" and isinstance(first, sympy.Sum) and isinstance(first.function, sympy.exp):
        return f"log_sum({_loop(first.function.args[0], first, names)})"
    owner = "np." if name in _NUMPY else ""
    return f"{owner}{name}({', '.join(_source(argument, names) for argument in call.args)})"


def _loop(term: Expr, binder: Expr, names: dict[Expr, str]) -> str:
    ((index, first, last),) = binder.limits
    ends = [last + 1] if first == 0 else [first, last + 1]
    return f"{_source(term, names)} for {index} in range({', '.join(map(_source, ends))})"
