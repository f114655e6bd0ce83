"""Whether a scheme suits the flux and the states of one run of a conservation law."""

from typing import Any

import numpy as np

from ..boundaries import Periodic
from ..derivatives import FINITE_SLOPE
from ..fluxes import Flux
from ..grids import Grid
from ..numerics.consistency import observed_rate, typical_states
from ..numerics.discretisation import Discretisation
from ..numerics.mesh import Mesh
from ..numerics.stepping import plain_stepper
from ..schemes.base import Scheme
from .burgers_monitor import Monitor


def check_flux(flux: Flux, low: float, high: float) -> None:
    """Refuse data that lies outside the domain of the flux."""
    for state in np.linspace(low, high, 2):
        try:
            with np.errstate(all="ignore"):
                value = flux(state)
        except (ValueError, ArithmeticError) as error:
            raise ValueError(f"The flux failed at u = {state:g}, which is in the data: {error}") from error
        if not (np.ndim(value) == 0 and np.asarray(value).dtype.kind in "biuf" and np.isfinite(value)):
            raise ValueError(f"The flux must be a finite real number, but at u = {state:g} it is {value}.")


def check_speed(monitor: Monitor, fastest: float) -> None:
    """Refuse a run in which no step would be stable."""
    if not fastest < FINITE_SLOPE and type(monitor.flux) is not Flux:
        low, high = monitor.latest_range
        raise ValueError(
            f"The flux has no finite slope somewhere between u = {low:g} and {high:g}, so its waves have no "
            "finite speed, and courant= cannot set the step."
        )


def check_consistent(scheme: Scheme, numbers: dict[str, Any], low: float, high: float) -> None:
    """A constant state must stay as it is."""
    if scheme.implicit or scheme.is_built_in:
        return
    flux, states = numbers["F"], np.array(typical_states(low, high))
    gives_flux = scheme.returns == "flux"
    largest_flux = abs(flux(states)).max()
    size = largest_flux if gives_flux else abs(states).max() + numbers["lam"] * largest_flux
    for state in states:
        with np.errstate(all="ignore"):
            got = scheme.returned(lambda level, k: state, numbers)  # noqa: B023 (it is called at once)
        label, wanted = ("F(u) = ", flux(state)) if gives_flux else ("", state)
        if np.isnan(got):
            raise ValueError(
                f"Where u = {state:g} everywhere, {scheme.name} returns nan. If it divides by a jump, "
                "test that with `if`: NumPy's numbers give nan for 0/0, and raise no ZeroDivisionError."
            )
        if not abs(got - wanted) <= 1e-5 * size + 1e-13 * abs(state) / numbers["lam"]:
            raise ValueError(
                f"Where u = {state:g} everywhere, {scheme.name} should return {label}{wanted:g}, "
                f'but it returns {got:g}. With returns="flux" a scheme gives the flux through a face; '
                "without, the new value."
            )


def setup_warning(monitor: Monitor, numbers: dict[str, Any]) -> str | None:
    """Why the run may have gone to a wrong answer, however fine the grid."""
    low, high = monitor.data_range
    if low == high:
        return None
    try:
        return _wrong_speed(monitor.scheme, numbers, low, high) or _not_convex(monitor, numbers)
    except (ValueError, ArithmeticError):  # the formula has no value at the states that were tried
        return None


def _wrong_speed(scheme: Scheme, numbers: dict[str, Any], low: float, high: float) -> str | None:
    """A gentle ramp must move at F', and a gentle parabola must feel the viscosity."""
    if scheme.is_built_in:
        return None
    flux, lam, r = numbers["F"], numbers["lam"], numbers["r"]
    size = 1e-4 * (high - low)
    for state in typical_states(low, high):
        rounding = 1e-14 * (abs(state) + lam * abs(flux(state))) / size
        moved, wanted = -observed_rate(scheme, numbers, state, size, 1), lam * flux.speed(state)
        if abs(moved - wanted) > 0.01 * lam * flux.fastest(low, high) + rounding:
            return (
                f"{scheme.name} runs at the wrong speed: at u = {state:.4g} it moves "
                f"a wave at {moved / lam:.4g}, where the flux says {wanted / lam:.4g}. "
                "Its formula must use the lam and the F that it is given."
            )
        if "r" in scheme.arguments and r > 100 * rounding:
            # Hold the flow almost still, since a hybrid scheme drops the viscosity of a fast one. Take two
            # values of r, so that the scheme's own damping cancels.
            whole, half = (
                observed_rate(scheme, numbers | {"lam": 1e-6 * lam, "r": value}, state, size, 2)
                for value in (r, r / 2)
            )
            share = (whole - half) / (r / 2)
            if abs(share - 1) > 0.1:
                return (
                    f"{scheme.name} takes r but does not diffuse at that rate, "
                    "so the run has the wrong viscosity. "
                    "The new value needs r times the second difference, or the flux -r/lam times the jump."
                )
    return None


def _not_convex(monitor: Monitor, numbers: dict[str, Any]) -> str | None:
    """Where F bends both ways, only a monotone scheme or a resolved viscosity is sure to be right."""
    flux, (low, high) = monitor.flux, monitor.data_range
    fastest = flux.fastest(low, high)
    if flux.bends_one_way(low, high) or fastest * monitor.dx < 2 * monitor.viscosity:
        return None
    if _is_monotone(monitor.scheme, numbers | {"lam": 0.1 / fastest, "r": 0.0}, low, high):
        return None
    return (
        f"The flux is neither convex nor concave between u = {low:.3g} and {high:.3g}, "
        f"and {monitor.scheme.name} "
        'is not monotone. Its shocks may be wrong however fine the grid. Compare with "godunov".'
    )


def _is_monotone(scheme: Scheme, numbers: dict[str, Any], low: float, high: float) -> bool:
    """Whether raising some of a run's states lowers none of the new values. It is tried at a short step."""
    draws, points = np.random.default_rng(0), 600
    u = low + (high - low) * draws.uniform(0, 0.99, points)
    raised = u + 0.01 * (high - low) * (np.arange(points) % 5 == 0)
    mesh = Mesh([Grid.cells(0, 1, points)], [Periodic()])
    step = plain_stepper(Discretisation(scheme, mesh, lambda dt, dx: numbers)).step
    with np.errstate(all="ignore"):
        change = step(raised, None, 0.0, 1.0) - step(u, None, 0.0, 1.0)
    return bool(change.min() >= -1e-9 * (high - low) - 1e-14 * abs(u).max())
