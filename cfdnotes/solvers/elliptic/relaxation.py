"""Relaxation. Each method, like all the others, yields one better guess for A u = b after another."""

import itertools
import math
from collections.abc import Iterator

import numpy as np

from ... import checks, tridiagonal
from ...data import Array
from ...numerics.differences import solve_along
from .system import System

Guesses = Iterator[Array]


def jacobi(system: System, b: Array, u: Array, omega: float | None = None) -> Guesses:
    A, diagonal = system.A, system.A.diagonal()
    # With no Dirichlet side, omega = 1 would flip a chequerboard for ever.
    omega = omega or (0.9 if system.singular else 1.0)
    while True:
        u = u + omega * (b - A @ u) / diagonal
        yield u


def sor(
    system: System, b: Array, u: Array, omega: float | None = None, ordering: str = "lexicographic"
) -> Guesses:
    omega = omega or best_omega(system)
    if ordering not in ("lexicographic", "red_black"):
        raise ValueError(checks.unknown("ordering", ordering, ["lexicographic", "red_black"]))
    return (in_order if ordering == "lexicographic" else red_black)(system, b, u, omega)


def gauss_seidel(system: System, b: Array, u: Array, ordering: str = "lexicographic") -> Guesses:
    return sor(system, b, u, 1.0, ordering)


def in_order(system: System, b: Array, u: Array, omega: float) -> Guesses:
    """Visiting the points in order is forward substitution in the lower triangle of A."""
    from scipy import sparse
    from scipy.sparse.linalg import splu

    A = system.A
    triangle = sparse.tril(A, -1) + sparse.diags_array(A.diagonal() / omega)
    substitute = splu(triangle.tocsc(), permc_spec="NATURAL", diag_pivot_thresh=0).solve
    while True:
        u = u + substitute(b - A @ u)
        yield u


def red_black(system: System, b: Array, u: Array, omega: float) -> Guesses:
    """No two points of one colour are neighbours, so each colour is updated all at once."""
    A, diagonal = system.A, system.A.diagonal()
    colours = [(points, A[points]) for points in system.chequerboard()]
    while True:
        for points, rows in colours:
            u[points] += omega * (b[points] - rows @ u) / diagonal[points]
        yield u


def line_sor(system: System, b: Array, u: Array, omega: float | None = None) -> Guesses:
    """Solve every second line at once, then the others. Lines run along the axis with the finer spacing."""
    along = int(system.grids[1].dx <= system.grids[0].dx)
    omega = omega or best_omega(system, along)
    lines = np.moveaxis(np.arange(len(u)).reshape(system.shape), along, 1)
    colour = system.colours(1 - along)
    groups = [lines[colour == value].ravel() for value in np.unique(colour)]
    parts = [(points, system.A[points], tridiagonal.factor(system.A[points][:, points])) for points in groups]
    while True:
        for points, rows, solve in parts:
            u[points] += omega * solve(b[points] - rows @ u)
        yield u


def best_omega(system: System, along: int | None = None) -> float:
    """Young's formula, from the factor by which Jacobi (by points or lines) damps the slowest mode."""
    diagonal = [2 / grid.dx**2 for grid in system.grids]
    if along is not None:
        diagonal[along] = system.slowest[along]
    jacobi_factor = max(1 - sum(system.slowest) / sum(diagonal), 0)
    return 2 / (1 + math.sqrt(1 - jacobi_factor**2))


def adi(system: System, b: Array, u: Array) -> Guesses:
    """Peaceman-Rachford steps in pseudo-time. The step cycles, so that each band of modes gets its own."""
    from scipy import sparse

    highest = max(abs(matrix).sum(axis=1).max() for matrix in system.second)
    lowest = min(value for pair in system.lowest for value in pair if value > 1e-13 * highest)
    rates = np.geomspace(highest, lowest, 2 + int(math.log(highest / lowest, 5)))  # each is 2 / the step
    solvers = [
        [tridiagonal.factor(m + rate * sparse.eye_array(m.shape[0])) for m in system.second] for rate in rates
    ]
    for rate, (along_x, along_y) in itertools.cycle(zip(rates, solvers, strict=True)):
        residual = ((b - system.A @ u) / system.area).reshape(system.shape)
        u = u + 2 * rate * solve_along(along_y, solve_along(along_x, residual, 0), 1).ravel()
        yield u
