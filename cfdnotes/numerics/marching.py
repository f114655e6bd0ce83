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


@dataclass
class History:
    """How far a run has come."""

    u: Array
    dt: float
    t: float = 0.0
    steps: int = 0
    overflowed: bool = False
    frames: list[tuple[float, Array]] = field(default_factory=list)
    """The unknowns on the way, each with its time."""


def march(stepper: Stepper, initial: Array, schedule: Schedule, frames: int | None, label: str) -> History:
    """Take the steps of a schedule. A run that overflows stops at its last finite state."""
    run, old = History(initial, schedule.dt), None
    if frames:
        run.frames.append((0.0, initial.copy()))
    with np.errstate(all="ignore"), ProgressBar(label) as bar:
        if stepper.batch and isinstance(schedule, EqualSteps) and not frames:
            _march_in_batches(stepper.batch, run, schedule, bar)
        while not schedule.is_finished(run.t, run.steps):
            run.dt, later = schedule.next_step(run.u, run.t, run.steps)
            new = stepper.step(run.u, old, run.t, run.dt)
            if not _is_finite(new):
                run.overflowed = True
                break
            before = schedule.fraction(run.t, run.steps)
            old, run.u, run.t, run.steps = run.u, new, later, run.steps + 1
            done = schedule.fraction(run.t, run.steps)
            if frames and _frame_is_due(len(run.frames), frames, before, done):
                run.frames.append((run.t, run.u.copy()))
            bar.show(done)
    if frames and run.frames[-1][0] != run.t:
        run.frames.append((run.t, run.u))
    return run


def _march_in_batches(batch: Batch, run: History, schedule: EqualSteps, bar: ProgressBar) -> None:
    """Take all the steps but the last, or stop before the batch that overflows."""
    while count := max(min(BATCH, schedule.steps - 1 - run.steps), 0):
        new = batch(run.u, run.t, run.dt, count)
        if not _is_finite(new):
            return
        run.u, run.steps = new, run.steps + count
        run.t = run.steps * run.dt
        bar.show(schedule.fraction(run.t, run.steps))


def _frame_is_due(kept: int, wanted: int, before: float, done: float) -> bool:
    """Whether this step is the nearest to the next of the evenly spread frames, the last one apart."""
    halfway_to_the_next_step = done + (done - before) / 2
    return kept < wanted - 1 and halfway_to_the_next_step > kept / (wanted - 1)


def _is_finite(u: Array) -> bool:
    """A dot product is the cheapest test, but it overflows early."""
    return math.isfinite(np.vdot(u, u)) or bool(np.isfinite(u).all())
