"""One axis of a grid with its two ends: which points are unknown, and which rule gives the ghosts."""

from typing import Any, NamedTuple

import numpy as np

from ..boundaries import Boundary, Dirichlet, End, Neumann, Outflow, Periodic
from ..data import Array
from ..grids import Grid
from ..schemes.stencil import Weights
from . import ghosts

LOW, HIGH = 0, -1
"""The two sides. Each is also the index of its own end, in a pair or in an array."""
OUTWARD = (-1, 1)
SECOND_DIFFERENCE = {-1: 1.0, 0: -2.0, 1: 1.0}


class GhostRule(NamedTuple):
    """For all the ghosts at one end: ghosts = weights @ (the nearest unknowns) + factors * data."""

    weights: Array
    factors: Array


class Axis:
    """`outflow_degree` is that of the extrapolation at an Outflow end.

    With an `inflow_speed`, the ghosts at a Dirichlet end hold the values that are on their way in at that
    speed; at a speed of 0, the present value. Without one, they mirror the unknowns.
    """

    def __init__(
        self, grid: Grid, boundary: Boundary, *, inflow_speed: float | None = None, outflow_degree: int = 0
    ) -> None:
        self.grid, self.inflow_speed, self.outflow_degree = grid, inflow_speed, outflow_degree
        self.ends: tuple[End, ...] = () if isinstance(boundary, Periodic) else boundary
        self.periodic = not self.ends
        self.x = grid.x[: grid.intervals] if self.periodic else grid.x
        """The points. A periodic grid of nodes leaves out its repeated end."""
        self.prescribed = [side for side in self.sides if self._is_prescribed(self.ends[side])]
        """The sides whose end point is set by the boundary condition, and so is not an unknown."""
        self.unknowns = slice(1 if LOW in self.prescribed else 0, -1 if HIGH in self.prescribed else None)
        self.size = len(self.x[self.unknowns])
        self._rules: dict[tuple[int, int], GhostRule] = {}

    @property
    def sides(self) -> tuple[int, ...]:
        return () if self.periodic else (LOW, HIGH)

    def _is_prescribed(self, end: End) -> bool:
        copies_its_neighbour = isinstance(end, Neumann) and end.order == 1
        return self.grid.kind == "nodes" and (isinstance(end, Dirichlet) or copies_its_neighbour)

    def ghost(self, side: int, k: int) -> ghosts.Ghost:
        end, on_nodes = self.ends[side], self.grid.kind == "nodes"
        if isinstance(end, Outflow):
            return ghosts.outflow(k, self.outflow_degree)
        if isinstance(end, Dirichlet):
            if self.inflow_speed is not None:
                return ghosts.inflow()
            return ghosts.dirichlet_on_nodes(k) if on_nodes else ghosts.dirichlet_on_cells(k)
        outward_dx = OUTWARD[side] * self.grid.dx
        if side in self.prescribed:
            return ghosts.first_order_neumann(k, outward_dx)
        robin = ghosts.robin_on_nodes if on_nodes else ghosts.robin_on_cells
        a, b = end.coefficients
        try:
            return robin(k, float(a), float(b), outward_dx)
        except ZeroDivisionError:
            raise ValueError(
                f"{end} gains heat too fast for {self.grid}. Check its signs, or refine."
            ) from None

    def rule(self, side: int, width: int) -> GhostRule:
        """The first `width` ghosts of a side, gathered into arrays."""
        if (side, width) not in self._rules:
            found = [self.ghost(side, k) for k in range(width)]
            used = 1 + max((j for ghost in found for j in ghost.weights), default=-1)
            if used > self.size:
                raise ValueError(
                    f"{self.grid} is too coarse for this scheme and boundary, which read {used} points "
                    f"next to an end. Use at least {used + 2} intervals."
                )
            weights = np.array([[ghost.weights.get(j, 0.0) for j in range(used)] for ghost in found])
            self._rules[side, width] = GhostRule(weights, np.array([ghost.factor for ghost in found]))
        return self._rules[side, width]

    def arrival_time(self, k: int) -> float:
        """How long the fluid in ghost k of an inflow takes to reach the end."""
        assert self.inflow_speed
        spacings = k + 0.5 if self.grid.kind == "cells" else k
        return self.grid.dx * spacings / self.inflow_speed

    def matrix(self, weights: Weights) -> Any:
        """The sparse matrix that applies `weights` to the unknowns when the boundary data is zero.

        A weight is a number, or an array with one entry for each row.
        """
        from scipy import sparse

        n, width = self.size, max(map(abs, weights))
        diagonals = [np.full(n, weight, dtype=float) for weight in weights.values()]
        apply = sparse.diags_array(diagonals, offsets=[width + k for k in weights], shape=(n, n + 2 * width))
        return apply @ self.extension(width)

    def extension(self, width: int) -> Any:
        """The sparse matrix that adds `width` ghosts on each side, when the boundary data is zero."""
        from scipy import sparse

        n = self.size
        ghost_rows, ghost_columns, ghost_weights = self.ghost_entries(width)
        rows = np.r_[np.arange(n) + width, ghost_rows]
        columns = np.r_[np.arange(n), ghost_columns]
        return sparse.csr_array((np.r_[np.ones(n), ghost_weights], (rows, columns)), shape=(n + 2 * width, n))

    def ghost_entries(self, width: int) -> tuple[Any, Any, Array]:
        """The rows, columns and weights of the ghosts in `extension`."""
        n, entries = self.size, []
        for k in range(width):
            low_row, high_row = width - 1 - k, width + n + k
            if self.periodic:
                entries += [(low_row, (-1 - k) % n, 1.0), (high_row, k % n, 1.0)]
            else:
                low, high = self.rule(LOW, width).weights[k], self.rule(HIGH, width).weights[k]
                entries += [(low_row, j, weight) for j, weight in enumerate(low) if weight]
                entries += [(high_row, n - 1 - j, weight) for j, weight in enumerate(high) if weight]
        rows, columns, weights = np.reshape(entries, (-1, 3)).T
        return rows.astype(int), columns.astype(int), weights.copy()
