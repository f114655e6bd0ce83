"""Choose the grid on which to probe a function, and refuse one that has no stencil to find."""

from collections.abc import Callable
from typing import Any

import numpy as np

from .responses import USE_LEN, Responses
from .slips import TYPICAL

# Each size has another to check it: a stencil that fits a grid is the same on a larger one.
_SIZES = ((64, 97), (256, 301))


def measure(step: Callable[..., Any]) -> Responses:
    for points, other_points in _SIZES:
        responses, other = Responses(step, points), Responses(step, other_points)
        _check_linear(responses)
        _check_reaches_the_middle(responses)
        try:
            other.matrix(TYPICAL)
        except ValueError:  # it happens to be written for just this size
            break
        if _agree(responses, other):
            break
    else:
        raise ValueError(
            "probe cannot tell what the function does, "
            f"since that changes with the place in the array or with its length. {USE_LEN}"
        )
    _check_no_source(responses)
    return responses


def _check_linear(responses: Responses) -> None:
    row, draws = responses.matrix(TYPICAL)[responses.middle], np.random.default_rng(0)
    largest_offset = np.nan_to_num(abs(responses.offset(TYPICAL))).max()
    for scale in (1e-3, 1.0, 1e3, 1e6):
        u = scale * draws.normal(size=responses.points)
        got = (responses.call(u, TYPICAL) - responses.offset(TYPICAL))[responses.middle]
        if not np.isclose(got, row @ u, atol=1e-10 * scale + 1e-13 * min(largest_offset, 1e15)):
            raise ValueError(
                "The function is not linear in u, so it has no stencil: "
                "doubling u does not double the result, or the step of a sum is not the sum of the steps."
            )


def _check_reaches_the_middle(responses: Responses) -> None:
    untouched = _is_untouched(responses)
    if untouched[responses.middle] and not untouched.all():
        raise ValueError(
            f"Given {responses.points} values, the function updates only {np.count_nonzero(~untouched)} "
            f"of them, so probe cannot tell what it does. {USE_LEN} Or look for a `return` inside the loop."
        )


def _agree(smaller: Responses, larger: Responses) -> bool:
    """Whether the function does the same on both grids."""
    odd, more_odd = smaller.odd_rows(TYPICAL), larger.odd_rows(TYPICAL)
    if smaller.is_explicit(TYPICAL) or larger.is_explicit(TYPICAL):
        mine, theirs = smaller.weights(TYPICAL), larger.weights(TYPICAL)
        same = all(abs(mine.get(k, 0) - theirs.get(k, 0)) < 1e-9 for k in {*mine, *theirs})
        # A few points at each end may be odd. Their number must not grow with the grid.
        return same and len(more_odd) - len(odd) < (larger.points - smaller.points) / 2
    untouched = [np.count_nonzero(_is_untouched(responses)) for responses in (smaller, larger)]
    return untouched[0] == untouched[1]


def _is_untouched(responses: Responses) -> Any:
    matrix = responses.matrix(TYPICAL)
    return (matrix == np.eye(responses.points)).all(axis=1) | ~matrix.any(axis=1)


def _check_no_source(responses: Responses) -> None:
    """A held end may be felt in the middle, but the formula there must add nothing of its own."""
    offset, middle = responses.offset(TYPICAL), responses.middle
    if not offset[middle]:
        return
    stencil = None if responses.is_explicit(TYPICAL) else responses.stencil(TYPICAL)
    added = sum(weight * offset[middle + k] for k, weight in (stencil.new if stencil else {0: 1}).items())
    if abs(added) > 1e-12 * np.nan_to_num(abs(offset)).max() and (stencil or responses.is_explicit(TYPICAL)):
        raise ValueError(
            "The function is not linear in u: far from the ends it adds something even when u is zero, as a "
            "source does. probe cannot tell whether that is right. Probe the step with no source."
        )
