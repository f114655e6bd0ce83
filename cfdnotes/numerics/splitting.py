"""Implicit diffusion in 2D and 3D, one axis at a time."""

from collections.abc import Callable

import numpy as np

from .. import tridiagonal
from ..data import Array
from .differences import add_boundary_data, curvature, second_difference, solve_along
from .mesh import Mesh


class Sweep:
    """The operator A = r δ² along one axis of a mesh, where r = α dt / dx² for that axis."""

    def __init__(self, mesh: Mesh, axis: int, r: float) -> None:
        self.mesh, self.axis, self.r = mesh, axis, r
        self._solve = tridiagonal.factor(mesh.axes[axis].matrix({-1: -r / 2, 0: 1 + r, 1: -r / 2}))

    def ends(self, t: float) -> Array:
        """The boundary data at both ends of this axis."""
        return self.mesh.boundary_data(self.axis, t)

    def apply(self, u: Array, ends: Array) -> Array:
        """A u."""
        result = second_difference(self.mesh, u, self.axis, ends)
        result *= self.r
        return result

    def on_side(self, values: Array) -> Array:
        """A applied to boundary data, along a side that is parallel to this axis."""
        return self.r * curvature(self.mesh, values, self.axis)

    def solve(self, known: Array, ends: Array) -> Array:
        """The v with (1 - A/2) v = known. It overwrites `known`."""
        return solve_along(
            self._solve, add_boundary_data(self.mesh, known, self.axis, ends, self.r / 2), self.axis
        )


def adi(sweeps: list[Sweep], u: Array, source: Array | float, t: float, dt: float) -> Array:
    """Peaceman and Rachford's two half steps. `source` is the heat added in a step."""
    x, y = sweeps
    before, after = x.ends(t), x.ends(t + dt)
    middle = (before + after) / 2 - y.on_side(after - before) / 4
    star = x.solve(u + (y.apply(u, y.ends(t)) + source) / 2, middle)
    return y.solve(star + (x.apply(star, middle) + source) / 2, y.ends(t + dt))


def douglas_gunn(sweeps: list[Sweep], u: Array, source: Array | float, t: float, dt: float) -> Array:
    """An explicit change, then one implicit correction for each axis."""
    change = np.zeros_like(u) + source
    for sweep in sweeps:
        change += sweep.apply(u, sweep.ends(t))
    for k, sweep in enumerate(sweeps):
        ends = sweep.ends(t + dt) - sweep.ends(t)
        for later in sweeps[k + 1 :]:
            ends = ends - later.on_side(ends) / 2
        change = sweep.solve(change, ends)
    return u + change


def damping_step(sweeps: list[Sweep], u: Array, source: Array | float, t: float, dt: float) -> Array:
    """Two half steps of implicit Euler, one axis at a time. First order, but it wipes out short waves."""
    for later in (t + dt / 2, t + dt):
        u = u + source / 2
        for sweep in sweeps:
            u = sweep.solve(u, sweep.ends(later))
    return u


Method = Callable[[list[Sweep], Array, Array | float, float, float], Array]
METHODS: dict[str, Method] = {"adi": adi, "douglas_gunn": douglas_gunn}
