"""The step that `courant=` allows a conservation law, whose speed changes as it runs."""

import math

import numpy as np

from ..data import Array
from .burgers_monitor import Monitor

_LOOKS_AHEAD = 128  # at an end that changes with time, in a whole run


class CourantLimit:
    def __init__(self, monitor: Monitor, courant: float) -> None:
        self.monitor, self.courant = monitor, courant
        self.viscosity, self.dx = monitor.viscosity, monitor.dx
        self._tested_speed, self._stable_step = 0.0, math.inf

    def longest_step(self, u: Array, t: float, time_left: float) -> float:
        speed = self.monitor.fastest(u, t)
        dt = min(self._step_for(speed), self._longest_stable(speed))
        if time_left and not self.monitor.mesh.has_steady_ends:
            dt = min(dt, self._step_for_coming_inflow(u, t, min(dt, time_left), t + time_left))
        return dt

    def _step_for(self, speed: float) -> float:
        scheme = self.monitor.scheme
        if scheme.implicit and "r" in scheme.arguments:
            diffusion_speed = math.pi * self.viscosity / self.monitor.mesh.grids[0].length
            speed = max(speed, diffusion_speed)  # a slow flow still diffuses
        else:
            speed += 2 * self.viscosity / self.dx  # so that nu + 2r is the Courant number given
        return self.courant * self.dx / (speed or 1.0)

    def _longest_stable(self, speed: float) -> float:
        """Some schemes, such as ftcs, need a smaller step still when the viscosity is small."""
        is_faster = speed > self._tested_speed
        has_blown_up = 0 < 1e3 * self._tested_speed <= speed
        if self.viscosity and self.courant <= 1 and is_faster and not has_blown_up:
            self._tested_speed = 1.05 * speed  # with room, so that the search is not made in every step
            self._stable_step = self._search(self._tested_speed)
        return self._stable_step

    def _search(self, speed: float) -> float:
        """Shrink the step until it is stable. If it is so already, or never will be, set no limit."""
        for shrinkings, dt in enumerate(self._step_for(speed) * 0.8 ** np.arange(80)):
            if self.monitor.is_stable(speed * dt / self.dx, self.viscosity * dt / self.dx**2):
                return float(dt) if shrinkings else math.inf
        return math.inf

    def _step_for_coming_inflow(self, u: Array, t: float, span: float, t_end: float) -> float:
        """Look ahead over `span`, so that a slow flow does not step over a fast inflow."""
        looks = max(math.ceil(_LOOKS_AHEAD * span / t_end), 1)
        flux, mesh = self.monitor.flux, self.monitor.mesh
        inside = [u.min(), u.max()]
        steps = []
        for wait in np.linspace(0, span, looks + 1)[1:]:
            values = inside + mesh.end_ghosts(u, t + wait)
            steps.append(self._step_for(flux.fastest(min(values), max(values))))
        return min(steps)
