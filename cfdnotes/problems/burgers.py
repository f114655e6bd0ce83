"""Burgers' equation, and other scalar conservation laws."""

from dataclasses import dataclass
from typing import Any

from .. import boundaries, checks
from ..boundaries import Boundary, Dirichlet, Neumann, Outflow, Periodic
from ..data import Data, kept
from ..fluxes import UnitFlux, as_flux
from .base import ADVECTION, Problem


@dataclass(frozen=True)
class Burgers(Problem):
    """u_t + F(u)_x = viscosity u_xx, with F = u²/2 unless `flux` gives another function of u."""

    initial: Data
    viscosity: float = 0.0
    boundary: Boundary = Periodic()
    flux: Any = None
    number = "lam"
    model = ADVECTION  # with a linear flux
    conservation_law = True
    supplied = {"F": UnitFlux(), "r": 0}

    def __post_init__(self) -> None:
        self._set(
            initial=kept(self.initial, "initial"),
            viscosity=checks.positive(self.viscosity, "viscosity", or_zero=True),
            boundary=boundaries.checked(self.boundary, (Dirichlet, Neumann, Outflow), "Burgers"),
            flux=as_flux(self.flux),
        )
