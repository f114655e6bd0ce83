"""Whether a user's scheme really runs at the step that it is given."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from ..schemes.base import TIME_OFFSETS, Scheme

Profile = Callable[[int, int], float]
"""(the offset in space, the offset in time) -> a value."""


def typical_states(low: float, high: float) -> tuple[float, float]:
    """Two states just inside a run's range. At its very ends, a formula may switch or have no value."""
    return low + 0.013 * (high - low), low + 0.983 * (high - low)


def residual(scheme: Scheme, numbers: dict[str, Any], profile: Profile) -> float:
    """What is left of the scheme's equation when the profile is put into it."""
    with np.errstate(all="ignore"):
        result = float(scheme.updated(lambda level, k: np.float64(profile(k, TIME_OFFSETS[level])), numbers))
    return result if scheme.implicit else profile(0, 1) - result


def observed_rate(
    scheme: Scheme, numbers: dict[str, Any], state: float, size: float, in_space: int, in_time: int = 1
) -> float:
    """The s for which  state + size·(k^m/m! + s·n^p/p!)  satisfies the scheme, with m in_space and p in_time.

    For a ramp, s is minus the Courant number. For a parabola it is r, or ν² on a string.
    """

    def left_over(in_k: float, in_n: float) -> float:
        def profile(k: int, n: int) -> float:
            return (
                state
                + in_k * k**in_space / math.factorial(in_space)
                + in_n * n**in_time / math.factorial(in_time)
            )

        return residual(scheme, numbers, profile)

    at_rest = left_over(0, 0)
    per_rate = left_over(0, size) - at_rest
    return -(left_over(size, 0) - at_rest) / per_rate if per_rate else math.nan


def rate_warning(scheme: Scheme, number: float, data_range: tuple[float, float]) -> str | None:
    """What to tell a user whose scheme does not run at the nu or r that it is given."""
    if scheme.is_built_in or not number:
        return None
    equation = scheme.equation
    in_time, in_space = equation.time_order, equation.time_order * equation.model.order
    wanted = (equation.model.sign * number) ** in_time
    is_linear = scheme.stencil(number) is not None
    low, high = (0.0, 0.0) if is_linear else data_range
    size = 1.0 if is_linear else max(1e-4 * (high - low), 1e-7 * abs(high)) or 1e-4
    tolerance = 1e-6 * abs(wanted) + 1e-13 if is_linear else 1e-2 * abs(wanted) + 1e-8

    def rates(step: float) -> list[float]:
        numbers = {equation.number: step}
        return [observed_rate(scheme, numbers, u, size, in_space, in_time) for u in typical_states(low, high)]

    try:
        found = rates(number)
        if not any(abs(rate - wanted) > tolerance for rate in found):
            return None
        ignores_it = np.allclose(found, rates(number / 2), rtol=1e-9, atol=0)
    except (ValueError, ArithmeticError):  # the formula has no value there
        return None
    # A nonlinear scheme, or one with a term of its own such as decay, may mean to solve another equation.
    if not ignores_it and not (is_linear and _has_no_lower_term(scheme, number, in_space, in_time)):
        return None
    worst = max(found, key=lambda rate: abs(rate - wanted))
    runs_at = math.copysign(abs(worst) ** (1 / in_time), worst * wanted) + 0.0
    name = equation.number
    cause = f"Its formula takes no notice of {name}." if ignores_it else "Check its formula with cfd.analyze."
    return (
        f"{scheme.name} runs at the wrong speed: "
        f"given {name} = {number:.6g}, it acts as if {name} = {runs_at:.6g}. {cause}"
    )


def keeps_constant(scheme: Scheme, number: float, data_range: tuple[float, float]) -> bool:
    """Whether the scheme leaves the run's states alone, as one with a reaction does not."""

    def is_kept(state: float) -> bool:
        return abs(residual(scheme, {scheme.equation.number: number}, lambda k, n: state)) <= 1e-13 * abs(
            state
        )

    try:
        return all(map(is_kept, typical_states(*data_range)))
    except (ValueError, ArithmeticError):
        return False


def _has_no_lower_term(scheme: Scheme, number: float, in_space: int, in_time: int) -> bool:
    """Whether a linear scheme leaves alone each lower power of x and of t, as the equation does."""

    def left_over(of_k: int, of_n: int) -> float:
        return abs(residual(scheme, {scheme.equation.number: number}, lambda k, n: k**of_k * n**of_n))

    powers = [(power, 0) for power in range(in_space)] + [(0, power) for power in range(1, in_time)]
    return all(left_over(*pair) < 1e-12 * (1 + number) for pair in powers)
