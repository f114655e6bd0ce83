"""`probe`: find out what a plain NumPy function `step(u, nu)` does, by feeding it impulses."""

import contextlib
import inspect
from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np
import sympy as sp
from numpy.typing import ArrayLike

from .. import checks, schemes
from ..data import Array, floats
from ..numerics.stability import largest_stable
from ..problems import Advection, Problem
from ..schemes.base import Scheme
from . import slips
from .report import Report, analyze
from .typeset import Bold, Math, Text

POINTS = 64
_MIDDLE = POINTS // 2


def probe(
    step: Callable[..., Any],
    like: Scheme | str | None = None,
    *,
    equation: type[Problem] = Advection,
    at: float = 0.5,
    periodic: bool = True,
) -> "Probe":
    """Report on `step(u, nu)`, which takes one linear step on a periodic grid and returns the new array.

    like      the scheme that it should equal; differences and likely slips are then named
    equation  cfd.Diffusion for a `step(u, r)`; not needed if `like` is a scheme
    at        the nu or r at which weights are quoted
    periodic  False leaves the points next to the ends unjudged
    """
    if isinstance(step, Scheme) or not callable(step):
        raise TypeError("probe takes a plain function step(u, nu). For a decorated scheme, use cfd.analyze.")
    with contextlib.suppress(ValueError):  # some callables publish no signature
        needed = [
            p.name
            for p in inspect.signature(step).parameters.values()
            if p.default is p.empty and p.kind == p.POSITIONAL_OR_KEYWORD
        ]
        if len(needed) > 2 or needed[:1] in (["nu"], ["r"]):
            raise TypeError(
                f"probe calls step(u, nu), with the array first, but this takes ({', '.join(needed)})."
            )
    equation = like.equation if isinstance(like, Scheme) else equation
    model = None if like is None else schemes.find(like, equation)
    if model and (model.free or model.three_level or model.stencil(0.37) is None):
        raise ValueError(
            f"like must be a linear two-level scheme with its parameters set, and {model.name} is not."
        )
    return Probe(step, model, equation, checks.positive(at, "at"), periodic)


