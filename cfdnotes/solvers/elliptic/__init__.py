"""The methods for Poisson's equation, and a solver that is prepared once and called many times."""

from .methods import METHODS
from .solver import MAX_ITERATIONS, TOLERANCE, PoissonSolver

__all__ = ["MAX_ITERATIONS", "METHODS", "TOLERANCE", "PoissonSolver"]
