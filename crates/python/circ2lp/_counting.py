"""Counts, means and lists of answers."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any, Literal, overload

from . import _native
from ._errors import remark
from ._numbers import bounded, fraction, optional_fraction
from ._options import Assignments, _assignments, _text, _texts
from ._ports import Interface
from ._reports import Solution, _Report
from ._running import Running


class CountKeywords(Running, total=False):
    """The keywords that `Circuit.count` describes."""

    set: Assignments | None
    require: str | Iterable[str] | None
    mean: str | Iterable[str] | None
    outputs: bool
    engine: Literal["auto", "simulation", "bdd"]
    random: int | None
    seed: int
    memory_limit: int | None


def asked(options: Mapping[str, Any]) -> dict[str, Any]:
    """The keywords as the native module reads them."""
    chosen = {name: value for name, value in options.items() if value is not None}
    numbers: dict[str, int] = {
        name: bounded(name, chosen[name]) for name in ("random", "seed", "memory_limit") if name in chosen
    }
    return {
        "set": _assignments("set", chosen.get("set", [])),
        "require": _texts("require", chosen.get("require", [])),
        "mean": _texts("mean", chosen.get("mean", [])),
        "outputs": bool(chosen.get("outputs")),
        "engine": _text("engine", chosen.get("engine", "auto"))[0],
        "random": None,
        "seed": 0,
        "memory_limit": None,
        **numbers,
    }


def _whole(text: str | None) -> int | None:
    return None if text is None else int(fraction(text))


class Count(_Report):
    """What `Circuit.count` found.

    Attributes:
        status: "exact", "estimate", "time-limit" or "memory-limit".
        engine: "simulation" or "bdd", if there are numbers.
        count: The inputs that meet the conditions, unless a limit was reached.
        total: All inputs.
        means: Each expression's mean over those counted; None if none is, or it has no value on one.
        outputs: Each output's probability of being 1 on them, if that was asked for.
        faults: On how many of them a program faults.
        samples: Of an estimate: how many inputs were drawn.
        interval: Of an estimate: the 95% confidence interval for `count`.
        intervals: Of an estimate: the same for each of `means` and `outputs`.
    """

    def __init__(self, report: _native.Report) -> None:
        super().__init__(report)
        fields = self._fields
        self.status: str = fields["status"]
        self.engine: str | None = fields["engine"]
        self.count: int | None = _whole(fields["count"])
        self.total: int | None = _whole(fields["total"])
        self.faults: int | None = _whole(fields["faults"])
        self.samples: int | None = fields["samples"]
        self.means: dict[str, Fraction | None] = {
            mean["text"]: optional_fraction(mean["value"]) for mean in fields["means"]
        }
        self.outputs: dict[str, Fraction | None] = {
            mean["text"]: optional_fraction(mean["value"]) for mean in fields["outputs"]
        }
        self.interval: tuple[int, int] | None = None
        if fields["interval"]:
            low, high = fields["interval"]
            self.interval = (int(fraction(low)), int(fraction(high)))
        self.intervals: dict[str, tuple[Fraction, Fraction]] = {
            mean["text"]: (fraction(mean["interval"][0]), fraction(mean["interval"][1]))
            for mean in fields["outputs"] + fields["means"]
            if mean["interval"]
        }
        for level, text in report.remarks:
            remark(level, text)

    def __repr__(self) -> str:
        return f"<Count {self.status}>"


class Solutions(_Report, Sequence[Solution]):
    """The answers that `Lp.solve_all` found, as a sequence.

    Attributes:
        status: As in a `Solution`.
        objective: The exact value that they share.
        complete: Whether it is proved that there is no other.
        complete_by: How that is proved, as `proof` in a `Solution`.
    """

    def __init__(self, report: _native.Report, answers: list[_native.Report], interface: Interface) -> None:
        super().__init__(report)
        self._answers = [Solution(answer, interface) for answer in answers]
        self._json = '{"solutions":[' + ",".join(answer.json for answer in answers) + "]," + report.json[1:]
        self.status: str = self._fields["status"]
        self.objective: Fraction | None = optional_fraction(self._fields["objective"])
        self.complete: bool = self._fields["complete"]
        self.complete_by: str | None = self._fields["complete_by"]
        for level, text in report.remarks:
            remark(level, text)

    @overload
    def __getitem__(self, index: int) -> Solution: ...
    @overload
    def __getitem__(self, index: slice) -> list[Solution]: ...
    def __getitem__(self, index: int | slice) -> Solution | list[Solution]:
        return self._answers[index]

    def __len__(self) -> int:
        return len(self._answers)

    def __repr__(self) -> str:
        return f"<Solutions: {len(self)}{', complete' * self.complete}>"
