"""Turns a function of floats into LLVM code for several points at once, one in each lane of a vector.

The function may hold assignments to one name, `if` without `else`, `while` and `return`. A mask says which
lanes are live. A branch is skipped when no live lane takes it, so a rare case costs only its test. numba's
own vectoriser would compute every branch, and gives up at a loop.
"""

import ast
import inspect
import math
from collections.abc import Callable, Sequence
from functools import cache, reduce
from typing import Any

from llvmlite import ir
from numba.core import cgutils

from .._arrays import Array
from . import _instructions

_ARITHMETIC = {ast.Add: "fadd", ast.Sub: "fsub", ast.Mult: "fmul", ast.Div: "fdiv"}
_COMPARISONS = {ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">=", ast.Eq: "=="}
_INTRINSICS = {abs: "fabs", math.sqrt: "sqrt", math.floor: "floor", math.cos: "cos"}
# The last bits of the sum of 2^52 and a whole number are that number.
_WHOLE, _BIAS = 2.0**52, 1023


def translated(context: Any, module: ir.Module, function: Callable[..., float], width: int) -> ir.Function:
    """An LLVM function of an integer with a bit for each live lane, and a vector for each argument."""
    name = f"{function.__module__}.{function.__name__}.{width}"
    return module.globals.get(name) or _Translator(context, module, name, function, width).builder.function


@cache
def _parsed(function: Callable[..., float]) -> Any:
    return ast.parse(inspect.getsource(function)).body[0]


