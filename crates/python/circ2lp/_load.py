"""Reading circuits and programs."""

from __future__ import annotations

from typing import TYPE_CHECKING

from . import _native
from ._circuit import Circuit
from ._files import Path, existing
from ._options import LoadKeywords, Parameter, given, listed_paths
from ._running import Call

if TYPE_CHECKING:
    from typing_extensions import Unpack


def load(path: Path, /, *more: Path, **options: Unpack[LoadKeywords]) -> Circuit:
    """Read a netlist or a program in any format, perhaps gzipped.

    The keywords are the command line's options, and those of `settings`.

    Args:
        path: The file. Its name tells the format, or else its content. A file list ends in ".f".
        more: More Verilog files of the same design.
        from_: The format, where neither does: "blif", "verilog", "pseudo" and so on.
            With "yosys", Yosys reads the Verilog.
        source: The same as `more`, as a keyword.
        include_dir: A folder for Verilog's `include`, or several. It is the command line's `-I`.
        module_dir: A folder of modules that are named like their files, or several. It is `-y`.
        top: The top model or module; by default the one that no other instantiates.
        library: A file of cells, or several.
        frames: Unroll so many clock cycles from the initial state. Without it, an LP has the
            latches cut, and `prove` and `compare` cover every cycle.
        init: "zero" starts the registers that have no initial value at 0.
        reset: Start from the state after a reset with these inputs, such as `{"rst": 1}`.
        reset_cycles: How long that reset lasts; by default 1 cycle.
        edges: Make a cycle one step of time, in which a register moves only at its clock's edge.
        undriven: What an undriven net becomes: "zero" or "input".
        cut_boxes: Make a black box's outputs inputs, and its inputs outputs.
        mux: The meaning of Bench's MUX: "if-then-else" or "index".
        define: Parameters of a program or of the top module, such as `{"n": 8}`. A program's table
            takes a list, or a list of rows. Also spelled `D`.
        steps: A program's time bound, where its loops do not give one.
        tight_loops: Unroll each loop only as often as some input can run it.
        max_gates: The size limit.
        optimize: Share equal gates and drop dead ones, as `Circuit.optimized` does.
        miter: Another file to join it with, as `Circuit.miter` does.
        other_top: The top model or module of that other file.
        common_outputs: In a miter or a comparison, pass over the outputs that only one circuit has.

    Raises:
        InputError: On a mistake in the file, with its place.
    """
    if more:
        options["source"] = [*map(existing, more), *listed_paths(options.get("source"))]
    return _read(existing(path), options)


def parse(content: str | bytes, /, name: str = "<memory>", **options: Unpack[LoadKeywords]) -> Circuit:
    """Read the same from memory. The name stands in messages, and its ending tells the format."""
    if not isinstance(content, str | bytes | bytearray | memoryview):
        raise TypeError(f"expected a circuit's text or bytes, not {type(content).__name__}; `load` reads a file")
    return _read((name, content.encode() if isinstance(content, str) else bytes(content)), options)


def compile(program: str, /, **parameters: Parameter) -> Circuit:
    """Compile the text of a program, with values for its parameters. For other options, use `parse`."""
    return parse(program, from_="pseudo", define=parameters)


def examples() -> dict[str, str]:
    """The shipped circuits and programs: each file's name and its text."""
    return dict(_native.examples())


def _read(file: str | tuple[str, bytes], options: LoadKeywords) -> Circuit:
    other = options.get("miter")
    call = _Reading(options)
    with call as task:
        circuit = _native.Circuit.read(
            task, file, None if other is None else existing(other), given(options, "reading")
        )
        return Circuit(circuit.optimized(task) if options.get("optimize") else circuit, call.for_cut)


class _Reading(Call):
    """The command knows what it reads a file for. Here that shows later, so remarks that depend on it wait."""

    def __init__(self, options: LoadKeywords) -> None:
        super().__init__(options, LoadKeywords)
        self.for_cut: list[str] = []

    def remark(self, level: str, text: str) -> None:
        if text.endswith("does nothing while the latches are cut"):
            self.for_cut.append(text)
        elif not text.endswith("`common_outputs=True` does nothing without a second circuit"):
            super().remark(level, text)
