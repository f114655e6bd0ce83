"""The axes of a line, a rectangle or a brick, taken together: data on the mesh, and its ghost cells."""

import contextlib
import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..boundaries import Boundary, Dirichlet, Outflow
from ..data import AXES, Array, Data, sample, wrong_shape
from ..grids import Grid
from . import ghosts
from .axis import HIGH, LOW, Axis

_SIDE_NAMES = ("low", "high")


class Mesh:
    """An array of unknowns has the mesh's `shape`, or (components, *shape) for a system.

    `options` are those of `Axis`.
    """

    def __init__(self, grids: Sequence[Grid], boundaries: Sequence[Boundary], **options: Any) -> None:
        self.grids = tuple(grids)
        self.axes = [
            Axis(grid, boundary, **options) for grid, boundary in zip(grids, boundaries, strict=True)
        ]
        self.coordinates = tuple(axis.x for axis in self.axes)
        self.unknowns = tuple(axis.unknowns for axis in self.axes)
        self.shape = tuple(axis.size for axis in self.axes)
        self.size, self.ndim = math.prod(self.shape), len(self.shape)
        self.ends = [end for axis in self.axes for end in axis.ends]
        self.has_steady_ends = not any(callable(getattr(end, "value", 0)) for end in self.ends)
        self._dirichlet_range = (math.inf, -math.inf)
        self._latest: dict[tuple[int, int, int], tuple[float, Array]] = {}

    # Data on the mesh

    def sample(self, data: Data, name: str, t: float | None = None) -> Array:
        """Data at the unknowns. Do not change the result: it may be a view of the user's array."""
        if isinstance(data, np.ndarray):
            return self._trimmed(data, name, range(self.ndim))[self.unknowns]
        if callable(data) and any(axis.prescribed for axis in self.axes):
            # A function sees the whole grid, as `u[10:20] = 1` expects. But it may be singular on an end.
            with contextlib.suppress(ValueError):
                return sample(data, name, _points(self.coordinates), t)[self.unknowns]
        return sample(data, name, _points([axis.x[axis.unknowns] for axis in self.axes]), t)

    def _trimmed(self, values: Array, name: str, axes: Sequence[int]) -> Array:
        """A user's array for these axes, without the repeated ends of periodic node grids."""
        shape = tuple(len(self.coordinates[axis]) for axis in axes)
        if values.shape not in (shape, tuple(self.grids[axis].size for axis in axes)):
            raise wrong_shape(name, values.shape, shape)
        return values[tuple(map(slice, shape))]

    def side_data(self, axis: int, side: int, t: float | None) -> Array:
        """The boundary data at each grid point of one side. It has length 1 along `axis`."""
        end, grid = self.axes[axis].ends[side], self.grids[axis]
        value = 0.0 if isinstance(end, Outflow) else end.value
        name = f"The {type(end).__name__} value at the {_SIDE_NAMES[side]} end"
        if self.ndim > 1:
            name += f" of {AXES[axis]}"
        if self.ndim > 1 and isinstance(value, np.ndarray):
            others = [other for other in range(self.ndim) if other != axis]
            return np.expand_dims(self._trimmed(value, name, others), axis)
        coordinates = list(self.coordinates)
        coordinates[axis] = np.array([(grid.low, grid.high)[side]])
        values = sample(value, name, _points(coordinates), t)
        if isinstance(end, Dirichlet):
            low, high = self._dirichlet_range
            self._dirichlet_range = min(low, values.min()), max(high, values.max())
        return values

    def data_range(self, initial: Array) -> tuple[float, float]:
        """The least and the greatest of the initial values, and of the Dirichlet values sampled so far."""
        low, high = self._dirichlet_range
        return float(min(low, initial.min())), float(max(high, initial.max()))

    def boundary_data(self, axis: int, t: float | None = None) -> Array:
        """The data of both sides, with length 2 along `axis`. It is zero if that axis is periodic."""
        if self.axes[axis].periodic:
            return np.zeros([2 if other == axis else len(x) for other, x in enumerate(self.coordinates)])
        return np.concatenate([self.side_data(axis, side, t) for side in (LOW, HIGH)], axis)

    def beside_unknowns(self, data: Array, axis: int) -> Array:
        """The part of the data on the sides of `axis` that has an unknown next to it."""
        return data[(*self.unknowns[:axis], slice(None), *self.unknowns[axis + 1 :])]

    def on_grid(self, u: Array, t: float | None = None) -> Array:
        """The values at every grid point. A corner of Dirichlet sides takes their mean."""
        if not any(axis.prescribed for axis in self.axes):
            return u
        if u.ndim > self.ndim:
            return np.array([self.on_grid(component, t) for component in u])
        values = np.zeros([len(x) for x in self.coordinates])
        values[self.unknowns] = u
        total, count = np.zeros_like(values), np.zeros(values.shape, dtype=np.int8)
        for number, axis in enumerate(self.axes):
            for side in axis.prescribed:
                data = self.side_data(number, side, t).swapaxes(0, number)[0]
                if isinstance(axis.ends[side], Dirichlet):
                    total.swapaxes(0, number)[side] += data
                    count.swapaxes(0, number)[side] += 1
                else:  # a first-order Neumann end copies its neighbour
                    rows = values.swapaxes(0, number)
                    neighbour = rows[1] if side == LOW else rows[-2]
                    rows[side] = neighbour + axis.ghost(side, 0).factor * data
        return np.divide(total, count, out=values, where=count > 0)

    # Ghost cells

    def padded(self, u: Array, t: float, width: int, axis: int | None = None) -> Array:
        """A copy of u with `width` ghosts at both ends of one axis, or of every axis, corners included."""
        for along in range(self.ndim) if axis is None else [axis]:
            place = along - self.ndim  # counted from the end, since components may come first
            shape = list(u.shape)
            shape[place] += 2 * width
            padded = np.empty(shape)
            padded.swapaxes(place, -1)[..., width : width + u.shape[place]] = u.swapaxes(place, -1)
            self.fill_ghosts(padded, t, width, along)
            u = padded
        return u

    def fill_ghosts(self, padded: Array, t: float, width: int, axis: int = 0) -> None:
        """Set the ghosts at both ends of one axis of a padded array, from its unknowns and the data.

        The array is viewed with that axis last, and reversed for the high end. So one rule serves every side:
        the first `width` places are the ghosts, the farthest first, and the unknowns follow.
        """
        lines = padded if self.ndim == 1 else padded.swapaxes(axis - self.ndim, -1)
        if self.axes[axis].periodic:
            ghosts.periodic(lines, width)
            return
        for side, inward in ((LOW, lines), (HIGH, lines[..., ::-1])):
            weights = self.axes[axis].rule(side, width).weights
            nearest = inward[..., width : width + weights.shape[1]]
            from_data = self._from_data(axis, side, t, width)
            if self.ndim > 1:
                from_data = self._into_corners(from_data, axis, padded.shape).swapaxes(axis, -1)
            inward[..., width - 1 :: -1] = from_data + nearest @ weights.T

    def end_ghosts(self, u: Array, t: float) -> list[float]:
        """The first ghost at each end of a line, with no copy of u; nothing if it is periodic."""
        found = []
        for side, inward in zip(self.axes[0].sides, (u, u[::-1]), strict=False):
            (weights,) = self.axes[0].rule(side, 1).weights
            found.append(float(self._from_data(0, side, t, 1)[0] + weights @ inward[: len(weights)]))
        return found

    def _from_data(self, axis: int, side: int, t: float, width: int) -> Array:
        """The part of the ghosts that comes from the data. A step asks for one time twice, so it is kept."""
        when, values = self._latest.get((axis, side, width), (None, None))
        if values is None or (when != t and not self.has_steady_ends):
            along = self.axes[axis]
            if along.inflow_speed and isinstance(along.ends[side], Dirichlet):
                data = [self.side_data(axis, side, t + along.arrival_time(k)) for k in range(width)]
            else:
                data = [self.side_data(axis, side, t)] * width
            parts = [
                factor * part for factor, part in zip(along.rule(side, width).factors, data, strict=True)
            ]
            values = self.beside_unknowns(np.concatenate(parts, axis), axis)
            self._latest[axis, side, width] = t, values
        return values

    def _into_corners(self, data: Array, axis: int, shape: tuple[int, ...]) -> Array:
        """Carry a side's data on over the ghosts that an array of this shape has on its other axes."""
        for other in range(self.ndim):
            extra = (shape[other - self.ndim] - self.shape[other]) // 2
            if other != axis and extra:
                mode: Any = "wrap" if self.axes[other].periodic else "clip"
                data = data.take(range(-extra, self.shape[other] + extra), other, mode=mode)
        return data


def _points(coordinates: Sequence[Array]) -> Sequence[Array]:
    return coordinates if len(coordinates) == 1 else np.meshgrid(*coordinates, indexing="ij", copy=False)
