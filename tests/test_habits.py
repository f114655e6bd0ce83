"""What a reader brings from textbooks, and from the rest of Python."""

import copy
import importlib.metadata
import pickle
import subprocess
import sys
import threading

import numpy as np
import pytest
from matplotlib import pyplot as plt
from matplotlib.animation import Animation
from PIL import Image

import cfdnotes as cfd
from cfdnotes.schemes import advection, burgers, catalogue, diffusion, synonyms

GRID = cfd.Grid.nodes(0, 1, 8)
WALLS = (cfd.Dirichlet(0), cfd.Dirichlet(0))
WAVE, ROD = cfd.Advection(1, lambda x: x**2), cfd.Diffusion(1, lambda x: x**2, boundary=WALLS)
SHEET, PLATE = cfd.Diffusion(1, lambda x, y: x * y), cfd.Poisson(1, (WALLS, WALLS))
EQUATIONS = [cfd.Advection, cfd.Wave, cfd.Diffusion, cfd.Burgers]


@pytest.fixture(autouse=True)
def close_figures():
    yield
    plt.close("all")


def solve(problem, scheme, **options):
    grids = (GRID, GRID) if problem in (SHEET, PLATE) else GRID
    return cfd.solve(
        problem, scheme, grids, **({} if problem is PLATE else {"steps": 3, "dt": 0.005}) | options
    )


@pytest.mark.parametrize(
    ("problem", "given", "meant"),
    [
        (WAVE, "FTBS", "upwind"),
        (WAVE, "Lax-Friedrichs", "lax"),
        (WAVE, "Lax–Wendroff", "lax_wendroff"),
        (WAVE, "MacCormack", "maccormack"),
        (WAVE, "leap-frog", "leapfrog"),
        (WAVE, "Beam-Warming", "warming_beam"),
        (WAVE, "backward Euler", "btcs"),
        (WAVE, "Crank-Nicolson", "trapezoidal"),
        (ROD, "Crank Nicolson", "crank_nicolson"),
        (ROD, "BACKWARD_EULER", "btcs"),
        (ROD, "Du Fort-Frankel", "dufort_frankel"),
        (ROD, "Keller box", "keller_box"),
        (SHEET, "ADI", "adi"),
        (SHEET, "Peaceman-Rachford", "adi"),
        (SHEET, "Douglas-Gunn", "douglas_gunn"),
        (cfd.Burgers(1), "local Lax-Friedrichs", "rusanov"),
        (PLATE, "Gauss-Seidel", "gauss_seidel"),
        (PLATE, "CG", "conjugate_gradient"),
    ],
)
def test_standard_names(problem, given, meant):
    assert solve(problem, given).method == meant


def test_standard_names_elsewhere():
    assert cfd.analyze("Lax-Friedrichs").scheme.function is advection.lax.function
    assert cfd.analyze("Crank-Nicolson").scheme.function is diffusion.crank_nicolson.function
    assert burgers.limited("van Leer").name == "limited(van_leer)"
    assert all({*synonyms(equation).values()} <= {*catalogue(equation), "adi"} for equation in EQUATIONS)


def test_ftbs_against_the_wind_is_not_mirrored_in_silence():
    with pytest.warns(cfd.SetupWarning, match="FTBS ran as upwind"):
        solve(cfd.Advection(-1, 0), "FTBS")


@pytest.mark.parametrize(
    ("problem", "scheme", "options"),
    [
        (WAVE, "rk3", {}),
        (WAVE, "btbs", {}),
        (WAVE, "downwind", {}),
        (ROD, "ftbs", {}),
        (ROD, "richardson", {}),
        (SHEET, "douglas_rachford", {}),
        (cfd.Burgers(1), "upwind", {}),
        (cfd.Burgers(1), "warming_beam", {}),
        (cfd.Burgers(1), "limited", {"limiter": "van_albada"}),
        (PLATE, "ssor", {}),
        (PLATE, "biconjugate_gradient", {}),
        (WAVE, "lax", {"t0": 1}),
        (WAVE, "lax", {"step": 1}),
        (ROD, "ftcs", {"nu": 1}),
    ],
)
def test_no_suggestion_leads_to_another_method_or_quantity(problem, scheme, options):
    with pytest.raises((ValueError, TypeError), match="There is no") as caught:
        solve(problem, scheme, **options)
    assert "Did you mean" not in str(caught.value)


