"""What proving finds, and the verdict on a stored invariant."""

from __future__ import annotations

from . import _native
from ._reports import _Report
from ._trace import Trace, trace_of


class Safety(_Report):
    """What `Circuit.prove` found. It is true if every property holds.

    Attributes:
        status: "holds", "fails" or "time-limit".
        proved: Whether that rests on a checked proof or on a replayed trace.
        proof: What shows that they hold: "induction", "refutation" or None.
        solver: The engine that answered.
        properties: What was to be proved.
        assumptions: What the verdict takes for granted, in words.
        cycles: How many cycles count, or None for all.
        cycles_checked: So many first cycles have no failure. It is None where no cycle has one.
        cycle: The cycle in which the trace fails, counted from 0.
        failed: The properties that fail there.
        trace: The run from the initial state to the failure.
        rests_on: The registers with unknown initial values, if other values would avoid that failure.
    """

    def __init__(self, report: _native.Report) -> None:
        super().__init__(report)
        fields = self._fields
        self.status: str = fields["status"]
        self.proved: bool = fields["proved"]
        self.proof: str | None = fields["proof"]
        self.solver: str | None = fields["solver"]
        self.properties: list[str] = fields["properties"]
        self.assumptions: list[str] = fields["assumptions"]
        self.cycles: int | None = fields["cycles"]
        self.cycles_checked: int | None = fields["cycles_checked"]
        self.cycle: int | None = fields["cycle"]
        self.failed: list[str] = fields["failed"]
        self.trace: Trace | None = trace_of(report.traces())
        self.rests_on: list[str] = fields["rests_on"]

    def __bool__(self) -> bool:
        return self.status == "holds"

    def __repr__(self) -> str:
        where = "" if self.cycle is None else f" in cycle {self.cycle}"
        return f"<Safety {self.status}{where}{', proved' * self.proved}>"


class InvariantCheck(_Report):
    """What `Circuit.check_invariant` has verified.

    Attributes:
        status: "holds", or for two circuits "equal".
        proved: Whether that rests on checked refutations.
        properties: What holds; none for two circuits.
        assumptions: What the verdict takes for granted, in words.
        cycles: How many cycles count, or None for all.
    """

    def __init__(self, report: _native.Report) -> None:
        super().__init__(report)
        self.status: str = self._fields["status"]
        self.proved: bool = self._fields["proved"]
        self.properties: list[str] = self._fields["properties"]
        self.assumptions: list[str] = self._fields["assumptions"]
        self.cycles: int | None = self._fields["cycles"]

    def __repr__(self) -> str:
        return f"<InvariantCheck {self.status}{', proved' * self.proved}>"
