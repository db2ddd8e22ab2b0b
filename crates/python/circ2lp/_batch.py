"""Simulating NumPy arrays. It is imported on first use, so that the command starts without NumPy."""

import math
import pickle
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._errors import InputError
from ._numbers import integer
from ._ports import Port, Side, bits_of, gaps, is_list
from ._running import Call

Limbs = NDArray[np.uint64]

_LIMB = 64
# One round of the simulator has at most so many cases, and so many bits over all ports.
_ROUND_CASES = 1 << 20
_ROUND_BITS = 1 << 31
# So many wide integers are made at a time, within the cache, and between chances for other threads.
_INTEGERS_AT_ONCE = 1 << 13


def simulate_arrays(
    circuit: _native.Circuit, assigned: list[tuple[Port, Any]], outputs: Side, limbs: bool = False
) -> dict[str, Any]:
    """The outputs for broadcast inputs. With `limbs`, wide buses stay limbs on both sides."""
    constants = [(port, bits_of(port, integer(port.name, value))) for port, value in assigned if not is_list(value)]
    arrays = [(port, _checked(port, value, limbs)) for port, value in assigned if is_list(value)]
    shape = _common_shape(arrays)
    cases, nets = math.prod(shape), sum(len(port.bits) for port, _ in assigned)
    rows = [(port, np.broadcast_to(a, (*shape, a.shape[-1])).reshape(cases, a.shape[-1])) for port, a in arrays]
    results: list[tuple[Port, Limbs]] = []

    def allocate(port: Port) -> Limbs:
        results.append((port, np.zeros((cases, _limb_count(port)), np.uint64)))
        return results[-1][1]

    outputs.read_all(allocate)
    step = min(_ROUND_CASES, max(1024, _ROUND_BITS // (1 + nets + len(outputs.nets))))
    call = Call({})
    with call as task:
        for start in range(0, cases, step):
            end = min(start + step, cases)
            call.step = ("simulating", start, cases)
            inputs = _native.Inputs(nets, end - start)
            for port, bits in constants:
                for (_, position), bit in zip(port.bits, bits, strict=True):
                    inputs.put_constant(position, bit)
            for port, values in rows:
                inputs.put_numbers(task, _to_limbs(port, values[start:end]), port.bits)
            simulated = circuit.simulate_batch(task, inputs)
            for port, numbers in results:
                simulated.get_numbers(task, numbers[start:end], port.bits)
        call.step = ("simulating", cases, cases)
        call.advance(None, None, None)

    finished = {port.name: _from_limbs(port, numbers, shape, limbs) for port, numbers in results}
    return {name: _stacked(outputs.read(name, lambda port: finished[port.name]), len(shape)) for name in outputs.names}


def simulate_packed(task: _native.Task, circuit: _native.Circuit, packed: Limbs, inputs: int, outputs: int) -> Limbs:
    """A row of words for each output, from one for each input."""
    if not isinstance(packed, np.ndarray) or packed.dtype != np.uint64:
        raise TypeError("packed inputs are a NumPy array of uint64")
    if packed.ndim != 2 or len(packed) != inputs:
        raise InputError(f"expected a row of words for each of the {inputs} inputs, but the shape is {packed.shape}")
    result = np.empty((outputs, packed.shape[1]), np.uint64)
    columns = _native.Inputs.of_packed(np.require(packed, requirements=("C", "A")))
    circuit.simulate_batch(task, columns).get_packed(result)
    return result


def _limb_count(port: Port) -> int:
    return -(-port.width // _LIMB)


def _checked(port: Port, value: Any, limbs: bool) -> NDArray[Any]:
    """The values, known to fit, with a last axis that has their limbs or else the length 1."""
    if np.ma.is_masked(value):
        raise InputError(f"`{port.name}` has masked values; fill them first")
    # NumPy would make floats of a list with both small and huge integers.
    array = np.array(value, object) if isinstance(value, list | tuple | range) else np.asarray(value)
    if limbs and port.width > _LIMB:
        return _checked_limbs(port, array)
    if array.dtype == object:
        array = np.frompyfunc(lambda item: integer(port.name, item), 1, 1)(array)
    elif array.dtype.kind not in "biu":
        raise TypeError(f"`{port.name}` takes integers, not {array.dtype}")
    always_fits = array.dtype.kind in "bu" and 8 * array.itemsize <= port.width
    if array.size and not always_fits:
        for extreme in (int(array.min()), int(array.max())):
            bits_of(port, extreme)
    if gaps(port):
        for number in np.unique(array):
            bits_of(port, int(number))
    return array[..., np.newaxis]


def _checked_limbs(port: Port, array: NDArray[Any]) -> Limbs:
    if array.dtype != np.uint64 or array.shape[-1] != _limb_count(port):
        raise InputError(f"`{port.name}` takes an array of uint64 whose last axis has {_limb_count(port)} limbs")
    rows = array.reshape(-1, array.shape[-1])
    top = rows[:, -1].view(np.int64) if port.signed else rows[:, -1]
    suspects = rows if gaps(port) or not len(rows) else rows[[top.argmin(), top.argmax()]]
    for number in _integers(suspects, port.signed):
        bits_of(port, number)
    return array


def _common_shape(arrays: list[tuple[Port, NDArray[Any]]]) -> tuple[int, ...]:
    shapes = {array.shape[:-1]: port.name for port, array in arrays}
    try:
        return np.broadcast_shapes(*shapes)
    except ValueError:
        found = ", ".join(f"{shape} for `{name}`" for shape, name in shapes.items())
        raise InputError(f"the inputs' shapes cannot be broadcast together: {found}") from None


def _to_limbs(port: Port, values: NDArray[Any]) -> Limbs:
    count = _limb_count(port)
    if values.dtype == object:
        mask = (1 << _LIMB * count) - 1
        raw = b"".join([(number & mask).to_bytes(8 * count, "little") for number in values.ravel().tolist()])
        values = np.frombuffer(raw, "<u8").reshape(-1, count)
    elif values.shape[1] < count:
        extended = np.zeros((len(values), count), np.uint64)
        extended[values[:, 0] < 0] = np.iinfo(np.uint64).max
        extended[:, 0] = values[:, 0]
        values = extended
    elif values.dtype == np.int64:
        values = values.view(np.uint64)
    return np.require(values, np.uint64, ("C", "A"))


def _from_limbs(port: Port, numbers: Limbs, shape: tuple[int, ...], limbs: bool) -> NDArray[Any]:
    spare = -port.width % _LIMB
    if port.signed and spare:
        top = numbers[:, -1].view(np.int64)
        top <<= spare
        top >>= spare
    if port.width <= _LIMB:
        return (numbers.view(np.int64) if port.signed or spare else numbers).reshape(shape)
    return numbers.reshape(*shape, numbers.shape[1]) if limbs else _integers(numbers, port.signed).reshape(shape)


def _integers(numbers: Limbs, signed: bool) -> NDArray[np.object_]:
    """Python's integers for rows of limbs.

    Unpickling is the one bulk constructor for wide integers, and takes half the time of `int.from_bytes`.
    The stream has only the opcodes below, each with its length, so no value can be taken for another opcode.
    """
    size = 8 * numbers.shape[1]
    # A byte of zeros on top keeps an unsigned number positive.
    length = size + (not signed)
    header = np.frombuffer(pickle.LONG4 + length.to_bytes(4, "little"), np.uint8)
    records = np.zeros((min(len(numbers), _INTEGERS_AT_ONCE), len(header) + length), np.uint8)
    records[:, : len(header)] = header
    integers = np.empty(len(numbers), object)
    for start in range(0, len(numbers), _INTEGERS_AT_ONCE):
        part = np.ascontiguousarray(numbers[start : start + _INTEGERS_AT_ONCE], "<u8")
        records[: len(part), len(header) : len(header) + size] = part.view(np.uint8)
        stream = pickle.MARK + records[: len(part)].tobytes() + pickle.TUPLE + pickle.STOP
        integers[start : start + len(part)] = np.fromiter(pickle.loads(stream), object, len(part))
    return integers


def _stacked(value: Any, axis: int) -> Any:
    """A program's array as one NumPy array, with the elements' axes after the cases'."""
    return np.stack([_stacked(item, axis) for item in value], axis) if isinstance(value, list) else value