@pytest.mark.parametrize(
    ("problem", "scheme", "options", "message"),
    [
        (WAVE, "lax", {"T": 1}, "mean 't_end'"),
        (WAVE, "lax", {"tmax": 1}, "mean 't_end'"),
        (WAVE, "lax", {"nt": 1}, "mean 'steps'"),
        (WAVE, "lax", {"CFL": 1}, "as courant="),
        (WAVE, "lax", {"dx": 1}, "belongs to the grid"),
        (WAVE, "upwnid", {}, "mean 'upwind'"),
        (WAVE, "Lax-Friedrich", {}, "mean 'lax'"),
        (ROD, "ftcs", {"Fo": 1}, "mean 'r'"),
        (ROD, "ftcs", {"alpha": 1}, "belongs in Diffusion"),
        (PLATE, "sor", {"maxiter": 1}, "mean 'max_iterations'"),
    ],
)
def test_suggestions(problem, scheme, options, message):
    with pytest.raises((ValueError, TypeError), match=message):
        solve(problem, scheme, **options)


@pytest.mark.parametrize(
    ("formula", "message"),
    [
        (lambda u, i, nu: u[i] - 1j * nu * u[i - 1], "complex weights"),
        (lambda u, i, nu: u[i] * u[i - 1] * np.exp(1j * nu), "complex weights"),
        (lambda u, i, nu: u, "whole level"),
        (lambda u, i, nu: (u[i], u[i - 1]), "returns a tuple"),
        (lambda u, i, nu: u[i, 0], "no second index"),
        (lambda u, i, j, nu: u[i, j], "no second index"),
        (lambda u, i, nu: u[i, j], "no second index"),  # noqa: F821
        (lambda u, i, r: u[i], "If r is its dimensionless step, rename that nu"),
    ],
)
@pytest.mark.parametrize("use", [lambda scheme: solve(WAVE, scheme), cfd.analyze])
def test_a_slip_in_a_scheme_is_named(formula, message, use):
    with pytest.raises((ValueError, TypeError), match=message):
        use(cfd.scheme(cfd.Advection)(formula))


def test_a_parameter_called_r():
    scheme = cfd.scheme(cfd.Advection)(
        lambda u, i, nu, r: advection.upwind(u, i, nu) + r * (u[i + 1] - 2 * u[i] + u[i - 1])
    )
    for options in ({}, {"r": 0.1}):
        with pytest.raises((ValueError, TypeError), match=r"solve has its own use for r=.*\(r=0.1\)"):
            solve(WAVE, scheme, **options)
    assert solve(WAVE, scheme(r=0)).u == pytest.approx(solve(WAVE, "upwind").u)


def again(thing):
    return pickle.loads(pickle.dumps(thing))


def test_schemes_pickle():
    assert all(again(scheme) is scheme for equation in EQUATIONS for scheme in catalogue(equation).values())
    for scheme in (advection.theta(0.6), burgers.limited("mc"), burgers.roe(fix=True)):
        assert (again(scheme).function, again(scheme).values) == (scheme.function, scheme.values)


def test_a_users_scheme_and_function_pickle_from_a_script(tmp_path):
    code = """
import pickle, cfdnotes as cfd
@cfd.scheme(cfd.Advection)
def mine(u, i, nu):
    return u[i - 1]
def hill(x):
    return 8 * x
twin = pickle.loads(pickle.dumps(mine))
run = cfd.solve(cfd.Advection(1, hill), twin, cfd.Grid.cells(0, 1, 4), steps=1, courant=1)
open("run.pickle", "wb").write(pickle.dumps(run))
"""
    subprocess.run([sys.executable, "-c", code], cwd=tmp_path, check=True)
    run = pickle.loads((tmp_path / "run.pickle").read_bytes())
    assert (run.u.tolist(), run.problem.initial(2)) == ([7, 1, 3, 5], 16)


