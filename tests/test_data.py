import math

import numpy as np
import pytest

import cfdnotes as cfd

GRID = cfd.Grid.cells(0, 1, 4)


def start(initial, grid=GRID):
    return cfd.solve(cfd.Advection(1, initial), "upwind", grid, t_end=0, courant=1).u


def shifting(x):
    x -= 0.5
    return x


@pytest.mark.parametrize(
    ("initial", "expected"),
    [
        (2, [2, 2, 2, 2]),
        ([0, 1, 0, 3], [0, 1, 0, 3]),
        (np.arange(4), [0, 1, 2, 3]),
        (math.sin, np.sin(GRID.x)),
        (np.sin, np.sin(GRID.x)),
        (lambda x: 1 if x < 0.5 else 0, [1, 1, 0, 0]),
        (lambda x: x < 0.5, [1, 1, 0, 0]),
        (lambda x: 7, [7, 7, 7, 7]),
        (lambda x: np.linalg.norm([x, x]), math.sqrt(2) * GRID.x),
        (shifting, GRID.x - 0.5),
    ],
)
def test_every_form_of_data(initial, expected):
    u = start(initial)
    assert u.dtype == float
    np.testing.assert_allclose(u, expected)


def test_the_callers_array_is_neither_changed_nor_shared():
    initial = np.array([0.0, 1, 0, 0])
    problem = cfd.Advection(1, initial)
    cfd.solve(problem, "upwind", GRID, steps=0, courant=0.5).u[:] = 9
    assert initial.tolist() == [0, 1, 0, 0]
    initial[:] = 5
    assert cfd.solve(problem, "upwind", GRID, steps=1, courant=0.5).u.tolist() == [0, 0.5, 0.5, 0]


def test_a_periodic_node_grid_takes_data_with_or_without_its_repeated_end():
    nodes = cfd.Grid.nodes(0, 1, 3)
    assert start([1, 2, 3, 1], nodes).tolist() == start([1, 2, 3], nodes).tolist() == [1, 2, 3]


@pytest.mark.parametrize(
    ("initial", "message"),
    [
        ([1, 2, 3], r"initial has shape \(3,\).*\(4,\)"),
        ("sin(x)", "initial must consist of real numbers"),
        (None, "initial must consist of real numbers"),
        (lambda x: None, "initial must consist of real numbers"),
        (lambda x: np.exp(1j * x), "real numbers"),
        ([1, np.nan, 0, 0], "initial must be finite"),
        (lambda x: 1 / (x - 0.375), "initial is not finite at x = 0.375"),
        (lambda x: math.sqrt(0.5 - x), "initial failed at x = 0.625"),
        (lambda x, t: x, r"function of \(x\)"),
    ],
)
def test_bad_data_is_named(initial, message):
    with pytest.raises((ValueError, TypeError), match=message):
        start(initial)


@pytest.mark.parametrize("value", [lambda s: s, np.sin, math.sin])
def test_boundary_data_takes_x_and_t(value):
    problem = cfd.Advection(1, 0, (cfd.Dirichlet(value), cfd.Outflow()))
    with pytest.raises(TypeError, match=r"low end must be a function of \(x, t\)"):
        cfd.solve(problem, "upwind", GRID, t_end=1, courant=1)
