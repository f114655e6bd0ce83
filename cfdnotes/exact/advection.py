"""The exact solution of the advection equation."""

import numpy as np
from numpy.typing import ArrayLike

from ..boundaries import Dirichlet, Periodic
from ..data import Array
from ..grids import Grid
from ..problems import Advection
from .base import Solution, values_at


def advection(problem: Advection, grid: Grid) -> Solution:
    """Follow the characteristic back to the initial profile, or to the inflow. `grid` gives the domain."""

    def solution(x: ArrayLike, t: float) -> Array:
        foot = np.asarray(x, dtype=float) - problem.speed * t
        if isinstance(problem.boundary, Periodic):
            # Whole laps are taken off the distance first, so that a jump on a grid point stays there.
            foot = np.asarray(x, dtype=float) - (problem.speed * t) % grid.length
            foot = foot - grid.length * np.floor((foot - grid.low) / grid.length)
            return values_at(problem.initial, "initial", foot)
        u = values_at(problem.initial, "initial", np.clip(foot, grid.low, grid.high))
        upstream = 1 if problem.speed < 0 else 0
        inflow, inlet = problem.boundary[upstream], (grid.low, grid.high)[upstream]
        assert isinstance(inflow, Dirichlet)
        for k in np.flatnonzero((inlet - foot) * problem.speed > 0):
            u.flat[k] = values_at(inflow.value, "the inflow", inlet, (inlet - foot.flat[k]) / problem.speed)
        return u

    return solution
