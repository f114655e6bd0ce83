"""A scheme on a mesh: all that a step needs besides the values of u."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from ..data import Array
from ..fluxes import Flux
from ..schemes.base import Scheme
from .mesh import Mesh

Offset = tuple[int, int]
"""(axis, k): the neighbour k places along that axis."""
CENTRE = (0, 0)
Read = Callable[[str, Offset], Any]
"""("u", (0, -1)) -> whatever stands for u[i - 1]: an array, a number or a symbol."""


@dataclass(frozen=True)
class Discretisation:
    scheme: Scheme
    mesh: Mesh
    numbers: Callable[[float, float], dict[str, Any]]
    """(dt, dx) -> the scheme's other arguments by name, such as {"nu": a * dt / dx}."""
    direction: int = 1
    """-1 mirrors the scheme, for a flow to the left."""
    source: Callable[[float], Array] | None = None
    """t -> what a source adds in the step that starts at t."""

    @property
    def has_own_flux(self) -> bool:
        """Whether the scheme is given a flux that the user wrote."""
        return type(self.numbers(1.0, 1.0).get("F", Flux())) is not Flux

    def formula(self, read: Read, dt: float) -> Any:
        """What the scheme's function returns at a typical point.

        On several axes it must have the form A + dt·B, where B holds the differences along an axis, and the
        equation's solver checks that. Then each further axis adds its own dt·B = (A + 2 dt·B) - (A + dt·B).
        """
        result = self._along(0, read, dt)
        for axis in range(1, self.mesh.ndim):
            result = result + (self._along(axis, read, 2 * dt) - self._along(axis, read, dt))
        return result

    def _along(self, axis: int, read: Read, dt: float) -> Any:
        def value(level: str, k: int) -> Any:
            return read(level, (axis, k * self.direction) if k else CENTRE)

        return self.scheme.returned(value, self.numbers(dt, self.mesh.grids[axis].dx))


class TimeLevel:
    """The unknowns at one time, with as many ghost cells as the scheme turns out to need."""

    def __init__(self, mesh: Mesh, u: Array, t: float) -> None:
        self.mesh, self.u, self.t = mesh, u, t
        self._padded: dict[int, tuple[int, Array]] = {}

    def shifted(self, offset: Offset, before: int = 0) -> Array:
        """u[i + k] for every i at once. `before` starts i that many places ahead of the first unknown."""
        axis, k = offset
        reach = max(k, before - k, 1)
        if axis not in self._padded or self._padded[axis][0] < reach:
            self._padded[axis] = reach, self.mesh.padded(self.u, self.t, reach, axis)  # fill the ghost cells
        width, padded = self._padded[axis]
        window = slice(width + k - before, width + k + self.mesh.shape[axis])
        return padded[(slice(None),) * axis + (window,)]


def known_levels(mesh: Mesh, u: Array, old: Array | None, t: float, dt: float) -> dict[str, TimeLevel]:
    """By the names that a scheme has for them. The first step has no `old`."""
    levels = {"u": TimeLevel(mesh, u, t)}
    if old is not None:
        levels["old"] = TimeLevel(mesh, old, t - dt)
    return levels


def point_by_point(formula: Callable[[Read], Any], read: Read, shape: tuple[int, ...]) -> list[Any]:
    """The formula at each point in turn, on single numbers, for one that holds an `if` or the like."""

    def at(point: tuple[int, ...]) -> Any:
        try:
            return formula(lambda level, offset: read(level, offset)[point])
        except OverflowError:  # `math` raises where NumPy gives inf
            return np.inf

    read = cache(read)
    return [at(point) for point in np.ndindex(shape)]
