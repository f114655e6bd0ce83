"""Schemes for u_tt = a² u_xx. nu = |a| dt / dx."""

from ..problems import Wave
from .base import scheme


@scheme(Wave)
def leapfrog(u, old, i, nu):
    """Central second differences in time and in space."""
    return 2 * u[i] - old[i] + nu**2 * (u[i + 1] - 2 * u[i] + u[i - 1])


SYNONYMS = {"CTCS": "leapfrog"}
