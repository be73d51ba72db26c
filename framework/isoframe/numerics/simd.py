"""SIMD vectors: WIDTH single-precision numbers that compiled code keeps in registers and works on at once.

Numba vectorises a loop only through memory, which makes a running sum of rows several times slower.
SIMD vectors take +, −, * and abs, with each other or with a number. LLVM fits them to the processor.
Nothing checks that a row holds WIDTH numbers, not even NUMBA_BOUNDSCHECK: `pack_for_simd` pads a matrix.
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


class _SimdType(types.Type):
    pass


class _SimdModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, _VECTOR)  # type: ignore[no-untyped-call]


_SIMD = _SimdType("SimdVector")
register_model(_SimdType)(_SimdModel)


def aligned_zeros(*shape: int) -> Floats:
    """Return single-precision zeros that start on a cache line, so that no SIMD load straddles two."""
    return _aligned(np.zeros, shape)


def aligned_empty(*shape: int) -> Floats:
    """Return an uninitialised single-precision array that starts on a cache line."""
    return _aligned(np.empty, shape)


def _aligned(make: Callable[[int, type], Floats], shape: tuple[int, ...]) -> Floats:
    size = math.prod(shape)
    room = make(size + 16, np.float32)
    return room[-room.ctypes.data % 64 // 4 :][:size].reshape(shape)


def pack_for_simd(matrix: Floats) -> Floats:
    """Return a matrix, [..., row, column], as [..., panel, row, slot], with zeros to fill the last panel."""
    *stack, rows, columns = matrix.shape
    panels = aligned_zeros(*stack, -(-columns // WIDTH), rows, WIDTH)
    for panel, start in enumerate(range(0, columns, WIDTH)):
        panels[..., panel, :, : columns - start] = matrix[..., start : start + WIDTH]
    return panels


def _address(context: Any, builder: Any, kind: Any, row: Any) -> Any:
    return builder.bitcast(context.make_array(kind)(context, builder, row).data, _VECTOR.as_pointer())


def _as_vector(context: Any, builder: Any, kind: Any, value: Any) -> Any:
    """A row gives its first WIDTH numbers, and a number fills the whole vector."""
    if kind == _SIMD:
        return value
    if isinstance(kind, types.Array):
        assert (kind.dtype, kind.layout) == (types.float32, "C")
        return builder.load(_address(context, builder, kind, value), align=4)
    first = builder.insert_element(_VECTOR(None), context.cast(builder, value, kind, types.float32), _MASK(0))
    return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), WIDTH)(None))


def _operation(result: Any, emit: Callable[..., Any], operands: int) -> Callable[..., Any]:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        given = zip(signature.args, values, strict=True)
        return emit(builder, *(_as_vector(context, builder, kind, value) for kind, value in given))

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
    operation = _operation(_SIMD, lambda b, x, y: getattr(b, instruction)(x, y, flags=("contract",)), 2)
    overload(python)(lambda x, y: (lambda x, y: operation(x, y)) if _SIMD in (x, y) else None)


for _python in (operator.add, operator.iadd):
    _arithmetic(_python, "fadd")
for _python in (operator.sub, operator.isub):
    _arithmetic(_python, "fsub")
_arithmetic(operator.mul, "fmul")
_absolute = _operation(_SIMD, _llvm("fabs", _VECTOR), 1)
overload(abs)(lambda x: (lambda x: _absolute(x)) if x == _SIMD else None)

simd_vector = _operation(_SIMD, lambda _, a: a, 1)
"""Return the SIMD vector of an array's first WIDTH numbers, or of one number repeated."""
maximum = _operation(_SIMD, _llvm("maxnum", _VECTOR), 2)
square_root = _operation(_SIMD, _llvm("sqrt", _VECTOR), 1)
reduce_max = _operation(types.float32, _llvm("vector.reduce.fmax", _NUMBER), 1)
reduce_min = _operation(types.float32, _llvm("vector.reduce.fmin", _NUMBER), 1)
reduce_sum = _operation(types.float32, lambda b, x: _llvm("vector.reduce.fadd", _NUMBER)(b, _NUMBER(0), x), 1)
greater_mask = _operation(types.uint32, lambda b, x, y: b.bitcast(b.fcmp_ordered(">", x, y), _MASK), 2)
"""Return an integer with a bit set for each slot in which the first vector is the greater."""
first_set_bit: Any = trailing_zeros
"""Return the position of the lowest bit that is set."""


def _store(_: Any, row: Any, values: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, given: Any) -> None:
        builder.store(given[1], _address(context, builder, row, given[0]), align=4)

    return types.none(row, values), generate


store: Any = intrinsic(_store)
"""Write a SIMD vector into the first WIDTH numbers of an array."""


@compiled_inline
def weighted_sum(weights: Floats, rows: Floats) -> SimdVector:
    """Return weights @ rows. Two sums run side by side, since each addition waits for the one before."""
    even = odd = simd_vector(0)
    for pair in range(len(rows) // 2):
        even += weights[2 * pair] * simd_vector(rows[2 * pair])
        odd += weights[2 * pair + 1] * simd_vector(rows[2 * pair + 1])
    if len(rows) % 2:
        even += weights[len(rows) - 1] * simd_vector(rows[len(rows) - 1])
    return even + odd


@compiled_inline
def weighted_sums(first: Floats, second: Floats, rows: Floats) -> tuple[SimdVector, SimdVector]:
    """Return first @ rows and second @ rows, reading the rows only once."""
    one = other = simd_vector(0)
    for k in range(len(rows)):
        row = simd_vector(rows[k])
        one, other = one + first[k] * row, other + second[k] * row
    return one, other
