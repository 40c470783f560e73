"""Breaks long statements by naming their parts, which keeps the order of operations."""

import ast
from collections.abc import Iterator, Mapping, Sequence
from itertools import count

LINE_LENGTH = 110
_STEP = " " * 4
# What `for part100 in [...]` adds to a part, one step further in.
_ROOM_FOR_A_NAME = 21


def part_names() -> Iterator[str]:
    return (f"part{number}" for number in count(1))


def wrapped(start: str, items: Sequence[str], end: str, bare: bool = False) -> str:
    """Items in brackets as ruff lays them out, on one line or a line each. `bare` ones need none on one."""
    line = start + ("{}" if bare else "({})").format(", ".join(items)) + end
    margin = start[: -len(start.lstrip())]
    column = "".join(f"{margin}{_STEP}{item},\n" for item in items)
    return f"{line}\n" if len(line) <= LINE_LENGTH else f"{start}(\n{column}{margin}){end}\n"


def import_lines(homes: Mapping[str, str]) -> str:
    """Sorted imports of each name from its module."""
    return "".join(
        wrapped(f"from {module} import ", sorted(n for n in homes if homes[n] == module), "", bare=True)
        for module in sorted(set(homes.values()))
    )


def statement(indent: str, template: str, source: str, names: Iterator[str]) -> list[str]:
    """`template` with `source` in its braces, after any assignments that it takes to make that fit a line."""
    if len(line := indent + template.format(source)) <= LINE_LENGTH:
        return [line]
    tree = ast.parse(source, mode="eval")
    # A sum's term may be named only within its loop, so the sum is laid out apart from the rest.
    lines = []
    while sums := [node for node in ast.walk(tree) if _is_sum(node)]:
        if sums[0] is tree.body and template == "return {}":
            return _sum(indent, template, sums[0], names)
        name = next(names)
        lines += _sum(indent, f"{name} = {{}}", sums[0], names)
        _Naming(sums[0], name).visit(tree)
    parts = _named_parts(tree, LINE_LENGTH - len(indent + template.format("")), indent, names)
    lines += [f"{indent}{name} = {part}" for name, part in parts]
    return [*lines, indent + template.format(_text(tree))]


def _is_sum(node: ast.AST) -> bool:
    return isinstance(node, ast.Call) and any(isinstance(each, ast.GeneratorExp) for each in node.args)


def _sum(indent: str, template: str, call: ast.AST, names: Iterator[str]) -> list[str]:
    assert isinstance(call, ast.Call) and isinstance(call.args[0], ast.GeneratorExp)
    name, term, (loop,) = _text(call.func), ast.Expression(call.args[0].elt), call.args[0].generators
    *before, over = statement(indent, f"{_STEP}for {_text(loop.target)} in {{}}", _text(loop.iter), names)
    parts = _named_parts(term, LINE_LENGTH - len(indent + _STEP), indent, names)
    clauses = [_text(term), over.strip(), *(f"for {each} in [{part}]" for each, part in parts)]
    if len(line := indent + template.format(f"{name}({' '.join(clauses)})")) <= LINE_LENGTH:
        return [*before, line]
    if len(indent + _STEP + " ".join(clauses)) <= LINE_LENGTH:
        clauses = [" ".join(clauses)]
    inside = (indent + _STEP + clause for clause in clauses)
    return [*before, indent + template.format(f"{name}("), *inside, f"{indent})"]


def _named_parts(tree: ast.Expression, room: int, indent: str, names: Iterator[str]) -> list[tuple[str, str]]:
    """Takes the longest parts that fit a line out of `tree`, until the rest fits into `room`."""
    parts = []
    while len(_text(tree)) > room:
        lengths = {node: len(_text(node)) for node in _outside_sums(tree.body)}
        longest = LINE_LENGTH - len(indent) - _ROOM_FOR_A_NAME
        fitting = [node for node, length in lengths.items() if length <= longest]
        if not fitting:
            raise ValueError(f"make a form of its own from some of {_text(tree)}")
        name, part = next(names), max(fitting, key=lengths.__getitem__)
        parts.append((name, _text(part)))
        _Naming(part, name).visit(tree)
    return parts


def _outside_sums(node: ast.AST) -> Iterator[ast.AST]:
    if isinstance(node, ast.BinOp | ast.UnaryOp | ast.Call | ast.Constant):
        yield node
    if not isinstance(node, ast.GeneratorExp):
        for child in ast.iter_child_nodes(node):
            yield from _outside_sums(child)


def _text(node: ast.AST) -> str:
    return ast.unparse(node).replace("e+", "e")


class _Naming(ast.NodeTransformer):
    def __init__(self, part: ast.AST, name: str) -> None:
        self._part, self._name = part, name

    def visit(self, node: ast.AST) -> ast.AST:
        return ast.Name(self._name) if node is self._part else self.generic_visit(node)
