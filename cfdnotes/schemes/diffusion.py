"""Schemes for u_t = α u_xx. r = α dt / dx². The solver adds the source, and the other axes in 2D and 3D."""

from ..problems import Diffusion
from .base import scheme


@scheme(Diffusion)
def ftcs(u, i, r):
    """Forward in time, central in space."""
    return u[i] + r * (u[i + 1] - 2 * u[i] + u[i - 1])


@scheme(Diffusion)
def btcs(new, u, i, r):
    """Backward in time, central in space (implicit Euler)."""
    return new[i] - u[i] - r * (new[i + 1] - 2 * new[i] + new[i - 1])


@scheme(Diffusion)
def crank_nicolson(new, u, i, r):
    """The mean of the second differences at both levels."""
    after = new[i + 1] - 2 * new[i] + new[i - 1]
    before = u[i + 1] - 2 * u[i] + u[i - 1]
    return new[i] - u[i] - r * (after + before) / 2


@scheme(Diffusion)
def theta(new, u, i, r, theta):
    """The second difference, with weight theta on the new level."""
    after = new[i + 1] - 2 * new[i] + new[i - 1]
    before = u[i + 1] - 2 * u[i] + u[i - 1]
    return new[i] - u[i] - r * (theta * after + (1 - theta) * before)


@scheme(Diffusion)
def theta_fourth_order(new, u, i, r):
    """The theta that cancels the leading error. At r = 1/√20 the next one cancels too."""
    return theta(new, u, i, r, 1 / 2 - 1 / (12 * r))


@scheme(Diffusion, start=crank_nicolson)
def dufort_frankel(new, u, old, i, r):
    """Leapfrog, with 2 u[i] replaced by new[i] + old[i]."""
    return new[i] - old[i] - 2 * r * (u[i + 1] - new[i] - old[i] + u[i - 1])


@scheme(Diffusion)
def keller_box(new, u, i, r):
    """Keller's box scheme on an even grid, with the slope eliminated.

    `solve` keeps the slope as an unknown, which allows uneven grids and steps: see `solvers.keller`.
    """

    def change(j):
        return new[j] - u[j]

    def mean(j):
        return (new[j] + u[j]) / 2

    in_time = (change(i - 1) + 2 * change(i) + change(i + 1)) / 4
    return in_time - r * (mean(i + 1) - 2 * mean(i) + mean(i - 1))


SYNONYMS = {
    "forward Euler": "ftcs",
    "explicit Euler": "ftcs",
    "Euler explicit": "ftcs",
    "simple explicit": "ftcs",
    "backward Euler": "btcs",
    "implicit Euler": "btcs",
    "Euler implicit": "btcs",
    "simple implicit": "btcs",
    "Laasonen": "btcs",
    "trapezoidal": "crank_nicolson",
    "Crank-Nicholson": "crank_nicolson",
    "box": "keller_box",
    "Peaceman-Rachford": "adi",
}
