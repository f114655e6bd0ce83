"""Which time steps a run takes."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from .. import checks
from ..data import Array, floats
from .limits import check_work


@dataclass(frozen=True)
class Schedule(ABC):
    """`steps` steps that end at `t_end`. The first is `dt`."""

    dt: float
    steps: int
    t_end: float
    lowered: bool = field(default=False, kw_only=True)
    """Whether the step is less than was asked for, so as to land on t_end."""

    @abstractmethod
    def next_step(self, u: Array, t: float, taken: int) -> tuple[float, float]:
        """The size of the next step, and the time at which it ends."""

    def is_finished(self, t: float, taken: int) -> bool:
        return taken >= self.steps

    def fraction(self, t: float, taken: int) -> float:
        """How much of the run is done."""
        return t / self.t_end


@dataclass(frozen=True)
class EqualSteps(Schedule):
    def next_step(self, u: Array, t: float, taken: int) -> tuple[float, float]:
        is_last = taken + 1 == self.steps
        return self.dt, self.t_end if is_last else (taken + 1) * self.dt


@dataclass(frozen=True)
class ListedSteps(Schedule):
    sizes: Array

    def next_step(self, u: Array, t: float, taken: int) -> tuple[float, float]:
        dt, is_last = float(self.sizes[taken]), taken + 1 == self.steps
        return dt, self.t_end if is_last else t + dt


@dataclass(frozen=True)
class AdaptiveSteps(Schedule):
    """Steps that follow the solution, up to `t_end` or, if that is infinite, for `steps` steps."""

    longest_step: Callable[[Array, float, float], float]
    """(u, t, the time left) -> the longest step allowed."""
    max_work: float

    def next_step(self, u: Array, t: float, taken: int) -> tuple[float, float]:
        if (taken + 1) % 256 == 0:  # the number of steps was only an estimate
            check_work(u.size, taken + 1, self.max_work)
        left = self.t_end - t
        dt = max(self.longest_step(u, t, left), 1e-300)
        steps_left = left / dt * (1 - 1e-12)
        if steps_left < 1e15:  # share the time left evenly, so that the last step is no sliver
            dt = left / math.ceil(steps_left)
        return dt, self.t_end if steps_left <= 1 else t + dt

    def is_finished(self, t: float, taken: int) -> bool:
        return t >= self.t_end if self.t_end < math.inf else taken >= self.steps

    def fraction(self, t: float, taken: int) -> float:
        return t / self.t_end if self.t_end < math.inf else taken / self.steps


def equal_steps(dt: float, t_end: float | None, steps: int | None) -> EqualSteps:
    """Steps of dt, lowered just enough to land on t_end."""
    if (t_end is None) == (steps is None):
        raise TypeError("Say how long to run with exactly one of t_end= and steps=.")
    if steps is not None:
        return EqualSteps(dt, checks.count(steps, "steps", 0), steps * dt)
    t_end = checks.positive(t_end, "t_end", or_zero=True)
    ratio = min(t_end / dt, 1e300)
    if abs(ratio - round(ratio)) <= 1e-12 * ratio:
        return EqualSteps(dt, round(ratio), t_end)
    return EqualSteps(t_end / math.ceil(ratio), math.ceil(ratio), t_end, lowered=True)


def listed_steps(dt: object, t_end: float | None, steps: int | None) -> ListedSteps:
    sizes = floats(dt, "dt")
    if sizes.ndim != 1 or not sizes.size or not np.all((sizes > 0) & np.isfinite(sizes)):
        raise ValueError("dt must be a number, or a list of steps that are all greater than zero.")
    total = math.fsum(sizes)
    same_end = t_end is None or math.isclose(checks.real(t_end, "t_end"), total)
    if steps not in (None, sizes.size) or not same_end:
        raise ValueError(
            f"dt lists {sizes.size} steps, which end at t = {total:g}. Leave out t_end= and steps=."
        )
    return ListedSteps(float(sizes[0]), sizes.size, total if t_end is None else t_end, sizes)
