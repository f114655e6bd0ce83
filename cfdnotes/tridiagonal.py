"""Solve a[i] x[i-1] + b[i] x[i] + c[i] x[i+1] = d[i].

All four have one entry for each row. `d` may have a second axis, with one column for each right-hand side.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from .data import Array, floats

_SINGULAR = "The tridiagonal matrix is singular: the equations have no unique solution. Check its end rows."


def thomas(a: ArrayLike, b: ArrayLike, c: ArrayLike, d: ArrayLike) -> Array:
    """The Thomas algorithm: elimination with no exchange of rows. a[0] and c[-1] are ignored."""
    a, b, c, d = _copies(a, b, c, d)
    n = len(b)
    for i in range(1, n):  # eliminate a[i], using the row above
        factor = a[i] / _pivot(b, i - 1)
        b[i] -= factor * c[i - 1]
        d[i] -= factor * d[i - 1]
    x = np.empty_like(d)
    x[-1] = d[-1] / _pivot(b, n - 1)
    for i in range(n - 2, -1, -1):  # substitute back
        x[i] = (d[i] - c[i] * x[i + 1]) / b[i]
    return x


def solve(a: ArrayLike, b: ArrayLike, c: ArrayLike, d: ArrayLike) -> Array:
    """The same system by LAPACK, which exchanges rows as needed. a[0] and c[-1] are ignored."""
    a, b, c, d = _copies(a, b, c, d)
    return _factored(a, b, c)(d)


def cyclic(a: ArrayLike, b: ArrayLike, c: ArrayLike, d: ArrayLike) -> Array:
    """The periodic system: a[0] multiplies x[-1] in the first row, and c[-1] multiplies x[0] in the last."""
    a, b, c, d = _copies(a, b, c, d, corners=True)
    return factor(cyclic_matrix(a, b, c))(d)


def cyclic_matrix(a: Array, b: Array, c: Array) -> object:
    from scipy import sparse

    rows = np.arange(len(b))
    columns = np.concatenate([rows - 1, rows, rows + 1]) % len(b)
    return sparse.coo_array((np.concatenate([a, b, c]), (np.tile(rows, 3), columns)))


def factor(matrix: object) -> Callable[[Array], Array]:
    """Factor a matrix once, and return the function that solves it for any right-hand side.

    It is a sparse matrix, or a tuple of the three diagonals (a, b, c).
    """
    if isinstance(matrix, tuple):
        return _factored(*matrix)
    from scipy import sparse
    from scipy.sparse.linalg import splu

    entries = sparse.coo_array(matrix)
    if np.all(abs(entries.row - entries.col) <= 1):
        return _factored(np.r_[0, entries.diagonal(-1)], entries.diagonal(), np.r_[entries.diagonal(1), 0])
    try:
        factors = splu(entries.tocsc())
    except RuntimeError:
        raise np.linalg.LinAlgError(_SINGULAR) from None
    scale = abs(entries).max(axis=0).toarray().ravel()
    _check_pivots(factors.U.diagonal()[factors.perm_c], scale)
    return factors.solve


def _factored(a: Array, b: Array, c: Array) -> Callable[[Array], Array]:
    from scipy.linalg import lapack

    n = len(b)
    if n < 3:  # SciPy's wrapper wants three rows, so add some that say x = 0
        larger = _factored(np.r_[a, 0, 0], np.r_[b, 1, 1], np.r_[c[:-1], 0, 0, 0])
        return lambda d: larger(np.concatenate([d, np.zeros((2, *d.shape[1:]))]))[:n]
    if np.array_equal(a[1:], c[:-1]):  # a symmetric, positive definite matrix has a solver twice as quick
        diagonal, beside, failed = lapack.dpttrf(b, a[1:])
        if not failed:
            _check_pivots(diagonal, abs(b))
            return lambda d: lapack.dpttrs(diagonal, beside, d)[0]
    *factors, _ = lapack.dgttrf(a[1:], b, c[:-1])
    _check_pivots(factors[1], abs(b))
    return lambda d: lapack.dgttrs(*factors, d)[0]


def _check_pivots(pivots: Array, scale: Array) -> None:
    """A pivot that has cancelled down to rounding error is a zero pivot."""
    if np.any(abs(pivots) <= 8 * np.finfo(float).eps * scale):
        raise np.linalg.LinAlgError(_SINGULAR)


def _pivot(b: Array, i: int) -> float:
    if b[i] == 0:
        raise ValueError(
            f"The Thomas algorithm met a zero pivot in row {i}. tridiagonal.solve exchanges rows, "
            "and succeeds unless the matrix is singular."
        )
    return b[i]


def _copies(*given: ArrayLike, corners: bool = False) -> list[Array]:
    a, b, c, d = arrays = [floats(values, name) for values, name in zip(given, "abcd", strict=True)]
    if not (b.ndim == 1 and b.size and a.shape == b.shape == c.shape == d.shape[:1] and d.ndim <= 2):
        raise ValueError(
            "a, b, c and d need one entry for each row (pad a at its start and c at its end), "
            f"but their shapes are {a.shape}, {b.shape}, {c.shape} and {d.shape}."
        )
    if not corners:
        a[0] = c[-1] = 0
    for values, name in zip(arrays, "abcd", strict=True):
        if not np.isfinite(values).all():
            raise ValueError(f"{name} must be finite, but it contains nan or inf.")
    return arrays
