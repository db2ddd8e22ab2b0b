"""Turns Boolean circuits and small algorithms into linear programs.

`load`, `parse` or `compile` a `Circuit`, or make one with a `Builder` or `from_function`. Then
simulate it, encode it as an `Lp` to write or solve, or add it to a model of your own.

Long calls release the GIL and stop on Ctrl-C; see `settings`. Warnings are `CircuitWarning`s. Notes,
such as that latches were cut, go to the logger `circ2lp` at level INFO, and a search's steps at DEBUG.

>>> import circ2lp
>>> circuit = circ2lp.parse("input a b c; output y; y = (a ^ b) & !c")
>>> circuit.simulate(a=1, b=0, c=0)
{'y': 1}
>>> circuit.encode(set={"y": 1, "a": 0}, integer=True).solve().inputs
{'a': 0, 'b': 1, 'c': 0}
"""

from . import _native
from ._builder import Builder
from ._circuit import Circuit, Lp
from ._counting import Count, Solutions
from ._errors import (
    CircuitWarning,
    Error,
    FaultError,
    FileError,
    InputError,
    LimitError,
    SolverError,
    TimeLimitError,
    VerificationError,
)
from ._load import compile, examples, load, parse
from ._matrix import Matrix
from ._models import Embedding
from ._notebook import Explanation
from ._polytope import Polytope
from ._polytope_reports import Facets, Inequality, MatchingFace, Slack, Threshold, Vertices
from ._ports import Port
from ._power import Power
from ._progress import Progress
from ._reports import Check, Comparison, Pairing, Partners, Solution
from ._running import settings
from ._safety import InvariantCheck, Safety
from ._search import Search
from ._tabulate import from_function
from ._trace import Trace
from ._word import Wire, Word

__version__: str = _native.VERSION

__all__ = [
    "Builder",
    "Check",
    "Circuit",
    "CircuitWarning",
    "Comparison",
    "Count",
    "Embedding",
    "Error",
    "Explanation",
    "Facets",
    "FaultError",
    "FileError",
    "Inequality",
    "InputError",
    "InvariantCheck",
    "LimitError",
    "Lp",
    "MatchingFace",
    "Matrix",
    "Pairing",
    "Partners",
    "Polytope",
    "Port",
    "Power",
    "Progress",
    "Safety",
    "Search",
    "Slack",
    "Solution",
    "Solutions",
    "SolverError",
    "Threshold",
    "TimeLimitError",
    "Trace",
    "VerificationError",
    "Vertices",
    "Wire",
    "Word",
    "compile",
    "examples",
    "from_function",
    "load",
    "parse",
    "settings",
]
