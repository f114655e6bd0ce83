"""The second difference δ² along one axis of a mesh, and tridiagonal systems along one axis."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ..data import Array
from .axis import HIGH, LOW
from .mesh import Mesh


def second_difference(mesh: Mesh, u: Array, axis: int, data: Array) -> Array:
    """δ²u at the unknowns, where `data` is the boundary data, laid out as in `Mesh.boundary_data`."""
    result = -2.0 * u
    rows, out = u.swapaxes(0, axis), result.swapaxes(0, axis)
    out[1:] += rows[:-1]
    out[:-1] += rows[1:]
    for side, inward in ((LOW, rows), (HIGH, rows[::-1])):
        if mesh.axes[axis].periodic:
            out[side] += inward[-1]
        else:
            for weight, row in zip(mesh.axes[axis].rule(side, 1).weights[0], inward, strict=False):
                out[side] += weight * row
    return add_boundary_data(mesh, result, axis, data, 1.0)


def add_boundary_data(mesh: Mesh, out: Array, axis: int, data: Array, scale: float) -> Array:
    """Add to `out` the part of scale·δ²u that comes from the boundary data."""
    rows, sides = out.swapaxes(0, axis), mesh.beside_unknowns(data, axis).swapaxes(0, axis)
    for side in mesh.axes[axis].sides:
        rows[side] += scale * mesh.axes[axis].rule(side, 1).factors[0] * sides[side]
    return out


def curvature(mesh: Mesh, values: Array, axis: int) -> Array:
    """δ² of values that are known on the whole axis. An end point takes its neighbour's."""
    if mesh.axes[axis].periodic:
        return np.roll(values, 1, axis) - 2 * values + np.roll(values, -1, axis)
    if values.shape[axis] < 3:
        return np.zeros_like(values)
    inside = np.diff(values, 2, axis)
    return np.concatenate([inside.take([0], axis), inside, inside.take([-1], axis)], axis)


def solve_along(solve: Callable[[Array], Array], values: Array, axis: int) -> Array:
    """Solve one tridiagonal system for every line along an axis, all in one call."""
    lines = values.swapaxes(axis, -1)
    solved = solve(lines.reshape(-1, lines.shape[-1]).T).T
    return solved.reshape(lines.shape).swapaxes(axis, -1)


def smallest_eigenvalues(matrix: Any, count: int) -> Array:
    """Of a sparse tridiagonal matrix, which a scaling of its rows and columns makes symmetric."""
    from scipy.linalg import eigvalsh_tridiagonal

    beside = np.sqrt(matrix.diagonal(1) * matrix.diagonal(-1))
    return eigvalsh_tridiagonal(matrix.diagonal(), beside, select="i", select_range=(0, count - 1))
