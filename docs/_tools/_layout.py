"""Long formulas broken up: parts get letters of their own, and long sums several lines."""

import re
from collections import Counter
from collections.abc import Iterator
from functools import cache

import sympy
from sympy import Basic, Expr, Mul, Symbol

from ._latex import latex
from ._markdown import fenced

# In letters, roughly. A line of this width fits the page.
_WIDEST = 84
_DEEPEST = 2
_MOST_NODES = 70
_SMALLEST_PART = 7
_LETTERS = "uwqcyzCDGJPQRVWYZ"


def displayed(expression: Basic, left: str = "") -> str:
    """A block of mathematics, with a line for each part that was given a letter."""
    # Two integrals over x can then share a part.
    dummies = {dummy.name: dummy for dummy in expression.atoms(sympy.Dummy)}
    expression = expression.xreplace({dummy: dummies[dummy.name] for dummy in expression.atoms(sympy.Dummy)})
    short, parts = abbreviated(expression, reserved=left)
    blocks = [_lines(left, short)]
    for number, (name, part) in enumerate(parts):
        blocks.append(_lines((r"\text{and}\quad " if number else r"\text{where}\quad ") + latex(name), part))
    return "\n\n".join(fenced("math", block) for block in blocks)


def is_short(expression: Basic) -> bool:
    """Whether it can stand in a line of text."""
    is_tall = _depth(expression) > _DEEPEST or expression.has(sympy.Piecewise, sympy.ImmutableMatrix)
    return not is_tall and _width(expression) <= _WIDEST / 2


def abbreviated(expression: Basic, reserved: str = "") -> tuple[Basic, list[tuple[Expr, Expr]]]:
    """The expression with letters for its parts, and what each stands for. A part uses only later ones."""
    taken = {symbol.name[0] for symbol in expression.atoms(Symbol) if len(symbol.name.split("_")[0]) == 1}
    letters = (c for c in _LETTERS if c not in taken and c not in reserved.replace(",", " ").split())
    # The variables of integration or summation that each symbol depends on.
    bound = {symbol: {latex(symbol)} for symbol in expression.atoms(Symbol) - expression.free_symbols}
    names: list[Expr] = []
    lines = [expression]
    while (part := _part_to_name(lines)) is not None and (letter := next(letters, None)):
        variables = set().union(*(bound.get(symbol, set()) for symbol in part.free_symbols))
        variables -= {latex(symbol) for symbol in part.atoms(Symbol) - part.free_symbols}
        names.append(Symbol(f"{letter}({', '.join(sorted(variables))})" if variables else letter))
        bound[names[-1]] = variables
        lines = [*(line.xreplace({part: names[-1]}) for line in lines), part]
    waiting, ordered = list(zip(names, lines[1:], strict=True)), []
    while waiting:
        ordered.append(next(each for each in waiting if not any(other.has(each[0]) for _, other in waiting)))
        waiting.remove(ordered[-1])
    return lines[0], ordered


def _part_to_name(lines: list[Basic]) -> Expr | None:
    """The repeated part that saves most, else a sum of nested fractions, else half of a wide term."""
    counts = Counter(part for line in lines for part in _parts(line))
    for line in lines:
        parts = [part for part in dict.fromkeys(_parts(line)) if _size(part) >= _SMALLEST_PART]
        repeated = [part for part in parts if counts[part] > 1]
        widest = max(line.args if line.is_Add else [line], key=_width)
        is_wide, is_deep = _width(widest) > _WIDEST, _depth(line) > _DEEPEST
        if repeated and (is_wide or is_deep or _size(line) > _MOST_NODES):
            return max(repeated, key=lambda part: (counts[part] - 1) * _size(part))
        stacked = [part for part in parts if (part.is_Add or part.is_Piecewise) and _depth(part)]
        if is_deep and stacked:
            return max(stacked, key=lambda part: (_depth(part), _size(part)))
        if is_wide and (inner := [part for part in _parts(widest) if part in parts]):
            return min(inner, key=lambda part: abs(_width(part) - _width(widest) / 2))
    return None


def _parts(whole: Basic) -> Iterator[Expr]:
    for part in whole.args:
        # A divisor is named without its exponent, and the equation of a root stays in view.
        if isinstance(part, Expr) and not (
            part.is_Matrix or _is_divisor(part) or sympy.Lambda in (type(part), type(whole))
        ):
            yield part
        yield from _parts(part)


def _is_divisor(part: Basic) -> bool:
    return part.is_Pow and part.exp.could_extract_minus_sign()


@cache
def _size(expression: Basic) -> int:
    return 1 + sum(map(_size, expression.args))


@cache
def _depth(expression: Basic) -> int:
    """How deeply fractions nest, each in a smaller type."""
    is_fraction = expression.is_Mul and any(
        _is_divisor(part) or (part.is_Rational and part.q > 1) for part in expression.args
    )
    return max(map(_depth, expression.args), default=0) + bool(is_fraction or expression.is_Piecewise)


@cache
def _width(expression: Basic) -> float:
    """An estimate of the printed width."""
    widths = [_width(part) for part in expression.args]
    if expression.is_Rational:
        return max(len(str(expression.p)), len(str(expression.q)))
    if not widths:
        return len(latex(expression)) if expression.is_Float else 1.3 + 2 * ("(" in str(expression))
    if expression.is_Add:
        return sum(widths) + 2 * len(widths)
    if isinstance(expression, Mul):
        below = sum(_width(part) for part in expression.args if _is_divisor(part))
        return max(sum(widths) - below, below)
    if expression.is_Pow:
        return widths[0] + 0.7 * widths[1]
    if expression.is_Piecewise:
        return max(widths) + 6
    name = type(expression).__name__
    return sum(widths) + len(widths) + (0.95 * len(name) if "_" in name and name != "normal_cdf" else 3)


def _lines(left: str, right: Basic) -> str:
    start = f"{left} = " if left else ""
    room = _WIDEST - len(re.sub(r"\\[a-zA-Z]+|[{}\\]", "", left))
    if not right.is_Add or _width(right) <= room:
        is_crowded = len(left) > 30 and _width(right) > room
        return _aligned([left, rf"\quad = {latex(right)}"]) if is_crowded else start + latex(right)
    rows, used = [f"{left} =" if left else ""], float(_WIDEST - room)
    terms = sorted(right.as_ordered_terms(), key=lambda term: term.could_extract_minus_sign())
    for number, term in enumerate(terms):
        is_negative = term.could_extract_minus_sign()
        used += _width(term) + 2
        if used > _WIDEST and rows[-1]:
            rows.append(r"\quad {}")
            used = _width(term) + 4
        size = -term if is_negative else term
        text = rf"\left({latex(size)}\right)" if size.is_Add else latex(size)
        rows[-1] += f" {'- ' if is_negative else '+ ' if number else ''}{text}"
    return _aligned(rows)


def _aligned(rows: list[str]) -> str:
    lines = " \\\\\n".join(rf"\displaystyle {row.strip()}" for row in rows)
    return f"\\begin{{array}}{{l}}\n{lines}\n\\end{{array}}"
