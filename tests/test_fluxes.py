"""What is known of a user's flux comes from its code, or from the states of the run."""

import math
import pickle

import numpy as np
import pytest
import sympy as sp

import cfdnotes as cfd
from cfdnotes import derivatives
from cfdnotes.schemes import burgers

pytestmark = pytest.mark.filterwarnings("error::cfdnotes.SetupWarning")
CELLS, OPEN = cfd.Grid.cells, (cfd.Outflow(), cfd.Outflow())


def flux(function):
    return cfd.Burgers(0, flux=function).flux


@pytest.mark.parametrize("ufunc", derivatives._PARTIALS, ids=lambda ufunc: ufunc.__name__)
def test_each_rule_against_a_difference(ufunc):
    def function(u):
        return ufunc(*[u * u, 1.5 - u][: ufunc.nin])

    u = np.array([0.3, 0.7, 1.2])
    expected = (function(u + 1e-6) - function(u - 1e-6)) / 2e-6
    assert derivatives.derivative(function, u) == pytest.approx(expected, rel=1e-7, abs=1e-9)


@pytest.mark.parametrize(
    ("function", "u", "speed"),
    [
        (lambda u: np.minimum(100 * u, 20 * abs(120 - u)), 80, -20),
        (lambda u: min(100 * u, 20 * (120 - u)), 80, -20),
        (lambda u: u * u if u > 200 else 0, 300, 600),
        (lambda u: np.where(u < 200, u, 3 * u), 300, 3),
        (lambda u: np.clip(u, 0, 5) ** 2, 6, 0),
        (lambda u: np.max([u, 3 * u - 10]), 80, 3),
        (lambda u: np.interp(u, [0, 30, 120], [0, 3000, 0]), 80, -100 / 3),
        (lambda u: u * np.sqrt(u), 0, 0),
        (lambda u: u ** (5 / 3), 0, 0),
        (lambda u: np.sqrt(u - 1), 5, 0.25),
        (lambda u: math.sqrt(u - 299), 300, 0.5),
        (lambda u: math.pow(u, 1.5), 4e-8, 3e-4),
        (lambda u: math.sin(u - 1e6), 1e6 + 1, math.cos(1)),
        (lambda u: 7, 80, 0),
    ],
)
def test_the_speed_at_any_state(function, u, speed):
    assert flux(function).speed(u) == pytest.approx(speed, rel=1e-6)
    assert flux(function).speed(np.array([u, u], dtype=float)) == pytest.approx([speed] * 2, rel=1e-6)


def test_a_flux_that_mixes_the_points_of_an_array_is_taken_point_by_point():
    assert flux(lambda u: np.max([u, 3 * u - 10]))(np.array([1.0, 80])).tolist() == [1, 230]


@pytest.mark.parametrize(("scale", "shift"), [(1, 0), (1e-9, 0), (1e6, 0), (1, 1e6)])
def test_the_speed_of_a_jump_at_any_scale(scale, shift):
    cubic = flux(lambda u: scale * ((u - shift) / scale) ** 3)
    left, right = shift + scale * np.array([[1, 1, 1, -1], [1, 1 + 2**-4, 3, 1]])
    assert cubic.jump_speed(left, right) == pytest.approx([3, 3 + 3 / 16 + 2**-8, 13, 1], rel=1e-9)


@pytest.mark.parametrize("compiled", [False, True])
def test_a_sonic_point_that_enters_later_lets_the_road_fill_to_capacity(compiled):
    ends = cfd.Dirichlet(lambda t: 10 if t < 0.1 else 110), cfd.Outflow()
    road = cfd.Burgers(10, boundary=ends, flux=lambda u: u * (1 - u / 120))
    run = cfd.solve(road, "godunov", CELLS(0, 1, 80), t_end=0.5, dt=0.0125, compiled=compiled)
    assert run.u.mean() == pytest.approx(10 + 0.4 * (30 - 110 / 12), rel=1e-12)


def test_a_problem_keeps_nothing_from_a_solve():
    problem = cfd.Burgers(lambda x: 3 * np.sin(7 * x), flux=np.cos)
    before = pickle.dumps(problem.flux)
    first = cfd.solve(problem, "godunov", CELLS(0, 1, 20), steps=5, courant=0.8).u
    cfd.solve(problem, "godunov", CELLS(0, 0.01, 20), steps=5, courant=0.8)
    assert problem.flux.riemann(-1e3, 1e3) == pytest.approx(-1)
    assert pickle.dumps(problem.flux) == before
    assert cfd.solve(problem, "godunov", CELLS(0, 1, 20), steps=5, courant=0.8).u.tolist() == first.tolist()


@pytest.mark.parametrize("root", [np.sqrt, math.sqrt])
def test_a_flux_that_exists_only_for_the_runs_own_states(root):
    def function(u):
        return root(u - 299)

    problem = cfd.Burgers(lambda x: 300 if x < 0 else 303, boundary=OPEN, flux=function)
    run = cfd.solve(problem, burgers.limited("mc"), CELLS(-1, 1, 60), t_end=1, courant=0.8)
    assert run.error(lambda x: np.where(x < 1 / 3, 300, 303), "l1") < 0.03


@pytest.mark.parametrize(
    ("function", "message"),
    [
        (lambda u: np.sqrt(u - 5), "at u = 4 it is nan"),
        (lambda u: math.log(u - 5), "flux failed at u = 4"),
        (lambda u: 1j * u, "finite real number"),
        (lambda u: None, "finite real number"),
        (lambda u: np.sqrt(u - 4), "no finite slope"),
    ],
)
def test_data_outside_the_flux_is_refused(function, message):
    with pytest.raises(ValueError, match=message):
        cfd.solve(cfd.Burgers([4, 6, 6], flux=function), "godunov", CELLS(0, 1, 3), t_end=1, courant=0.5)


@pytest.mark.parametrize("scale", [1e-9, 1, 1e6])
def test_the_exact_riemann_solution_at_any_scale(scale):
    fan = cfd.exact.riemann(scale, 0, flux=lambda u: u * (1 - u / scale))
    assert fan([-2, 0.5, 2], 1) == pytest.approx([scale, scale / 4, 0], rel=1e-12, abs=0)
    with pytest.raises(ValueError, match="bends both ways"):
        cfd.exact.riemann(scale, -scale, flux=lambda u: u**3)


def test_a_flux_from_sympy():
    u = sp.Symbol("u")
    assert flux(sp.lambdify(u, u**2 / (u**2 + (1 - u) ** 2))).speed(0.5) == pytest.approx(2, rel=1e-14)
