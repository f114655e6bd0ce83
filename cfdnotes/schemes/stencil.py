"""The weights of a linear scheme, found by running it on symbols."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NoReturn

import numpy as np
from numpy.typing import ArrayLike

from ..data import Array

Weights = dict[int, Any]
Term = tuple[str, Any] | None


class Combination:
    """A weighted sum of grid values: {(level, offset): weight}, with the key None for a constant.

    It allows only the arithmetic that keeps it linear. So a scheme that runs on it is proved to be
    linear, and any other scheme raises TypeError.
    """

    __array_ufunc__ = None  # so that `array * combination` comes to __rmul__

    def __init__(self, terms: dict[Term, Any]) -> None:
        self.terms = terms

    def __add__(self, other: Any) -> "Combination":
        terms = dict(self.terms)
        for key, weight in (other.terms if isinstance(other, Combination) else {None: other}).items():
            terms[key] = terms[key] + weight if key in terms else weight
        return Combination(terms)

    def __mul__(self, factor: Any) -> "Combination":
        if isinstance(factor, Combination):
            self._nonlinear()
        return Combination({key: weight * factor for key, weight in self.terms.items()})

    def __truediv__(self, divisor: Any) -> "Combination":
        if isinstance(divisor, Combination):
            self._nonlinear()
        return Combination({key: weight / divisor for key, weight in self.terms.items()})

    def __neg__(self) -> "Combination":
        return self * -1

    def __pos__(self) -> "Combination":
        return self

    def __sub__(self, other: Any) -> "Combination":
        return self + -other

    def __rsub__(self, other: Any) -> "Combination":
        return -self + other

    def _nonlinear(self, *_: object) -> NoReturn:
        raise TypeError("not linear")

    __radd__ = __add__
    __rmul__ = __mul__
    __bool__ = __eq__ = __ne__ = _nonlinear

    def weights(self, level: str) -> dict[Any, Any]:
        return {key[1]: weight for key, weight in self.terms.items() if key and key[0] == level}


@dataclass(frozen=True)
class Stencil:
    """A linear scheme as  Σ new[k]·new_{i+k} = Σ u[k]·u_{i+k} + Σ old[k]·old_{i+k}."""

    new: Weights
    u: Weights
    old: Weights

    @property
    def levels(self) -> tuple[Weights, Weights, Weights]:
        return self.new, self.u, self.old

    @property
    def reach(self) -> int:
        """The distance to the furthest neighbour."""
        return max(abs(k) for level in self.levels for k in level)

    @property
    def explicit(self) -> bool:
        return set(self.new) == {0}

    def map(self, change: Callable[[Any], Any]) -> "Stencil":
        """The stencil with each weight changed, and those that become zero left out."""
        changed = ({k: change(level[k]) for k in sorted(level)} for level in self.levels)
        return Stencil(*({k: weight for k, weight in level.items() if weight != 0} for level in changed))

    def mirrored(self) -> "Stencil":
        return Stencil(*({-k: weight for k, weight in level.items()} for level in self.levels))

    def sums(self, beta: ArrayLike, derivative: int = 0) -> list[Array]:
        """Σ weight·exp(i k beta) for each level, or a derivative of it with respect to beta."""
        angle = np.asarray(beta, dtype=float)
        return [
            sum(
                (float(w) * (1j * k) ** derivative * np.exp(1j * k * angle) for k, w in level.items()),
                0j * angle,
            )
            for level in self.levels
        ]

    def roots(self, beta: ArrayLike) -> Array:
        """The factors by which one step can multiply the mode exp(i k beta): one, or two for three levels."""
        new, u, old = self.sums(beta)
        with np.errstate(divide="ignore", invalid="ignore"):
            if not self.old:
                return np.array([u / new])
            root = np.sqrt(u**2 + 4 * new * old)
            return np.array([u + root, u - root]) / (2 * new)

    def advection_order(self, nu: float) -> int:
        """The highest degree of polynomial that one step carries exactly."""
        for degree in range(9):
            terms = [
                sign * weight * (k - nu * time) ** degree
                for level, time, sign in zip(self.levels, (1, 0, -1), (-1, 1, 1), strict=True)
                for k, weight in level.items()
            ]
            if abs(math.fsum(terms)) > 1e-10 * sum(map(abs, terms)):
                break
        return degree - 1
