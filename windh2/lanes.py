"""Short vectors of floats for kernels, where the compiler does not find them by itself.

They take `+`, `-`, `*` and `/`, also with a scalar. LLVM maps them onto the processor's own vector
instructions. Places count along the flattened, contiguous array and are not checked.
"""

import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import (
    intrinsic,
    lower_builtin,
    models,
    register_jitable,
    register_model,
    type_callable,
)

Vector = Any  # for annotations
_INDEX = ir.IntType(32)


class Lanes(types.Type):
    def __init__(self, dtype: Any, count: int) -> None:
        self.dtype, self.count = dtype, count
        super().__init__(f"Lanes({dtype}, {count})")


@register_model(Lanes)
class _Model(models.PrimitiveModel):
    def __init__(self, manager: Any, lanes: Lanes) -> None:
        element = manager.lookup(lanes.dtype).get_value_type()
        super().__init__(manager, lanes, ir.VectorType(element, lanes.count))


def _instruction(define: Callable[..., Any]) -> Callable[..., Any]:
    return intrinsic(prefer_literal=True)(define)


def _pick(builder: Any, first: Any, second: Any, order: list[int]) -> Any:
    mask = ir.Constant(ir.VectorType(_INDEX, len(order)), order)
    return builder.shuffle_vector(first, second, mask)


def _vectors(context: Any, builder: Any, signature: Any, arguments: Any) -> list[Any]:
    """The arguments as vectors of the result's type; a scalar fills every lane."""
    lanes, vectors = signature.return_type, []
    for value, kind in zip(arguments, signature.args, strict=True):
        if not isinstance(lanes, Lanes):
            value = context.cast(builder, value, kind, lanes)
        elif not isinstance(kind, Lanes):
            empty = ir.Constant(context.get_value_type(lanes), ir.Undefined)
            scalar = context.cast(builder, value, kind, lanes.dtype)
            value = builder.insert_element(empty, scalar, _INDEX(0))
            value = _pick(builder, value, empty, [0] * lanes.count)
        vectors.append(value)
    return vectors


def _lanes_among(*kinds: Any) -> Any:
    return next((kind for kind in kinds if isinstance(kind, Lanes)), None)


def _define_operator(function: Any, instruction: str) -> None:
    def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        vectors = _vectors(context, builder, signature, arguments)
        return getattr(builder, instruction)(*vectors, flags=("contract",))

    type_callable(function)(lambda _: lambda left, right: _lanes_among(left, right))
    for pair in ((Lanes, Lanes), (Lanes, types.Number), (types.Number, Lanes)):
        lower_builtin(function, *pair)(lower)


for _name, _code in {"add": "fadd", "sub": "fsub", "mul": "fmul", "truediv": "fdiv"}.items():
    _define_operator(getattr(operator, _name), _code)
    _define_operator(getattr(operator, f"i{_name}"), _code)


def _address(context: Any, builder: Any, array_type: Any, array: Any, place: Any) -> Any:
    assert array_type.layout == "C"
    return builder.gep(context.make_array(array_type)(context, builder, array).data, [place])


@_instruction
def load(_: Any, array: Any, place: Any, count: Any) -> Any:
    lanes = Lanes(array.dtype, count.literal_value)

    def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        address = _address(context, builder, array, *arguments[:2])
        return builder.load(address, typ=context.get_value_type(lanes), align=1)

    return lanes(array, types.int64, count), lower


def _declared(builder: Any, name: str, result: Any, arguments: list[Any]) -> Any:
    """Calls one of LLVM's own functions."""
    kind = ir.FunctionType(result, [each.type for each in arguments])
    function = builder.module.globals.get(name) or ir.Function(builder.module, kind, name)
    return builder.call(function, arguments)


def _first_lanes(context: Any, builder: Any, lanes: Lanes, used: Any) -> tuple[str, Any]:
    """The end of a masked function's name, and the mask."""
    kind = Lanes(types.int64, lanes.count)
    numbers = ir.Constant(context.get_value_type(kind), list(range(lanes.count)))
    [limit] = _vectors(context, builder, kind(types.int64), [used])
    return f"v{lanes.count}f{lanes.dtype.bitwidth}.p0", builder.icmp_signed("<", numbers, limit)


@_instruction
def load_first(_: Any, array: Any, place: Any, count: Any, used: Any) -> Any:
    """For the end of a row of floats: lanes beyond the `used` ones are zero, and are not read."""
    lanes = Lanes(array.dtype, count.literal_value)

    def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        address = _address(context, builder, array, *arguments[:2])
        name, mask = _first_lanes(context, builder, lanes, arguments[3])
        zeros = ir.Constant(context.get_value_type(lanes), None)
        given = [address, _INDEX(1), mask, zeros]
        return _declared(builder, f"llvm.masked.load.{name}", zeros.type, given)

    return lanes(array, types.int64, count, types.int64), lower


@_instruction
def store_first(_: Any, array: Any, place: Any, lanes: Any, used: Any) -> Any:
    """Rounds them to the array's floats."""
    kind = Lanes(array.dtype, lanes.count)

    def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        address = _address(context, builder, array, *arguments[:2])
        name, mask = _first_lanes(context, builder, kind, arguments[3])
        values = builder.fptrunc(arguments[2], context.get_value_type(kind))
        _declared(
            builder, f"llvm.masked.store.{name}", ir.VoidType(), [values, address, _INDEX(1), mask]
        )
        return context.get_dummy_value()

    return types.void(array, types.int64, lanes, types.int64), lower


