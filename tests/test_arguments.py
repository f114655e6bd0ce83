"""A function is given what its arguments' names ask for."""

import functools
import itertools
import math

import numpy as np
import pytest
import sympy as sp
from scipy.interpolate import CubicSpline

import cfdnotes as cfd
from cfdnotes.data import sample

pytestmark = pytest.mark.filterwarnings("error::cfdnotes.SetupWarning")
CELLS, NODES = cfd.Grid.cells, cfd.Grid.nodes
VALUES = {"x": 2.0, "y": 3.0, "z": 5.0, "t": 7.0}


def at_a_point(function, axes=1, t=7.0):
    return sample(function, "source", [np.full(2, VALUES[name]) for name in "xyz"[:axes]], t)[0]


def test_any_order_and_any_subset():
    for count in range(5):
        for names in itertools.permutations(VALUES, count):
            digits = " + ".join(f"{10**k} * {name}" for k, name in enumerate(names)) or "0"
            function = eval(f"lambda {', '.join(names)}: {digits}")
            assert at_a_point(function, axes=3) == eval(digits, dict(VALUES))


def by_keyword(*, t, x):
    return 10 * t + x


def by_place(t, x, /):
    return 10 * t + x


class Model:
    def __call__(self, t, x):
        return 10 * t + x


@pytest.mark.parametrize(
    "function",
    [
        by_keyword,
        by_place,
        Model(),
        Model().__call__,
        np.vectorize(Model().__call__),
        functools.cache(by_place),
        functools.partial(lambda k, t, x: k * t + x, 10),
        functools.partial(lambda x, t: t + x, t=70),
        sp.lambdify(sp.symbols("t x"), sp.sympify("10 * t + x")),
        lambda t, x: 10 * t + x if x > 0 else 0,
        lambda t, x, k=10: k * t + x,
        lambda x, k=70: k + x,
        lambda t, u=2: 10 * t + u,
        lambda t, shift=0: 10 * t + 2 + shift,
        lambda x, t=0: 10 * t + x,
        lambda x, time=0: 10 * time + x,
        lambda s, time: 10 * time + s,
        lambda X, T: 10 * T + X,
        lambda y, t: 10 * t + y,
        lambda *place: 10 * place[1] + place[0],
    ],
)
def test_every_kind_of_function(function):
    assert at_a_point(function) == 72


@pytest.mark.parametrize(
    "function", [lambda y: y, lambda t: t, lambda u: u, lambda x, t=0: x + t, lambda s=1: s, abs]
)
def test_a_profile_on_a_line_may_call_its_coordinate_anything(function):
    assert at_a_point(function, t=None) == 2


@pytest.mark.parametrize(
    ("function", "message"),
    [
        (lambda t, r: r, "argument t gets x"),
        (lambda time, x: x, "argument time gets x"),
        (lambda x, y: y, "argument y gets t"),
        (lambda x, T: T, "argument T gets t"),
        (lambda T, X: X, "argument T gets x"),
        (lambda tau, xi: xi, "argument tau gets x"),
        (lambda x, s=0: s, "argument s gets t"),
    ],
)
def test_a_doubtful_order_is_kept_and_pointed_out(function, message):
    with pytest.warns(cfd.SetupWarning, match=message):
        assert at_a_point(function) == 7


@pytest.mark.parametrize("function", [np.sinc, math.cos, CubicSpline([0, 9], [0, 1]), lambda s: s])
def test_a_librarys_x_is_not_taken_for_the_place(function):
    with pytest.raises(TypeError, match=r"function of \(x, t\).*lambda t:"):
        at_a_point(function)


@pytest.mark.parametrize("function", [lambda u: u, lambda x, u: u, lambda u, t: u, lambda x, t, u: u])
@pytest.mark.parametrize("where", ["source", "end", "exact"])
def test_data_that_asks_for_u_is_refused(function, where):
    data = {"source": 0, "end": 0, "exact": 0} | {where: function}
    problem = cfd.Diffusion(1, 0, data["source"], (cfd.Dirichlet(data["end"]), cfd.Neumann(0)))
    with pytest.raises(TypeError, match="asks for u.*reaction"):
        cfd.solve(problem, "btcs", CELLS(0, 1, 4), steps=1, dt=0.1).error(data["exact"])


@pytest.mark.parametrize("scheme", ["crank_nicolson", "adi", "douglas_gunn"])
def test_all_the_data_of_a_problem_goes_by_name(scheme):
    # u = y + t² solves it exactly.
    sides = (
        (cfd.Neumann(lambda: 0),) * 2,
        (cfd.Dirichlet(lambda t: t**2), cfd.Dirichlet(lambda t, y: y + t**2)),
    )
    problem = cfd.Diffusion(1, lambda y: y, lambda t: 2 * t, sides)
    run = cfd.solve(problem, scheme, (NODES(0, 1, 4), NODES(0, 2, 5)), t_end=1, dt=0.25)
    assert run.error(lambda t, y: y + t**2) < 1e-13
    assert run.u[0] == pytest.approx(run.y + 1)


def test_an_inflow_and_its_exact_solution_take_a_function_of_time():
    problem, grid = (
        cfd.Advection(1, lambda x: -x, (cfd.Dirichlet(lambda t: t), cfd.Outflow())),
        CELLS(0, 1, 8),
    )
    run = cfd.solve(problem, "lax_wendroff", grid, t_end=0.5, courant=0.5)
    assert run.error(lambda t, x: t - x) < 1e-14
    assert run.error(cfd.exact.advection(problem, grid)) < 1e-14


def test_a_function_that_gathers_its_points_into_one_number():
    problem = cfd.Advection(1, lambda x: 1.0 * np.all([x > 0.6, x < 0.8]))
    assert cfd.solve(problem, "lax", CELLS(0, 1, 10), steps=0, dt=0.1).u.tolist() == [0] * 6 + [1, 1, 0, 0]


def test_a_function_sees_the_whole_grid_but_may_be_singular_on_a_held_end():
    def start(initial):
        problem = cfd.Diffusion(1, initial, boundary=(cfd.Dirichlet(0), cfd.Dirichlet(0)))
        return cfd.solve(problem, "ftcs", NODES(0, 4, 4), steps=0, r=0.1).u.tolist()

    assert start(lambda x: x / x.max()) == [0, 0.25, 0.5, 0.75, 0]
    assert start(lambda x: 6 / x) == [0, 6, 3, 2, 0]


def test_coordinates_that_seem_swapped():
    assert at_a_point(lambda y, z: y, axes=2, t=None) == 2
    for function in (lambda y, x, time: x, lambda Y, X, time: X):
        with pytest.warns(cfd.SetupWarning, match="(?i)argument y gets x"):
            assert at_a_point(function, axes=2) == 3
