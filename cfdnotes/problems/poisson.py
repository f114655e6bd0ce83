"""Poisson's equation, and Laplace's."""

from dataclasses import dataclass
from typing import Any

from .. import boundaries
from ..data import Data, kept
from .base import Problem


@dataclass(frozen=True)
class Poisson(Problem):
    """u_xx + u_yy = source on a rectangle. With no source it is Laplace's equation."""

    source: Data = 0.0
    boundary: Any = None
    dimensions = (2,)

    def __post_init__(self) -> None:
        if self.boundary is None:
            raise TypeError("Poisson needs its sides: boundary=((left, right), (bottom, top)).")
        self._set(
            source=kept(0.0 if self.source is None else self.source, "source"),
            boundary=boundaries.for_each_axis(boundaries.checked_axes(self.boundary, "Poisson"), 2),
        )
