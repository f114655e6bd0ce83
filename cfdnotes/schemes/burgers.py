"""Schemes for u_t + F(u)_x = μ u_xx. lam = dt / dx, and F is a `fluxes.Flux`.

Most return the flux through the face i + 1/2. One that takes r = μ dt / dx² treats the viscosity itself;
any other is followed by an explicit step of diffusion.
"""

import numpy as np

from ..problems import Burgers
from .base import scheme
from .limiters import mc, minmod, ratio, superbee, van_leer  # noqa: F401 (offered beside the schemes)


@scheme(Burgers, returns="flux")
def lax(u, i, lam, F):
    """The mean flux, with the most viscosity that is stable."""
    return (F(u[i]) + F(u[i + 1]) - (u[i + 1] - u[i]) / lam) / 2


@scheme(Burgers, returns="flux")
def lax_wendroff(u, i, lam, F):
    """The mean flux, carried forward by half a step."""
    A = F.jump_speed(u[i], u[i + 1])
    return (F(u[i]) + F(u[i + 1]) - lam * A * (F(u[i + 1]) - F(u[i]))) / 2


@scheme(Burgers, returns="flux")
def lax_wendroff_two_step(u, i, lam, F):
    """The flux of the state that a Lax half step finds on the face."""
    return F((u[i] + u[i + 1]) / 2 - lam / 2 * (F(u[i + 1]) - F(u[i])))


@scheme(Burgers)
def maccormack(u, i, lam, F, r):
    """Predict with a forward difference, correct with a backward one."""

    def star(j):
        return u[j] - lam * (F(u[j + 1]) - F(u[j])) + r * (u[j + 1] - 2 * u[j] + u[j - 1])

    viscous = r * (star(i + 1) - 2 * star(i) + star(i - 1))
    return (u[i] + star(i) - lam * (F(star(i)) - F(star(i - 1))) + viscous) / 2


@scheme(Burgers, returns="flux")
def blended(u, i, lam, F, phi):
    """Lax at phi = 0 and Lax-Wendroff at phi = 1; phi is a number or a limiter."""
    A, jump = F.jump_speed(u[i], u[i + 1]), u[i + 1] - u[i]
    if callable(phi):
        phi = phi(ratio(np.where(A > 0, u[i] - u[i - 1], u[i + 2] - u[i + 1]), jump))
    return lax(u, i, lam, F) + phi * (1 - lam**2 * A**2) * jump / (2 * lam)


def fourth_difference(u, i):
    return u[i + 2] - 4 * u[i + 1] + 6 * u[i] - 4 * u[i - 1] + u[i - 2]


@scheme(Burgers)
def warming_kutler_lomax(u, i, lam, F, omega):
    """Third order, in three stages; omega sets the damping that makes it stable."""

    def first(j):
        return u[j] - 2 * lam / 3 * (F(u[j + 1]) - F(u[j]))

    def second(j):
        return (u[j] + first(j) - 2 * lam / 3 * (F(first(j)) - F(first(j - 1)))) / 2

    now = -2 * F(u[i + 2]) + 7 * F(u[i + 1]) - 7 * F(u[i - 1]) + 2 * F(u[i - 2])
    later = F(second(i + 1)) - F(second(i - 1))
    return u[i] - lam / 24 * now - 3 * lam / 8 * later - omega / 24 * fourth_difference(u, i)


@scheme(Burgers)
def beam_warming(new, u, i, lam, F, r, omega):
    """The trapezoidal rule with F linearised, in delta form; omega sets the smoothing."""

    def delta(j):
        return new[j] - u[j]

    left = delta(i) - r / 2 * (delta(i + 1) - 2 * delta(i) + delta(i - 1))
    left += lam / 4 * (F.speed(u[i + 1]) * delta(i + 1) - F.speed(u[i - 1]) * delta(i - 1))
    right = -lam / 2 * (F(u[i + 1]) - F(u[i - 1])) + r * (u[i + 1] - 2 * u[i] + u[i - 1])
    return left - right + omega / 8 * fourth_difference(u, i)


@scheme(Burgers)
def beam_warming_plain(new, u, i, lam, F, r, omega):
    """The same scheme, written for the new level itself."""

    def mean_flux(j):  # the flux at the new level is F + A (new - u)
        return F(u[j]) + F.speed(u[j]) * (new[j] - u[j]) / 2

    viscous = r / 2 * (new[i + 1] - 2 * new[i] + new[i - 1] + u[i + 1] - 2 * u[i] + u[i - 1])
    carried = lam / 2 * (mean_flux(i + 1) - mean_flux(i - 1))
    return new[i] - u[i] + carried - viscous + omega / 8 * fourth_difference(u, i)


@scheme(Burgers)
def ftcs(u, i, lam, F, r):
    """Forward in time, central in space. Only viscosity can make it stable."""
    return u[i] - lam / 2 * (F(u[i + 1]) - F(u[i - 1])) + r * (u[i + 1] - 2 * u[i] + u[i - 1])


@scheme(Burgers)
def nonconservative_upwind(u, i, lam, F):
    """Upwind on u_t + A u_x = 0. It moves shocks at the wrong speed."""
    A = F.speed(u[i])
    return u[i] - lam * (np.maximum(A, 0) * (u[i] - u[i - 1]) + np.minimum(A, 0) * (u[i + 1] - u[i]))


@scheme(Burgers, returns="flux")
def godunov(u, i, lam, F):
    """The exact flux between two constant states. TVD up to a Courant number of 1."""
    return F.riemann(u[i], u[i + 1])


@scheme(Burgers, returns="flux")
def rusanov(u, i, lam, F):
    """The mean flux, with a viscosity set by the faster of the two states."""
    fastest = np.maximum(abs(F.speed(u[i])), abs(F.speed(u[i + 1])))
    return (F(u[i]) + F(u[i + 1]) - fastest * (u[i + 1] - u[i])) / 2


@scheme(Burgers, returns="flux")
def roe(u, i, lam, F, fix=False):
    """Upwind by the speed of the jump. Without the entropy fix it can keep an expansion shock."""
    A = F.jump_speed(u[i], u[i + 1])
    spread = np.maximum(A - F.speed(u[i]), F.speed(u[i + 1]) - A)
    viscosity = np.maximum(abs(A), spread) if fix else abs(A)
    return (F(u[i]) + F(u[i + 1]) - viscosity * (u[i + 1] - u[i])) / 2


@scheme(Burgers, returns="flux")
def limited(u, i, lam, F, limiter):
    """Godunov's flux plus a limited Lax-Wendroff correction. TVD up to a Courant number of 1."""

    def A(j):
        return F.jump_speed(u[j], u[j + 1])

    def correction(j):
        return abs(A(j)) * (1 - lam * abs(A(j))) * (u[j + 1] - u[j]) / 2

    # Only a face whose wave comes this way counts as upwind.
    upwind = np.where(A(i) > 0, (A(i - 1) > 0) * correction(i - 1), (A(i + 1) < 0) * correction(i + 1))
    return godunov(u, i, lam, F) + limiter(ratio(upwind, correction(i))) * correction(i)


SYNONYMS = {
    "Lax-Friedrichs": "lax",
    "two-step Lax-Wendroff": "lax_wendroff_two_step",
    "Richtmyer": "lax_wendroff_two_step",
    "local Lax-Friedrichs": "rusanov",
    "Murman-Roe": "roe",
}
