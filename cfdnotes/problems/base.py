"""What an equation declares about itself. The schemes, the analysis and the figures read only this."""

from typing import Any, ClassVar, NamedTuple


class LinearModel(NamedTuple):
    """u_t = sign · coefficient · (the derivative of this order in x): what `analyze` holds a scheme to."""

    order: int
    sign: int
    coefficient: str
    number: str
    """The name of coefficient · dt / dx^order."""


ADVECTION = LinearModel(order=1, sign=-1, coefficient="a", number="nu")


class Problem:
    """An equation with its data."""

    number: ClassVar[str]
    """What a scheme for this equation calls its dimensionless time step."""
    model: ClassVar[LinearModel]
    supplied: ClassVar[dict[str, Any]] = {}
    """Further arguments that the solver gives a scheme, with the values that the analysis gives them."""
    dimensions: ClassVar[tuple[int, ...]] = (1,)
    time_order: ClassVar[int] = 1
    """The order of the time derivative."""
    conservation_law: ClassVar[bool] = False
    """Whether it is u_t + F(u)_x = ..., so that a scheme may take F, and may return a flux."""

    def _set(self, **values: object) -> None:
        """Replace fields of a frozen dataclass by their checked values."""
        for name, value in values.items():
            object.__setattr__(self, name, value)
