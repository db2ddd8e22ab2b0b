"""Building a circuit in code."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Set
from typing import overload

from . import _native
from ._circuit import Circuit
from ._errors import InputError
from ._numbers import bounded, integer
from ._word import Wire, Word, is_bit, operand


class Builder:
    """Builds a circuit with operators on wires and words.

    >>> builder = Builder()
    >>> a, b = builder.input("a", 8), builder.input("b", 8)
    >>> builder.output("distance", abs(a - b))
    >>> builder.output("near", abs(a - b) < 10)
    >>> builder.build().simulate(a=3, b=200)
    {'distance': 197, 'near': 0}
    """

    def __init__(self) -> None:
        self._native = _native.Builder()
        self._names: set[str] = set()
        # An output may have the name of the register that it shows, once.
        self._unshown: dict[str, Word] = {}

    @overload
    def input(self, name: str) -> Wire: ...
    @overload
    def input(self, name: str, width: int, *, signed: bool = False) -> Word: ...
    def input(self, name: str, width: int | None = None, *, signed: bool = False) -> Word:
        """Declare the next input: one wire, or with a width the bus `name[0]`, `name[1]`, ..."""
        if width is None:
            if signed:
                raise InputError(f"`{name}` is signed, so it needs a width")
            self._claim(name, 0)
            return Wire(self._native, self._native.input(name))
        width = bounded("width", width, 1, _native.Word.MAX_WIDTH)
        self._claim(name, width)
        return Word(self._native, self._native.input_word(name, width, bool(signed)))

    @overload
    def register(self, name: str, *, init: int | None = 0) -> Wire: ...
    @overload
    def register(self, name: str, width: int, *, signed: bool = False, init: int | None = 0) -> Word: ...
    def register(self, name: str, width: int | None = None, *, signed: bool = False, init: int | None = 0) -> Word:
        """Declare a register, as `input` declares an input. It steps once in each cycle, to what `set_next` says.

        It starts at `init`, or with None at any value. Where it is cut, its next value is the output `name_next`.
        """
        register: Word
        if width is None:
            if signed:
                raise InputError(f"`{name}` is signed, so it needs a width")
            first = None if init is None else bool(bounded("init", init, 0, 1))
            self._claim(name, 0, "_next")
            register = Wire(self._native, self._native.register(name, first))
        else:
            width = bounded("width", width, 1, _native.Word.MAX_WIDTH)
            least = -(1 << width - 1) if signed else 0
            if init is not None and not least <= integer("init", init) < least + (1 << width):
                raise InputError(f"`init` does not fit `{name}`, which has {width} {'' if signed else 'un'}signed bits")
            initial = None if init is None else operand(self._native, init)
            self._claim(name, width, "_next")
            register = Word(self._native, self._native.register_word(name, width, bool(signed), initial))
        self._unshown[name] = register
        return register

    def set_next(self, register: Word, value: Word | int) -> None:
        """Say what a register, or a slice of one, holds in the next cycle. A wider value wraps round."""
        self._native.set_next(operand(self._native, register), operand(self._native, value))

    def lookup(self, table: Iterable[Word | int], index: Word | int) -> Word:
        """`table[index]`, for a table of integers or words. The index must be sure to lie within it."""
        if isinstance(table, Mapping | Set):
            raise TypeError(f"expected the entries in order, as in a list, not a {type(table).__name__}")
        entries = list(table)
        words = [operand(self._native, entry) for entry in entries]
        chosen = self._native.lookup(words, operand(self._native, index))
        return (Wire if all(map(is_bit, entries)) else Word)(self._native, chosen)

    def output(self, name: str, value: Word | int) -> None:
        """Declare the next output: one net for a wire, and a bus as wide as it is for a word."""
        word = operand(self._native, value)
        if isinstance(name, str) and self._unshown.get(name) is value:
            del self._unshown[name]
        else:
            self._claim(name, 0 if is_bit(value) else word.width())
        if is_bit(value):
            self._native.output(name, word)
        else:
            self._native.output_word(name, word)

    def constant(self, value: int) -> Word:
        """An integer as a word of the fewest bits. 0 and 1 are wires."""
        return (Wire if is_bit(value) else Word)(self._native, operand(self._native, value))

    def concat(self, *parts: Word | int, signed: bool = False) -> Word:
        """Wires, words and the constants 0 and 1 side by side, the lowest first."""
        if not all(isinstance(part, Word) or is_bit(part) for part in parts):
            raise InputError("only 0 and 1 have a width of their own; use `constant(value).resize(width)`")
        words = [operand(self._native, part) for part in parts]
        bits = [(word, position, False) for word in words for position in range(word.width())]
        return Word(self._native, self._native.word(bits, bool(signed)))

    def build(self, *, optimize: bool = True) -> Circuit:
        """The circuit so far. Without `optimize`, repeated and unused gates stay."""
        circuit = Circuit(self._native.snapshot())
        return circuit.optimized() if optimize else circuit

    def _claim(self, name: str, width: int, *suffixes: str) -> None:
        """Refuse a name at the line that repeats it, where the library would wait for `build`."""
        if not isinstance(name, str):
            raise TypeError(f"a port's name is a string, not {type(name).__name__}")
        if not name or not name.isprintable():
            raise InputError(f"a port needs a name of printable characters, and {name!r} is none")
        stems = [name, *(name + suffix for suffix in suffixes)]
        names = [*stems, *(f"{stem}[{position}]" for stem in stems for position in range(width))]
        for net in names:
            if net in self._names:
                raise InputError(f"the name `{net}` is used twice")
        self._names.update(names)
