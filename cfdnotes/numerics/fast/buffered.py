"""Run a traced scheme with NumPy, a block of points at a time, in a few buffers that stay in the cache."""

import math
from collections import defaultdict
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from ...data import Array
from ..discretisation import Discretisation
from ..marching import Stepper
from .levels import BLOCK, ReusedLevels
from .tracing import Operation, Trace, Use, trace_of

_CACHE_LINE = 64  # bytes


def buffered_stepper(discrete: Discretisation) -> Stepper | None:
    """None if the scheme cannot be traced."""
    try:
        trace = trace_of(discrete)
        with np.errstate(all="ignore"):
            kernel = _BufferedKernel(discrete, trace)
    except Exception:  # the plain step runs it all the same, or says what is wrong with it
        return None
    return ReusedLevels(discrete, trace.width, kernel).stepper()


class _BufferedKernel:
    """Each operation of the trace becomes one NumPy call, with its operands and output bound in advance."""

    def __init__(self, discrete: Discretisation, trace: Trace) -> None:
        self.discrete, self.width = discrete, trace.width
        blocks = math.ceil(discrete.mesh.size / BLOCK)
        self.block = math.ceil(discrete.mesh.size / blocks)
        self.levels: dict[str, Array] = {}
        self.numbers = {name: np.zeros(()) for name in trace.numbers}
        self.calls: list[Callable[[], Any]] = []
        self._held: dict[int, tuple[Any, int]] = {}  # an operation's buffer, and the shift at which it starts
        self._free: dict[Any, list[Any]] = defaultdict(list)  # buffers whose values are done with, by type

        needed = trace.needed_for(trace.new)
        last_reader = {use.operation: k for k in needed for use in trace.operations[k].uses}
        for k, shifts in needed.items():
            operation = trace.operations[k]
            self._held[k] = self._bind(operation, min(shifts), max(shifts))
            for earlier in {use.operation for use in operation.uses if use.shift is not None}:
                if last_reader[earlier] == k and trace.operations[earlier].name != "level":
                    buffer, _ = self._held[earlier]
                    self._free[buffer.dtype].append(buffer)
        self.result = self._view(trace.new, 0, self.block)

    def _bind(self, operation: Operation, first: int, last: int) -> tuple[Any, int]:
        """Add the call for an operation at the shifts `first` to `last`, and say where its result is."""
        if operation.name == "number":
            return self.numbers[operation.operands[0]], 0
        if operation.name == "level":
            self.levels[operation.operands[0]] = self._new_buffer(np.dtype(float))
            return self.levels[operation.operands[0]], -self.width
        count = self.block + last - first
        operands = [self._view(operand, first, count) for operand in operation.operands]
        example = np.array(getattr(np, operation.name)(*operands))
        buffer = out = example  # which will do for a single number
        if example.ndim:
            free = self._free[example.dtype]
            buffer = free.pop() if free else self._new_buffer(example.dtype)
            out = buffer[:count]
            if operation.name in ("maximum", "minimum"):  # these are slow with a scalar
                operands = [np.full(count, a, out.dtype) if np.isscalar(a) else a for a in operands]
        function: Any = _where if operation.name == "where" else getattr(np, operation.name)
        function(*operands, out=out)  # so that one which takes no `out` is found now
        self.calls.append(partial(function, *operands, out=out))
        return buffer, first

    def _view(self, operand: Any, first: int, count: int) -> Any:
        if not isinstance(operand, Use):
            return operand
        buffer, origin = self._held[operand.operation]
        if operand.shift is None:
            return buffer
        start = operand.shift + first - origin
        return buffer[start : start + count]

    def _new_buffer(self, dtype: Any) -> Any:
        """Wide vector instructions write faster to an array that starts on a cache line."""
        size = self.block + 2 * self.width
        memory = np.zeros(size + _CACHE_LINE, dtype)
        start = (-memory.ctypes.data % _CACHE_LINE) // memory.itemsize
        return memory[start : start + size]

    def __call__(self, new: Array, u: Array, old: Array, dt: float) -> None:
        numbers = self.discrete.numbers(dt, self.discrete.mesh.grids[0].dx)
        for name, buffer in self.numbers.items():
            buffer[()] = numbers[name]
        padded = {"u": u, "old": old}
        for start in range(0, len(new), self.block):
            start = min(start, len(new) - self.block)  # the last block overlaps the one before
            for name, buffer in self.levels.items():
                buffer[:] = padded[name][start : start + len(buffer)]
            for call in self.calls:
                call()
            new[start : start + self.block] = self.result


def _where(test: Any, if_true: Any, if_false: Any, out: Any) -> None:
    np.copyto(out, if_false)
    np.copyto(out, if_true, where=test.astype(bool, copy=False))
