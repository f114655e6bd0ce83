"""Solve u_t + F(u)_x = μ u_xx: Burgers' equation, or another scalar conservation law."""

import math
from typing import Any

import numpy as np

from ..data import Array
from ..grids import Grid
from ..numerics.discretisation import Discretisation
from ..numerics.marching import Stepper, march
from ..numerics.mesh import Mesh
from ..numerics.schedules import AdaptiveSteps, Schedule
from ..numerics.stability import warn_if_unstable
from ..numerics.stepping import choose_stepper
from ..problems import Burgers
from ..schemes import diffusion
from ..schemes.base import Scheme
from .burgers_monitor import Monitor
from .burgers_time_step import CourantLimit
from .request import Request
from .run import Run, finished_run


def solve(problem: Burgers, request: Request) -> Run:
    # Set up.
    scheme = request.scheme_for(problem)
    if scheme.three_level:
        raise ValueError(f"A scheme for Burgers has two levels, but {scheme.name} takes `old`.")
    (grid,) = request.grids_for(problem)
    request.check_size([grid], steps=0)
    mesh, initial = _mesh_and_initial(problem, grid)
    _check_consistent(scheme, problem)
    monitor = Monitor(problem, scheme, mesh, initial)
    schedule = _schedule(problem, request, monitor, initial)

    # Choose the step.
    def numbers(dt: float, dx: float) -> dict[str, Any]:
        return {"lam": dt / dx, "F": problem.flux, "r": problem.viscosity * dt / dx**2}

    if request.compiled:
        span = np.array([initial.min(), initial.max(), *mesh.padded(initial, 0.0, 1)[[0, -1]]])
        problem.flux.riemann(span - np.ptp(span), span + np.ptp(span))  # it finds any sonic points now
    convection = choose_stepper(Discretisation(scheme, mesh, numbers), None, request.compiled)
    viscous = None
    if problem.viscosity and "r" not in scheme.arguments:  # a step of diffusion follows each of the scheme's
        viscous = choose_stepper(Discretisation(diffusion.ftcs, mesh, numbers), None)

    def step(u: Array, old: Array | None, t: float, dt: float) -> Array:
        if t + dt == t:  # u has grown until the step is lost in rounding: as good as an overflow
            return np.full_like(u, np.inf)
        monitor.record(u, t, dt)
        carried = convection.step(u, None, t, dt)
        # What was carried belongs to the end of the step, so it takes the boundary data of that time.
        return viscous.step(carried, u, t + dt, dt) if viscous else carried

    def batch(u: Array, t: float, dt: float, count: int) -> Array:
        assert convection.batch
        monitor.record(u, t, dt)
        return convection.batch(u, t, dt, count)

    # A batch hides its steps from the monitor, which only a compiled run is quick enough to gain by.
    in_batches = request.compiled and convection.batch is not None and viscous is None

    # Advance.
    history = march(
        Stepper(step, batch if in_batches else None), initial, schedule, request.frames, scheme.name
    )
    warn_if_unstable(history, monitor.stability_warning())
    return finished_run(problem, scheme.name, mesh, history)


def _mesh_and_initial(problem: Burgers, grid: Grid) -> tuple[Mesh, Array]:
    """A mirrored ghost is second order, but unless viscosity rules at the ends its wave is too large."""
    mesh = Mesh([grid], [problem.boundary], inflow_speed=0.0)
    initial = mesh.sample(problem.initial, "initial")
    if mesh.ends and problem.viscosity:
        at_ends = mesh.padded(initial, 0.0, 1)[[0, 1, -2, -1]]
        cell_reynolds = problem.flux.fastest(at_ends.min(), at_ends.max()) * grid.dx / problem.viscosity
        if cell_reynolds < 2:
            mesh = Mesh([grid], [problem.boundary])
    return mesh, initial


def _schedule(problem: Burgers, request: Request, monitor: Monitor, initial: Array) -> Schedule:
    """Equal steps for dt=, and for courant= steps that follow the fastest wave."""
    grids, courant = monitor.mesh.grids, request.step_number(problem, "courant")
    if courant is None:
        return request.equal_steps(request.given_dt(), grids)
    limit = CourantLimit(monitor, courant)
    estimate = request.equal_steps(limit.longest_step(initial, 0.0, 0.0), grids)
    t_end = math.inf if request.t_end is None else estimate.t_end
    return AdaptiveSteps(estimate.dt, estimate.steps, t_end, limit.longest_step, request.max_work)


def _check_consistent(scheme: Scheme, problem: Burgers) -> None:
    if scheme.implicit:
        return
    state = np.float64(0.43)
    got = scheme.returned(lambda level, k: state, {"lam": 0.37, "F": problem.flux, "r": 0.1})
    label, wanted = ("F(u) = ", problem.flux(state)) if scheme.returns == "flux" else ("", state)
    if not np.isclose(got, wanted):
        raise ValueError(
            f"Where u = {state} everywhere, {scheme.name} should return {label}{wanted:g}, "
            f'but it returns {got:g}. With returns="flux" a scheme gives the flux through a face; '
            "without, the new value."
        )
