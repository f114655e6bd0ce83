"""Watch a run of a conservation law: how fast its waves are, and whether its steps were stable."""

import bisect
import math
from dataclasses import replace

from ..boundaries import Dirichlet
from ..data import Array
from ..fluxes import Flux
from ..numerics.consistency import typical_states
from ..numerics.diagnosis import escape_warning
from ..numerics.mesh import Mesh
from ..numerics.stability import is_stable_at, is_stable_near, limit_warning, spike_sizes
from ..schemes.base import Scheme


class Monitor:
    def __init__(self, flux: Flux, viscosity: float, scheme: Scheme, mesh: Mesh, initial: Array) -> None:
        self.flux, self.viscosity, self.scheme = flux, viscosity, scheme
        self.mesh, self.dx = mesh, mesh.grids[0].dx
        self.latest_range = float(initial.min()), float(initial.max())
        self.data_range = self.latest_range
        """Of the initial values, and of the Dirichlet ghosts so far."""
        self._measured_at, self._fastest = math.nan, 0.0
        self._largest = [(0.0, 0.0)]  # nu and r, each time that they were the largest yet

    def fastest(self, u: Array, t: float) -> float:
        """The largest speed of a wave in the state at time t."""
        if t != self._measured_at:  # the step's size and its record both ask
            low, high = float(u.min()), float(u.max())
            for end, ghost in zip(self.mesh.ends, self.mesh.end_ghosts(u, t), strict=True):
                low, high = min(low, ghost), max(high, ghost)
                if isinstance(end, Dirichlet):
                    self.data_range = min(self.data_range[0], ghost), max(self.data_range[1], ghost)
            self.latest_range = low, high
            self._measured_at, self._fastest = t, self.flux.fastest(low, high)
        return self._fastest

    def record(self, u: Array, t: float, dt: float) -> None:
        """Note the step that is about to be taken."""
        nu, r = dt / self.dx * self.fastest(u, t), self.viscosity * dt / self.dx**2
        if nu + r > sum(self._largest[-1]) * (1 + 1e-4):
            self._largest.append((nu, r))

    @property
    def largest_nu(self) -> float:
        return max(nu for nu, _ in self._largest)

    def meets_new_sonic_points(self, u: Array, t: float) -> bool:
        """It looks well beyond the present states, which a scheme may overshoot within a step."""
        self.fastest(u, t)
        low, high = self.latest_range
        return self.flux.finds_new_sonic_points(2 * low - high, 2 * high - low)

    def is_stable(self, nu: float, r: float) -> bool:
        """Von Neumann's test, with the speed frozen."""
        if "r" not in self.scheme.arguments and r > 0.5 + 1e-12:
            return False
        if self.scheme.is_built_in:  # it treats every flux, and both directions, alike
            return is_stable_at(replace(self.scheme, values=self.scheme.values | {"r": r}), nu)
        # A user's scheme may have a flux written into it, or suit one direction only. Try the run's states.
        low, high = self.data_range
        fastest = self.flux.fastest(low, high)
        states = [u for u in typical_states(low, high) if abs(self.flux.speed(u)) > 0.1 * fastest]
        if not states:
            return True
        lam = nu / max(abs(self.flux.speed(u)) for u in states)
        above_rounding = 1e-9 * lam * max(abs(self.flux(u)) for u in states)
        sizes = [max(size, above_rounding) for size in spike_sizes(low, high)]
        return all(
            is_stable_near(self.scheme, {"lam": lam, "F": self.flux, "r": r}, u, sizes) for u in states
        )

    def stability_warning(self) -> str | None:
        return self._linear_instability() or escape_warning(
            self.scheme, self.mesh, self.data_range, self.latest_range
        )

    def _linear_instability(self) -> str | None:
        """Name the first step that was too long, since the growth that follows makes the later ones worse."""
        steps = [(max(nu, 1e-9), r) for nu, r in self._largest[1:] if math.isfinite(nu)]
        if not steps or self.is_stable(*steps[-1]):
            return None
        first_unstable = bisect.bisect_left(steps, True, key=lambda step: not self.is_stable(*step))
        nu, r = steps[first_unstable]
        symbol, size = ("r", r) if r > nu else ("nu", nu)

        def is_stable(other_size: float) -> bool:  # another dt scales both numbers
            return self.is_stable(nu * other_size / size, r * other_size / size)

        return limit_warning(self.scheme.name, symbol, size, is_stable, smallest=1e-7 if r else 0.0101)