class _Translator:
    def __init__(self, context: Any, module: ir.Module, name: str, function: Any, width: int) -> None:
        tree, self.context, self.width, self.names = _parsed(function), context, width, function.__globals__
        self.floats, self.mask, self.bits = map(self.lanes, (ir.DoubleType(), ir.IntType(1), ir.IntType(64)))
        # The mask goes as an integer. LLVM's x86 back end can abort where a vector of bits is an argument.
        kind = ir.FunctionType(self.floats, [ir.IntType(width), *[self.floats] * len(tree.args.args)])
        made = ir.Function(module, kind, name)
        made.linkage = "internal"
        if not any(isinstance(each, ast.If | ast.While) for each in tree.body):
            made.attributes.add("alwaysinline")
        self.builder, self.end = ir.IRBuilder(made.append_basic_block()), made.append_basic_block()
        self.live, *given = map(
            self.variable, [self.builder.bitcast(made.args[0], self.mask), *made.args[1:]]
        )
        self.variables = dict(zip((each.arg for each in tree.args.args), given, strict=True))
        self.result = self.variable(self.number(0))
        self.block(tree.body, nested=False)
        self.builder.branch(self.end)
        self.builder.position_at_end(self.end)
        self.builder.ret(self.builder.load(self.result))

    def lanes(self, kind: ir.Type) -> ir.Type:
        return ir.VectorType(kind, self.width) if self.width > 1 else kind

    def variable(self, value: ir.Value) -> ir.Value:
        return cgutils.alloca_once_value(self.builder, value)

    def number(self, value: float) -> ir.Value:
        return self.floats(float(value))

    def picked(self, vector: ir.Value, lanes: Sequence[int]) -> ir.Value:
        return self.builder.shuffle_vector(
            vector, vector, ir.VectorType(cgutils.int32_t, len(lanes))([*lanes])
        )

    def spread(self, value: ir.Value, width: int) -> ir.Value:
        return self.picked(self.builder.bitcast(value, ir.VectorType(value.type, 1)), [0] * width)

    def any(self, mask: ir.Value) -> ir.Value:
        bits = self.builder.bitcast(mask, ir.IntType(self.width))
        return self.builder.icmp_unsigned("!=", bits, bits.type(0))

    def assign(self, variable: ir.Value, value: ir.Value) -> None:
        b = self.builder
        b.store(b.select(b.load(self.live), value, b.load(variable)), variable)

    def branch(self, statement: ast.If | ast.While) -> None:
        """Afterwards the lanes that did not return are live again."""
        b, waiting, known = self.builder, self.variable(self.mask(None)), dict(self.variables)
        start, body, after = (b.append_basic_block() for _ in range(3))
        b.branch(start)
        b.position_at_end(start)
        live = b.load(self.live)
        chosen = b.and_(live, self.value(statement.test))
        b.store(b.or_(b.load(waiting), b.xor(live, chosen)), waiting)
        b.store(chosen, self.live)
        b.cbranch(self.any(chosen), body, after)
        b.position_at_end(body)
        self.block(statement.body, nested=True)
        b.branch(start if isinstance(statement, ast.While) else after)
        b.position_at_end(after)
        b.store(b.or_(b.load(self.live), b.load(waiting)), self.live)
        self.variables = known

    def block(self, statements: list[ast.stmt], nested: bool) -> None:
        b = self.builder
        for statement in statements:
            match statement:
                case ast.Expr(ast.Constant(str())):
                    pass
                case ast.Assign([ast.Name(name)], value) if nested and name in self.variables:
                    self.assign(self.variables[name], self.value(value))
                case ast.Assign([ast.Name(name)], value):
                    self.variables[name] = self.variable(self.value(value))
                case ast.Return(ast.expr() as value) if len(b.function.blocks) == 2:  # there was no branch
                    b.store(self.value(value), self.result)
                case ast.Return(ast.expr() as value):
                    self.assign(self.result, self.value(value))
                    b.store(self.mask(None), self.live)
                case ast.If(orelse=[]) | ast.While(orelse=[]):
                    self.branch(statement)
                    if not nested:
                        b.cbranch(self.any(b.load(self.live)), rest := b.append_basic_block(), self.end)
                        b.position_at_end(rest)
                case _:
                    raise NotImplementedError(ast.unparse(statement))

    def named(self, node: ast.expr) -> Any:
        if isinstance(node, ast.Attribute):
            return getattr(self.named(node.value), node.attr)
        return {"abs": abs, **self.names}[ast.unparse(node)]

    def value(self, node: ast.expr) -> ir.Value:
        b = self.builder
        match node:
            case ast.Constant(int() | float() as number):
                return self.number(number)
            case ast.Name(name) if name in self.variables:
                return b.load(self.variables[name])
            case ast.Name() | ast.Attribute():
                named = self.named(node)
                return self.number(named) if isinstance(named, int | float) else named
            case ast.UnaryOp(ast.USub() | ast.Not() as sign, operand):
                return (b.fneg if isinstance(sign, ast.USub) else b.not_)(self.value(operand))
            case ast.BinOp(left, sign, right):
                return getattr(b, _ARITHMETIC[type(sign)])(self.value(left), self.value(right))
            case ast.Compare(left, [relation], [right]):
                return b.fcmp_ordered(_COMPARISONS[type(relation)], self.value(left), self.value(right))
            case ast.BoolOp(word, parts):
                return reduce(b.and_ if isinstance(word, ast.And) else b.or_, map(self.value, parts))
            case ast.IfExp(test, first, second):
                return b.select(*map(self.value, (test, first, second)))
            case ast.Call(called, arguments, []):
                return self.call(self.named(called), *map(self.value, arguments))
        raise NotImplementedError(ast.unparse(node))

    def call(self, function: Any, *values: ir.Value) -> ir.Value:
        b = self.builder
        if function in _INTRINSICS:
            return self.intrinsic(_INTRINSICS[function], *values)
        if function is math.isnan:
            return b.fcmp_unordered("uno", *values, *values)
        if function.__module__ == _instructions.__name__:
            return getattr(self, function.__name__)(*values)
        live = b.bitcast(b.load(self.live), ir.IntType(self.width))
        return b.call(translated(self.context, b.module, function, self.width), [live, *values])

    def intrinsic(self, name: str, *values: ir.Value) -> ir.Value:
        kind = values[0].type
        name = f"llvm.{name}.v{kind.count}f64" if isinstance(kind, ir.VectorType) else f"llvm.{name}.f64"
        signature = ir.FunctionType(kind, [kind] * len(values))
        return self.builder.call(cgutils.get_or_insert_function(self.builder.module, signature, name), values)

    # The functions of `_instructions`.

    def fma(self, *values: ir.Value) -> ir.Value:
        return self.intrinsic("fmuladd", *values)

    def polynomial(self, coefficients: tuple[float, ...], x: ir.Value) -> ir.Value:
        """Even and odd powers are summed apart, so that each step waits for half as many others."""
        square = self.builder.fmul(x, x)
        even, odd = (
            reduce(lambda total, each: self.fma(total, square, each), map(self.number, part[::-1]))
            for part in (coefficients[::2], coefficients[1::2])
        )
        return self.fma(odd, x, even)

    def two_to(self, k: ir.Value) -> ir.Value:
        b = self.builder
        biased = b.bitcast(b.fadd(k, self.number(_WHOLE + _BIAS)), self.bits)
        return b.bitcast(b.shl(biased, self.bits(52)), self.floats)

    def exponent(self, x: ir.Value) -> ir.Value:
        b = self.builder
        biased = b.lshr(b.bitcast(x, self.bits), self.bits(52))
        whole = b.bitcast(b.or_(biased, b.bitcast(self.number(_WHOLE), self.bits)), self.floats)
        return b.fsub(whole, self.number(_WHOLE + _BIAS))

    def in_cell(self, cells: Callable[[], Array], cell: ir.Value, x: ir.Value, y: ir.Value) -> ir.Value:
        """Each lane has its own terms, so the lanes take turns, and a vector holds the powers of x."""
        b, terms = self.builder, cells()
        count, rows, size = terms.shape
        table = self.context.insert_const_bytes(b.module, terms.tobytes(), cells.__name__)
        table.align = 64
        table = b.bitcast(table, ir.ArrayType(ir.VectorType(ir.DoubleType(), size), rows).as_pointer())
        exists = b.and_(
            b.fcmp_ordered(">=", cell, self.number(0)), b.fcmp_ordered("<", cell, self.number(count))
        )
        places = b.fptosi(b.select(exists, cell, self.number(0)), self.lanes(cgutils.int32_t))
        given, result = [self.variable(each) for each in (places, x, y)], self.variable(x)
        with cgutils.for_range(b, cgutils.intp_t(self.width)) as lane:

            def own(variable: ir.Value) -> ir.Value:
                kind = getattr(variable.allocated_type, "element", variable.allocated_type)
                return b.gep(b.bitcast(variable, kind.as_pointer()), [lane.index])

            place, x, y = (b.load(own(each)) for each in given)
            lines = [b.load(b.gep(table, [place, place.type(row)]), align=64) for row in range(rows)]
            y = self.spread(y, size)
            total = reduce(lambda total, line: self.fma(total, y, line), lines[::-1])
            while size := size // 2:
                even, odd = (self.picked(total, range(first, 2 * size, 2)) for first in (0, 1))
                total, x = self.fma(odd, self.spread(x, size), even), b.fmul(x, x)
            b.store(b.bitcast(total, x.type), own(result))
        return b.load(result)
