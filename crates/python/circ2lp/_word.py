"""Wires and words: integers that depend on a circuit's inputs, with Python's operators."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, NoReturn, overload

from . import _native
from ._errors import InputError, LimitError
from ._numbers import bounded, integer

Bit = tuple[_native.Word, int, bool] | bool


class Word:
    """An integer in a `Builder`. Each operator adds gates, and takes a word or an int on either side.

    Arithmetic is exact, as Python's is: the result of `+ - * // % << >> & | ^` and `abs` has the bits
    that it needs. A comparison gives a `Wire`. `~` flips the bits within the width. Indices and
    slices count from the lowest bit, so `(a + b)[:8]` wraps round. A divisor must be sure to be positive.
    """

    # With this, a NumPy integer on the left defers to the word.
    __array_ufunc__ = None

    def __init__(self, builder: _native.Builder, native: _native.Word) -> None:
        self._builder = builder
        self._native = native

    @property
    def width(self) -> int:
        """The number of bits."""
        return self._native.width()

    @property
    def signed(self) -> bool:
        """Whether it is read in two's complement."""
        return self._native.is_signed()

    def resize(self, width: int, signed: bool | None = None) -> Word:
        """Cut or extend it to so many bits. `signed` says how those are read; by default as before."""
        bits = self._bits(range(bounded("width", width, 1, _native.Word.MAX_WIDTH)))
        return Word(self._builder, self._builder.word(bits, self.signed if signed is None else bool(signed)))

    def min(self, other: Word | int) -> Word:
        """The smaller of the two."""
        return self._apply("min", self, other)

    def max(self, other: Word | int) -> Word:
        """The larger of the two."""
        return self._apply("max", self, other)

    def _bits(self, positions: range, negated: bool = False) -> list[Bit]:
        return [(self._native, position, negated) for position in positions]

    def _apply(self, operator: str, a: Word | int, b: Word | int) -> Word:
        builder = self._builder
        return Word(builder, builder.apply(operator, operand(builder, a), operand(builder, b)))

    def _compare(self, operator: str, a: Word | int, b: Word | int) -> Wire:
        return Wire(self._builder, self._apply(operator, a, b)._native)

    def _join(self, operator: str, other: Word | int) -> Word:
        """A bitwise operator, which keeps wires wires."""
        word = self._apply(operator, self, other)
        return Wire(self._builder, word._native) if isinstance(self, Wire) and is_bit(other) else word

    def __len__(self) -> int:
        return self.width

    def __iter__(self) -> Iterator[Wire]:
        return (self[position] for position in range(self.width))

    @overload
    def __getitem__(self, index: int) -> Wire: ...
    @overload
    def __getitem__(self, index: slice) -> Word: ...
    def __getitem__(self, index: int | slice) -> Word:
        if isinstance(index, slice):
            return Word(self._builder, self._builder.word(self._bits(range(self.width)[index]), False))
        position = integer("index", index)
        if not -self.width <= position < self.width:
            raise IndexError(f"there is no bit {position} in a word of width {self.width}")
        return Wire(self._builder, self._builder.word([(self._native, position % self.width, False)], False))

    def __bool__(self) -> NoReturn:
        raise TypeError("a wire has no truth value while the circuit is built; use & | ~ and `select`")

    def __hash__(self) -> NoReturn:
        # With a hash, `x in {1, 2}` would be False for every input.
        raise TypeError("a word has no value while the circuit is built, so it is no key; use == | and `select`")

    def __repr__(self) -> str:
        return f"<Word of width {self.width}{', signed' * self.signed}>"

    def __invert__(self) -> Word:
        return Word(self._builder, self._builder.word(self._bits(range(self.width), True), self.signed))

    def __neg__(self) -> Word:
        return 0 - self

    def __abs__(self) -> Word:
        return Word(self._builder, self._builder.abs(self._native))

    def __add__(self, other: Word | int) -> Word:
        return self._apply("+", self, other)

    def __radd__(self, other: int) -> Word:
        return self._apply("+", other, self)

    def __sub__(self, other: Word | int) -> Word:
        return self._apply("-", self, other)

    def __rsub__(self, other: int) -> Word:
        return self._apply("-", other, self)

    def __mul__(self, other: Word | int) -> Word:
        return self._apply("*", self, other)

    def __rmul__(self, other: int) -> Word:
        return self._apply("*", other, self)

    def __floordiv__(self, other: Word | int) -> Word:
        return self._apply("/", self, other)

    def __rfloordiv__(self, other: int) -> Word:
        return self._apply("/", other, self)

    def __mod__(self, other: Word | int) -> Word:
        return self._apply("%", self, other)

    def __rmod__(self, other: int) -> Word:
        return self._apply("%", other, self)

    def __lshift__(self, other: Word | int) -> Word:
        return self._apply("<<", self, other)

    def __rlshift__(self, other: int) -> Word:
        return self._apply("<<", other, self)

    def __rshift__(self, other: Word | int) -> Word:
        return self._apply(">>", self, other)

    def __rrshift__(self, other: int) -> Word:
        return self._apply(">>", other, self)

    def __and__(self, other: Word | int) -> Word:
        return self._join("&", other)

    def __or__(self, other: Word | int) -> Word:
        return self._join("|", other)

    def __xor__(self, other: Word | int) -> Word:
        return self._join("^", other)

    __rand__, __ror__, __rxor__ = __and__, __or__, __xor__

    def __eq__(self, other: Word | int) -> Wire:  # type: ignore[override]
        return self._compare("=", self, other)

    def __ne__(self, other: Word | int) -> Wire:  # type: ignore[override]
        return ~(self == other)

    def __lt__(self, other: Word | int) -> Wire:
        return self._compare("<", self, other)

    def __gt__(self, other: Word | int) -> Wire:
        return self._compare("<", other, self)

    def __le__(self, other: Word | int) -> Wire:
        return ~(self > other)

    def __ge__(self, other: Word | int) -> Wire:
        return ~(self < other)


