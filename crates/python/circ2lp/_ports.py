"""A circuit's inputs and outputs by name: nets, buses and a program's arrays."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from . import _native
from ._errors import InputError, listed, unknown
from ._numbers import integer, spelled

NativePort = tuple[str, list[tuple[int, int]], bool]

# Stands for all the inputs that are not named.
_THE_REST = "*"


@dataclass(frozen=True)
class Port:
    """A bus, or a net that belongs to none.

    Attributes:
        name: Without an index: `a` for the nets `a[0]`, `a[1]`, ...
        nets: The lowest bit first.
        signed: Whether it is read in two's complement.
        bits: For each net, its power of two and its position among the circuit's inputs or outputs.
    """

    name: str
    nets: tuple[str, ...] = field(repr=False)
    signed: bool
    bits: tuple[tuple[int, int], ...] = field(repr=False)

    @property
    def width(self) -> int:
        """In bits, counting any that the numbering of its nets skips."""
        return self.bits[-1][0] + 1

    def __repr__(self) -> str:
        return f"<Port {self.name}: {self.width} bit{'s' * (self.width > 1)}{', signed' * self.signed}>"


def weights(port: Port) -> list[int]:
    """What each net adds to the port's value."""
    powers = [1 << power for power, _ in port.bits]
    return [*powers[:-1], -powers[-1]] if port.signed else powers


def gaps(port: Port) -> int:
    """The bits within the port's width that have no net."""
    if len(port.bits) == port.width:
        return 0
    return (1 << port.width) - 1 - sum(1 << power for power, _ in port.bits)


def bits_of(port: Port, number: int) -> list[bool]:
    """Each net's value. A signed port takes a negative number, or any pattern of its bits."""
    least = -(1 << port.width - 1) if port.signed else 0
    if not least <= number < 1 << port.width or number & gaps(port):
        kind = "signed" if port.signed else "unsigned"
        nets = f"{len(port.nets)} bit{'s' * (len(port.nets) > 1)}"
        raise InputError(f"{spelled(number)} does not fit `{port.name}`, which is {kind} and has {nets}")
    return [bool(number >> power & 1) for power, _ in port.bits]


def is_list(value: Any) -> bool:
    """Whether it is a list, a tuple, a range or an array with an axis."""
    return isinstance(value, list | tuple | range) or getattr(value, "ndim", 0) > 0


def merged(named: Mapping[str, Any] | None, keywords: Mapping[str, Any]) -> dict[str, Any]:
    """The ports that a call was given in a mapping and as keywords."""
    if named is not None and not isinstance(named, Mapping):
        raise TypeError(f"give ports as keywords or in a mapping, not in a {type(named).__name__}")
    for name in named or ():
        if not isinstance(name, str):
            raise TypeError(f"a port's name is a string, not {type(name).__name__}")
        if name in keywords:
            raise InputError(f"`{name}` is given twice")
    return {**(named or {}), **keywords}


