"""What the exact solutions share."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from ..data import Array, Data, sample

Solution = Callable[[ArrayLike, float], Array]


def values_at(data: Data, name: str, x: ArrayLike, t: float | None = None) -> Array:
    """Data between the grid points, for which an array will not do."""
    if not callable(data) and np.ndim(data):
        raise ValueError(f"An exact solution needs {name} as a function or a number, not as an array.")
    points = np.asarray(x, dtype=float)
    return sample(data, name, [points.ravel()], t).reshape(points.shape) if points.size else points
