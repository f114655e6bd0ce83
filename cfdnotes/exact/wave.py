"""Exact solutions of the second-order wave equation."""

import numpy as np
from numpy.typing import ArrayLike

from .. import checks
from ..data import Array, Data
from .base import Solution, values_at


def dalembert(speed: float, initial: Data, velocity: Data = 0.0) -> Solution:
    """u_tt = speed² u_xx on the whole line, from u = initial and u_t = velocity."""
    from scipy.integrate import quad_vec

    speed = checks.real(speed, "speed")

    def solution(x: ArrayLike, t: float) -> Array:
        x = np.asarray(x, dtype=float)
        halves = values_at(initial, "initial", x - speed * t) + values_at(initial, "initial", x + speed * t)
        push, _ = quad_vec(lambda s: values_at(velocity, "velocity", x + speed * s), -t, t, epsabs=1e-12)
        return (halves + push) / 2

    return solution


def standing_wave(speed: float, mode: int = 1, length: float = 1.0) -> Solution:
    """A string held at 0 and `length`, released from rest in the shape of `mode` half sine waves."""
    k = checks.count(mode, "mode", 1) * np.pi / checks.positive(length, "length")
    frequency = k * checks.real(speed, "speed")
    return lambda x, t: np.sin(k * np.asarray(x)) * np.cos(frequency * t)
