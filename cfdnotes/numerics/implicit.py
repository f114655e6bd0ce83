"""One implicit step, the plain way: evaluate the scheme with symbols for the new level, and solve."""

from collections.abc import Callable
from functools import reduce
from typing import Any

import numpy as np

from .. import tridiagonal
from ..data import Array
from ..elementwise import is_elementwise
from ..schemes.indexing import SchemeError
from ..schemes.stencil import Combination
from .axis import HIGH, LOW
from .discretisation import CENTRE, Discretisation, Offset, Read, TimeLevel, known_levels, point_by_point
from .mesh import Mesh

Weights = dict[Offset, Any]
"""The weight of each neighbour: a number, or an array with one entry for each unknown."""


def implicit_step(discrete: Discretisation, u: Array, old: Array | None, t: float, dt: float) -> Array:
    mesh, levels = discrete.mesh, known_levels(discrete.mesh, u, old, t, dt)
    # At each point the scheme says: Σ weight · (a value of the new level) + rest = 0.
    weights, rest = _equations(discrete, lambda level, offset: levels[level].shifted(offset), dt)
    known = -rest - from_boundary_data(mesh, weights, t + dt)
    if discrete.source:
        known += discrete.source(t)
    if not all(np.isfinite(values).all() for values in (known, *weights.values())):
        return np.full(mesh.shape, np.inf)
    return factor(mesh, weights)(known)


def _equations(discrete: Discretisation, shifted: Read, dt: float) -> tuple[Weights, Any]:
    """The weights of the new level, and the rest of each equation."""

    def equation(read: Read) -> Combination:
        def symbol_or_value(level: str, offset: Offset) -> Any:
            return Combination({(level, offset): 1.0}) if level == "new" else read(level, offset)

        return Combination({}) + discrete.formula(symbol_or_value, dt)

    shape = discrete.mesh.shape
    try:
        if is_elementwise(lambda placeholder: equation(lambda level, offset: placeholder)):
            whole = equation(shifted)
        else:
            rows = [Combination({}) + row for row in point_by_point(equation, shifted, shape)]
            keys = dict.fromkeys(key for row in rows for key in row.terms)
            whole = Combination(
                {key: np.reshape([row.terms.get(key, 0) for row in rows], shape) for key in keys}
            )
    except SchemeError:
        raise
    except (TypeError, AttributeError) as error:
        # A plain bug in the scheme shows itself on numbers too.
        discrete.formula(lambda level, offset: shifted("u", offset).flat[0], dt)
        raise ValueError(
            f"The implicit scheme {discrete.scheme.name} is not linear in the new level, "
            "so a step is not a linear system. It must be linear in new[...]: "
            "linearise it, as beam_warming does, or make it explicit."
        ) from error
    return discrete.scheme.arrange(whole).new, whole.terms.get(None, 0.0)  # type: ignore[return-value]


def from_boundary_data(mesh: Mesh, weights: Weights, t: float) -> Array:
    """What the boundary data adds to Σ weight · value, through the ghost cells."""
    total = np.zeros(mesh.shape)
    zero = TimeLevel(mesh, total.copy(), t)
    for (axis, k), weight in weights.items():
        if k and not mesh.axes[axis].periodic:
            total += weight * zero.shifted((axis, k))
    return total


def factor(mesh: Mesh, weights: Weights) -> Callable[[Array], Array]:
    """The function that finds the values for which Σ weight · value is a known array."""
    if set(weights) == {CENTRE}:
        if not np.all(weights[CENTRE]):
            raise ValueError("The scheme gives new[i] a weight of zero, so it does not determine it.")
        return lambda known: known / weights[CENTRE]
    matrix = _three_diagonals(mesh, weights) if _is_tridiagonal(mesh, weights) else _matrix(mesh, weights)
    try:
        solve = tridiagonal.factor(matrix)
    except np.linalg.LinAlgError:
        raise ValueError(
            "The scheme's equations for the new level are singular on this grid, and do not determine it. "
            "An implicit scheme returns what must equal zero: new[i] - (the formula for it). "
            "If yours does, try another step or number of points."
        ) from None
    return lambda known: solve(known.ravel()).reshape(mesh.shape)


def _is_tridiagonal(mesh: Mesh, weights: Weights) -> bool:
    axis = mesh.axes[0]
    three_point = mesh.ndim == 1 and all(abs(k) <= 1 for _, k in weights)
    return three_point and axis.size >= 3 and axis.outflow_degree <= 1


def _three_diagonals(mesh: Mesh, weights: Weights) -> object:
    """The matrix of a three-point scheme, which is quicker to build than a general one."""
    below, main, above = (np.full(mesh.size, weights.get((0, k), 0.0), dtype=float) for k in (-1, 0, 1))
    if mesh.axes[0].periodic:
        return tridiagonal.cyclic_matrix(below, main, above)
    # An end row shares its ghost's weight among the unknowns that the ghost is made of.
    for side, of_ghost, of_neighbour in ((LOW, below, above), (HIGH, above, below)):
        shares = mesh.axes[0].rule(side, 1).weights[0]
        for diagonal, share in zip((main, of_neighbour), shares, strict=False):
            diagonal[side] += share * of_ghost[side]
    return below, main, above


def _matrix(mesh: Mesh, weights: Weights) -> Any:
    """For the unknowns in C order: the Kronecker sum of one matrix for each axis."""
    from scipy import sparse

    matrices = [
        axis.matrix({0: 0.0} | {k: weight for (along, k), weight in weights.items() if along == number})
        for number, axis in enumerate(mesh.axes)
    ]
    return reduce(lambda before, after: sparse.kronsum(after, before), matrices)
