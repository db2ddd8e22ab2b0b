"""Polytopes in exact arithmetic."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from . import _native
from ._errors import InputError
from ._files import Path, existing
from ._options import EncodeKeywords, given
from ._polytope_reports import Facets, Slack, Threshold, Vertices
from ._running import Call, Running

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Polytope:
    """A polytope Q: a circuit's LP, a file of lrs or cdd, or the hull of some points.

    `Circuit.polytope`, `Polytope.load` and `Polytope.of_points` make one. Its methods can take
    hours, and take `time_limit` and the other keywords of `settings`.
    """

    def __init__(self, native: _native.Polytope, running: Running | None = None) -> None:
        if not isinstance(native, _native.Polytope):
            raise TypeError("make a Polytope with Circuit.polytope, Polytope.load or Polytope.of_points")
        self._native = native
        self._running = {name: value for name, value in (running or {}).items() if name in Running.__annotations__}

    @staticmethod
    def load(path: Path, /, **options: Unpack[EncodeKeywords]) -> Polytope:
        """Read an `.ine` or `.ext` file, or a circuit. The keywords are those of `Circuit.polytope`."""
        with Call(options, EncodeKeywords) as task:
            return Polytope(_native.Polytope.read(task, existing(path), given(options, "building")), options)

    @staticmethod
    def of_points(points: Iterable[Iterable[Any]], /, columns: Sequence[str] | None = None) -> Polytope:
        """The hull of any points, such as an array's rows. A float counts as the decimal that it prints as.

        The columns are called x1, x2 and so on, unless they are named.
        """
        texts = [[_coordinate(value) for value in point] for point in points]
        if columns is None:
            columns = [f"x{index + 1}" for index in range(len(texts[0]) if texts else 0)]
        return Polytope(_native.Polytope.of_points(columns, texts))

    def vertices(self, **options: Unpack[Running]) -> Vertices:
        """The vertices of Q, integral and fractional."""
        with Call(self._running | options) as task:
            return Vertices(self._native.vertices(task))

    def facets(self, *, all_columns: bool = False, **options: Unpack[Running]) -> Facets:
        """The facets of P, the hull of the inputs with their answer; or with `all_columns`, those of Q.

        With several outputs the hull has them all. With `set` or `require` it is that of the inputs
        that meet them. Of `Polytope.of_points` it is that of the points.
        """
        with Call(self._running | options) as task:
            return Facets(self._native.facets(task, all_columns))

    def d0(self, **options: Unpack[Running]) -> Threshold:
        """The largest d at which the optimum is right for every "no" input, and the vertex that sets it."""
        with Call(self._running | options) as task:
            return Threshold(self._native.threshold(task))

    def slack(self, d: Fraction | float | str | None = None, **options: Unpack[Running]) -> Slack:
        """The slack matrix for a d of at most d0, which is 0 by default, with non-negative factors."""
        with Call(self._running | options) as task:
            return Slack(self._native.slack(task, None if d is None else str(d)))


def _coordinate(value: Any) -> str:
    number = value.item() if hasattr(value, "item") else value
    try:
        return str(Fraction(str(number) if isinstance(number, float) else number))
    except (ValueError, ZeroDivisionError):
        raise InputError(f"a coordinate must be a finite number, and {value!r} is not") from None
