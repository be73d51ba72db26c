"""WIDTH single-precision numbers that compiled code keeps in vector registers and works on at once.

Numba vectorises a loop only through memory, which makes a running sum of rows several times slower.
Lanes take +, −, * and abs, with each other or with a number. LLVM fits them to whatever processor it finds.
Nothing checks that a row holds WIDTH numbers, not even NUMBA_BOUNDSCHECK: `pack_for_simd` pads a matrix to fit.
"""

import math
import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba.core import cgutils, types
from numba.cpython.unsafe.numbers import trailing_zeros
from numba.extending import intrinsic, models, overload, register_model

from isoframe.numerics.arrays import Floats
from isoframe.numerics.jit import compiled_inline

WIDTH = 32
SimdVector = Any
_NUMBER = ir.FloatType()
_VECTOR, _MASK = ir.VectorType(_NUMBER, WIDTH), ir.IntType(WIDTH)
_FINITE = ("fast",)


class _LanesType(types.Type):
    pass


class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, _VECTOR)  # type: ignore[no-untyped-call]


_LANES = _LanesType("Lanes")
register_model(_LanesType)(_LanesModel)


def aligned_zeros(*shape: int) -> Floats:
    """Starts on a cache line, so that no load of lanes straddles two."""
    return _aligned(np.zeros, shape)


def aligned_empty(*shape: int) -> Floats:
    return _aligned(np.empty, shape)


def _aligned(make: Callable[[int, type], Floats], shape: tuple[int, ...]) -> Floats:
    size = math.prod(shape)
    room = make(size + 16, np.float32)
    return room[-room.ctypes.data % 64 // 4 :][:size].reshape(shape)


def pack_for_simd(matrix: Floats) -> Floats:
    """From [..., row, column] to [..., panel, row, lane], with the last panel filled up with zeros."""
    *stack, rows, columns = matrix.shape
    panels = aligned_zeros(*stack, -(-columns // WIDTH), rows, WIDTH)
    for panel, start in enumerate(range(0, columns, WIDTH)):
        panels[..., panel, :, : columns - start] = matrix[..., start : start + WIDTH]
    return panels


def _address(context: Any, builder: Any, kind: Any, row: Any) -> Any:
    return builder.bitcast(context.make_array(kind)(context, builder, row).data, _VECTOR.as_pointer())


def _as_lanes(context: Any, builder: Any, kind: Any, value: Any) -> Any:
    """A row gives its first WIDTH numbers, and a number fills every lane."""
    if kind == _LANES:
        return value
    if isinstance(kind, types.Array):
        assert (kind.dtype, kind.layout) == (types.float32, "C")
        return builder.load(_address(context, builder, kind, value), align=4)
    first = builder.insert_element(_VECTOR(None), context.cast(builder, value, kind, types.float32), _MASK(0))
    return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), WIDTH)(None))


def _operation(result: Any, emit: Callable[..., Any], operands: int) -> Callable[..., Any]:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        given = zip(signature.args, values, strict=True)
        return emit(builder, *(_as_lanes(context, builder, kind, value) for kind, value in given))

    def unary(_: Any, a: Any) -> Any:
        return result(a), generate

    def binary(_: Any, a: Any, b: Any) -> Any:
        return result(a, b), generate

    made: Callable[..., Any] = intrinsic(unary if operands == 1 else binary)
    return made


def _llvm(name: str, result: Any) -> Callable[..., Any]:
    def emit(builder: Any, *operands: Any) -> Any:
        shape = ir.FunctionType(result, [each.type for each in operands])
        function = cgutils.get_or_insert_function(builder.module, shape, f"llvm.{name}.v{WIDTH}f32")
        return builder.call(function, operands, fastmath=_FINITE)

    return emit


def _arithmetic(python: Callable[..., Any], instruction: str) -> None:
    operation = _operation(_LANES, lambda b, x, y: getattr(b, instruction)(x, y, flags=("contract",)), 2)
    overload(python)(lambda x, y: (lambda x, y: operation(x, y)) if _LANES in (x, y) else None)


for _python in (operator.add, operator.iadd):
    _arithmetic(_python, "fadd")
for _python in (operator.sub, operator.isub):
    _arithmetic(_python, "fsub")
_arithmetic(operator.mul, "fmul")
_absolute = _operation(_LANES, _llvm("fabs", _VECTOR), 1)
overload(abs)(lambda x: (lambda x: _absolute(x)) if x == _LANES else None)

lanes = _operation(_LANES, lambda _, a: a, 1)
"""Of a row of an array, or of one number."""
larger = _operation(_LANES, _llvm("maxnum", _VECTOR), 2)
root = _operation(_LANES, _llvm("sqrt", _VECTOR), 1)
highest = _operation(types.float32, _llvm("vector.reduce.fmax", _NUMBER), 1)
lowest = _operation(types.float32, _llvm("vector.reduce.fmin", _NUMBER), 1)
total = _operation(types.float32, lambda b, x: _llvm("vector.reduce.fadd", _NUMBER)(b, _NUMBER(0), x), 1)
above = _operation(types.uint32, lambda b, x, y: b.bitcast(b.fcmp_ordered(">", x, y), _MASK), 2)
"""A bit for each lane in which the first is the greater."""
first_lane: Any = trailing_zeros
"""Of those whose bit is set."""


def _store(_: Any, row: Any, values: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, given: Any) -> None:
        builder.store(given[1], _address(context, builder, row, given[0]), align=4)

    return types.none(row, values), generate


store: Any = intrinsic(_store)


@compiled_inline
def weighted_sum(weights: Floats, rows: Floats) -> SimdVector:
    """weights @ rows. Two sums run side by side, since each addition waits for the one before."""
    even = odd = lanes(0)
    for pair in range(len(rows) // 2):
        even += weights[2 * pair] * lanes(rows[2 * pair])
        odd += weights[2 * pair + 1] * lanes(rows[2 * pair + 1])
    if len(rows) % 2:
        even += weights[len(rows) - 1] * lanes(rows[len(rows) - 1])
    return even + odd


@compiled_inline
def weighted_sums(first: Floats, second: Floats, rows: Floats) -> tuple[SimdVector, SimdVector]:
    """Two at the cost of one reading of the rows."""
    one = other = lanes(0)
    for k in range(len(rows)):
        row = lanes(rows[k])
        one, other = one + first[k] * row, other + second[k] * row
    return one, other
