"""Each kind of boundary, as a rule for its ghost cells.

A scheme is applied to the unknowns only. Where it reaches past them it finds ghosts. Ghosts are counted
outward from the end, and unknowns inward, both from 0. A node whose value is prescribed is ghost 0.

    on cells    ghost 1   ghost 0  |  unknown 0   unknown 1          | is the end of the domain
"""

import math
from typing import NamedTuple

from ..data import Array


class Ghost(NamedTuple):
    """ghost = Σ weights[j] · unknown j + factor · (the boundary data)."""

    weights: dict[int, float]
    factor: float


def periodic(padded: Array, width: int) -> None:
    """Fill `width` ghosts at both ends of the last axis with the unknowns at the other end."""
    size = padded.shape[-1] - 2 * width
    if width <= size:
        padded[..., :width] = padded[..., size : size + width]
        padded[..., size + width :] = padded[..., width : 2 * width]
    else:  # the stencil goes round more than once
        padded[...] = padded[..., width : width + size].take(range(-width, size + width), -1, mode="wrap")


def outflow(k: int, degree: int) -> Ghost:
    """Extrapolate, by Lagrange's polynomial through the nearest unknowns. Ghost k lies at -1 - k."""
    nearest = range(degree + 1)
    weights = {j: math.prod((-1 - k - m) / (j - m) for m in nearest if m != j) for j in nearest}
    return Ghost(weights, 0.0)


def inflow() -> Ghost:
    """The ghost holds the value that is about to flow in."""
    return Ghost({}, 1.0)


def dirichlet_on_cells(k: int) -> Ghost:
    """The mean of a ghost and its mirror image is the value."""
    return Ghost({k: -1.0}, 2.0)


def dirichlet_on_nodes(k: int) -> Ghost:
    """The end node holds the value, and is the mirror for the ghosts beyond it."""
    return Ghost({}, 1.0) if k == 0 else Ghost({k - 1: -1.0}, 2.0)


# In the rest, `outward_dx` is the step from one point to the next going out: -dx at the low end.


def robin_on_nodes(k: int, a: float, b: float, outward_dx: float) -> Ghost:
    """a u + b u_x = value, with u_x the slope from the mirror image to the ghost. Neumann has a = 0."""
    gap = 2 * (k + 1) * outward_dx / b
    return Ghost({k + 1: 1.0, 0: -a * gap}, gap)


def robin_on_cells(k: int, a: float, b: float, outward_dx: float) -> Ghost:
    """The same, with u at the end taken as the mean of the ghost and its mirror image."""
    gap = (2 * k + 1) * outward_dx / b
    scale = 1 + a * gap / 2
    return Ghost({k: (2 - scale) / scale}, gap / scale)


def first_order_neumann(k: int, outward_dx: float) -> Ghost:
    """The end node is set from its neighbour, which puts the mirror half a spacing inside the end."""
    return Ghost({k: 1.0}, (2 * k + 1) * outward_dx)
