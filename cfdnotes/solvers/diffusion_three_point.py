"""Diffusion schemes that read three points, and weight the two neighbours alike.

Each level of such a scheme is  own·u + spread·δ²u.  If that is linear in r, the scheme runs on several axes:
it is the same formula with r·δ² summed over them.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..boundaries import Robin
from ..data import Array
from ..numerics.axis import SECOND_DIFFERENCE, Axis
from ..numerics.differences import smallest_eigenvalues
from ..numerics.marching import Stepper
from ..numerics.mesh import Mesh
from ..numerics.stability import ANGLES, bounded
from ..schemes.base import Scheme

_MOST_UNKNOWNS = {2: 300_000, 3: 40_000}  # beyond these a sparse factorisation takes minutes


class Part(NamedTuple):
    """One level: own·u + Σ spread[axis]·δ²u."""

    own: float
    spread: Array


def _parts(scheme: Scheme, each_r: Sequence[float]) -> list[Part] | None:
    """The new, present and old levels, or None if the scheme has no such form."""
    tables = [_own_and_spread(scheme, r) for r in each_r]
    if any(table is None for table in tables):
        return None
    own, spreads = np.array(tables).transpose(2, 1, 0)  # each has a row for a level, and a column for an axis
    if len(each_r) == 1:
        return [Part(own[level, 0], spreads[level]) for level in range(3)]
    added = [_added_by_axis(scheme, r) for r in each_r]
    if any(part is None for part in added):
        return None
    total = own[:, 0] + np.array(added)[1:].sum(axis=0)
    return [Part(total[level], spreads[level]) for level in range(3)]


def _added_by_axis(scheme: Scheme, r: float) -> Array | None:
    """What r adds to `own` on each level; None unless `own` is linear in r and `spread` proportional."""
    once, twice, between = (_own_and_spread(scheme, factor * r) for factor in (1, 2, 0.37))
    if once is None or twice is None or between is None:
        return None
    added, rounding = twice - once, 1e-12 * abs(twice).max()
    is_linear = abs(once - 0.63 * added - between).max() <= rounding
    starts_at_zero = abs(once - added)[:, 1].max() <= rounding
    return added[:, 0] if is_linear and starts_at_zero else None


def _own_and_spread(scheme: Scheme, r: float) -> Array | None:
    """On one axis, with a row for each level."""
    stencil = scheme.stencil(r)
    if stencil is None or stencil.reach > 1:
        return None
    if not all(math.isclose(level.get(1, 0), level.get(-1, 0), abs_tol=1e-15) for level in stencil.levels):
        return None
    return np.array([[sum(level.values()), level.get(1, 0)] for level in stencil.levels], dtype=float)


def check_fits(scheme: Scheme, mesh: Mesh, each_r: Sequence[float]) -> None:
    """Refuse a scheme that cannot run on this mesh of two or three axes."""
    parts = _parts(scheme, each_r)
    if parts is None:
        raise ValueError(
            f"{scheme.name} runs in one dimension only: it is not a three-point formula whose weights are "
            'linear in r. Use "ftcs", "adi" or "douglas_gunn".'
        )
    new, u, old = (part.own for part in parts)
    on_one_axis = _own_and_spread(scheme, each_r[0])
    assert on_one_axis is not None
    size = abs(on_one_axis).max() + abs(new)
    if abs((new - u - old) - on_one_axis[:, 0] @ [1, -1, -1]) > 1e-14 * size:
        raise ValueError(
            f"{scheme.name} runs in one dimension only: r multiplies a term that is not a second difference, "
            f"and in {mesh.ndim}D that term would be counted once for each axis. Write the term without r."
        )
    if parts[0].spread.any() and mesh.size > _MOST_UNKNOWNS[mesh.ndim]:
        raise ValueError(
            f"An implicit step on {mesh.size:,} points at once is too large a system. "
            'Use "douglas_gunn", which solves one axis at a time.'
        )


def with_stable_ends(stepper: Stepper, scheme: Scheme, mesh: Mesh, each_r: Sequence[float]) -> Stepper:
    """A ghost may hold a negative multiple of the end point's own value, which leapfrog makes unstable.

    Like DuFort and Frankel, take that value as (new + old)/2. If the scheme says own·new = known, and known
    holds c·u by way of the ghosts, that gives  own·new = known - c·u + c·(new + old)/2.
    """
    parts = _parts(scheme, each_r)
    if parts is None or parts[0].spread.any():
        return stepper
    of_new, of_u, _ = parts
    multiples = [np.zeros(axis.size) for axis in mesh.axes]
    for axis, multiple in zip(mesh.axes, multiples, strict=True):
        for side in axis.sides:
            multiple[side] += min(axis.ghost(side, 0).weights.get(0, 0.0), 0.0)
    through_ghosts = sum(spread * part for spread, part in zip(of_u.spread, np.ix_(*multiples), strict=True))
    if not np.any(through_ghosts):
        return stepper

    def step(u: Array, old: Array | None, t: float, dt: float) -> Array:
        assert old is not None
        known = of_new.own * stepper.step(u, old, t, dt)
        return (known + through_ghosts * (old / 2 - u)) / (of_new.own - through_ghosts / 2)

    return Stepper(step)


def stability_test(scheme: Scheme, mesh: Mesh, each_r: Sequence[float]) -> Callable[[float], bool] | None:
    """Von Neumann's test for all the axes and any Robin end; None for another kind of scheme."""
    r = max(each_r)
    if _parts(scheme, each_r) is None:
        return None
    lowest = np.full(mesh.ndim, -4.0) if scheme.three_level else _lowest_eigenvalues(mesh)

    def is_stable(largest_r: float) -> bool:
        parts = _parts(scheme, [value * largest_r / r for value in each_r])
        return parts is None or _no_mode_grows(parts, lowest)

    return is_stable


def _no_mode_grows(parts: list[Part], lowest: Array) -> bool:
    """Von Neumann's test, where δ² multiplies the roughest mode on each axis by `lowest`."""
    roughness = (1 - np.cos(ANGLES)) / 2
    new, u, old = (part.own + part.spread @ lowest * roughness + 0j for part in parts)
    root = np.sqrt(u**2 + 4 * new * old)
    with np.errstate(divide="ignore", invalid="ignore"):
        return bounded(np.array([u + root, u - root]) / (2 * new))


def _lowest_eigenvalues(mesh: Mesh) -> Array:
    """Of δ² on each axis: -4, unless a Robin end adds a mode that decays faster still."""
    lowest = np.full(mesh.ndim, -4.0)
    for number, axis in enumerate(mesh.axes):
        if any(isinstance(end, Robin) for end in axis.ends):
            # Such a mode hugs its end, so the middle of a long axis can be left out.
            intervals = min(axis.grid.intervals, 2000)
            short = replace(axis.grid, low=0.0, high=intervals * axis.grid.dx, intervals=intervals)
            (least,) = smallest_eigenvalues(
                Axis(short, (axis.ends[0], axis.ends[1])).matrix(SECOND_DIFFERENCE), 1
            )
            lowest[number] = min(least, -4.0)
    return lowest
