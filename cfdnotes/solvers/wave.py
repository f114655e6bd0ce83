"""Solve u_tt = a² u_xx."""

from ..data import Array
from ..numerics.diagnosis import warn_about_scheme
from ..numerics.discretisation import Discretisation
from ..numerics.marching import march, started_by
from ..numerics.mesh import Mesh
from ..numerics.stepping import choose_stepper
from ..problems import Wave
from ..schemes import base
from .request import Request
from .run import Run, finished_run


@base.scheme(Wave)
def _from_rest(u, i, nu):  # type: ignore[no-untyped-def]
    """The Taylor series in time, for a string that is not yet moving."""
    return u[i] + nu**2 / 2 * (u[i + 1] - 2 * u[i] + u[i - 1])


def solve(problem: Wave, request: Request) -> Run:
    # Set up.
    scheme = request.scheme_for(problem)
    if not scheme.three_level:
        raise ValueError(f"u_tt needs three time levels, but {scheme.name} has no argument `old`.")
    if scheme.start is not None:
        raise ValueError("A Wave run takes its first step from the initial velocity. Leave out start=.")
    (grid,) = request.grids_for(problem)
    schedule = request.equal_steps(request.dt_by_courant(problem, problem.speed, grid.dx), [grid])
    mesh = Mesh([grid], [problem.boundary])
    request.check_memory(mesh, scheme)
    initial = mesh.sample(problem.initial, "initial")
    velocity = mesh.sample(problem.velocity, "velocity")

    # Choose the step.
    def numbers(dt: float, dx: float) -> dict[str, float]:
        return {"nu": abs(problem.speed) * dt / dx}

    from_rest = choose_stepper(Discretisation(_from_rest, mesh, numbers), schedule.dt)
    later = choose_stepper(Discretisation(scheme, mesh, numbers), schedule.dt, request.compiled)

    def first_step(u: Array, old: Array | None, t: float, dt: float) -> Array:
        return from_rest.step(u, old, t, dt) + dt * velocity

    # Advance.
    history = march(started_by(first_step, later.step), initial, schedule, request.frames, scheme.name)
    nu = numbers(schedule.dt, grid.dx)["nu"]
    warn_about_scheme(scheme, nu, mesh, initial, history)
    return finished_run(problem, scheme.name, mesh, history, nu)
