"""A run, cycle by cycle."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import ExitStack
from typing import TYPE_CHECKING, Any

from ._errors import unknown
from ._files import Target, sink_for
from ._numbers import exact

if TYPE_CHECKING:
    from numpy.typing import NDArray

_PREFIXES = ("", "other.")


class Trace(Mapping[str, "NDArray[Any]"]):
    """A mapping from each port and register to an array of its values, one for each cycle. It prints as a table.

    An array is of int64, or of Python integers where a value needs more. In a comparison the second
    circuit's names start with `other.`.

    Attributes:
        cycles: How many there are.
        inputs: The input ports alone.
        outputs: The output ports.
        registers: The registers.
        reset: The cycles of reset that come before it, if there are any.
    """

    def __init__(self, fields: Mapping[str, Any], reset: Mapping[str, Any] | None = None) -> None:
        self._text, self._vcd, self._witness = str(fields["text"]), str(fields["vcd"]), str(fields["witness"])
        self.cycles: int = fields["cycles"]
        self.inputs: dict[str, NDArray[Any]] = {}
        self.outputs: dict[str, NDArray[Any]] = {}
        self.registers: dict[str, NDArray[Any]] = {}
        self.reset: Trace | None = None if reset is None else Trace(reset)
        for prefix, side in zip(_PREFIXES, fields["sides"], strict=False):
            for arrays, columns in zip((self.inputs, self.outputs, self.registers), side, strict=True):
                arrays.update({prefix + name: _array(values) for name, values in columns})
        # A register that is only a part of an output bus has its name, and the port keeps it.
        self._arrays = {**self.inputs, **self.outputs}
        for name, values in self.registers.items():
            self._arrays.setdefault(name, values)

    def write_vcd(self, target: Target, /) -> None:
        """Write it as a waveform, to a path or an open file."""
        self._write(vcd=target)

    def write_witness(self, target: Target, /) -> None:
        """Write it as an AIGER witness: the initial state, and the inputs of each cycle."""
        self._write(witness=target)

    def _write(self, vcd: Target | None = None, witness: Target | None = None) -> None:
        """The files take their names only when both are complete."""
        with ExitStack() as files:
            for target, text in ((vcd, self._vcd), (witness, self._witness)):
                if target is not None:
                    files.enter_context(sink_for(target))(text.encode())

    def __getitem__(self, name: str) -> NDArray[Any]:
        if name not in self._arrays:
            raise KeyError(unknown("signal", name, self._arrays))
        return self._arrays[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._arrays)

    def __len__(self) -> int:
        return len(self._arrays)

    def __eq__(self, other: object) -> bool:
        # A mapping's own way would ask arrays for a truth value.
        return isinstance(other, Trace) and self._vcd == other._vcd

    def __str__(self) -> str:
        return self._text.rstrip("\n")

    def __repr__(self) -> str:
        return f"<Trace of {self.cycles} cycle{'s' * (self.cycles != 1)}>"

    def _repr_pretty_(self, printer: Any, _cycle: bool) -> None:
        printer.text(str(self))


def trace_of(traces: list[dict[str, Any]]) -> Trace | None:
    """From a native report's trace and reset, of which it may have none."""
    return Trace(*traces) if traces else None


def _array(texts: list[str]) -> NDArray[Any]:
    import numpy as np

    values = [exact(text) for text in texts]
    return np.array(values, np.int64 if all(-(2**63) <= value < 2**63 for value in values) else object)
