"""A reading of Liberty and of flat netlists that shares nothing with circ2lp, for its tests and benchmarks.

power.py netlist LIBRARY            a random netlist with each plain cell of the library once
power.py values LIBRARY NETLIST     as JSON, pairs of random inputs with their leakage and switched capacitance
power.py model LIBRARY NETLIST      an LP file for the least leakage, with a column for each state of each cell
"""

from __future__ import annotations

import gzip
import itertools
import json
import random
import re
import sys
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache
from pathlib import Path
from types import CodeType

Values = dict[str, int]


@dataclass
class Group:
    kind: str
    name: str
    attributes: dict[str, str] = field(default_factory=dict)
    groups: list[Group] = field(default_factory=list)

    def all(self, kind: str) -> list[Group]:
        return [group for group in self.groups if group.kind == kind]

    def pins(self, direction: str) -> list[Group]:
        return [pin for pin in self.all("pin") if pin.attributes.get("direction") == direction]


def read_cells(path: Path) -> dict[str, Group]:
    data = path.read_bytes()
    text = (gzip.decompress(data) if path.suffix == ".gz" else data).decode("latin-1")
    text = re.sub(r"/\*.*?\*/|\b(?:values|index_\d)\s*\([^)]*\)", "", text, flags=re.DOTALL)
    statement = r'(\w+)\s*(?:\(([^)]*)\)\s*\{|:\s*("[^"]*"|[^;\n]*))|\}'
    open_groups = [Group("", "")]
    for match in re.finditer(statement, text):
        if match[1] is None:
            open_groups.pop()
        elif match[2] is None:
            open_groups[-1].attributes[match[1]] = match[3].strip('" \t')
        else:
            open_groups[-1].groups.append(Group(match[1], match[2].replace('"', "").strip()))
            open_groups.append(open_groups[-1].groups[-1])
    return {cell.name: cell for cell in open_groups[0].groups[0].all("cell")}


@cache
def compiled(formula: str) -> CodeType:
    """On single bits, Python's `~ + & |` bind as Liberty's NOT, XOR, AND and OR do."""
    formula = re.sub(r"(?<=[\w)])\s+(?=[\w(!])", "&", formula.strip())
    return compile(formula.translate(str.maketrans("!*+^", "~&|+")), "formula", "eval")


def holds(formula: str, values: Values) -> int:
    return int(eval(compiled(formula), {}, values)) & 1


def with_outputs(cell: Group, values: Values) -> Values:
    return values | {pin.name: holds(pin.attributes["function"], values) for pin in cell.pins("output")}


def leakage(cell: Group, values: Values) -> Fraction:
    by_pin: dict[str | None, Fraction] = {}
    # The groups without a condition come last.
    for group in sorted(cell.all("leakage_power"), key=lambda group: "when" not in group.attributes):
        if holds(group.attributes.get("when", "1"), values):
            by_pin.setdefault(group.attributes.get("related_pg_pin"), Fraction(group.attributes["value"]))
    return sum(by_pin.values(), Fraction(0)) if by_pin else Fraction(cell.attributes.get("cell_leakage_power", 0))


Instance = tuple[Group, dict[str, str]]


def read_instances(path: Path, cells: dict[str, Group]) -> list[Instance]:
    """Each with the net at each pin. Cells that the library lacks, such as taps, are left out."""
    instances = []
    for name, pins in re.findall(r"(\w+)\s+[^\s(]+\s*\((\s*\.[^;]*)\)\s*;", path.read_text()):
        nets = {pin: net.strip("\\ ") for pin, net in re.findall(r"\.(\w+)\(([^)]+)\)", pins)}
        if name in cells:
            instances.append((cells[name], nets))
    return instances


def sources(instances: list[Instance]) -> list[str]:
    """The nets that no gate drives: inputs, and the outputs of flip-flops."""
    driven = {nets.get(pin.name) for cell, nets in instances if not cell.all("ff") for pin in cell.pins("output")}
    return sorted({net for _, nets in instances for net in nets.values()} - driven)


def simulate(instances: list[Instance], inputs: Values) -> list[Values]:
    """The values at the pins of each instance."""
    known = dict(inputs)
    found: dict[int, Values] = {}
    while len(found) < len(instances):
        for position, (cell, nets) in enumerate(instances):
            if position not in found and all(nets[pin.name] in known for pin in cell.pins("input")):
                values = {pin: known[net] for pin, net in nets.items() if net in known}
                found[position] = values if cell.all("ff") else with_outputs(cell, values)
                known |= {net: found[position][pin] for pin, net in nets.items()}
    return [found[position] for position in range(len(instances))]


def print_values(instances: list[Instance]) -> None:
    cases = []
    for _ in range(4):
        inputs = [{net: random.getrandbits(1) for net in sources(instances)} for _ in range(2)]
        before, after = (simulate(instances, each) for each in inputs)
        leaked, switched = Fraction(0), Fraction(0)
        for (cell, _), old, new in zip(instances, before, after, strict=True):
            leaked += leakage(cell, old)
            changed = (pin for pin in cell.pins("input") if old[pin.name] != new[pin.name])
            switched += sum(Fraction(pin.attributes["capacitance"]) for pin in changed)
        cases.append({"before": inputs[0], "after": inputs[1], "leakage": str(leaked), "switched": str(switched)})
    print(json.dumps(cases))


def print_netlist(cells: dict[str, Group]) -> None:
    inputs = [f"i{number}" for number in range(10)]
    nets = list(inputs)
    lines: list[str] = []
    for name, cell in cells.items():
        is_plain = all(
            "function" in pin.attributes and "three_state" not in pin.attributes for pin in cell.pins("output")
        )
        if is_plain and not any(cell.all(kind) for kind in ("ff", "latch", "statetable")) and not cell.pins("inout"):
            pins = [f".{pin.name}({random.choice(nets[:10] + nets[-10:])})" for pin in cell.pins("input")]
            for pin in cell.pins("output"):
                nets.append(f"w{len(nets)}")
                pins.append(f".{pin.name}({nets[-1]})")
            lines.append(f"{name} u{len(lines)} ({', '.join(pins) or '.VDD()'});")
    print(f"module random(input {', '.join(inputs)}, output {nets[-1]});", *lines, "endmodule", sep="\n")


def print_model(instances: list[Instance]) -> None:
    """Costs are in thousandths of the library's unit, which suits a solver's tolerances."""
    column = {
        net: f"x{number}" for number, net in enumerate(sorted({n for _, nets in instances for n in nets.values()}))
    }
    costs, rows = [], []
    for number, (cell, nets) in enumerate(instances):
        pins = [pin.name for pin in cell.pins("input")]
        levels = itertools.product((0, 1), repeat=len(pins))
        states = [with_outputs(cell, dict(zip(pins, bits, strict=True))) for bits in levels]
        named = {f"s{number}_{position}": state for position, state in enumerate(states)}
        costs += [f"{float(1000 * leakage(cell, state)):+} {name}" for name, state in named.items()]
        rows.append("\n + ".join(named) + " = 1")
        for pin, net in nets.items():
            rows.append(column[net] + "".join(f"\n - {name}" for name, state in named.items() if state[pin]) + " = 0")
    print("Minimize", *costs, "Subject To", *rows, "Binary", *column.values(), "End", sep="\n")


def main(task: str, library: str, netlist: str = "") -> None:
    random.seed(1)
    cells = read_cells(Path(library))
    if task == "netlist":
        print_netlist(cells)
    else:
        {"values": print_values, "model": print_model}[task](read_instances(Path(netlist), cells))


if __name__ == "__main__":
    main(*sys.argv[1:])
