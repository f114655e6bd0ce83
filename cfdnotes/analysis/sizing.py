"""Choose the grid on which to probe a function, and refuse one that has no stencil to find."""

import contextlib
import inspect
from collections.abc import Callable
from typing import Any

import numpy as np

from ..schemes.base import TYPICAL
from .responses import USE_LEN, Responses

# Each size has another to check it: a stencil that fits a grid is the same on a larger one.
_SIZES = ((64, 97), (256, 301))
_FEWEST, _MOST = 16, 512  # points, for a function that takes only one size


def measure(step: Callable[..., Any]) -> Responses:
    try:
        responses = _on_any_size(step)
    except ValueError as error:
        if USE_LEN not in str(error) or (found := _on_its_own_size(step)) is None:
            raise
        responses = found
    _check_no_source(responses)
    return responses


def _on_any_size(step: Callable[..., Any]) -> Responses:
    for points, other_points in _SIZES:
        responses, other = Responses(step, points), Responses(step, other_points)
        _check_linear(responses)
        _check_reaches_the_middle(responses)
        other.noise = responses.noise
        try:
            other.matrix(TYPICAL)
        except ValueError:  # it happens to be written for just this size
            return responses
        if _agree(responses, other):
            return responses
    raise ValueError(
        "probe cannot tell what the function does, "
        f"since that changes with the place in the array or with its length. {USE_LEN}"
    )


def _on_its_own_size(step: Callable[..., Any]) -> Responses | None:
    """Look among the numbers that the function uses for the size of grid that it was written for."""
    try:
        used = inspect.getclosurevars(step)
    except TypeError:
        return None
    values = [*used.globals.values(), *used.nonlocals.values(), *(getattr(step, "__defaults__", None) or ())]
    values += step.__code__.co_consts
    counts = {value for value in values if isinstance(value, int | np.integer)}
    sizes = {len(value) for value in values if isinstance(value, np.ndarray) and value.ndim}
    for points in sorted(sizes | counts | {count + 1 for count in counts}):
        if _FEWEST <= points <= _MOST:
            responses = Responses(step, int(points))
            with contextlib.suppress(ValueError):
                _check_linear(responses)
                if _fits_exactly(responses):
                    responses.has_fixed_size = True
                    return responses
    return None


def _fits_exactly(responses: Responses) -> bool:
    """Whether every point but the very ends is updated, and those of an explicit step all alike."""
    inside = set(range(2, responses.points - 2))
    if inside & set(np.flatnonzero(_is_untouched(responses)).tolist()):
        return False
    return not (responses.is_explicit and inside & set(responses.odd_rows(TYPICAL)))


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
    u = max(1, min(largest_offset, 1e15)) * draws.normal(size=responses.points)
    (response,) = responses.to(u[None], TYPICAL)
    near = slice(responses.middle - 2, responses.middle + 3)
    responses.noise = abs(response - responses.matrix(TYPICAL) @ u)[near].max() / abs(u).max()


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
    if smaller.is_explicit or larger.is_explicit:
        mine, theirs = smaller.weights(TYPICAL), larger.weights(TYPICAL)
        same = all(
            abs(mine.get(k, 0) - theirs.get(k, 0)) < 1e-9 + 100 * smaller.noise for k in {*mine, *theirs}
        )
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
    stencil = responses.formula(TYPICAL)
    added = sum(weight * offset[middle + k] for k, weight in stencil.new.items()) if stencil else 0
    if abs(added) > (1e-12 + 100 * responses.noise) * np.nan_to_num(abs(offset)).max():
        raise ValueError(
            "The function is not linear in u: far from the ends it adds something even when u is zero, as a "
            "source does. probe cannot tell whether that is right. Probe the step with no source."
        )
