"""Solve u_t = α ∇²u + source: by a scheme, by splitting the axes, or by Keller's box."""

from dataclasses import replace

import numpy as np

from .. import checks
from ..boundaries import for_each_axis
from ..data import Array
from ..grids import Grid
from ..numerics import memory, splitting
from ..numerics.diagnosis import warn_about_scheme, warn_if_unstable
from ..numerics.discretisation import Discretisation
from ..numerics.marching import Step, Stepper, march, started_by
from ..numerics.mesh import Mesh
from ..numerics.schedules import EqualSteps, Schedule, listed_steps
from ..numerics.stepping import cannot_compile, choose_stepper
from ..problems import Diffusion
from ..schemes import diffusion
from ..schemes.base import Scheme
from . import diffusion_source
from . import diffusion_three_point as three_point
from .keller import KellerBox
from .request import Request
from .run import Run, finished_run

_OPTIONS = ["implicit_start"]


def solve(problem: Diffusion, request: Request) -> Run:
    damped_steps = checks.count(request.options.get("implicit_start", 0), "implicit_start", 0)
    if name := checks.standard_name(str(request.scheme), splitting.METHODS, diffusion.SYNONYMS):
        return _solve_by_splitting(problem, name, request, damped_steps)
    scheme = request.scheme_for(problem, list(splitting.METHODS), _OPTIONS)
    if scheme is diffusion.keller_box:
        return _solve_by_keller_box(problem, request, damped_steps)

    # Set up.
    grids = request.grids_for(problem)
    schedule = _equal_steps(problem, request, grids)
    dt = schedule.dt
    mesh = Mesh(grids, for_each_axis(problem.boundary, len(grids)))
    starts_implicitly = damped_steps or (scheme.three_level and not scheme.start)
    request.check_memory(mesh, scheme, diffusion.btcs if starts_implicitly else scheme.start)
    initial = mesh.sample(problem.initial, "initial")

    # Choose the step.
    stepper = _scheme_stepper(problem, scheme, mesh, dt, request.compiled)
    if damped_steps:
        half_step = _scheme_stepper(problem, diffusion.btcs, mesh, dt / 2).step
        stepper = started_by(_twice(half_step), stepper.step, damped_steps)
    elif scheme.three_level:
        stepper = started_by(_first_step(problem, scheme, mesh, dt), stepper.step)

    # Advance.
    history = march(stepper, initial, schedule, request.frames, scheme.name)
    each_r = _each_r(problem, mesh, dt)
    has_source = not diffusion_source.is_zero(problem.source)
    is_stable = three_point.stability_test(scheme, mesh, each_r)
    warn_about_scheme(scheme, max(each_r), mesh, initial, history, has_source=has_source, is_stable=is_stable)
    return finished_run(problem, scheme.name, mesh, history, max(each_r))


def _solve_by_splitting(problem: Diffusion, name: str, request: Request, damped_steps: int) -> Run:
    # Set up.
    request.check_options(problem, _OPTIONS)
    grids = request.grids_for(problem)
    if len(grids) == 1 or (name == "adi" and len(grids) == 3):
        other = "crank_nicolson" if len(grids) == 1 else "douglas_gunn"
        raise ValueError(f'{name} is not for {len(grids)}D. Use "{other}".')
    if request.compiled:
        raise cannot_compile(f"{name} is implicit")
    schedule = _equal_steps(problem, request, grids)
    mesh = Mesh(grids, for_each_axis(problem.boundary, len(grids)))
    memory.check_memory(mesh.size, memory.SEVERAL_AXES, request.max_stored)
    initial = mesh.sample(problem.initial, "initial")

    # Choose the step.
    damped, later = _split_steps(problem, name, mesh, schedule.dt)

    # Advance.
    history = march(started_by(damped, later, damped_steps), initial, schedule, request.frames, name)
    warn_if_unstable(history)
    return finished_run(problem, name, mesh, history, max(_each_r(problem, mesh, schedule.dt)))


