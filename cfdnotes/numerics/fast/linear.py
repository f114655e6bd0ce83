"""A linear scheme has the same weights in every step. Find them once, and factor its matrix once."""

from typing import NamedTuple

import numpy as np

from ...data import Array
from ...schemes.indexing import SchemeError
from ...schemes.stencil import Combination
from ..discretisation import CENTRE, Discretisation
from ..implicit import Weights, factor, from_boundary_data
from ..marching import Stepper
from ..mesh import Mesh
from .levels import BLOCK, ReusedLevels

_IN_CACHE = 240_000  # points; a longer line is taken a block at a time


class LinearWeights(NamedTuple):
    """Σ new · (the new level) = Σ u · (the present level) + Σ old · (the level before)."""

    new: Weights
    u: Weights
    old: Weights


def linear_weights(discrete: Discretisation, dt: float) -> LinearWeights | None:
    """The weights, found by running the scheme on symbols; None if it is not linear."""
    try:
        result = discrete.formula(lambda level, offset: Combination({(level, offset): 1.0}), dt)
    except SchemeError:
        raise
    except (TypeError, AttributeError):
        return None
    if (
        not isinstance(result, Combination)
        or result.terms.get(None, 0) != 0
        or discrete.scheme.returns == "flux"
    ):
        return None
    if not discrete.scheme.implicit:
        return LinearWeights({CENTRE: 1.0}, result.weights("u"), result.weights("old"))
    return LinearWeights(*discrete.scheme.arrange(result).levels)  # type: ignore[arg-type]


def correlation_stepper(discrete: Discretisation, weights: LinearWeights) -> Stepper:
    """An explicit step on a line is a correlation with the weights."""
    width = _width(weights.u | weights.old)
    of_u, of_old = _as_array(weights.u, width), _as_array(weights.old, width)

    def one_block(new: Array, u: Array, old: Array, dt: float) -> None:
        new[:] = np.correlate(u, of_u)
        if weights.old:
            new += np.correlate(old, of_old)

    def block_by_block(new: Array, u: Array, old: Array, dt: float) -> None:
        for start in range(0, len(new), BLOCK):
            with_ghosts = slice(start, start + BLOCK + 2 * width)
            one_block(new[start : start + BLOCK], u[with_ghosts], old[with_ghosts], dt)

    if discrete.mesh.size > _IN_CACHE:
        return ReusedLevels(discrete, width, block_by_block).stepper()

    def batch(u: Array, t: float, dt: float, count: int) -> Array:
        """np.correlate has no `out`, but memory of this size is handed back and forth at no cost."""
        if discrete.mesh.axes[0].periodic:  # take ghosts for all the steps at once; each step uses some up
            padded = discrete.mesh.padded(u, t, width * count)
            for _ in range(count):
                padded = np.correlate(padded, of_u)
            return padded
        padded = discrete.mesh.padded(u, t, width)
        for _ in range(count):
            padded = np.correlate(padded, of_u, "same")
            discrete.mesh.fill_ghosts(padded, t, width)
        return padded[width:-width]

    stepper = ReusedLevels(discrete, width, one_block).stepper()
    return Stepper(stepper.step, batch if stepper.batch else None)


def factored_stepper(discrete: Discretisation, weights: LinearWeights) -> Stepper:
    """Any other linear step: weigh the known levels, and solve with a matrix that is factored once."""
    mesh = discrete.mesh
    solve = factor(mesh, weights.new)
    weigh_u, weigh_old = _WeightedSum(mesh, weights.u), _WeightedSum(mesh, weights.old)
    steady_part = from_boundary_data(mesh, weights.new, 0.0) if mesh.has_steady_ends else None

    def step(u: Array, old: Array | None, t: float, dt: float) -> Array:
        known = weigh_u(u, t)
        if weights.old:
            assert old is not None, "A three-level scheme needs a first step: see marching.started_by."
            known += weigh_old(old, t - dt)
        if discrete.source:
            known += discrete.source(t)
        known -= from_boundary_data(mesh, weights.new, t + dt) if steady_part is None else steady_part
        return solve(known)

    return Stepper(step)


class _WeightedSum:
    """(u, t) -> Σ weight · (a neighbour of u). In 2D and 3D the result is overwritten by the next call."""

    def __init__(self, mesh: Mesh, weights: Weights) -> None:
        self.mesh, self.weights, self.width = mesh, weights, _width(weights)
        self.on_a_line = _as_array(weights, self.width)
        # Memory that is never written costs nothing, so a level with no weights may have these too.
        self.padded = np.zeros([size + 2 * self.width for size in mesh.shape])
        self.total, self.term = np.empty(mesh.shape), np.empty(mesh.shape)
        self.middle = tuple(slice(self.width, self.width + size) for size in mesh.shape)

    def __call__(self, u: Array, t: float) -> Array:
        self.padded[self.middle] = u
        if self.mesh.ndim == 1:
            self.mesh.fill_ghosts(self.padded, t, self.width)
            return np.correlate(self.padded, self.on_a_line)
        for axis in range(self.mesh.ndim):
            self.mesh.fill_ghosts(self._window(axis, slice(None)), t, self.width, axis)
        self.total.fill(0.0)
        for (axis, k), weight in self.weights.items():
            shifted = self._window(axis, slice(self.width + k, self.width + k + self.mesh.shape[axis]))
            self.total += np.multiply(shifted, weight, out=self.term)
        return self.total

    def _window(self, axis: int, along: slice) -> Array:
        return self.padded[(*self.middle[:axis], along, *self.middle[axis + 1 :])]


def _width(weights: Weights) -> int:
    return max([1, *(abs(k) for _, k in weights)])


def _as_array(weights: Weights, width: int) -> Array:
    return np.array([weights.get((0, k), 0.0) for k in range(-width, width + 1)], dtype=float)
