import numpy as np
import pytest

import cfdnotes as cfd

OPEN = (cfd.Outflow(), cfd.Outflow())


def test_published_values():
    problem = cfd.Burgers(lambda x: np.sin(np.pi * x), 1, (cfd.Dirichlet(0), cfd.Dirichlet(0)))
    values = cfd.exact.burgers(problem, cfd.Grid.nodes(0, 1, 2))([0.1, 0.2, 0.3, 0.4, 0.5], 0.1)
    np.testing.assert_allclose(values, [0.10954, 0.20979, 0.29190, 0.34792, 0.37158], atol=5e-6)


@pytest.mark.parametrize("viscosity", [1, 0.07, 0.001])
@pytest.mark.parametrize("t", [1e-4, 0.5, 40])
def test_the_integral_against_the_sawtooth(viscosity, t):
    sawtooth, grid = cfd.exact.sawtooth(viscosity, speed=4, period=2), cfd.Grid.cells(0, 2, 21)
    exact = cfd.exact.burgers(cfd.Burgers(lambda x: sawtooth(x, 0), viscosity), grid)
    np.testing.assert_allclose(exact(grid.x, t), sawtooth(grid.x, t), atol=1e-6)


@pytest.mark.parametrize("viscosity", [0.03, 0.001])
def test_the_integral_against_the_tanh_wave(viscosity):
    wave, grid = cfd.exact.tanh_wave(2, -1, viscosity), cfd.Grid.nodes(-1, 1, 2)
    exact = cfd.exact.burgers(cfd.Burgers(lambda x: wave(x, 0), viscosity, OPEN), grid)
    x = 1.5 + viscosity * np.arange(-5, 6)
    np.testing.assert_allclose(exact(x, 3), wave(x, 3), atol=1e-6)


@pytest.mark.parametrize(("left", "right"), [(2, -1), (-1, 2)])
def test_riemann_problems_two_ways(left, right):
    grid = cfd.Grid.cells(-1, 1, 40)
    by_hand = np.where(grid.x < 0.15, 2, -1) if left > right else np.clip(grid.x / 0.3, -1, 2)
    general = cfd.exact.burgers(cfd.Burgers(lambda x: np.where(x < 0, left, right), 0, OPEN), grid)
    for exact in (cfd.exact.riemann(left, right), general):
        np.testing.assert_allclose(exact(grid.x, 0.3), by_hand, atol=1e-12)


def test_before_and_after_breaking():
    problem, grid = cfd.Burgers(lambda x: 0.5 + np.sin(2 * np.pi * x)), cfd.Grid.cells(0, 1, 1000)
    exact = cfd.exact.burgers(problem, grid)
    u = exact(grid.x, 0.15)
    np.testing.assert_allclose(u, problem.initial(grid.x - 0.15 * u), atol=1e-12)
    assert cfd.solve(problem, "godunov", grid, t_end=1.5, courant=0.9).error(exact, "l1") < 2e-3


def test_an_integral_that_would_not_fit_in_memory_is_refused():
    exact = cfd.exact.burgers(cfd.Burgers(np.sin, 1e-12), cfd.Grid.cells(0, 2 * np.pi, 4))
    with pytest.raises(ValueError, match="no viscosity"):
        exact([1.0], 1.0)
