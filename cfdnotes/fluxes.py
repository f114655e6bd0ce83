"""The physical flux F of a conservation law u_t + F(u)_x = 0, as a scheme receives it."""

import contextlib
import inspect
import numbers
from collections.abc import Callable
from functools import partial, reduce
from typing import Any, NoReturn

import numpy as np

from .derivatives import FINITE_SLOPE, derivative
from .elementwise import Placeholder, is_elementwise

_SAMPLES = 1025  # of a user's flux, over the range of a run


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

    def bends_one_way(self, low: float, high: float) -> bool:
        """Whether F is convex, or else concave, all the way between two states."""
        return True

    def for_one_run(self, low: float, high: float) -> "Flux":
        """A copy that may remember what it learns in a run that starts between these states."""
        return self

    def finds_new_sonic_points(self, low: float, high: float) -> bool:
        """Look between two states for zeros of F' that `riemann` did not yet know of."""
        return False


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
    """A user's function. All that is known of it comes from its code, or from the states that it is given."""

    _sonic: "_SonicPoints | None" = None  # only a run's own copy remembers any
    _takes_arrays = False

    def __init__(self, function: Callable[[Any], Any]) -> None:
        try:
            inspect.signature(function).bind("u")
        except TypeError as error:
            raise TypeError(
                f"flux must be a function of u alone, as in `lambda u: u * (1 - u)`: {error}"
            ) from None
        except ValueError:  # some built-in functions publish no signature
            pass
        self.function, self._takes_arrays = function, is_elementwise(function)

    def for_one_run(self, low: float, high: float) -> "GivenFlux":
        flux = GivenFlux(self.function)
        flux._sonic = _SonicPoints(flux.speed, low, high)
        return flux

    def __call__(self, u: Any) -> Any:
        return self._at_each(self.function, u)

    def speed(self, u: Any) -> Any:
        if isinstance(u, numbers.Real | np.ndarray):
            u = np.asarray(u, dtype=float)[()]
        with np.errstate(all="ignore"):
            try:
                return self._at_each(partial(derivative, self.function), u)
            except (TypeError, AttributeError):
                return self._speed_by_differences(u)

    def _at_each(self, function: Callable[[Any], Any], u: Any) -> Any:
        if isinstance(u, Placeholder):  # however the function is written, this method takes arrays
            return u
        if not isinstance(u, np.ndarray) or u.ndim == 0:
            return function(u)
        values = function(u) if self._takes_arrays else np.reshape([function(one) for one in u.flat], u.shape)
        return np.broadcast_to(values, u.shape)

    def _speed_by_differences(self, u: Any) -> Any:
        """Central, or one-sided at the edge of the flux's domain. The step suits the spread of the states."""
        spread = self._sonic.high - self._sonic.low if self._sonic else np.ptp(u)
        scale = spread or np.where(u == 0, 1, np.minimum(abs(u), 1))
        step = np.maximum(1e-6 * scale, 1e-9 * abs(u))
        below, above = u - step, u + step
        at_below, here, at_above = (self._at_each(self._value_or_nan, state) for state in (below, u, above))
        below, at_below = np.where(np.isfinite(at_below), [below, at_below], [u, here])
        above, at_above = np.where(np.isfinite(at_above), [above, at_above], [u, here])
        return (at_above - at_below) / (above - below)

    def _value_or_nan(self, u: Any) -> Any:
        try:
            return self.function(u)
        except (ValueError, ArithmeticError):
            return np.nan

    def jump_speed(self, left: Any, right: Any) -> Any:
        """Between close states the quotient is mostly rounding error, so the tangent is taken if it fits."""
        at_left, at_right, jump = self(left), self(right), right - left
        tangent = self.speed((left + right) / 2)
        rounding = 1e-14 * (abs(at_left) + abs(at_right) + abs(tangent) * (abs(left) + abs(right)))
        fits = (jump == 0) | (abs(at_right - at_left - tangent * jump) <= rounding)
        return np.where(fits, tangent, (at_right - at_left) / np.where(fits, 1, jump))

    def riemann(self, left: Any, right: Any) -> Any:
        """The least F between the states if they rise from left to right, and the greatest if they fall."""
        low, high = np.minimum(left, right), np.maximum(left, right)
        flux = self
        if isinstance(low, np.ndarray | np.number):  # and not a stand-in, as when a scheme is compiled
            least, greatest = float(np.min(low)), float(np.max(high))
            flux = self if self._sonic else self.for_one_run(least, greatest)
            flux.finds_new_sonic_points(least, greatest)
        sonic_points = flux._sonic.points if flux._sonic else []
        inside = [self(np.minimum(np.maximum(u, low), high)) for u in sonic_points]
        values = [self(left), self(right), *inside]
        return np.where(left <= right, reduce(np.minimum, values), reduce(np.maximum, values))

    def fastest(self, low: float, high: float) -> float:
        return float(abs(self.speed(np.linspace(low, high, 65))).max())

    def finds_new_sonic_points(self, low: float, high: float) -> bool:
        return self._sonic is not None and self._sonic.search(low, high)

    def bends_one_way(self, low: float, high: float) -> bool:
        speeds = self.speed(np.linspace(low, high, _SAMPLES))
        speeds = speeds[abs(speeds) < FINITE_SLOPE]
        rise = np.max(speeds - np.minimum.accumulate(speeds), initial=0)
        fall = np.max(np.maximum.accumulate(speeds) - speeds, initial=0)
        return bool(min(rise, fall) <= 1e-3 * max(rise, fall) + 1e-6 * np.max(abs(speeds), initial=0))


class _SonicPoints:
    """Where the speed changes sign, among the states from `low` to `high` that a run has met."""

    def __init__(self, speed: Callable[[Any], Any], low: float, high: float) -> None:
        self.speed, self.low, self.high = speed, low, high
        self.points: list[float] = []
        self._started = False

    def search(self, low: float, high: float) -> bool:
        """Take in these states too, and say whether that adds a point."""
        if not np.isfinite(high - low):
            return False
        count, before = len(self.points), (self.low, self.high)
        self.low, self.high = min(low, self.low), max(high, self.high)
        if not self._started:
            self._started = True
            self._search_between(*before)
        self._search_between(self.low, before[0])
        self._search_between(before[1], self.high)
        return len(self.points) > count

    def _search_between(self, low: float, high: float) -> None:
        from scipy.optimize import brentq

        if low < high:
            share = (high - low) / (self.high - self.low)
            u = np.linspace(low, high, max(int(share * _SAMPLES), 9))
            speeds = self.speed(u)
            u, rising = u[np.isfinite(speeds)], speeds[np.isfinite(speeds)] > 0
            for k in np.flatnonzero(np.diff(rising)):
                with contextlib.suppress(ValueError):  # a pole, or a gap in the domain, lies between
                    self.points.append(
                        brentq(self.speed, u[k], u[k + 1], xtol=1e-13 * (u[k + 1] - u[k]), disp=False)
                    )


def as_flux(given: object) -> Flux:
    """What a user gave as `flux=`."""
    if given is None:
        return Flux()
    if isinstance(given, Flux):
        return given
    if not callable(given):
        raise TypeError(f"flux must be a function, as in `lambda u: u * (1 - u)`, but it is {given!r}.")
    return GivenFlux(given)
