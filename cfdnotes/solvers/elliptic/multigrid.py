"""Multigrid, on a grid of any size.

A coarser grid covers the same rectangle with about half as many intervals. Its points need not be points of
the finer one.
"""

from dataclasses import replace
from typing import Any

import numpy as np

from ...data import Array
from ...numerics.axis import Axis
from .direct import factored
from .relaxation import Guesses
from .system import System

_SMALL = 64  # unknowns; so few are solved directly


def multigrid(system: System, b: Array, u: Array) -> Guesses:
    finest = system.prepared(Level)
    while True:
        u = v_cycle(finest, b, u)
        yield u


def v_cycle(level: "Level", b: Array, u: Array) -> Array:
    if level.coarser is None:
        return u + level.solve(b - level.A @ u)
    level.smooth(b, u)
    residual = level.restrict(b - level.A @ u)
    u += level.interpolate(v_cycle(level.coarser, residual, np.zeros_like(residual)))
    level.smooth(b, u)
    return u


class Level:
    def __init__(self, system: System) -> None:
        self.A, self.shape = system.A, system.shape
        coarse = _coarsened(system)
        self.coarser = Level(coarse) if coarse else None
        if coarse is None:
            self.solve = factored(system)
            return
        diagonal = self.A.diagonal()
        self.colours = [(_quick(at), self.A[at], 1 / diagonal[at]) for at in system.chequerboard()]
        self.x, self.y = (_interpolation(*pair) for pair in zip(coarse.axes, system.axes, strict=True))

    def smooth(self, b: Array, u: Array) -> None:
        """Two red-black sweeps of Gauss-Seidel."""
        for points, rows, scale in self.colours * 2:
            excess = rows @ u
            excess -= b[points]
            excess *= scale
            u[points] -= excess

    def restrict(self, fine: Array) -> Array:
        """Share each residual among the coarse points, with the weights of the interpolation."""
        return (self.x.T @ fine.reshape(self.shape) @ self.y).ravel()

    def interpolate(self, coarse: Array) -> Array:
        return (self.x @ (coarse.reshape(self.x.shape[1], -1) @ self.y.T)).ravel()


def _quick(points: Any) -> Any:
    """Every other point is a slice, which NumPy reads without a copy."""
    return slice(points[0], points[-1] + 1, 2) if len(points) and (np.diff(points) == 2).all() else points


def _coarsened(system: System) -> System | None:
    """Relaxation smooths only along the finer spacing, so an axis that is already coarser waits its turn."""
    finest = min(grid.dx for grid in system.grids)
    grids = [
        replace(grid, intervals=(grid.intervals + 1) // 2)
        if grid.dx < 1.5 * finest and grid.intervals > 2
        else grid
        for grid in system.grids
    ]
    if system.mesh.size <= _SMALL or grids == list(system.grids):
        return None
    return system.on_grids(grids)


def _interpolation(coarse: Axis, fine: Axis) -> Any:
    """Straight lines between the coarse unknowns and their ghosts, read at the fine unknowns."""
    from scipy import sparse

    place = (fine.x[fine.unknowns] - coarse.x[coarse.unknowns][0]) / coarse.grid.dx + 1
    left = np.clip(place.astype(int), 0, coarse.size)
    weights, rows = np.r_[1 - (place - left), place - left], np.tile(np.arange(fine.size), 2)
    between = sparse.csr_array((weights, (rows, np.r_[left, left + 1])), shape=(fine.size, coarse.size + 2))
    return between @ coarse.extension(1)
