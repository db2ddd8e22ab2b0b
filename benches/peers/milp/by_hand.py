"""The means to write a model by hand, as an LP file."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Sum:
    """A weight for each column by name. The empty name stands for the constant 1."""

    weights: dict[str, int] = field(default_factory=dict)

    def __add__(self, other: Sum | int) -> Sum:
        """The sum of both."""
        weights = dict(self.weights)
        for name, weight in (other.weights if isinstance(other, Sum) else {"": other}).items():
            weights[name] = weights.get(name, 0) + weight
        return Sum(weights)

    def __rmul__(self, factor: int) -> Sum:
        """A multiple."""
        return Sum({name: factor * weight for name, weight in self.weights.items()})

    def __sub__(self, other: Sum | int) -> Sum:
        """The difference."""
        return self + -1 * other

    def text(self) -> str:
        """The columns' terms, one to a line."""
        return "\n".join(f" {weight:+} {name}" for name, weight in self.weights.items() if name)


def total(terms: Iterable[Sum]) -> Sum:
    """The sum of all."""
    return sum(terms, Sum())


def dot(weights: Iterable[int], terms: Iterable[Sum]) -> Sum:
    """A weighted sum."""
    return total(weight * term for weight, term in zip(weights, terms, strict=True))


def number(bits: Sequence[Sum]) -> Sum:
    """The value of some bits, the lowest first."""
    return dot((2**position for position in range(len(bits))), bits)


class Model:
    """Integer columns, and rows over them."""

    def __init__(self) -> None:
        """Start with nothing."""
        self.bounds: dict[str, tuple[int, int]] = {}
        self.rows: list[str] = []

    def integer(self, high: int, low: int = 0) -> Sum:
        """A new column."""
        name = f"v{len(self.bounds)}"
        self.bounds[name] = (low, high)
        return Sum({name: 1})

    def bits(self, count: int) -> list[Sum]:
        """So many new binary columns."""
        return [self.integer(1) for _ in range(count)]

    def row(self, left: Sum, sense: str, right: Sum | int) -> None:
        """Add a row."""
        difference = left - right
        self.rows.append(f" r{len(self.rows)}:{difference.text()} {sense} {-difference.weights.get('', 0)}")

    def product(self, bit: Sum, value: Sum, high: int, low: int = 0) -> Sum:
        """McCormick's rows for a bit times a bounded value."""
        product = self.integer(max(high, 0), min(low, 0))
        self.row(product, "<=", high * bit)
        self.row(product, ">=", low * bit)
        self.row(product, "<=", value + low * bit - low)
        self.row(product, ">=", value + high * bit - high)
        return product

    def text(self, goal: str, objective: Sum) -> str:
        """The LP file, with `goal` as "Maximize" or "Minimize"."""
        constant = objective.weights.get("", 0)
        bounds = [f" {low} <= {name} <= {high}" for name, (low, high) in self.bounds.items()]
        head = [goal, f" obj:{objective.text()} {constant:+} one", "Subject To", *self.rows]
        return "\n".join(
            [*head, "Bounds", " one = 1", *bounds, "General", *(f" {name}" for name in self.bounds), "End\n"]
        )
