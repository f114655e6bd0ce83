"""Solve u_xx + u_yy = source."""

import math

import numpy as np

from .. import checks
from ..alerts import ConvergenceWarning, warn
from ..data import kept
from ..numerics import limits, memory
from ..numerics.stepping import cannot_compile
from ..problems import Poisson
from .elliptic import MAX_ITERATIONS, TOLERANCE, PoissonSolver
from .request import Request
from .run import Solution


def solve(problem: Poisson, request: Request) -> Solution:
    # Set up.
    if any(
        value is not None for value in (request.t_end, request.steps, request.dt, request.courant, request.r)
    ):
        raise TypeError("Poisson's equation has no time. Say when to stop with tol= or max_iterations=.")
    if request.compiled:
        raise cannot_compile("Poisson's equation is in 2D")
    grids = request.grids_for(problem)
    points = math.prod(grid.size for grid in grids)
    options = dict(request.options)
    tol = checks.positive(options.pop("tol", TOLERANCE), "tol", or_zero=True)
    guess = kept(options.pop("guess", 0.0), "guess")
    max_iterations = options.pop("max_iterations", None)
    if max_iterations is None:
        affordable = checks.limit(request.max_work, "max_work") / points
        max_iterations = int(max(1, min(MAX_ITERATIONS, affordable)))
    max_iterations = checks.count(max_iterations, "max_iterations", 0)
    limits.check_storage(points, max_iterations, request.frames, request.max_stored)

    # Choose the method.
    stencil = options.pop("stencil", 5)
    solver = PoissonSolver(grids, problem.boundary, request.scheme, stencil, options)
    memory.check_memory(points, solver.working_arrays, request.max_stored)
    solver.system.check_balance(problem.source)

    # Iterate.
    result = solver.iterate(problem.source, guess, tol, max_iterations, request.frames)
    warn(result.warning, ConvergenceWarning)
    return Solution(
        problem=problem,
        method=solver.method,
        grids=grids,
        axes=solver.system.mesh.coordinates,
        u=result.u,
        stored=np.array(list(result.frames.values())),
        residuals=np.array(result.residuals),
        converged=result.warning is None,
        frame_iterations=np.array(list(result.frames), dtype=int),
        stencil=stencil,
    )
