"""Exact solutions of Burgers' equation."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .. import checks
from ..boundaries import Dirichlet, Outflow, Periodic
from ..data import Array
from ..fluxes import Flux, as_flux
from ..grids import Grid
from ..problems import Burgers
from .base import Solution, values_at

_SAMPLES = 2**14  # of the initial profile, for its integral
_MOST_STEPS = 5_000_000  # each way, in Cole and Hopf's integral


def riemann(left: float, right: float, position: float = 0.0, flux: Any = None) -> Solution:
    """The shock or the fan between two states that meet at `position`. `flux` must be convex or concave."""
    left, right = checks.real(left, "left"), checks.real(right, "right")
    law = as_flux(flux).for_one_run(min(left, right), max(left, right))
    if not law.bends_one_way(min(left, right), max(left, right)):
        raise ValueError(
            "Between these states the flux bends both ways, so the answer is not one shock or fan."
        )

    def solution(x: ArrayLike, t: float) -> Array:
        x = np.asarray(x, dtype=float) - position
        if t == 0 or law.speed(left) >= law.speed(right):
            return np.where(x < law.jump_speed(left, right) * t, left, right)
        return _zero_of(lambda u, x: law.speed(u) * t - x, x, left, right)

    return solution


def _zero_of(function: Callable[[Array, Array], Array], x: Array, below: Any, above: Any) -> Array:
    """For each x, where function(·, x) passes zero as it rises from `below` to `above`, or the nearer end."""
    from scipy.optimize.elementwise import find_root

    below, above = np.broadcast_to(below, x.shape), np.broadcast_to(above, x.shape)
    lower, upper = np.minimum(below, above), np.maximum(below, above)
    tolerances = {"xatol": 1e-16 * float(np.max(upper - lower, initial=0))}
    root = find_root(function, (lower, upper), args=(x,), tolerances=tolerances).x
    return np.where(function(below, x) >= 0, below, np.where(function(above, x) <= 0, above, root))


def tanh_wave(left: float, right: float, viscosity: float, position: float = 0.0) -> Solution:
    """The viscous shock that keeps its shape."""
    if checks.real(left, "left") <= checks.real(right, "right"):
        raise ValueError("A shock falls from left to right, so left must be greater than right.")
    speed, half, mu = (left + right) / 2, (left - right) / 2, checks.positive(viscosity, "viscosity")
    return lambda x, t: speed - half * np.tanh(half * (np.asarray(x) - position - speed * t) / (2 * mu))


def sawtooth(viscosity: float, speed: float = 0.0, period: float = 2 * np.pi) -> Solution:
    """Periodic ramps of slope 1/(t + 1), joined by viscous shocks, that drift at `speed`."""
    mu, period = checks.positive(viscosity, "viscosity"), checks.positive(period, "period")

    def solution(x: ArrayLike, t: float) -> Array:
        count = math.ceil(math.sqrt(160 * mu * (t + 1)) / period) + 1  # further images are below rounding
        gaps = ((np.asarray(x) - speed * t) % period)[..., None] - period * np.arange(-count, count + 2)
        return speed + _weighted_mean(gaps, gaps**2 / (4 * mu * (t + 1))) / (t + 1)

    return solution


def _weighted_mean(values: Array, exponents: Array) -> Array:
    """With weights in proportion to exp(-exponents)."""
    from scipy.special import softmax

    return (values * softmax(-exponents, axis=-1)).sum(axis=-1)


def burgers(problem: Burgers, grid: Grid) -> Solution:
    """The solution from any initial function, at any time. `grid` gives the domain.

    With viscosity it is Cole and Hopf's integral; without, its limit, which holds after breaking too.
    Its cost grows as 1/viscosity, and is seconds below 1e-5.
    The ends are periodic, both held at zero, or both Outflow (the profile then goes on level for ever).
    """
    from scipy.interpolate import CubicSpline

    if type(problem.flux) is not Flux:
        raise ValueError("This exact solution is for Burgers' own flux. For another, see exact.riemann.")
    profile, period = _extended(problem, grid)
    span, mu = period or grid.length, problem.viscosity
    nodes = grid.low + span * np.linspace(0, 1, _SAMPLES + 1)
    values = profile(nodes[:-1, None] + span / _SAMPLES * (0.5 + np.array([-0.5, 0.5]) / math.sqrt(3)))
    integral = np.r_[0, np.cumsum(values.mean(axis=1))] * span / _SAMPLES  # by Gauss's two-point rule
    spline, top = CubicSpline(nodes, integral), abs(values).max()
    drift = integral[-1] / span if period else 0.0
    swing = np.ptp(integral - drift * (nodes - grid.low)) if period else math.inf

    def primitive(y: Array) -> Array:
        if period:
            laps, rest = np.divmod(y - grid.low, period)
            return laps * integral[-1] + spline(grid.low + rest)
        inside = np.clip(y, grid.low, grid.high)
        return spline(inside) + (y - inside) * np.where(y < inside, values[0, 0], values[-1, -1])

    def solution(x: ArrayLike, t: float) -> Array:
        points = np.asarray(x, dtype=float)
        if checks.positive(t, "t", or_zero=True) == 0:
            return values_at(problem.initial, "initial", points)
        spacing = min(span / 2000, math.sqrt(mu * t) / 4, mu / (2 * top or 1)) if mu else span / 4000
        reach = min((top + abs(drift)) * t, math.sqrt(2 * t * swing)) + math.sqrt(160 * mu * t) + 2 * spacing
        if reach / spacing > _MOST_STEPS:
            raise ValueError(
                f"At a viscosity of {mu:g} and t = {t:g} the integral needs over {2 * _MOST_STEPS:,} points. "
                "The solution with no viscosity differs from it only inside the shocks: use that."
            )
        travelled = drift * t + np.linspace(-reach, reach, 2 * math.ceil(reach / spacing) + 1)
        found = []
        for chunk in np.array_split(points.ravel(), 1 + points.size * travelled.size // 10**6):
            cost = primitive(chunk[:, None] - travelled) + travelled**2 / (2 * t)
            found.append(_weighted_mean(travelled, cost / (2 * mu)) if mu else travelled[cost.argmin(axis=1)])
        distance = np.concatenate(found).reshape(points.shape)
        if not mu:  # polish: the characteristic that arrives has distance = t × its value
            distance = _zero_of(
                lambda d, x: d - t * profile(x - d), points, distance - 2 * spacing, distance + 2 * spacing
            )
        return distance / t

    return solution


def _extended(problem: Burgers, grid: Grid) -> tuple[Callable[[Array], Array], float]:
    """The initial profile on the whole line, and its period (zero if it has none)."""

    def initial(y: Array) -> Array:
        return values_at(problem.initial, "initial", y)

    def odd(y: Array) -> Array:
        folded = (y - grid.low + grid.length) % (2 * grid.length) - grid.length
        return np.sign(folded) * initial(grid.low + abs(folded))

    if isinstance(problem.boundary, Periodic):
        return lambda y: initial(grid.low + (y - grid.low) % grid.length), grid.length
    if all(isinstance(end, Outflow) for end in problem.boundary):
        return lambda y: initial(np.clip(y, grid.low, grid.high)), 0.0
    if all(isinstance(end, Dirichlet) and np.array_equal(end.value, 0) for end in problem.boundary):  # type: ignore[arg-type]
        return odd, 2 * grid.length
    raise ValueError(
        "An exact solution is known for ends that are periodic, both Dirichlet(0) or both Outflow."
    )
