"""A scheme that a student writes either works or is refused. It is never taken for something else."""

import functools
import math

import numpy as np
import pytest

import cfdnotes as cfd
from cfdnotes.schemes import advection

START = np.random.default_rng(0).uniform(-1, 1, 11)
SPEEDS = np.ones(11)


def run(function, speed=1, steps=3, initial=START):
    scheme = cfd.scheme(cfd.Advection)(function)
    return cfd.solve(
        cfd.Advection(speed, initial), scheme, cfd.Grid.cells(0, 1, 11), steps=steps, courant=0.4
    ).u


def accumulating(u, i, nu):
    value = u[i]
    value -= nu * u[i] * u[i - 1]
    return value + 0.1 * u[i]


def memoised(u, i, nu):
    stage = functools.cache(lambda j: u[j] - nu * (u[j] - u[j - 1]))
    return (stage(i) + stage(i - 1) + stage(i)) / 3


@pytest.mark.parametrize(
    "function",
    [
        lambda u, i, nu: u[i] - nu * u[i] * (u[i] - u[i - 1]),
        lambda u, i, nu: u[i] - nu * abs(u[i] - u[i - 1]),
        lambda u, i, nu: u[i - 1] if u[i] > 0 else u[i + 4],
        lambda u, i, nu: u[i - 1] if u[i] == 0 else u[i + 1],
        lambda u, i, nu: max(u[i], u[i - 1]),
        lambda u, i, nu: np.max([u[i], u[i - 1]]),
        lambda u, i, nu: u[i] - nu * np.mean([u[i] ** 2, u[i - 1] ** 2]),
        lambda u, i, nu: np.where(u[i] > 0, u[i - 2], u[i + 1]),
        lambda u, i, nu: math.tanh(u[i - 1]),
        lambda u, i, nu: min(u[i - 1], 1e9),
        lambda u, i, nu: u[i - 1] + nu,
        lambda u, i, nu: (u[i - 15] + u[i + 30]) / 2,
        lambda u, i, nu: u[i - 15] * u[i + 30],
        lambda u, i, nu: sum(u[i + k] for k in np.arange(-2, 3)) / 5,
        accumulating,
        memoised,
    ],
)
@pytest.mark.parametrize("speed", [1, -1])
@pytest.mark.filterwarnings("ignore::cfdnotes.SetupWarning")  # most of these solve no equation
def test_it_equals_the_plain_loop(function, speed):
    u = START[::speed].tolist()
    for _ in range(3):
        u = [float(function(u * 7, i, 0.4)) for i in range(33, 44)]
    np.testing.assert_allclose(run(function, speed), u[::speed], atol=1e-13)


@pytest.mark.parametrize(
    ("function", "message"),
    [
        (lambda u, i, nu: 0 if i == 0 else u[i - 1], "one formula for every point"),
        (lambda u, i, nu: u[(i + 1) % 11], "one formula for every point"),
        (lambda u, i, nu: u[i] - u[0], "one formula for every point"),
        (lambda u, i, nu: SPEEDS[i] * u[i], "one formula for every point"),
        (lambda u, i, nu: u[i + 0.5], "whole number"),
        (lambda u, i, nu: sum(u[i - 1 : i + 2]), "slices"),
        (lambda u, i, nu: np.roll(u, 1)[i], "one formula for every point"),
        (lambda u, i, nu: u(i), "square brackets"),
        (lambda u, i, nu: u[i] * nu ^ 2, r"power as \*\*"),
        (lambda u, i, nu: None, "returns nothing"),
        (lambda u, i, c: u[i], "lacks nu"),
        (lambda u, i, nu, s: u[i], "needs a value for its parameter s"),
        (lambda new, u, i, nu: new[i] ** 2 - u[i], "not linear"),
        (lambda new, u, i, nu: u[i], "never reads it"),
        (lambda new, u, i, nu: new[i] - new[i - 1] - u[i], "singular"),
    ],
)
def test_refusals(function, message):
    with pytest.raises((TypeError, ValueError), match=message):
        run(function)


def test_the_decorator_needs_an_equation():
    with pytest.raises(TypeError, match="Name the equation"):
        cfd.scheme(accumulating)


def third_order(u, i, nu):
    cubic = u[i + 1] - 3 * u[i] + 3 * u[i - 1] - u[i - 2]
    return advection.lax_wendroff(u, i, nu) + nu * (1 - nu**2) / 6 * cubic


def wide_implicit(new, u, i, nu):
    return new[i] - u[i] + sum(nu / 4 * (3 * v[i] - 4 * v[i - 1] + v[i - 2]) for v in (new, u))


def bdf2(new, u, old, i, nu):
    return 3 * new[i] - 4 * u[i] + old[i] + nu * (new[i + 1] - new[i - 1])


@pytest.mark.parametrize(("function", "order"), [(third_order, 3), (wide_implicit, 2), (bdf2, 2)])
@pytest.mark.parametrize("make", [cfd.Grid.nodes, cfd.Grid.cells])
def test_open_ends_keep_the_order(function, order, make):
    def exact(x, t):
        return np.sin(5 * (x + t))

    problem = cfd.Advection(-1, lambda x: exact(x, 0), (cfd.Outflow(), cfd.Dirichlet(exact)))
    scheme = cfd.scheme(cfd.Advection)(function)
    runs = [cfd.solve(problem, scheme, make(0, 1, n), t_end=1.2, courant=0.8) for n in (100, 200)]
    assert cfd.convergence(runs, exact).order == pytest.approx(order, abs=0.08)