def _solve_by_keller_box(problem: Diffusion, request: Request, damped_steps: int) -> Run:
    # Set up.
    grids = request.grids_for(problem, may_be_uneven=True)
    if len(grids) > 1:
        raise ValueError('keller_box is for one dimension. Use "adi" in 2D, or "douglas_gunn" in 3D.')
    if request.compiled:
        raise cannot_compile("keller_box is implicit")
    schedule: Schedule
    if np.ndim(request.dt) and request.step_number(problem, "r") is None:
        schedule = listed_steps(request.dt, request.t_end, request.steps)
        request.check_size(grids, schedule.steps)
    else:
        schedule = _equal_steps(problem, request, grids)
    mesh = Mesh(grids, for_each_axis(problem.boundary, 1))
    memory.check_memory(mesh.size, memory.KELLER_BOX, request.max_stored)

    # Choose the step.
    box = KellerBox(problem, mesh, damped_steps)

    # Advance.
    history = march(Stepper(box.step), box.initial, schedule, request.frames, "keller_box")
    warn_if_unstable(history)
    r = problem.alpha * history.dt / float(box.h.min()) ** 2
    run = finished_run(problem, "keller_box", mesh, history, r, box.on_grid)
    return replace(run, _flux=box.flux(history.u, history.t))


def _equal_steps(problem: Diffusion, request: Request, grids: tuple[Grid, ...]) -> EqualSteps:
    finest = min(float(np.diff(grid.points).min()) if grid.points else grid.dx for grid in grids)
    return request.equal_steps(request.dt_by_r(problem, problem.alpha, finest), grids)


def _each_r(problem: Diffusion, mesh: Mesh, dt: float) -> list[float]:
    return [problem.alpha * dt / grid.dx**2 for grid in mesh.grids]


def _scheme_stepper(
    problem: Diffusion, scheme: Scheme, mesh: Mesh, dt: float, compiled: bool = False
) -> Stepper:
    def numbers(dt: float, dx: float) -> dict[str, float]:
        return {"r": problem.alpha * dt / dx**2}

    each_r = _each_r(problem, mesh, dt)
    if mesh.ndim > 1:
        three_point.check_fits(scheme, mesh, each_r)
    source = diffusion_source.for_scheme(problem.source, scheme, mesh, each_r[0], dt)
    stepper = choose_stepper(Discretisation(scheme, mesh, numbers, source=source), dt, compiled)
    return three_point.with_stable_ends(stepper, scheme, mesh, each_r) if scheme.three_level else stepper


def _split_steps(problem: Diffusion, name: str, mesh: Mesh, dt: float) -> tuple[Step, Step]:
    """The damping step for a start, and the method's own step. They share their factored matrices."""
    sweeps = [splitting.Sweep(mesh, axis, r) for axis, r in enumerate(_each_r(problem, mesh, dt))]
    source = diffusion_source.weighted(problem.source, mesh, dt, diffusion_source.TRAPEZOIDAL)

    def step_by(method: splitting.Method) -> Step:
        return lambda u, old, t, dt: method(sweeps, u, source(t) if source else 0.0, t, dt)

    return step_by(splitting.damping_step), step_by(splitting.METHODS[name])


def _first_step(problem: Diffusion, scheme: Scheme, mesh: Mesh, dt: float) -> Step:
    """Of a three-level scheme."""
    start = scheme.start or diffusion.crank_nicolson
    if mesh.ndim > 1 and start is diffusion.crank_nicolson:
        _, step = _split_steps(problem, "douglas_gunn", mesh, dt)  # as accurate, and far cheaper
        return step
    return _scheme_stepper(problem, start, mesh, dt).step


def _twice(half_step: Step) -> Step:
    def step(u: Array, old: Array | None, t: float, dt: float) -> Array:
        halfway = half_step(u, old, t, dt / 2)
        return half_step(halfway, u, t + dt / 2, dt / 2)

    return step