class Side:
    """All the inputs of a circuit, or all its outputs."""

    def __init__(
        self,
        kind: str,
        nets: list[str],
        ports: Iterable[NativePort],
        arrays: Iterable[tuple[str, list[int]]],
        search: Callable[[str], NativePort | None],
    ) -> None:
        self.kind = kind
        self.nets = nets
        self.ports = {port[0]: self._port(port) for port in ports}
        self._search: Callable[[str], NativePort | None] | None = search
        stems = {name.partition("[")[0] for name in self.ports}
        self._arrays = {name: lengths for name, lengths in arrays if name in stems}
        # As they were declared: an array counts once.
        self.names = list(dict.fromkeys(self._array_of(name) or name for name in self.ports))

    def __getstate__(self) -> dict[str, Any]:
        # A solution can go to another process, and the native circuit that searches cannot.
        return {**vars(self), "_search": None}

    def _port(self, port: NativePort) -> Port:
        name, bits, signed = port
        return Port(name, tuple(self.nets[position] for _, position in bits), signed, tuple(bits))

    def _array_of(self, name: str) -> str | None:
        stem = name.partition("[")[0]
        return stem if stem in self._arrays else None

    @cached_property
    def _positions(self) -> dict[str, int]:
        return {name: position for position, name in enumerate(self.nets)}

    def find(self, name: str) -> Port | None:
        """The bus or the net of this name."""
        if name in self.ports:
            return self.ports[name]
        if name in self._positions:
            return Port(name, (name,), False, ((0, self._positions[name]),))
        found = self._search(name) if self._search else None
        return self._port(found) if found else None

    def lengths(self, name: str) -> list[int]:
        """Those of an array or of one of its rows. Anything else has none."""
        return self._arrays.get(name.partition("[")[0], [])[name.count("[") :]

    def has(self, name: str) -> bool:
        """Whether this names a port, an array or a row."""
        return self.find(name + "[0]" * len(self.lengths(name))) is not None

    def port(self, name: str) -> Port:
        """As `find`, for a name that must exist."""
        if port := self.find(name):
            return port
        raise InputError(unknown(self.kind, name, self.names))

    def read(self, name: str, value_of: Callable[[Port], Any]) -> Any:
        """A port's value, or for an array nested lists of them."""
        if lengths := self.lengths(name):
            return [self.read(f"{name}[{index}]", value_of) for index in range(lengths[0])]
        return value_of(self.port(name))

    def read_all(self, value_of: Callable[[Port], Any]) -> dict[str, Any]:
        """The same for every declared name."""
        return {name: self.read(name, value_of) for name in self.names}

    def split(self, name: str, value: Any) -> Iterator[tuple[Port, Any]]:
        """A value for each port that a name covers. An array's elements are a NumPy array's last axes."""
        lengths = self.lengths(name)
        if not lengths or (not is_list(value) and name in self.ports):
            yield self.port(name), value
            return
        items: Sequence[Any]
        if isinstance(value, list | tuple | range) and len(value) == lengths[0]:
            items = value
        elif list(getattr(value, "shape", ()))[-len(lengths) :] == lengths:
            items = [value[(..., index, *[slice(None)] * (len(lengths) - 1))] for index in range(lengths[0])]
        else:
            size = " by ".join(map(str, lengths))
            raise InputError(f"`{name}` has {size} elements; give a list of them, or an array that ends in such axes")
        for index, item in enumerate(items):
            yield from self.split(f"{name}[{index}]", item)

    def assign(self, values: Mapping[str, Any]) -> list[tuple[Port, Any]]:
        """Ports that cover every net once, each with its value."""
        values = dict(values)
        rest = None if _THE_REST in self._positions else values.pop(_THE_REST, None)
        assigned = [pair for name, value in values.items() for pair in self.split(name, value)]
        unset = set(range(len(self.nets)))
        for port, _ in assigned:
            for _, position in port.bits:
                if position not in unset:
                    raise InputError(f"`{self.nets[position]}` is given twice")
                unset.remove(position)
        if unset and rest is None:
            missing = [port.name for port in self.ports.values() if any(at in unset for _, at in port.bits)]
            advice = f"name them too, or pass {{'{_THE_REST}': 0}} for all the rest"
            raise InputError(f"there is no value for {listed(missing)}; {advice}")
        return assigned + [(Port(_THE_REST, (self.nets[at],), False, ((0, at),)), integer("*", rest)) for at in unset]


class Interface:
    """A circuit as its LP and its answers know it. Each side is made when it is first needed."""

    def __init__(self, native: _native.Circuit) -> None:
        self.native = native

    @cached_property
    def inputs(self) -> Side:
        native = self.native
        return Side("input", native.inputs(), native.input_ports(), native.arrays(), native.input_port)

    @cached_property
    def outputs(self) -> Side:
        native = self.native
        return Side("output", native.outputs(), native.output_ports(), native.arrays(), native.output_port)
