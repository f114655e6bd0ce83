"""Exact solutions of Laplace's equation, as functions of x and y."""

import math
from collections.abc import Callable
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from .. import checks
from ..data import Array, Data
from .base import values_at
from .diffusion import MOST_TERMS, sine_coefficients

Steady = Callable[[ArrayLike, ArrayLike], Array]


def heated_plate(top: Data = 1.0, width: float = 1.0, height: float = 1.0) -> Steady:
    """A plate with a corner at the origin and three sides at zero. `top` is a number or a function of x.

    The series is cut off at 2048 terms, which matters only within width/200 of the top.
    """
    width, height = checks.positive(width, "width"), checks.positive(height, "height")
    modes = cache(lambda terms: sine_coefficients(lambda x: values_at(top, "top", x), width, terms))

    def solution(x: ArrayLike, y: ArrayLike) -> Array:
        x, y = np.broadcast_arrays(np.asarray(x, dtype=float), np.asarray(y, dtype=float))
        on_top = y >= height * (1 - 1e-12)
        needed = 36 / np.pi * width / (height - y[~on_top].max(initial=0))
        u = np.zeros(x.shape)
        for k, size in zip(*modes(min(2 ** max(6, math.ceil(math.log2(needed))), MOST_TERMS)), strict=True):
            rise = np.exp(k * (y - height)) * np.expm1(-2 * k * y) / np.expm1(-2 * k * height)
            u += size * np.sin(k * x) * rise
        corner = (x <= 0) | (x >= width)  # it takes the mean of its sides
        return np.where(on_top, values_at(top, "top", x) / np.where(corner, 2, 1), u)

    return solution


def harmonic(degree: int) -> Steady:
    """The imaginary part of (x + iy)^degree: the stream function in a corner of angle π/degree."""
    power = checks.count(degree, "degree", 1)
    return lambda x, y: ((np.asarray(x) + 1j * np.asarray(y)) ** power).imag


def cylinder(radius: float, speed: float = 1.0) -> Steady:
    """The stream function of a uniform flow along x, outside a cylinder at the origin."""
    radius, speed = checks.positive(radius, "radius"), checks.real(speed, "speed")
    return lambda x, y: speed * np.asarray(y) * (1 - radius**2 / (np.square(x) + np.square(y)))
