"""A circuit from a plain Python function."""

from __future__ import annotations

import inspect
import itertools
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from ._builder import Builder
from ._circuit import Circuit
from ._errors import InputError, LimitError, listed
from ._numbers import bounded, integer
from ._word import Wire, Word

# The circuit of a function without structure doubles with each bit.
_MOST_BITS = 18
_OUTPUT = "y"


def from_function(function: Callable[..., Any], /, **widths: int | range) -> Circuit:
    """A circuit for any function of at most 18 input bits in all, which is called once for each input.

    >>> cube = from_function(lambda x: pow(x, 3, 11), x=4)
    >>> cube.simulate(x=5)
    {'y': 4}

    Args:
        function: It takes integers, by their keywords or else in that order. It gives an integer, which is the
            output `y`, or a dictionary of integers by name. Each output has the bits that its values need.
        widths: Each input's number of bits. For a signed one, give its values, as in `range(-8, 8)`.

    Raises:
        LimitError: If there are too many input bits.
        InputError: If the function raises an exception, which is then the cause, or gives no integers.
    """
    if not callable(function):
        raise TypeError(f"expected a function, not {type(function).__name__}")
    shapes = {name: _shape(name, width) for name, width in widths.items()}
    bits = sum(width for width, _ in shapes.values())
    if not shapes:
        raise InputError("give each input's number of bits by keyword, as in x=4")
    if bits > _MOST_BITS:
        raise LimitError(
            f"the inputs have {bits} bits, and a function is tabulated for at most {_MOST_BITS}; "
            "write it with a `Builder` or as a program, and keep `Builder.lookup` for its small tables"
        )
    builder = Builder()
    inputs = [_declare(builder, name, width, signed) for name, (width, signed) in shapes.items()]
    index = builder.concat(*reversed(inputs))
    for name, values in _tabulate(function, shapes).items():
        builder.output(name, builder.lookup(values, index))
    return builder.build()


def _shape(name: str, width: int | range) -> tuple[int, bool]:
    """The number of bits, and whether they are signed."""
    if not isinstance(width, range):
        return bounded(name, width, 1), False
    bits = max(width.stop - width.start - 1, 1).bit_length()
    if width not in (range(1 << bits), range(-(1 << bits - 1), 1 << bits - 1)):
        raise InputError(f"`{name}` must have all the values of some bits, as range(16) and range(-8, 8) do")
    return bits, width.start < 0


def _declare(builder: Builder, name: str, width: int, signed: bool) -> Wire | Word:
    return builder.input(name) if width == 1 and not signed else builder.input(name, width, signed=signed)


def _cases(shapes: Mapping[str, tuple[int, bool]]) -> Iterator[dict[str, int]]:
    """In the order of their bits, of which the last input has the lowest."""
    axes = [
        [*range(1 << width - 1), *range(-(1 << width - 1), 0)] if signed else [*range(1 << width)]
        for width, signed in shapes.values()
    ]
    return (dict(zip(shapes, values, strict=True)) for values in itertools.product(*axes))


def _takes_keywords(function: Callable[..., Any], names: Mapping[str, object]) -> bool:
    try:
        inspect.signature(function).bind(**names)
    except (TypeError, ValueError):
        return False
    return True


def _tabulate(function: Callable[..., Any], shapes: Mapping[str, tuple[int, bool]]) -> dict[str, list[int]]:
    takes_keywords = _takes_keywords(function, shapes)
    tables: dict[str, list[int]] = {}
    for case in _cases(shapes):
        try:
            result = function(**case) if takes_keywords else function(*case.values())
        except Exception as cause:
            raise InputError(f"the function fails for {_spelled(case)}: {type(cause).__name__}: {cause}") from cause
        outputs = result if isinstance(result, Mapping) else {_OUTPUT: result}
        tables = tables or {name: [] for name in outputs}
        if not outputs or outputs.keys() != tables.keys():
            wanted = listed([str(name) for name in tables]) if tables else "at least one"
            raise InputError(f"the function gives other outputs for {_spelled(case)}; it must always give {wanted}")
        for name, value in outputs.items():
            try:
                tables[name].append(integer(name, value))
            except TypeError:
                raise InputError(f"`{name}` is {value!r} for {_spelled(case)}, which is no integer") from None
    return tables


def _spelled(case: Mapping[str, int]) -> str:
    return ", ".join(f"{name}={value}" for name, value in case.items())
