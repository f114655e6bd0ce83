import numpy as np
import pytest
import sympy as sp
from scipy.special import erf

import cfdnotes as cfd

X = np.linspace(0, 2, 21)


def test_the_sine_series_of_a_jump_starts_as_an_error_function():
    exact = cfd.exact.sine_series(0.5, lambda x: 1 if x < 0.7 else 3, length=2, ends=(1, 3))
    np.testing.assert_allclose(exact(X, 0.004), 2 + erf((X - 0.7) / np.sqrt(0.008)), atol=1e-9)
    np.testing.assert_allclose(exact(X, 99), 1 + X)


@pytest.mark.parametrize("axes", [1, 2])
def test_the_gaussian_against_a_run(axes):
    exact = cfd.exact.gaussian(0.5, width=0.3, centre=1)
    problem = cfd.Diffusion(0.5, lambda *point: exact(*point, 0))
    assert (
        cfd.solve(problem, "ftcs", (cfd.Grid.cells(-1, 3, 160),) * axes, t_end=0.05, r=0.2).error(exact)
        < 1e-3
    )


def test_the_rods_source_is_the_manufactured_one():
    x, t = sp.symbols("x t", positive=True)
    solution = 2 + 3 * sp.sin(sp.pi * sp.sqrt(t) / 2) ** 2 * (x**3 - x**2 - x + 1)
    made, _ = cfd.exact.manufactured(solution + sp.sin(3 * sp.pi * t / 2) * sp.sin(sp.pi * x / 2), 0.1)
    np.testing.assert_allclose(made.source(X, 0.3), cfd.exact.heated_rod()[0].source(X, 0.3))
    with pytest.raises(ValueError, match="source is not finite at x = -0.5, t = 0"):
        cfd.solve(made, "crank_nicolson", cfd.Grid.nodes(-1, 1, 4), t_end=1, dt=0.5)


@pytest.mark.parametrize(
    ("solution", "message"), [("x*t", "SymPy expression"), (sp.Symbol("k"), "Give k a value")]
)
def test_bad_manufactured_solutions(solution, message):
    with pytest.raises((TypeError, ValueError), match=message):
        cfd.exact.manufactured(solution, 1)
