"""What is found of a polytope. Numbers are exact: an int where they are whole, and else a Fraction."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Literal

from . import _native
from ._errors import InputError
from ._files import Target, name_of, sink_for
from ._numbers import exact, fraction
from ._reports import _Report
from ._running import Call, Running

if TYPE_CHECKING:
    from typing_extensions import Unpack

Vector = tuple[int | Fraction, ...]


def _vector(numbers: list[str]) -> Vector:
    return tuple(map(exact, numbers))


class _Listing(_Report):
    def __init__(self, listing: _native.Listing) -> None:
        super().__init__(listing.report())
        self._listing = listing
        self.columns: list[str] = self._fields["columns"]

    def write(self, target: Target, /, format: Literal["ine", "ext"] | None = None, **options: Unpack[Running]) -> None:
        """Write the polytope for lrs and cdd: its rows as "ine", or its vertices as "ext".

        By default the target's name tells which. If this fails, an existing file stays as it was.
        """
        name = name_of(target).lower().removesuffix(".gz")
        if format is None and not name.endswith((".ine", ".ext")):
            raise InputError('give a name that ends in .ine or .ext, or else `format="ine"` or `format="ext"`')
        with Call(options) as task, sink_for(target) as sink:
            self._listing.write(task, sink, format or name[-3:])


class Vertices(_Listing):
    """The vertices of a polytope. Its length is their number.

    Attributes:
        columns: The names of the coordinates.
        points: The vertices, the integral ones first.
        integral: How many are integral.
    """

    def __init__(self, listing: _native.Listing) -> None:
        super().__init__(listing)
        self.points: list[Vector] = [_vector(point) for point in self._fields["points"]]
        self.integral: int = self._fields["integral"]

    def __len__(self) -> int:
        return len(self.points)

    def __repr__(self) -> str:
        return f"<Vertices {len(self)}, {self.integral} integral>"


@dataclass(frozen=True)
class Inequality:
    """`coefficients @ x <= rhs`, or `== rhs` for an equation.

    Attributes:
        coefficients: One for each column.
        rhs: The right side.
        text: Solved for its last column, such as "w >= x12 + x34 - 1".
        family: "bound", "sufficient", "necessary" or "other"; None for an equation.
    """

    coefficients: tuple[int, ...]
    rhs: int
    text: str
    family: str | None

    def __str__(self) -> str:
        return self.text


def _inequality(row: Mapping[str, Any]) -> Inequality:
    coefficients = tuple(fraction(value).numerator for value in row["coefficients"])
    return Inequality(coefficients, fraction(row["rhs"]).numerator, row["text"], row.get("family"))


@dataclass(frozen=True)
class MatchingFace:
    """The face of P that the paper shows to be Edmonds' polytope.

    Attributes:
        n: The graph's vertices.
        face: The face's vertices, each as its edges.
        is_edmonds_polytope: Whether these are the perfect matchings of the complete graph.
    """

    n: int
    face: list[list[str]]
    is_edmonds_polytope: bool


class Facets(_Listing):
    """The facets of a hull. Its length is their number.

    Attributes:
        columns: The names of the coordinates.
        rows: The facets, by family. An empty hull has the one row `0 <= -1`, which is not counted.
        equations: What holds on all of the hull, if it is flat.
        vertices: How many vertices it has.
        perfect_matching: Edmonds' face, if the circuit decides perfect matching.
    """

    def __init__(self, listing: _native.Listing) -> None:
        super().__init__(listing)
        fields = self._fields
        self.rows: list[Inequality] = [_inequality(row) for row in fields["rows"]]
        self.equations: list[Inequality] = [_inequality(row) for row in fields["equations"]]
        self.vertices: int = fields["vertices"]
        matching = fields.get("perfect_matching")
        self.perfect_matching: MatchingFace | None = matching and MatchingFace(**matching)

    def __len__(self) -> int:
        return int(self._fields["facets"])

    def __repr__(self) -> str:
        return f"<Facets {len(self)}, of {self.vertices} vertices>"


class Threshold(_Report):
    """The largest d at which the LP's optimum is right for every "no" input.

    Attributes:
        d0: That number, or None if every d will do.
        input: The input that goes wrong first, as digits.
        columns: The names of the coordinates.
        vertex: The vertex that wins for that input above d0.
    """

    def __init__(self, report: _native.Report) -> None:
        super().__init__(report)
        fields = self._fields
        self.d0: Fraction | None = None if fields["d0"] == "inf" else fraction(fields["d0"])
        self.input: str | None = fields["input"]
        self.columns: list[str] = fields["columns"]
        self.vertex: Vector | None = fields["vertex"] and _vector(fields["vertex"])

    def __repr__(self) -> str:
        return f"<Threshold {'inf' if self.d0 is None else self.d0}>"


class Slack(_Report):
    """The slack matrix M(n, d), and a non-negative factorisation of it.

    Attributes:
        d: The weight of w.
        matrix: A row and a column for each input, counting up with the first bit lowest.
        left: The first factor.
        right: The second factor.
        inner: The inequality of Q behind each column of `left` and row of `right`.
        constraints: How many rows and bounds Q has.
    """

    def __init__(self, report: _native.Report) -> None:
        super().__init__(report)
        fields = self._fields
        self.d: Fraction = fraction(fields["d"])
        self.matrix: list[Vector] = [_vector(row) for row in fields["matrix"]]
        self.left: list[Vector] = [_vector(row) for row in fields["left"]]
        self.right: list[Vector] = [_vector(row) for row in fields["right"]]
        self.inner: list[str] = fields["inner"]
        self.constraints: int = fields["constraints"]

    def __repr__(self) -> str:
        return f"<Slack {len(self.matrix)} by {len(self.matrix)}, inner dimension {len(self.inner)}>"
