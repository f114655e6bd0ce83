"""Turn what a user gives as data (a number, an array or a function) into values on a grid."""

import inspect
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[Any]
Data = ArrayLike | Callable[..., Any]
AXES = ("x", "y", "z")


def floats(values: object, name: str) -> Array:
    """A fresh array of real numbers."""
    try:
        array = np.array(values)
        if array.dtype.kind in "biuf" or (array.dtype.kind == "O" and None not in array):
            return array.astype(float, copy=False)
    except (TypeError, ValueError):
        pass
    raise TypeError(f"{name} must consist of real numbers, but it gives {values!r:.80}.")


def kept(data: Data, name: str) -> Data:
    """Data that is safe to keep: a function as it is, and numbers as a copy."""
    if callable(data):
        return data
    values = floats(data, name)
    if not np.isfinite(values).all():
        raise ValueError(f"{name} must be finite, but it contains nan or inf.")
    return float(values) if values.ndim == 0 else values


def sample(data: Data, name: str, points: Sequence[Array], t: float | None = None) -> Array:
    """The values of `data` at `points` (one array of coordinates for each axis), at time `t`."""
    shape = points[0].shape
    time = () if t is None else (t,)
    if callable(data):
        with np.errstate(all="ignore"):
            values = _evaluate(data, name, points, time)
    else:
        values = floats(data, name)
    if values.shape != shape:
        if values.ndim:
            raise wrong_shape(name, values.shape, shape)
        values = np.full(shape, values)
    finite = np.isfinite(values)
    if not finite.all():
        where = _place([axis[~finite][0] for axis in points], time)
        raise ValueError(f"{name} is not finite at {where}. Give it a finite value there, such as its limit.")
    return values


def wrong_shape(name: str, given: tuple[int, ...], needed: tuple[int, ...]) -> ValueError:
    return ValueError(
        f"{name} has shape {given}, but it is needed at points of shape {needed}. "
        "Give one value for each point, a single number, or a function."
    )


def _place(point: Sequence[float], time: tuple[float, ...]) -> str:
    parts = [f"{axis} = {value:g}" for axis, value in zip(AXES, point, strict=False)]
    return ", ".join(parts + [f"t = {t:g}" for t in time])


def _evaluate(
    function: Callable[..., Any], name: str, points: Sequence[Array], time: tuple[float, ...]
) -> Array:
    def at(k: int) -> Any:
        try:
            return function(*(axis.flat[k].item() for axis in points), *time)
        except (ZeroDivisionError, OverflowError):
            return np.nan
        except ValueError as error:
            where = _place([axis.flat[k] for axis in points], time)
            raise ValueError(f"{name} failed at {where}: {error}") from error

    if isinstance(function, np.ufunc):  # it would take a surplus argument as its output
        _check_arguments(function, name, len(points), time)
    size = points[0].size
    try:
        whole = function(*(axis.copy() for axis in points), *time)
    except (TypeError, ValueError, AttributeError, ArithmeticError):
        _check_arguments(function, name, len(points), time)
    else:
        # One number back means a constant, unless the function summed over the points that it was given.
        if np.ndim(whole) or all(at(k) == whole for k in {0, size // 3, size - 1}):
            return floats(whole, name)
    values = floats([at(k) for k in range(size)], name)
    return values.reshape(points[0].shape + values.shape[1:])


def _check_arguments(function: Callable[..., Any], name: str, axes: int, time: tuple[float, ...]) -> None:
    wanted = [*AXES[:axes], *"t" * len(time)]
    try:
        if isinstance(function, np.ufunc) and function.nin != len(wanted):
            raise TypeError
        inspect.signature(function).bind(*wanted)
    except ValueError:  # some built-in functions publish no signature
        pass
    except TypeError:
        arguments = ", ".join(wanted)
        raise TypeError(
            f"{name} must be a function of ({arguments}), as in `lambda {arguments}: ...`, "
            "even if it does not use them all."
        ) from None
