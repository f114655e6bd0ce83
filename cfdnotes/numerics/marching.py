"""The loop over time, which every equation shares."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from ..data import Array
from ..progress import ProgressBar
from .schedules import EqualSteps, Schedule

BATCH = 64  # steps between two looks for an overflow

Step = Callable[[Array, Array | None, float, float], Array]
"""(u, old, t, dt) -> the unknowns at t + dt. `old` is the level before u, or None in the first step.

A step leaves u and old as they are. It may reuse the memory of any other level that it returned before.
"""
Batch = Callable[[Array, float, float, int], Array]
"""(u, t, dt, count) -> the same as `count` steps, but quicker."""


@dataclass(frozen=True)
class Stepper:
    step: Step
    batch: Batch | None = None


def started_by(first: Step, later: Step, count: int = 1) -> Stepper:
    """`first` takes the first `count` of some equal steps. A scheme that reads `old` needs this."""

    def step(u: Array, old: Array | None, t: float, dt: float) -> Array:
        taken = round(t / dt)
        return first(u, old, t, dt) if taken < count else later(u, old, t, dt)

    return Stepper(step)


@dataclass
class History:
    """How far a run has come."""

    u: Array
    dt: float
    lowered: bool
    """Whether the step is less than was asked for, so as to land on t_end."""
    t: float = 0.0
    steps: int = 0
    overflowed: bool = False
    frames: list[tuple[float, Array]] = field(default_factory=list)
    """The unknowns on the way, each with its time."""


def march(stepper: Stepper, initial: Array, schedule: Schedule, frames: int | None, label: str) -> History:
    """Take the steps of a schedule. A run that overflows stops at its last finite state."""
    history, old = History(initial, schedule.dt, schedule.lowered), None
    if frames:
        history.frames.append((0.0, initial.copy()))
    with np.errstate(all="ignore"), ProgressBar(label) as bar:
        if stepper.batch and isinstance(schedule, EqualSteps) and not frames:
            _march_in_batches(stepper.batch, history, schedule, bar)
        while not schedule.is_finished(history.t, history.steps):
            history.dt, later = schedule.next_step(history.u, history.t, history.steps)
            new = stepper.step(history.u, old, history.t, history.dt)
            if not _is_finite(new):
                history.overflowed = True
                break
            before = schedule.fraction(history.t, history.steps)
            old, history.u, history.t, history.steps = history.u, new, later, history.steps + 1
            done = schedule.fraction(history.t, history.steps)
            if frames and _frame_is_due(len(history.frames), frames, before, done):
                history.frames.append((history.t, history.u.copy()))
            bar.show(done)
    if frames and history.frames[-1][0] != history.t:
        history.frames.append((history.t, history.u))
    return history


def _march_in_batches(batch: Batch, history: History, schedule: EqualSteps, bar: ProgressBar) -> None:
    """Take all the steps but the last, or stop before the batch that overflows."""
    while count := max(min(BATCH, schedule.steps - 1 - history.steps), 0):
        new = batch(history.u, history.t, history.dt, count)
        if not _is_finite(new):
            return
        history.u, history.steps = new, history.steps + count
        history.t = history.steps * history.dt
        bar.show(schedule.fraction(history.t, history.steps))


def _frame_is_due(kept: int, wanted: int, before: float, done: float) -> bool:
    """Whether this step is the nearest to the next of the evenly spread frames, the last one apart."""
    halfway_to_the_next_step = done + (done - before) / 2
    return kept < wanted - 1 and halfway_to_the_next_step > kept / (wanted - 1)


def _is_finite(u: Array) -> bool:
    """A dot product is the cheapest test, but it overflows early."""
    return math.isfinite(np.vdot(u, u)) or bool(np.isfinite(u).all())