@pytest.mark.parametrize("scheme", [advection.leapfrog, advection.theta, diffusion.dufort_frankel], ids=repr)
def test_reports_pickle(scheme):
    report = cfd.analyze(scheme)
    text = report.markdown()
    assert again(report).markdown() == text
    assert str(again(report.working())) == str(report.working())


@pytest.mark.parametrize("duplicate", [again, copy.copy, copy.deepcopy])
def test_runs_pickle_and_copy(duplicate):
    traffic = cfd.Burgers(lambda x: x, flux=lambda u: u * (1 - u))
    for run in (
        solve(traffic, "godunov", frames=2),
        solve(ROD, "keller_box", frames=2),
        solve(PLATE, "sor", frames=2),
    ):
        twin = duplicate(run)
        assert (repr(twin), twin.frames.tolist()) == (repr(run), run.frames.tolist())
    assert duplicate(solve(traffic, "godunov")).problem.flux(3) == -6


def test_a_run_keeps_its_numbers_when_its_problem_cannot_be_saved():
    lock = threading.Lock()
    run = solve(cfd.Advection(1, lambda x: x + lock.locked()), "lax")
    with pytest.warns(UserWarning, match="problem could not be restored"):
        twin = again(run)
    assert (twin.u.tolist(), twin.problem) == (run.u.tolist(), None)


def test_plot_takes_matplotlibs_keywords():
    ax = solve(WAVE, "lax").plot(0, label="mine", c="red", ls="--", title="A wave", ylim=(0, 2))
    line = ax.lines[-1]
    assert (line.get_label(), line.get_color(), line.get_linestyle()) == ("mine", "red", "--")
    assert (ax.get_title(), ax.get_ylim()) == ("A wave", (0, 2))
    (image,) = solve(SHEET, "adi").plot(cmap="gray", vmax=9).images
    assert (image.get_cmap().name, image.get_clim()[1]) == ("gray", 9)
    runs = [cfd.solve(WAVE, "lax", cfd.Grid.cells(0, 1, n), t_end=0.5, courant=0.5) for n in (4, 8)]
    assert cfd.convergence(runs, 0).plot(marker="x").lines[0].get_marker() == "x"


@pytest.mark.parametrize(("problem", "scheme"), [(WAVE, "lax"), (SHEET, "adi"), (PLATE, "sor")])
def test_an_animation_plays_and_saves(problem, scheme, tmp_path):
    run = solve(problem, scheme, frames=3)
    movie = run.animate(lambda x: x)
    assert isinstance(movie, Animation)
    assert movie._repr_html_().count("data:image/png") == len(run.frames)
    assert "https://" not in movie._repr_html_()
    assert "►</button>" in movie._repr_html_()
    movie.save(tmp_path / "run.gif")
    with Image.open(tmp_path / "run.gif") as gif:
        assert gif.n_frames == len(run.frames)
    ax = movie.figure.axes[0]
    shown = ax.images[0].get_array().T if ax.images else ax.lines[-1].get_ydata()
    np.testing.assert_array_equal(shown, run.u)


def test_what_is_not_there_is_an_attribute_error_too():
    run = solve(WAVE, "lax")
    assert not any([hasattr(run, "frames"), hasattr(run, "flux"), hasattr(cfd.analyze("theta"), "limit")])
    with pytest.raises(ValueError, match="frames=50"):
        run.animate()


def test_the_version():
    assert cfd.__version__ == importlib.metadata.version("cfdnotes")


def test_lambdas_in_schemes_and_probed_reports_pickle():
    assert again(advection.limited(lambda s: 2 * s)).values["limiter"](3) == 6
    assert (
        again(cfd.analyze(cfd.scheme(cfd.Advection)(lambda u, i, nu: u[i] - nu * (u[i] - u[i - 1])))).limit
        == 1
    )
    assert again(cfd.probe(lambda u, nu: u - nu * (u - np.roll(u, 1))).report).limit == 1
