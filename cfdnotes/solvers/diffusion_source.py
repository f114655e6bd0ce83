"""What the source q of the diffusion equation adds in one step."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..data import Array, Data, sample
from ..numerics.differences import curvature
from ..numerics.mesh import Mesh
from ..schemes.base import Scheme
from ..schemes.stencil import Stencil

SourceTerm = Callable[[float], Array]
"""t -> what is added in the step that starts at t."""


class SourceWeights(NamedTuple):
    """Of q at the three levels, and of δ²q at the middle of the step."""

    new: float
    now: float
    old: float
    compact: float = 0.0


TRAPEZOIDAL = SourceWeights(0.5, 0.5, 0.0)
FORWARD = SourceWeights(0.0, 1.0, 0.0)


def for_scheme(source: Data, scheme: Scheme, mesh: Mesh, r: float, dt: float) -> SourceTerm | None:
    if is_zero(source):
        return None
    stencil = scheme.stencil(r)
    if stencil is None and scheme.implicit:
        raise ValueError(
            f"The implicit scheme {scheme.name} is not linear, "
            "so there is no telling how it should weight the source. Linearise it, or make it explicit."
        )
    return weighted(source, mesh, dt, _weights(stencil, r, mesh.ndim) if stencil else FORWARD)


def is_zero(source: Data) -> bool:
    return not callable(source) and not np.any(source)


def _weights(stencil: Stencil, r: float, ndim: int) -> SourceWeights:
    """The source goes wherever α u_xx does.

    That would cost a fourth-order or a staged scheme its order, so those take the mean of two levels, and the
    multiple of δ²q that makes the leading errors cancel. To find it, expand the scheme about the middle of
    the step and put u_t = α u_xx + q. What is left over is  leading_error·dx⁴ u_xxxx + compact·dt·dx² q_xx.
    """

    def moment(level: dict[int, float], power: int) -> float:
        return sum(weight * k**power for k, weight in level.items())

    # By Taylor's series, a level is mass·u + second·dx² u_xx + fourth·dx⁴ u_xxxx + ...
    mass = moment(stencil.new, 0)
    second_new, second_now, second_old = (moment(level, 2) / 2 for level in stencil.levels)
    fourth_new, fourth_now, _ = (moment(level, 4) / 24 for level in stencil.levels)
    compact = second_new + r * mass / 2
    leading_error = fourth_new - fourth_now + r * compact
    is_fourth_order = abs(leading_error) < 1e-12 * (1 + r) ** 2 * abs(mass)
    if ndim == 1 and not stencil.old and (is_fourth_order or stencil.reach > 1):
        return SourceWeights(mass / 2, mass / 2, 0.0, compact)
    return SourceWeights(-second_new / r, second_now / r, second_old / r)


def weighted(source: Data, mesh: Mesh, dt: float, weights: SourceWeights) -> SourceTerm | None:
    """None if there is no source."""
    if is_zero(source):
        return None
    recent: dict[int, Array] = {}  # by the number of the level, since each serves up to three steps

    def at_level(t: float) -> Array:
        level = round(t / dt) if callable(source) else 0
        if level not in recent:
            recent[level] = mesh.sample(source, "source", t)
            if len(recent) > 3:
                del recent[min(recent)]
        return recent[level]

    def term(t: float) -> Array:
        total = np.zeros(mesh.shape)
        for weight, time in ((weights.new, t + dt), (weights.now, t), (weights.old, max(t - dt, 0.0))):
            if weight:
                total += dt * weight * at_level(time)
        if weights.compact:
            (x,) = mesh.coordinates
            on_axis = source[: len(x)] if isinstance(source, np.ndarray) else source
            halfway = sample(on_axis, "source", [x], t + dt / 2)
            total += dt * weights.compact * curvature(mesh, halfway, 0)[mesh.unknowns]
        return total

    return term
