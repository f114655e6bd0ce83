"""The second-order wave equation."""

from dataclasses import dataclass

from .. import boundaries, checks
from ..boundaries import Boundary, Dirichlet, Neumann, Periodic
from ..data import Data, kept
from .base import ADVECTION, Problem


@dataclass(frozen=True)
class Wave(Problem):
    """u_tt = speed² u_xx, starting from u = initial and u_t = velocity."""

    speed: float
    initial: Data
    velocity: Data = 0.0
    boundary: Boundary = Periodic()
    number = "nu"
    model = ADVECTION  # the wave that moves right
    time_order = 2

    def __post_init__(self) -> None:
        self._set(
            speed=checks.real(self.speed, "speed"),
            initial=kept(self.initial, "initial"),
            velocity=kept(self.velocity, "velocity"),
            boundary=boundaries.checked(self.boundary, (Dirichlet, Neumann), "Wave"),
        )
