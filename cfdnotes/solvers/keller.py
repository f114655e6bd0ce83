"""Keller's box scheme, on any nodes and with any steps.

The unknowns of a step are u at the new level, and its slope v at the middle of the step.
"""

from collections.abc import Callable

import numpy as np

from .. import tridiagonal
from ..boundaries import Neumann, Outflow
from ..data import Array, sample
from ..numerics.mesh import Mesh
from ..problems import Diffusion


def box_equations(h: Array, alpha: float, dt: float, u: Array, q: Array) -> tuple[Array, Array]:
    """The weights of (u, v) at the left and (u, v) at the right of each box, and the known side."""
    one = np.ones_like(h)
    slope = [-one, -h, one, -h]  # u_x = v
    balance = [h / dt, 2 * alpha * one, h / dt, -2 * alpha * one]  # u_t = α v_x + q
    known = [u[:-1] - u[1:], h / dt * (u[:-1] + u[1:]) + 2 * h * q]
    return np.array([slope, balance]), np.array(known)


class KellerBox:
    """The steps of one run. Its arrays hold every node, the repeated end of a periodic grid too."""

    def __init__(self, problem: Diffusion, mesh: Mesh, damped_steps: int) -> None:
        (grid,) = mesh.grids
        if grid.kind != "nodes":
            raise ValueError(
                "keller_box needs points on the ends: use Grid.nodes, or crank_nicolson on cells."
            )
        if any(isinstance(end, Neumann) and end.order == 1 for end in mesh.ends):
            raise ValueError(
                "keller_box sets an end's slope exactly. Leave out order=1, or use crank_nicolson."
            )
        self.problem, self.mesh, self.damped_steps_left = problem, mesh, damped_steps
        self.x, self.h = grid.x, np.diff(grid.x)
        self.conditions = [end.coefficients for end in mesh.ends if not isinstance(end, Outflow)]
        self.initial = self._at_nodes(mesh.on_grid(mesh.sample(problem.initial, "initial"), 0.0))
        self._slopes: list[tuple[float, Array]] = []  # the last two, with their times
        self._factors: dict[float, Callable[[Array], Array]] = {}  # for the latest dt

    def step(self, u: Array, old: Array | None, t: float, dt: float) -> Array:
        if not self.damped_steps_left:
            return self._box_step(u, t, dt, (self._ends(t) + self._ends(t + dt)) / 2)
        self.damped_steps_left -= 1
        for start in (t, t + dt / 2):  # the middle of a box step is an implicit Euler step of half the length
            u = (u + self._box_step(u, start, dt, self._ends(start + dt / 2))) / 2
        return u

    def _box_step(self, u: Array, t: float, dt: float, ends: Array) -> Array:
        """`ends` is the boundary data at the middle of the step."""
        _, of_boxes = box_equations(self.h, self.problem.alpha, dt, u, self._source(t + dt / 2))
        known = np.r_[0.0, of_boxes.T.ravel(), 0.0]
        for side, (a, _) in zip(self.mesh.axes[0].sides, self.conditions, strict=True):
            known[side] = 2 * ends[side] - a * u[side]
        if dt not in self._factors:
            self._factors = {dt: self._factor(dt)}
        new, slope = self._factors[dt](known).reshape(-1, 2).T
        self._slopes = [*self._slopes[-1:], (t + dt / 2, slope)]
        return new

    def _factor(self, dt: float) -> Callable[[Array], Array]:
        """The unknowns go u0, v0, u1, v1, …; the first and the last row hold the two conditions."""
        from scipy import sparse

        boxes = len(self.h)
        weights, _ = box_equations(self.h, self.problem.alpha, dt, self.x, self.h)
        equation, place, box = np.indices(weights.shape).reshape(3, -1)
        rows, columns = 1 + 2 * box + equation, 2 * box + place
        matrix = sparse.coo_array((weights.ravel(), (rows, columns)), (2 * boxes + 2, 2 * boxes + 2)).tolil()
        if self.conditions:
            matrix[0, :2], matrix[-1, -2:] = ((a, 2 * b) for a, b in self.conditions)
        else:  # periodic: both u and v are the same at the two ends
            matrix[0, [0, -2]] = matrix[-1, [1, -1]] = 1, -1
        return tridiagonal.factor(matrix)

    def _ends(self, t: float) -> Array:
        return self.mesh.boundary_data(0, t)

    def _source(self, t: float) -> Array:
        """At the middle of each box."""
        if not isinstance(self.problem.source, np.ndarray):
            return sample(self.problem.source, "source", [self.x[:-1] + self.h / 2], t)
        nodes = sample(self._at_nodes(self.problem.source), "source", [self.x])
        return (nodes[:-1] + nodes[1:]) / 2

    def _at_nodes(self, values: Array) -> Array:
        lacks_repeated_end = self.mesh.axes[0].periodic and len(values) == len(self.h)
        return np.r_[values, values[:1]] if lacks_repeated_end else values

    def on_grid(self, u: Array, t: float) -> Array:
        return u[: len(self.mesh.coordinates[0])].copy()

    def flux(self, u: Array, t: float) -> Array:
        """-α u_x, with the slope carried on from the middle of the last step to its end."""
        if len(self._slopes) == 2 and self._slopes[0][0] < self._slopes[1][0]:
            (before, first), (after, second) = self._slopes
            slope = second + (second - first) * (t - after) / (after - before)
        else:
            slope = np.gradient(u, self.x, edge_order=2)
        for side, (a, b) in zip(self.mesh.axes[0].sides, self.conditions, strict=True):
            if b:
                slope[side] = (self._ends(t)[side] - a * u[side]) / b
        return self.on_grid(-self.problem.alpha * slope, t)
