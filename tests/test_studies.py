import numpy as np
import pytest

import cfdnotes as cfd

PROBLEM = cfd.Advection(1, lambda x: np.sin(2 * np.pi * x))
EXACT = cfd.exact.advection(PROBLEM, cfd.Grid.cells(0, 1, 2))


def run(n, scheme="lax_wendroff", t_end=1, **step):
    return cfd.solve(PROBLEM, scheme, cfd.Grid.cells(0, 1, n), t_end=t_end, **(step or {"courant": 0.5}))


def test_norms():
    still = cfd.solve(cfd.Advection(1, [3, -4, 0, 0]), "upwind", cfd.Grid.cells(0, 1, 4), steps=0, dt=0.1)
    assert [still.error(0, norm) for norm in ("max", "l1", "l2")] == pytest.approx([4, 1.75, 2.5])
    with pytest.raises(ValueError, match="no norm called 'L2'. Did you mean 'l2'"):
        still.error(0, "L2")


def test_any_ratio_of_grids_in_any_order():
    study = cfd.convergence([run(150), run(50), run(70)], EXACT)
    assert study.orders == pytest.approx([2, 2], abs=0.01)
    assert [line.split()[0] for line in str(study).splitlines()[2:]] == ["50", "70", "150"]
    ax = study.plot()
    assert (ax.get_xscale(), ax.get_yscale()) == ("log", "log")
    np.testing.assert_array_equal(ax.lines[0].get_ydata(), study.errors)


def test_refining_the_step_alone_shows_the_order_in_time():
    runs = [run(20, "rk4", dt=dt) for dt in (0.02, 0.01)]
    study = cfd.convergence(runs, run(20, "rk4", dt=0.0005).u)
    assert (study.refined, study.order) == ("dt", pytest.approx(4, abs=0.05))


def test_rounding_is_printed_as_a_bound():
    table = str(cfd.convergence([run(n, "upwind", courant=1) for n in (16, 32)], EXACT))
    assert table.endswith("< 1e-13")


@pytest.mark.parametrize(
    ("runs", "message"),
    [
        ([run(10)], "at least two"),
        ([run(10), run(10)], "same spacing"),
        ([run(10), run(20, t_end=2)], "times"),
    ],
)
def test_runs_that_do_not_compare(runs, message):
    with pytest.raises(ValueError, match=message):
        cfd.convergence(runs, EXACT)


def test_runs_of_different_schemes_have_no_one_order():
    with pytest.raises(ValueError, match=r"different schemes \(upwind, lax_wendroff\)"):
        cfd.convergence([run(10, "upwind"), run(20)], EXACT)
    plate = cfd.Poisson(1, ((cfd.Dirichlet(0), cfd.Dirichlet(0)),) * 2)
    coarse, fine = ((cfd.Grid.nodes(0, 1, n),) * 2 for n in (4, 8))
    first = cfd.solve(plate, "direct", coarse)
    assert cfd.convergence([first, cfd.solve(plate, "fft", fine)], 0).counts == [4, 8]
    with pytest.raises(ValueError, match="5-point stencil, the 9-point"):
        cfd.convergence([first, cfd.solve(plate, "direct", fine, stencil=9)], 0)


@pytest.mark.parametrize(
    ("speed", "grid", "theta", "what"),
    [
        (1, cfd.Grid.cells(0, 1, 20), 1.0, "parameters"),
        (2, cfd.Grid.cells(0, 1, 20), 0.5, "values of speed"),
        (1, cfd.Grid.nodes(0, 1, 20), 0.5, "kinds of grid"),
        (1, cfd.Grid.cells(0, 2, 40), 0.5, "domains"),
    ],
)
def test_other_differences_are_pointed_out(speed, grid, theta, what):
    other = cfd.solve(cfd.Advection(speed, 0), "theta", grid, t_end=1, courant=0.5, theta=theta)
    with pytest.warns(cfd.SetupWarning, match=f"different {what}\\."):
        cfd.convergence([run(10, "theta", courant=0.5, theta=0.5), other], EXACT)


def test_other_equations_ends_and_steps():
    grid = cfd.Grid.cells(0, 1, 20)
    with pytest.raises(ValueError, match="different equations"):
        cfd.convergence(
            [run(10, "leapfrog"), cfd.solve(cfd.Wave(1, 0), "leapfrog", grid, t_end=1, dt=0.01)], 0
        )
    canal = cfd.Advection(1, 0, (cfd.Dirichlet(0), cfd.Outflow()))
    with pytest.warns(cfd.SetupWarning, match="kinds of end"):
        cfd.convergence([run(10), cfd.solve(canal, "lax_wendroff", grid, t_end=1, courant=0.5)], 0)
    with pytest.warns(cfd.SetupWarning, match="does not follow the spacing"):
        cfd.convergence([run(n, courant=nu) for n, nu in ((10, 0.5), (20, 0.9), (40, 0.2))], EXACT)


def test_refining_the_second_axis_alone():
    sheet = cfd.Diffusion(1, lambda y: np.sin(y))
    grids = [(cfd.Grid.cells(0, 1, 4), cfd.Grid.cells(0, 2 * np.pi, n)) for n in (16, 32)]
    runs = [cfd.solve(sheet, "adi", pair, t_end=0.1, dt=0.005) for pair in grids]
    study = cfd.convergence(runs, lambda y, t: np.exp(-t) * np.sin(y))
    assert (study.refined, study.order) == ("dy", pytest.approx(2, abs=0.05))