@_instruction
def prefetch(_: Any, array: Any, place: Any) -> Any:
    """Starts to fetch what will soon be read. It may lie outside the array."""

    def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        address = builder.bitcast(_address(context, builder, array, *arguments), ir.PointerType())
        for_reading_into_all_caches = [_INDEX(0), _INDEX(3), _INDEX(1)]
        _declared(
            builder, "llvm.prefetch.p0", ir.VoidType(), [address, *for_reading_into_all_caches]
        )
        return context.get_dummy_value()

    return types.void(array, types.int64), lower


@_instruction
def filled(_: Any, value: Any, count: Any) -> Any:
    lanes = Lanes(value, count.literal_value)

    def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return _vectors(context, builder, lanes(value), arguments[:1])[0]

    return lanes(value, count), lower


@_instruction
def convert(_: Any, source: Any, dtype: Any) -> Any:
    """Integers to floats, floats to wider floats, or floats down to whole numbers that fit."""
    lanes = Lanes(dtype.instance_type, source.count)

    def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        if isinstance(lanes.dtype, types.Integer):
            whole = builder.fptosi(arguments[0], ir.VectorType(_INDEX, lanes.count))
            return builder.trunc(whole, context.get_value_type(lanes))
        if isinstance(source.dtype, types.Float):
            return builder.fpext(arguments[0], context.get_value_type(lanes))
        instruction = builder.sitofp if source.dtype.signed else builder.uitofp
        return instruction(arguments[0], context.get_value_type(lanes))

    return lanes(source, dtype), lower


@_instruction
def look_up(_: Any, table: Any, indices: Any, place: Any, stride: Any) -> Any:
    """Eight entries of the table, by the indices at `place` and every `stride` after it."""
    lanes = Lanes(table.dtype, 8)

    def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        vector = ir.Constant(context.get_value_type(lanes), ir.Undefined)
        for lane in range(lanes.count):
            place = builder.add(arguments[2], arguments[2].type(lane * stride.literal_value))
            index = builder.load(_address(context, builder, indices, arguments[1], place))
            index = context.cast(builder, index, indices.dtype, types.int64)
            entry = builder.load(_address(context, builder, table, arguments[0], index))
            vector = builder.insert_element(vector, entry, _INDEX(lane))
        return vector

    return lanes(table, indices, types.int64, stride), lower


@_instruction
def store(_: Any, array: Any, place: Any, lanes: Any) -> Any:
    def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        address = _address(context, builder, array, *arguments[:2])
        builder.store(arguments[2], builder.bitcast(address, arguments[2].type.as_pointer()), 1)
        return context.get_dummy_value()

    return types.void(array, types.int64, Lanes(array.dtype, lanes.count)), lower


@_instruction
def if_less(_: Any, left: Any, right: Any, then: Any, otherwise: Any) -> Any:
    """In each lane: `then if left < right else otherwise`. It takes plain floats too."""

    def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        vectors = _vectors(context, builder, signature, arguments)
        return builder.select(builder.fcmp_ordered("<", *vectors[:2]), *vectors[2:])

    return (_lanes_among(left, right) or types.float64)(left, right, then, otherwise), lower


@_instruction
def all_equal(_: Any, left: Any, right: Any) -> Any:
    def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        differs = builder.bitcast(builder.fcmp_ordered("!=", *arguments), ir.IntType(left.count))
        return builder.icmp_unsigned("==", differs, differs.type(0))

    return types.boolean(left, right), lower


@_instruction
def shuffle(_: Any, first: Any, second: Any, order: Any) -> Any:
    """Lanes picked by a text of hexadecimal digits, which count on from `first` into `second`."""
    picks = [int(digit, 16) for digit in order.literal_value]

    def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return _pick(builder, arguments[0], arguments[1], picks)

    return Lanes(first.dtype, len(picks))(first, second, order), lower


@_instruction
def first_lane(_: Any, lanes: Any) -> Any:
    def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.extract_element(arguments[0], _INDEX(0))

    return lanes.dtype(lanes), lower


@register_jitable(forceinline=True)
def _halves(lanes: Vector) -> tuple[Vector, Vector]:
    return shuffle(lanes, lanes, "01234567"), shuffle(lanes, lanes, "89abcdef")


@register_jitable(forceinline=True)
def least_of_sixteen(lanes: Vector) -> float:
    eight = minimum(*_halves(lanes))
    four = minimum(shuffle(eight, eight, "0123"), shuffle(eight, eight, "4567"))
    two = minimum(four, shuffle(four, four, "2301"))
    return first_lane(minimum(two, shuffle(two, two, "1032")))


@register_jitable(forceinline=True)
def sum_of_sixteen(lanes: Vector) -> float:
    first, second = _halves(lanes)
    four = shuffle(first + second, first, "0123") + shuffle(first + second, first, "4567")
    two = four + shuffle(four, four, "2301")
    return first_lane(two + shuffle(two, two, "1032"))


@register_jitable(forceinline=True)
def minimum(left: Vector, right: Vector) -> Vector:
    return if_less(left, right, left, right)


@register_jitable(forceinline=True)
def maximum(left: Vector, right: Vector) -> Vector:
    return if_less(right, left, left, right)


@register_jitable
def aligned_rows(rows: int, columns: int, dtype: Any) -> Any:
    """An empty table that starts on a cache line, so that no vector straddles two."""
    room = np.empty(rows * columns + 16, dtype)
    start = -np.int64(room.ctypes.data) % 64 // room.itemsize
    return room[start : start + rows * columns].reshape(rows, columns)
