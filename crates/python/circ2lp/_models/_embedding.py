"""One copy of an LP in a model: tying its ports, and handing out the others."""

from __future__ import annotations

import gc
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from .. import _matrix, _native
from .._errors import InputError, VerificationError, unknown, warn
from .._numbers import integer
from .._ports import Interface, Port, bits_of, is_list, weights
from .._reports import verified
from .._running import Call
from ._choice import adapt
from ._model import Block, Model
from ._plain_nets import Signal, with_columns_for

# For each net: its column, and whether it is one minus that.
Nets = Mapping[str, Signal]

_CONTINUOUS = "continuous"
_FAULT = "fault"
# Solvers take a bit within 1e-6 of 0 or 1 as whole. Times a weight of 2^19, that is half a unit.
_SAFE_BITS = 19
# HiGHS refuses a coefficient from 1e15, which is just under 2^50.
_MOST_BITS = 48


def embed(
    lp: _native.Lp, interface: Interface, nets: Nets, model: Any, given: dict[str, Any], *, plain_nets: bool = False
) -> Embedding:
    """See `Lp.add_to`. With `plain_nets` each net is a variable, also a constant or a negated one."""
    copy = _Copy(interface, nets, adapt(model))
    is_continuous = not copy.has(_CONTINUOUS) and bool(given.pop(_CONTINUOUS, False))
    ties = [tie for name, value in given.items() for tie in copy.ties(name, _plain(value, copy.model))]
    if interface.native.is_program() and _FAULT in nets and _FAULT not in given:
        ties.append((_lone(_FAULT), 0))
    with Call({}) as task:
        matrix = _matrix.from_native(lp.matrix(task))
        sensitivity = lp.sensitivity_bits(task) if is_continuous else None
    if is_continuous and sensitivity is None:
        raise InputError('encoding="milp" is right only at its integer points; leave out `continuous`')
    if matrix.objective.any():
        warn("the LP's objective is not added to the model; state it with the variables that add_to returns")
    if sensitivity is not None and copy.model.has_tolerance and sensitivity > _SAFE_BITS:
        warn(
            f"the sensitivity k is up to 2^{sensitivity:.0f}, so with continuous columns a solver may call wrong "
            "values optimal; leave out `continuous`, or check the answer with the result's `verify()`"
        )

    block = Block(matrix, len(interface.inputs.nets) if is_continuous else lp.columns(), lp.column_names)
    if plain_nets:
        lacking = list(dict.fromkeys(signal for signal in nets.values() if signal[0] is None or signal[1]))
        copy.added_columns = {signal: column for column, signal in enumerate(lacking, block.column_count)}
        block = with_columns_for(lacking, block)

    # Nothing above has touched the model.
    with _whole_or_not_at_all(copy.model):
        copy.model.add(block)
        for port, value in ties:
            copy.model.equate(copy.value(port), value)
        others = {name: copy.read(name) for side in copy.sides for name in side.names if name not in given}
    return Embedding(others, _Source(lp, interface), copy, ties)


@dataclass(frozen=True)
class _Source:
    """What an answer is verified against. It is native, so a deep copy shares it and a pickle has None for it."""

    lp: _native.Lp
    interface: Interface

    def __deepcopy__(self, memo: object) -> _Source:
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return type(None), ()


class Embedding(dict[str, Any]):
    """What `add_to` returns: the ports that were not tied, by name. Any other net can be looked up too."""

    def __init__(self, ports: dict[str, Any], source: _Source, copy: _Copy, ties: list[tuple[Port, Any]]) -> None:
        super().__init__(ports)
        self._source: _Source | None = source
        self._copy, self._ties = copy, ties

    def __missing__(self, name: str) -> Any:
        return self._copy.read(name)

    def verify(self, answer: Any = None, /) -> dict[str, Any]:
        """Check in exact arithmetic that the solved model holds a run of the circuit, and give all its ports.

        It covers this copy's rows and ties. The model's own rows, and optimality, rest on the solver's word.

        Args:
            answer: Where the model does not hold it: the `CpSolver` of CP-SAT, or the `SolveResult` of MathOpt.

        Raises:
            InputError: If the model has no answer.
            VerificationError: If the answer is no run, or a tied value does not round to its port's.
        """
        import numpy as np

        if self._source is None:
            raise InputError("a pickled result has no circuit to verify against; call verify() before pickling")
        lp, copy, model = self._source.lp, self._copy, self._copy.model
        columns = model.solved_columns(lp.columns(), answer)
        # Constants were tied bit by bit.
        tied = [[value] if isinstance(value, int) else model.solved([value], answer) for _, value in self._ties]
        if columns is None or None in tied:
            raise InputError("the model has no answer to verify; solve it first")
        with Call({}) as task:
            report = lp.check_values(task, np.array(columns, np.float64))
        run = verified("the model's answer", report, self._source.interface)
        if not run.integral:
            raise VerificationError("the model's answer is wrong: it has bits that are neither 0 nor 1")
        for (port, _), [value] in zip(self._ties, filter(None, tied), strict=True):
            exact = copy.rounded(port, columns)
            if not abs(value - exact) < 0.5:
                raise VerificationError(f"the model's answer is wrong: `{port.name}` is {exact}, and its tie {value}")
        return dict(run)