class Wire(Word):
    """One bit, which counts as 0 or 1 in arithmetic. `& | ^ ~` on wires give wires."""

    if TYPE_CHECKING:

        @overload
        def __and__(self, other: Wire | bool) -> Wire: ...
        @overload
        def __and__(self, other: Word | int) -> Word: ...
        def __and__(self, other: Word | int) -> Word: ...

        @overload
        def __or__(self, other: Wire | bool) -> Wire: ...
        @overload
        def __or__(self, other: Word | int) -> Word: ...
        def __or__(self, other: Word | int) -> Word: ...

        @overload
        def __xor__(self, other: Wire | bool) -> Wire: ...
        @overload
        def __xor__(self, other: Word | int) -> Word: ...
        def __xor__(self, other: Word | int) -> Word: ...

    def select(self, then: Word | int, otherwise: Word | int) -> Word:
        """`then` where this wire is 1, else `otherwise`. Between wires it gives a wire."""
        builder = self._builder
        chosen = builder.select(self._native, operand(builder, then), operand(builder, otherwise))
        return Wire(builder, chosen) if is_bit(then) and is_bit(otherwise) else Word(builder, chosen)

    def __invert__(self) -> Wire:
        return Wire(self._builder, super().__invert__()._native)

    def __repr__(self) -> str:
        return "<Wire>"


def is_bit(value: Word | int) -> bool:
    """Whether it is a wire, 0 or 1."""
    return isinstance(value, Wire) if isinstance(value, Word) else value in (0, 1)


def operand(builder: _native.Builder, value: Word | int) -> _native.Word:
    """One of this builder's words, or a constant in the fewest bits."""
    if isinstance(value, Word):
        if value._builder is not builder:
            raise InputError("a wire comes from another builder")
        return value._native
    number = integer("operand", value)
    width = (~number).bit_length() + 1 if number < 0 else max(number.bit_length(), 1)
    if width > _native.Word.MAX_WIDTH:
        raise LimitError(f"this constant has more than {_native.Word.MAX_WIDTH} bits")
    return builder.word([bool(number >> position & 1) for position in range(width)], number < 0)
