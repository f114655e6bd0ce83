"""Exact solutions of the diffusion equation."""

import math
from collections.abc import Callable
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from .. import checks
from ..boundaries import Dirichlet, Neumann
from ..data import Array, Data
from ..problems import Diffusion
from .base import Solution, values_at

MOST_TERMS = 2048


def sine_coefficients(profile: Callable[[Array], Array], length: float, terms: int) -> tuple[Array, Array]:
    """The wavenumbers and the coefficients of a profile's sine series."""
    from scipy.integrate import quad_vec

    k = np.arange(1, terms + 1) * np.pi / length
    cuts = np.linspace(0, length, 33)[1:-1]  # so that a narrow feature is not stepped over
    integrals, _ = quad_vec(
        lambda x: profile(x) * np.sin(k * x), 0, length, epsabs=1e-13, epsrel=1e-11, points=cuts
    )
    return k, 2 / length * integrals


def sine_series(
    alpha: float, initial: Data, length: float = 1.0, ends: tuple[float, float] = (0.0, 0.0)
) -> Solution:
    """A rod from 0 to `length` with its ends held at the two values `ends`, from any initial profile."""
    alpha, length = checks.positive(alpha, "alpha"), checks.positive(length, "length")
    left, right = (checks.real(end, "each of ends") for end in ends)

    def steady(x: Array) -> Array:
        return left + (right - left) * x / length

    modes = cache(
        lambda terms: sine_coefficients(lambda x: values_at(initial, "initial", x) - steady(x), length, terms)
    )

    def solution(x: ArrayLike, t: float) -> Array:
        if checks.positive(t, "t", or_zero=True) == 0:
            return values_at(initial, "initial", x)
        needed = length / np.pi * math.sqrt(36 / (alpha * t))  # later terms have decayed below rounding
        if needed > MOST_TERMS:
            raise ValueError(f"At t = {t:g} the series needs over {MOST_TERMS} terms. Ask for a later time.")
        k, sizes = modes(2 ** max(6, math.ceil(math.log2(needed))))
        x = np.asarray(x, dtype=float)
        return steady(x) + np.sin(x[..., None] * k) @ (sizes * np.exp(-alpha * k**2 * t))

    return solution


def gaussian(alpha: float, width: float, centre: float = 0.0) -> Callable[..., Array]:
    """The spreading of exp(-distance²/width²) in open space, in any number of dimensions."""
    alpha, width = checks.positive(alpha, "alpha"), checks.positive(width, "width")

    def solution(*arguments: Array) -> Array:
        *axes, t = arguments
        spread = width**2 + 4 * alpha * t
        distance = sum((np.asarray(axis) - centre) ** 2 for axis in axes)
        return (width**2 / spread) ** (len(axes) / 2) * np.exp(-distance / spread)

    return solution


def heated_rod(*, copied_end: bool = False, zero_first_source: bool = False) -> tuple[Diffusion, Solution]:
    """The case study of the diffusion chapter, on -1 <= x <= 1, and its exact solution.

    The options are two common habits that each cost an order: a first-order insulated end, and q(x, 0) = 0.
    """
    alpha, pi = 0.1, np.pi

    def temperature(x: ArrayLike, t: float) -> Array:
        x = np.asarray(x)
        p = x**3 - x**2 - x + 1
        return 2 + 3 * np.sin(pi * np.sqrt(t) / 2) ** 2 * p + np.sin(3 * pi * t / 2) * np.sin(pi * x / 2)

    def source(x: Array, t: float) -> Array:
        if t == 0 and zero_first_source:
            return 0 * x
        p, wave = x**3 - x**2 - x + 1, np.sin(pi * x / 2)
        rate = 3 * pi**2 / 4 * np.sinc(np.sqrt(t)) * p + 3 * pi / 2 * np.cos(3 * pi * t / 2) * wave
        bend = np.sin(pi * np.sqrt(t) / 2) ** 2 * (18 * x - 6) - pi**2 / 4 * np.sin(3 * pi * t / 2) * wave
        return rate - alpha * bend

    ends = Dirichlet(temperature), Neumann(0.0, order=1 if copied_end else 2)
    return Diffusion(alpha, 2.0, source, ends), temperature