@contextmanager
def _whole_or_not_at_all(model: Model) -> Iterator[None]:
    """The collector rests meanwhile, since it would go through the growing model again and again."""
    collects = gc.isenabled()
    gc.disable()
    try:
        yield
        model.commit()
    except BaseException:
        model.undo()
        raise
    finally:
        if collects:
            gc.enable()


def _plain(value: Any, model: Model) -> Any:
    """Lists in place of the arrays and the numbered dictionaries in which libraries hand out variables."""
    value = model.unpacked(value)
    if type(value) is dict and set(value) == set(range(len(value))):
        value = [value[index] for index in range(len(value))]
    if is_list(value):
        return [_plain(item, model) for item in (value.tolist() if hasattr(value, "tolist") else value)]
    return value


def _lone(net: str) -> Port:
    return Port(net, (net,), False, ((0, 0),))


class _Copy:
    def __init__(self, interface: Interface, nets: Nets, model: Model) -> None:
        self.nets, self.model = nets, model
        self.added_columns: dict[Signal, int] = {}
        self.sides = (interface.inputs, interface.outputs)

    def has(self, name: str) -> bool:
        return name in self.nets or any(side.has(name) for side in self.sides)

    def ties(self, name: str, value: Any) -> Iterator[tuple[Port, Any]]:
        """Each equation that gives this name its value: a port, and an expression or an integer."""
        for side in self.sides:
            if side.has(name):
                for port, part in side.split(name, value):
                    yield from self._port_ties(port, part)
                return
        if name not in self.nets:
            raise InputError(self._unknown(name))
        yield from self._port_ties(_lone(name), value)

    def _port_ties(self, port: Port, value: Any) -> Iterator[tuple[Port, Any]]:
        if isinstance(value, list):
            if len(value) != len(port.nets):
                raise InputError(f"`{port.name}` has {len(port.nets)} bits, but the list has {len(value)}")
            for net, bit in zip(port.nets, value, strict=True):
                yield from self._port_ties(_lone(net), bit)
        elif self.model.is_expression(value):
            advice = "tie a list of binary variables, one for each bit"
            if port.width > _MOST_BITS:
                raise InputError(f"`{port.name}` has {port.width} bits, too many for a solver's floats; {advice}")
            if port.width > _SAFE_BITS and self.model.has_tolerance:
                warn(f"`{port.name}` has {port.width} bits, so a solver's tolerance may change its value; {advice}")
            yield port, value
        elif type(value).__module__.partition(".")[0] in ("builtins", "numpy") and hasattr(value, "__int__"):
            # Bit by bit, which is exact at any width.
            bits = bits_of(port, integer(port.name, value))
            yield from ((_lone(net), int(bit)) for net, bit in zip(port.nets, bits, strict=True))
        else:
            kinds = "one of this model's variables, a linear expression, an integer or a list of them"
            raise TypeError(f"`{port.name}` takes {kinds}, not {type(value).__name__}")

    def read(self, name: str) -> Any:
        """The variable, the expression or the list for a name."""
        for side in self.sides:
            if isinstance(name, str) and side.has(name):
                return side.read(name, self.value)
        if name not in self.nets:
            raise KeyError(self._unknown(name))
        return self._net(name)

    def value(self, port: Port) -> Any:
        """The same for a port."""
        if port.width > _MOST_BITS:
            return [self._net(net) for net in port.nets]
        if port.width == 1 and not port.signed:
            return self._net(port.nets[0])
        constant, coefficients = 0, dict[int, int]()
        for weight, net in zip(weights(port), port.nets, strict=True):
            column, negated = self.nets[net]
            constant += weight * negated
            if column is not None:
                coefficients[column] = coefficients.get(column, 0) + (-weight if negated else weight)
        total = self.model.expression([(coefficient, column) for column, coefficient in coefficients.items()])
        return total + constant if constant else total

    def rounded(self, port: Port, columns: list[float]) -> int:
        """A port's value where the columns are nearly 0 or 1."""
        total = 0
        for weight, net in zip(weights(port), port.nets, strict=True):
            column, negated = self.nets[net]
            total += weight * ((0 if column is None else round(columns[column])) ^ negated)
        return total

    def _net(self, name: str) -> Any:
        column, negated = self.nets[name]
        if (column, negated) in self.added_columns:
            return self.model.variable(self.added_columns[column, negated])
        if column is None:
            return self.model.expression([]) + int(negated)
        return 1 - self.model.variable(column) if negated else self.model.variable(column)

    def _unknown(self, name: str) -> str:
        return unknown("port", name, [known for side in self.sides for known in side.names])
