"""Leakage and switched capacitance, as the library reports them."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from ._numbers import fraction


@dataclass(frozen=True)
class Power:
    """The value of `leakage` or `switched_capacitance` on one input.

    Attributes:
        value: Exact, in the unit.
        unit: The library's, such as "nW", if it has one. "pins" where nets are weighed by their fan-out.
        average: The mean over uniform random inputs, whatever the question's conditions.
        samples: How many inputs that is the mean of.
        is_average_exact: Whether those are all inputs.
        costliest: The cells that cost most, the worst first: each one's name, its type and its share.
    """

    value: Fraction
    unit: str | None
    average: float
    samples: int
    is_average_exact: bool
    costliest: list[tuple[str, str | None, Fraction]]


def by_term(reports: list[dict[str, Any]]) -> dict[str, Power]:
    """Reads the JSON field `power`."""
    return {
        report["term"]: Power(
            fraction(report["value"]),
            report["unit"],
            report["average"],
            report["samples"],
            report["is_average_exact"],
            [(cost["instance"], cost["cell"], fraction(cost["value"])) for cost in report["costliest"]],
        )
        for report in reports
    }
