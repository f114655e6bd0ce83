"""A quick numerical von Neumann test, for the warning. `analysis` derives the exact limits."""

import math
from collections.abc import Callable

import numpy as np

from ..alerts import StabilityWarning, warn
from ..data import Array
from ..schemes.base import Scheme
from ..schemes.stencil import Combination, Stencil, Term
from .marching import History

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
    cancellation = size / np.maximum(abs(stencil.sums(ANGLES)[0]), 1e-9 * size)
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
    try:
        if stencil := scheme.stencil(number):
            return is_stable(stencil)
        return bool(np.all(abs(_impulse_response(scheme, number).roots(ANGLES)) <= 1 + 1e-5))
    except (ValueError, ArithmeticError):  # the formula has no value at this step
        return False


def _impulse_response(scheme: Scheme, number: float) -> Stencil:
    """How a nonlinear scheme passes on a small spike. A limiter answers as its first-order scheme does."""
    state = 1.0 if scheme.equation.conservation_law else 0.0  # so that lam is the Courant number
    read: dict[tuple[str, int], None] = {}

    def response(spike: tuple[str, int] | None, size: float) -> float:
        def value(level: str, k: int) -> float:
            read[level, k] = None
            return state + size * ((level, k) == spike)

        with np.errstate(all="ignore"):
            return float(scheme.evaluate(value, number))

    response(None, 0.0)
    weights: dict[Term, float] = {
        key: (response(key, 1e-5) - response(key, -1e-5)) / 2e-5 for key in list(read)
    }
    return scheme.arrange(Combination(weights))


def von_neumann_warning(scheme: Scheme, number: float) -> str | None:
    """What to tell a user who runs this scheme at this nu or r, or None if that is stable."""
    if scheme.stencil(number) is None and not is_stable_at(scheme, 0.01):
        return None  # a nonlinear scheme that a constant state tells nothing about
    return limit_warning(
        scheme.name, scheme.equation.number, number, lambda value: is_stable_at(scheme, value)
    )
