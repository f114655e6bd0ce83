import tracemalloc
from functools import partialmethod

import numpy as np
import pytest
from tqdm import tqdm

import cfdnotes as cfd
from cfdnotes import progress
from cfdnotes.schemes import advection, wave

GRID = cfd.Grid.cells(0, 1, 10)
PULSE = cfd.Advection(2, lambda x: x < 0.5)


def adams_bashforth(u, old, i, nu):
    return u[i] - nu / 4 * (3 * (u[i + 1] - u[i - 1]) - (old[i + 1] - old[i - 1]))


@pytest.mark.parametrize(
    ("t_end", "dt", "steps", "used"),
    [
        (0.3, 0.01, 30, 0.01),
        (0.07, 0.01, 7, 0.01),
        (1, 0.03, 34, 1 / 34),
        (0.001, 0.03, 1, 0.001),
        (0, 0.03, 0, 0.03),
    ],
)
def test_a_run_lands_on_t_end(t_end, dt, steps, used):
    run = cfd.solve(PULSE, "upwind", GRID, t_end=t_end, dt=dt)
    assert (run.t, run.steps, run.dt) == (t_end, steps, used)


def test_a_periodic_node_grid_leaves_out_its_repeated_end():
    assert cfd.solve(PULSE, "lax", cfd.Grid.nodes(0, 1, 4), t_end=1, courant=1).x.tolist() == [
        0,
        0.25,
        0.5,
        0.75,
    ]


@pytest.mark.parametrize(("frames", "steps"), [(2, [0, 8]), (5, [0, 2, 4, 6, 8]), (99, range(9))])
def test_frames_are_the_states_on_the_way(frames, steps):
    run = cfd.solve(PULSE, "leapfrog", GRID, steps=8, dt=0.02, frames=frames)
    np.testing.assert_allclose(run.times, 0.02 * np.array(steps))
    for frame, n in zip(run.frames, steps, strict=True):
        np.testing.assert_array_equal(frame, cfd.solve(PULSE, "leapfrog", GRID, steps=n, dt=0.02).u)


def test_memory_does_not_grow_with_the_steps():
    def peak(steps):
        tracemalloc.start()
        cfd.solve(PULSE, "leapfrog", cfd.Grid.cells(0, 1, 5000), steps=steps, courant=0.5)
        return [tracemalloc.get_traced_memory()[1], tracemalloc.stop()][0]

    assert peak(2000) < 1.1 * peak(20)


@pytest.mark.parametrize(
    ("scheme", "nu", "limit"),
    [
        ("upwind", 1.01, "nu = 1."),
        ("leapfrog", 1.01, "nu = 1."),
        ("warming_beam", 2.1, "nu = 2."),
        ("rk4", 2.9, "nu = 2.828."),
        (cfd.scheme(cfd.Advection)(adams_bashforth), 0.04, "0, so no"),
        ("rk2", 0.1, "0, so no"),
        (advection.theta(0.49), 0.5, "0, so no"),
    ],
)
def test_an_unstable_run_warns_once_and_names_the_limit(scheme, nu, limit):
    with pytest.warns(cfd.StabilityWarning) as caught:
        run = cfd.solve(PULSE, scheme, GRID, steps=20, courant=nu)
    assert [f"limit is {limit}" in str(warning.message) for warning in caught] == [True]
    assert (run.steps, caught[0].filename) == (20, __file__)


def test_an_overflow_keeps_the_last_finite_state():
    with pytest.warns(cfd.StabilityWarning, match="overflowed") as caught:
        run = cfd.solve(PULSE, "ftfs", GRID, steps=5000, courant=1, frames=3)
    assert len(caught) == 1
    assert run.overflowed
    assert 1e307 < abs(run.u).max() < np.inf
    assert run.t == run.times[-1] == run.steps * run.dt
    assert np.isfinite(run.error(0, "l2"))
    run.plot().figure.canvas.draw()


def test_a_long_run_shows_progress(monkeypatch, capsys):
    monkeypatch.delenv("TQDM_DISABLE")
    monkeypatch.setattr(tqdm, "__init__", partialmethod(tqdm.__init__, mininterval=0))
    cfd.solve(PULSE, "upwind", GRID, steps=5, courant=1)
    assert capsys.readouterr().err == ""
    monkeypatch.setattr(progress, "QUIET_SECONDS", 1e-9)
    cfd.solve(PULSE, "upwind", GRID, steps=5, courant=1)
    assert "upwind:  80%" in capsys.readouterr().err


def test_a_subclass_of_a_problem_solves():
    class Canal(cfd.Advection):
        pass

    own = cfd.scheme(Canal)(lambda u, i, nu: u[i - 1])
    for scheme in ("upwind", advection.upwind, own):
        run = cfd.solve(Canal(1, [1, 0, 0]), scheme, cfd.Grid.cells(0, 1, 3), steps=1, courant=1)
        assert run.u.tolist() == [0, 1, 0]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"scheme": "lax-wendrof"}, "Did you mean 'lax_wendroff'"),
        ({"scheme": "theta"}, r"Pass theta=\.\.\."),
        ({"scheme": wave.leapfrog}, "scheme for Wave"),
        ({"scheme": lambda u, i, nu: u[i]}, "decorated with"),
        ({"problem": cfd.Advection}, "problem must be"),
        ({"grid": np.linspace(0, 1, 5)}, "must be a Grid"),
        ({"courant": None}, "exactly one of dt="),
        ({"dt": 0.1}, "exactly one of dt="),
        ({"courant": -1}, "courant must be greater than zero"),
        ({"courant": None, "r": 0.5}, "r= is for diffusion"),
        ({"t_end": None}, "t_end= and steps="),
        ({"t_end": -1}, "t_end must be zero or greater"),
        ({"t_end": np.nan}, "t_end must be a finite"),
        ({"tend": 1}, "Did you mean 't_end'"),
        ({"frames": 1}, "frames must be at least 2"),
        ({"problem": cfd.Advection(0, 1)}, "speed is zero"),
        ({"t_end": 1e9}, "4e\\+10 steps on 10 points.*max_work="),
        ({"grid": cfd.Grid.cells(0, 1, 10**12)}, "max_work="),
        ({"grid": cfd.Grid.cells(0, 1, 10**4), "frames": 10**4}, "store 1e\\+08 values.*max_stored="),
    ],
)
def test_bad_arguments(change, message):
    arguments = {"problem": PULSE, "scheme": "upwind", "grid": GRID, "t_end": 1, "courant": 0.5}
    with pytest.raises((ValueError, TypeError), match=message):
        cfd.solve(**arguments | change)
