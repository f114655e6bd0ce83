"""Take steps on a line in a few arrays that are made once. A fresh large array costs a page fault a page."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...data import Array
from ..discretisation import Discretisation
from ..marching import Stepper

BLOCK = 12_000  # points at a time: larger temporaries leave the cache

Kernel = Callable[[Array, Array, Array, float], None]
"""(new, u, old, dt) fills `new`. u and old come with their ghost cells."""


class Buffer(NamedTuple):
    padded: Array
    unknowns: Array
    """A view of the middle of `padded`."""


class ReusedLevels:
    """Runs a kernel that reads `width` ghosts on each side."""

    def __init__(self, discrete: Discretisation, width: int, kernel: Kernel) -> None:
        self.discrete, self.mesh, self.width, self.kernel = discrete, discrete.mesh, width, kernel
        self._levels: list[Buffer] = []

    def stepper(self) -> Stepper:
        same_each_step = self.mesh.has_steady_ends and not self.discrete.source
        can_batch = same_each_step and not self.discrete.scheme.three_level
        return Stepper(self.step, self.batch if can_batch else None)

    def step(self, u: Array, old: Array | None, t: float, dt: float) -> Array:
        now = before = self.with_ghosts(u, t, old)
        if self.discrete.scheme.three_level:
            assert old is not None, "A three-level scheme needs a first step: see marching.started_by."
            before = self.with_ghosts(old, t - dt, now.unknowns)
        new = self.spare(now.unknowns, before.unknowns, old).unknowns
        self.kernel(new, now.padded, before.padded, dt)
        if self.discrete.source:
            new += self.discrete.source(t)
        return new

    def batch(self, u: Array, t: float, dt: float, count: int) -> Array:
        """The odd steps go into one buffer and the even ones into another, so that u stays as it was."""
        start = self.with_ghosts(u, t)
        first = self.spare(start.unknowns)
        second = self.spare(u, first.unknowns)  # it may be `start`, if that is only a copy of u
        self.repeat(start, first, first, t, dt, 1)
        self.repeat(first, second, first, t, dt, count - 1)
        return (first if count % 2 else second).unknowns

    def repeat(self, now: Buffer, new: Buffer, after: Buffer, t: float, dt: float, count: int) -> None:
        """Take `count` steps from `now`, into `new` and `after` by turns."""
        for _ in range(count):
            self.kernel(new.unknowns, now.padded, now.padded, dt)
            self.mesh.fill_ghosts(new.padded, t, self.width)
            now, new, after = new, after, new

    def with_ghosts(self, u: Array, t: float, *in_use: Array | None) -> Buffer:
        """The level that holds u. If u came from elsewhere, it is copied into a spare one."""
        level = next((level for level in self._levels if level.unknowns is u), None)
        if level is None:
            level = self.spare(*in_use)
            level.unknowns[:] = u
        self.mesh.fill_ghosts(level.padded, t, self.width)
        return level

    def spare(self, *in_use: Array | None) -> Buffer:
        for level in self._levels:
            if not any(level.unknowns is values for values in in_use):
                return level
        padded = np.empty(self.mesh.size + 2 * self.width)
        self._levels.append(Buffer(padded, padded[self.width : -self.width]))
        return self._levels[-1]