class Probe(Text):
    """What a function does. `slips` maps the name of each likely mistake to a sentence about it."""

    def __init__(
        self,
        step: Callable[..., Any],
        like: Scheme | None,
        equation: type[Problem],
        at: float,
        periodic: bool,
    ) -> None:
        self.step, self.like, self.equation, self.at = step, like, equation, at
        self.changes_input = False
        matrix = np.column_stack([self._call(impulse, slips.TYPICAL) for impulse in np.eye(POINTS)])
        for scale in (1e-3, 1.0, 1e3):
            u = scale * np.random.default_rng(0).normal(size=POINTS)
            if not np.isclose(self._call(u, slips.TYPICAL)[_MIDDLE], matrix[_MIDDLE] @ u, atol=1e-10 * scale):
                raise ValueError(
                    "The function is not linear in u, so it has no stencil: "
                    "doubling u does not double the result, or the step of a sum is not the sum of the steps."
                )
        self.slips = slips.in_the_loop(matrix, periodic, self.changes_input, like)
        self.differences = self._differences()
        if self.differences and like and self._polynomials and "in place" not in self.slips:
            self.slips |= slips.in_the_formula(self._polynomials, like)

    def _call(self, u: Array, number: float) -> Array:
        given = u.copy()
        try:
            with np.errstate(all="ignore"):
                result = self.step(given, number)
        except Exception as error:
            hint = ""
            if isinstance(error, IndexError):
                hint = " On a ring, the point after the last is u[(i + 1) % len(u)]."
            raise ValueError(
                f"Called with an array of {len(u)} values, "
                f"the function raised {type(error).__name__}: {error}.{hint}"
            ) from error
        changed = not np.array_equal(given, u)
        self.changes_input |= changed
        if result is None and not self.changes_input:
            raise ValueError("The function returns nothing. End it by returning the new array.")
        new = floats(given if result is None else result, "The function's result")
        if new.shape != u.shape:
            raise ValueError(f"The function was given {len(u)} values, but returned shape {new.shape}.")
        return new

    def weights(self, number: float) -> dict[int, float]:
        """{k: the weight of u[i + k] in the new value at i}, far from the ends."""
        response = self._call(np.eye(POINTS)[_MIDDLE], checks.positive(number, self.equation.number))
        inside = range(_MIDDLE + slips.REACH, _MIDDLE - slips.REACH - 1, -1)
        return {_MIDDLE - i: float(response[i]) for i in inside if abs(response[i]) > 1e-13}

    def gain(self, number: float, beta: ArrayLike) -> Any:
        """The amplification factor."""
        return sum(w * np.exp(1j * k * floats(beta, "beta")) for k, w in self.weights(number).items())

    @cached_property
    def _polynomials(self) -> dict[int, Any] | None:
        return slips.fit(self.weights, sp.Symbol(self.equation.number))

    @cached_property
    def report(self) -> Report:
        """The full analysis of the stencil that was found."""
        symbol, fitted = sp.Symbol(self.equation.number), self._polynomials

        def formula(u: Any, i: Any, **number: Any) -> Any:
            value = number[symbol.name]
            if isinstance(value, sp.Basic):
                if fitted is None:
                    raise TypeError("The weights are known only as numbers.")
                return sum(u[i + k] * weight.subs(symbol, value) for k, weight in fitted.items())
            return sum(u[i + k] * weight for k, weight in self.weights(value).items())

        formula.__name__ = getattr(self.step, "__name__", "step")
        return analyze(Scheme(formula, self.equation, ("u", "i", symbol.name)))

    @cached_property
    def limit(self) -> float:
        """The largest stable nu (or r)."""
        if self._polynomials:
            return self.report.limit
        # An implicit step reaches right round the ring, so only the ring's own modes can be measured.
        impulse = np.eye(POINTS)[_MIDDLE]
        with np.errstate(all="ignore"):
            return largest_stable(
                lambda value: bool(abs(np.fft.fft(self._call(impulse, value))).max() <= 1 + 1e-10)
            )

    @property
    def order(self) -> Any:
        """The order at fixed nu (or r); 0 if the function is inconsistent."""
        return self.report.order if self.weights(slips.TYPICAL) else 0

    @property
    def matches(self) -> bool:
        """Whether no slip was found, and no difference from `like`."""
        return not (self.slips or self.differences)

    def _differences(self) -> list[str]:
        for number in (self.at, slips.TYPICAL, 0.83) if self.like else ():
            assert self.like
            mine, theirs = self.weights(number), slips.explicit_weights(self.like, number, POINTS)
            wrong = [
                k for k in sorted({*mine, *theirs}, key=abs) if abs(mine.get(k, 0) - theirs.get(k, 0)) > 1e-9
            ]
            if wrong:
                return [
                    f"At {self.equation.number} = {number:g} the weight of {slips.value(k)} "
                    f"is {mine.get(k, 0):.6g}; {self.like.name} has {theirs.get(k, 0):.6g}."
                    for k in sorted(wrong[:4])
                ]
        return []

    def paragraphs(self) -> Any:
        number = sp.Symbol(self.equation.number)
        if self._polynomials:
            lines = self.report.paragraphs()[:5]
        else:
            near = ", ".join(
                f"{slips.value(k)}: {w:.4g}" for k, w in self.weights(self.at).items() if abs(k) <= 3
            )
            limit = {0: ["no ", Math(number)], np.inf: ["every ", Math(number)]}
            lines = [
                [Bold("Nearest weights "), "at ", Math(number, "=", self.at), f": {near or 'all zero'}."],
                [
                    Bold("Stable for: "),
                    *limit.get(self.limit, [Math(number, "<=", self.limit)]),
                    " (numerical).",
                ],
                [Bold("Order: "), f"{self.order}." if self.order else "0; it is inconsistent."],
            ]
            if "in place" in self.slips:  # the points are not treated alike, so there is no one limit
                del lines[1]
        lines += [[difference] for difference in self.differences]
        lines += [[Bold("Likely slip: "), sentence] for sentence in self.slips.values()]
        return lines + ([[f"It equals {self.like.name}."]] if self.like and self.matches else [])
