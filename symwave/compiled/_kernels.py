"""The numba functions of a quantity, for arrays and for one point, and their cache on disk.

Both give infinity at a point that they leave to `fast`.
"""

import hashlib
import math
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import numba
from llvmlite import ir
from numba.core import cgutils, types
from numba.extending import intrinsic

from ..fast._shared import FOLDER
from ._generated import checked
from ._lanes import translated

# More than a register holds, so that the processor has independent work while a result is on its way.
WIDTH = 16
_COLUMN, _RESULT = types.Array(types.float64, 1, "C", readonly=True), types.float64[::1]


@cache
def on_columns(name: str) -> Callable[..., bool]:
    """A function of flat arguments and of the result to fill, which says whether any point is left.

    An argument has one value, or one for each point.
    """

    def kernel(columns: Any, result: Any) -> bool:
        return _fill(name, columns, result)

    return cached_on_disk(kernel, name, getattr(checked, name).__code__.co_argcount)


def cached_on_disk(kernel: Callable[..., bool], name: str, count: int) -> Callable[..., bool]:
    signature = types.boolean(types.UniTuple(_COLUMN, count), _RESULT)
    # numba names its files after this. It would see neither a change in another module, nor two kernels.
    kernel.__qualname__ = f"{name}_{_fingerprint()}"
    try:
        return numba.njit(signature, nogil=True, cache=True)(kernel)
    except (RuntimeError, OSError):  # no folder can be written
        return numba.njit(signature, nogil=True)(kernel)


@cache
def _fingerprint() -> str:
    paths = [*Path(__file__).parent.rglob("*.py"), *FOLDER.glob("*.txt"), FOLDER.with_name("_fitted.py")]
    return hashlib.sha256(b"".join(path.read_bytes() for path in sorted(paths))).hexdigest()[:16]


@intrinsic(prefer_literal=True)
def at_point(_: Any, name: Any, point: Any) -> Any:
    """The value at a tuple of numbers."""

    def write(context: Any, b: ir.IRBuilder, _: Any, given: Any) -> ir.Value:
        function = translated(context, b.module, getattr(checked, name.literal_value), 1)
        pairs = zip(cgutils.unpack_tuple(b, given[1]), point, strict=True)
        return b.call(
            function, [cgutils.true_bit, *(context.cast(b, *pair, types.float64) for pair in pairs)]
        )

    return types.float64(name, point), write


@intrinsic(prefer_literal=True)
def _fill(_: Any, name: Any, columns: Any, result: Any) -> Any:
    def write(context: Any, b: ir.IRBuilder, _: Any, given: Any) -> ir.Value:
        function = translated(context, b.module, getattr(checked, name.literal_value), WIDTH)
        mask, floats, width = function.args[0].type, function.args[1].type, cgutils.intp_t(WIDTH)
        out = context.make_array(result)(context, b, given[2])
        arrays = [context.make_array(_COLUMN)(context, b, each) for each in cgutils.unpack_tuple(b, given[1])]
        # The points after the last full vector go through a spare one, and so does an argument of one value.
        size, rest = out.nitems, b.urem(out.nitems, width)
        spares = [cgutils.alloca_once(b, ir.DoubleType(), WIDTH) for _ in (out, *arrays)]
        for array, spare in zip(arrays, spares[1:], strict=True):
            with cgutils.for_range(b, width) as lane:
                index, last = b.add(b.sub(size, rest), lane.index), b.sub(array.nitems, width.type(1))
                index = b.select(b.icmp_signed("<", index, last), index, last)
                b.store(b.load(b.gep(array.data, [index])), b.gep(spare, [lane.index]))
        left = cgutils.alloca_once_value(b, mask(None))
        with cgutils.for_range_slice(b, width.type(0), size, width) as (start, _):
            target, *sources = (
                b.select(b.icmp_signed("<=", b.add(start, width), a.nitems), b.gep(a.data, [start]), spare)
                for a, spare in zip((out, *arrays), spares, strict=True)
            )
            vectors = [b.load(b.bitcast(each, floats.as_pointer()), align=8) for each in sources]
            values = b.call(function, [mask(-1), *vectors])
            b.store(values, b.bitcast(target, floats.as_pointer()), align=8)
            b.store(
                b.or_(b.load(left), b.bitcast(b.fcmp_ordered("==", values, floats(math.inf)), mask)), left
            )
        cgutils.memcpy(b, b.gep(out.data, [b.sub(size, rest)]), spares[0], rest)
        return cgutils.is_not_null(b, b.load(left))

    return types.boolean(name, columns, result), write
