"""Refuse a run that would take too long, or too much memory, before it starts."""

from .. import checks

MAX_WORK = 1e10
MAX_STORED = 5e7
_LEAST_POINTS = 1000  # a step on a tiny grid costs as much as one on this many points


def check_work(points: int, steps: int, max_work: float) -> None:
    work = float(max(points, _LEAST_POINTS)) * steps
    if work > checks.limit(max_work, "max_work"):
        raise ValueError(
            f"This run needs {steps:.3g} steps on {points:,} points. That counts as {work:.2g} point-steps, "
            f"and the limit is {max_work:.2g}. Use fewer of either, or pass max_work={2 * work:.0e}."
        )


def check_storage(points: int, steps: int, frames: int | None, max_stored: float) -> None:
    levels = 1 if frames is None else min(checks.count(frames, "frames", 2), steps + 1)
    stored = points * levels
    if stored > checks.limit(max_stored, "max_stored"):
        raise ValueError(
            f"This run would store {stored:.2g} values, and the limit is {max_stored:.2g}. "
            f"Use fewer frames or points, or pass max_stored={2 * stored:.0e}."
        )
