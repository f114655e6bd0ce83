"""The physical flux F of a conservation law u_t + F(u)_x = 0, as a scheme receives it."""

from collections.abc import Callable
from functools import reduce
from typing import Any, NoReturn

import numpy as np


class Flux:
    """Burgers' flux. The other fluxes offer the same methods."""

    def __call__(self, u: Any) -> Any:
        return u * u / 2

    def __getitem__(self, index: object) -> NoReturn:
        raise TypeError("F is a function. Write F(u[i]) for the flux at the point i.")

    def speed(self, u: Any) -> Any:
        """F'(u): the speed of a characteristic."""
        return u

    def jump_speed(self, left: Any, right: Any) -> Any:
        """(F(right) - F(left)) / (right - left): the speed of a shock between two states."""
        return (left + right) / 2

    def riemann(self, left: Any, right: Any) -> Any:
        """The exact flux through a face that starts with these two states beside it."""
        return np.maximum(self(np.maximum(left, 0)), self(np.minimum(right, 0)))

    def fastest(self, low: float, high: float) -> float:
        """The largest |F'| between two states."""
        return max(-low, high)


class UnitFlux(Flux):
    """F = u, under which a scheme becomes a scheme for advection at the Courant number lam."""

    def __call__(self, u: Any) -> Any:
        return u

    def speed(self, u: Any) -> Any:
        return 1

    def jump_speed(self, left: Any, right: Any) -> Any:
        return 1

    def riemann(self, left: Any, right: Any) -> Any:
        return left


class GivenFlux(Flux):
    """A user's function. Its derivative and its turning points are found numerically."""

    def __init__(self, function: Callable[[Any], Any]) -> None:
        trial = np.linspace(0.11, 0.93, 7)
        try:
            whole = np.shape(function(trial)) == trial.shape
        except (TypeError, ValueError):
            whole = False
        self.function = function if whole else np.vectorize(function, otypes=[float])
        self._analytic = False
        self._searched, self._turning = (np.inf, -np.inf), np.empty(0)
        try:
            by_differences = self.speed(trial)
        except TypeError as error:
            raise TypeError(
                f"flux must be a function of u alone, as in `lambda u: u * (1 - u)`: {error}"
            ) from None
        try:  # a step in the imaginary direction gives the derivative with no rounding error
            self._analytic = whole and np.allclose(function(trial + 1e-30j).imag * 1e30, by_differences)
        except (TypeError, ValueError):
            self._analytic = False

    def __call__(self, u: Any) -> Any:
        return self.function(u)

    def speed(self, u: Any) -> Any:
        if self._analytic:
            return np.imag(self.function(u + 1e-30j)) * 1e30
        step = 1e-6 * (1 + abs(u))
        return (self.function(u + step) - self.function(u - step)) / (2 * step)

    def jump_speed(self, left: Any, right: Any) -> Any:
        close = abs(right - left) <= 1e-7 * (1 + abs(left))
        slope = (self(right) - self(left)) / np.where(close, 1, right - left)
        return np.where(close, self.speed((left + right) / 2), slope)

    def riemann(self, left: Any, right: Any) -> Any:
        """The least F between the states if they rise from left to right, and the greatest if they fall."""
        low, high = np.minimum(left, right), np.maximum(left, right)
        if isinstance(low, np.ndarray | float):  # and not a value that is being traced for compiling
            self._search(np.min(low), np.max(high))
        inside = [self(np.minimum(np.maximum(u, low), high)) for u in self._turning]
        values = [self(left), self(right), *inside]
        return np.where(left <= right, reduce(np.minimum, values), reduce(np.maximum, values))

    def fastest(self, low: float, high: float) -> float:
        return float(abs(self.speed(np.linspace(low, high, 65))).max())

    def _search(self, low: float, high: float) -> None:
        """Make sure that every turning point between these states is known."""
        from scipy.optimize import brentq

        if np.isfinite([low, high]).all() and (low < self._searched[0] or high > self._searched[1]):
            self._searched = min(low, self._searched[0]), max(high, self._searched[1])
            u = np.linspace(*self._searched, 1025)
            turns = np.flatnonzero(np.diff(self.speed(u) > 0))
            self._turning = np.array([brentq(self.speed, u[k], u[k + 1], xtol=1e-14) for k in turns])


def as_flux(given: object) -> Flux:
    """What a user gave as `flux=`."""
    if given is None:
        return Flux()
    if isinstance(given, Flux):
        return given
    if not callable(given):
        raise TypeError(f"flux must be a function, as in `lambda u: u * (1 - u)`, but it is {given!r}.")
    return GivenFlux(given)
