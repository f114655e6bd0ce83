"""A quick numerical von Neumann test, for the warning. `analysis` derives the exact limits."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from ..alerts import SetupWarning, StabilityWarning, warn
from ..data import Array
from ..schemes.base import Scheme
from ..schemes.stencil import Combination, Stencil, Term
from .consistency import rate_warning, typical_states
from .marching import History
from .mesh import Mesh

# Extra points near zero catch schemes in which only very long waves grow.
ANGLES = np.concatenate([np.geomspace(1e-3, 0.02, 8), np.linspace(0, np.pi, 181)])


def warn_if_unstable(history: History, reason: str | None = None) -> None:
    """One warning, which gives the reason if there is one, and says whether the run overflowed."""
    sentences = [reason] if reason else []
    if history.overflowed:
        sentences.append(
            f"The run overflowed in step {history.steps + 1} and stopped; "
            f"it keeps its last finite state, at t = {history.t:.6g}."
        )
    warn(" ".join(sentences), StabilityWarning)


def is_stable(stencil: Stencil) -> bool:
    # At a huge step the weights are huge, and for a long wave they cancel almost to nothing.
    size = sum(abs(float(weight)) for level in stencil.levels for weight in level.values())
    with np.errstate(all="ignore"):
        cancellation = np.minimum(size / abs(stencil.sums(ANGLES)[0]), 1e9)
    return bounded(stencil.roots(ANGLES), 1e-12 + 4 * np.finfo(float).eps * cancellation)


def bounded(roots: Array, rounding: Array | float = 1e-12) -> bool:
    # Rounding errors in two roots grow as the roots come together.
    slack = rounding / np.clip(abs(roots[0] - roots[1]), 1e-6, 1) if len(roots) > 1 else rounding
    return bool(np.all(abs(roots) <= 1 + slack))


def largest_stable(stable: Callable[[float], bool], smallest: float = 0.0101) -> float:
    """The top of the stable range: 0 if no step from `smallest` up is stable, inf if a huge one is."""
    trials = np.geomspace(smallest, 1e4, 61)  # not round: a scheme may be stable at nu = 1 or 2 alone
    passed = [k for k, number in enumerate(trials) if stable(number)]
    if not passed:
        return 0.0
    if passed[-1] == len(trials) - 1:
        return math.inf
    from scipy.optimize import bisect

    low, high = trials[passed[-1] : passed[-1] + 2]
    limit = bisect(lambda number: 1 if stable(number) else -1, low, high, xtol=1e-12 * low)
    return float(f"{limit:.6g}")


def limit_warning(
    name: str, symbol: str, number: float, stable: Callable[[float], bool], smallest: float = 0.0101
) -> str | None:
    """What to tell a user who runs at `number`, or None if that is stable."""
    if stable(number):
        return None
    limit = largest_stable(stable, smallest)
    start = f"{name} is unstable at {symbol} = {number:.6g}"
    if limit == 0:
        return f"{start}: its limit is 0, so no smaller step would help."
    if number < limit * (1 - 1e-5):
        return f"{start}, although some larger values are stable (its limit is {limit:.4g})."
    return f"{start}: its limit is {symbol} = {limit:.4g}."


def is_stable_at(scheme: Scheme, number: float) -> bool:
    """For a linear scheme, or for a built-in one with a limiter, which acts alike on data of any size."""
    try:
        stencil = scheme.stencil(number)
    except (ValueError, ArithmeticError):  # the formula has no value at this step
        return False
    if stencil:
        return is_stable(stencil)
    state = 1.0 if scheme.equation.conservation_law else 0.0
    return is_stable_near(scheme, {scheme.equation.number: number} | scheme.equation.supplied, state, 1e-5)


def is_stable_near(scheme: Scheme, numbers: dict[str, Any], state: float, size: float) -> bool:
    """Whether a nonlinear scheme lets a small spike on a constant state grow.

    A limiter answers as its first-order scheme does.
    """
    read: dict[tuple[str, int], None] = {}

    def response(spike: tuple[str, int] | None, height: float) -> float:
        def value(level: str, k: int) -> float:
            read[level, k] = None
            return state + height if (level, k) == spike else state

        return float(scheme.updated(value, numbers))

    try:
        with np.errstate(all="ignore"):
            response(None, 0.0)
            weights: dict[Term, float] = {
                key: (response(key, size) - response(key, -size)) / (2 * size) for key in list(read)
            }
            return bool(np.all(abs(scheme.arrange(Combination(weights)).roots(ANGLES)) <= 1 + 1e-5))
    except (ValueError, ArithmeticError):  # the formula has no value at this step
        return False


def spike_size(low: float, high: float) -> float:
    """Small beside the spread of a run's values, and large beside their rounding errors."""
    return max(1e-7 * (high - low), 1e-9 * max(abs(low), abs(high))) or 1e-7


def von_neumann_warning(scheme: Scheme, number: float, data_range: tuple[float, float]) -> str | None:
    """What to tell a user who runs this scheme at this nu or r, or None if that is stable.

    A nonlinear scheme is judged near both ends of the range of the run's data.
    """
    name = scheme.equation.number
    smallest = 0.0101 if scheme.equation.model.order == 1 else 1e-7
    if scheme.is_built_in or scheme.stencil(number):
        return limit_warning(scheme.name, name, number, lambda step: is_stable_at(scheme, step), smallest)
    low, high = data_range

    def is_stable_there(state: float, step: float) -> bool:
        return is_stable_near(scheme, {name: step}, state, spike_size(low, high))

    # A state that grows at a far smaller step too tells nothing about this one: a reaction would do that.
    tiny = min(0.01, number / 100)
    states = [state for state in typical_states(low, high) if is_stable_there(state, tiny)]
    return limit_warning(
        scheme.name, name, number, lambda step: all(is_stable_there(u, step) for u in states), tiny
    )


def warn_about_scheme(scheme: Scheme, number: float, mesh: Mesh, initial: Array, history: History) -> None:
    """Warn if a run by this scheme was unstable, or went at the wrong speed."""
    data_range = mesh.data_range(initial)
    warn_if_unstable(history, von_neumann_warning(scheme, number, data_range))
    warn(rate_warning(scheme, number, data_range), SetupWarning)
