"""Small runs over all schemes, meshes and ends, and the few figures that are recorded of each."""

import itertools
import warnings
from functools import partial

import numpy as np

import cfdnotes as cfd
from cfdnotes.schemes import advection, burgers, catalogue, diffusion

D, N, R, OUT, PERIODIC = cfd.Dirichlet, cfd.Neumann, cfd.Robin, cfd.Outflow(), cfd.Periodic()
MESHES = {"nodes": cfd.Grid.nodes, "cells": cfd.Grid.cells}


def hill(*place):
    """Smooth, with no symmetry, and of both signs. It takes any coordinates and the time."""
    return 0.3 + np.sin(sum((k + 2.3) * value for k, value in enumerate(place)) + 0.4)


def rough(x):
    return hill(3 * x) + 0.5 * (x > 0.42)


WALLS = {
    "periodic": PERIODIC,
    "dirichlet": (D(0.5), D(hill)),
    "neumann": (N(hill), N(-0.4)),
    "robin": (R(2, -1, hill), R(3, 2, 0.7)),
    "copied": (N(0.3, order=1), D(-0.2)),
}


def schemes(equation, **parameters):
    """Every built-in scheme, with these values for any parameters."""
    for name, scheme in catalogue(equation).items():
        yield name, scheme(**{key: parameters[key] for key in scheme.free}) if scheme.free else scheme


@cfd.scheme(cfd.Diffusion)
def five_points(u, i, r):
    return u[i] + r / 12 * (-u[i + 2] + 16 * u[i + 1] - 30 * u[i] + 16 * u[i - 1] - u[i - 2])


@cfd.scheme(cfd.Diffusion)
def bdf2(new, u, old, i, r):
    return 3 * new[i] - 4 * u[i] + old[i] - 2 * r * (new[i + 1] - 2 * new[i] + new[i - 1])


@cfd.scheme(cfd.Diffusion)
def richardson(u, old, i, r):
    return old[i] + 2 * r * (u[i + 1] - 2 * u[i] + u[i - 1])


@cfd.scheme(cfd.Diffusion)
def porous(u, i, r):
    return u[i] + r / 12 * (u[i + 1] ** 3 - 2 * u[i] ** 3 + u[i - 1] ** 3)


def waves():
    ends = {
        "periodic": (1.3, PERIODIC),
        "periodic leftward": (-1.3, PERIODIC),
        "inflow": (1.3, (D(hill), OUT)),
        "inflow leftward": (-1.3, (OUT, D(0.2))),
    }
    for mesh, make in MESHES.items():
        grid = make(0, 1, 17)
        for name, scheme in schemes(cfd.Advection, theta=0.6, limiter="mc"):
            for end, (speed, boundary) in ends.items():
                problem = cfd.Advection(speed, rough, boundary)
                yield (
                    f"advection {name} {mesh} {end}",
                    (problem, scheme, grid),
                    {"t_end": 0.3, "courant": 0.7},
                )
        for end in ("periodic", "dirichlet", "neumann", "copied"):
            problem = cfd.Wave(1.3, rough, hill, WALLS[end])
            yield f"wave {mesh} {end}", (problem, "leapfrog", grid), {"t_end": 0.5, "courant": 0.9}
    grid = cfd.Grid.cells(0, 1, 1500)
    for scheme in (advection.lax_wendroff, advection.limited("superbee"), advection.leapfrog):
        problem = cfd.Advection(-1, rough)
        yield f"advection {scheme.name} long", (problem, scheme, grid), {"steps": 70, "courant": 0.7}


def heat():
    chosen = dict(schemes(cfd.Diffusion, theta=0.6))
    chosen |= {scheme.name: scheme for scheme in (five_points, bdf2, richardson, porous)}
    in_one = {"theta_fourth_order", "keller_box", "five_points", "porous"}
    step = {"steps": 5, "r": 0.12}
    for (mesh, make), (end, pair) in itertools.product(MESHES.items(), WALLS.items()):
        grids = make(0, 1, 9), make(0, 0.8, 6), make(0, 0.7, 4)
        for name, scheme in chosen.items():
            if name == "keller_box" and (mesh == "cells" or end == "copied"):
                continue
            for label, source, start in (("plain", 0, 0), ("source", hill, 0), ("damped", 0.8, 2)):
                problem = cfd.Diffusion(0.7, rough, source, pair)
                options = step | {"implicit_start": start}
                yield f"diffusion {name} {mesh} {end} {label}", (problem, scheme, grids[0]), options
        others = {name: scheme for name, scheme in chosen.items() if name not in in_one}
        for name, scheme in (others | {"adi": "adi", "douglas_gunn": "douglas_gunn"}).items():
            for axes in (2,) if name == "adi" else (2, 3):
                sides = (pair, WALLS["dirichlet"], WALLS["robin"])[:axes]
                problem = cfd.Diffusion(0.7, hill, hill, sides)
                options = step | {"implicit_start": int(end == "neumann")}
                yield f"diffusion {name} {mesh} {end} {axes}D", (problem, scheme, grids[:axes]), options
    uneven = cfd.Grid.uneven(np.linspace(0, 1, 9) ** 1.5)
    for end in ("periodic", "dirichlet", "robin"):
        problem = cfd.Diffusion(0.7, rough, hill, WALLS[end])
        yield f"diffusion uneven {end}", (problem, diffusion.keller_box, uneven), {"dt": [0.01, 0.02, 0.04]}


def shocks():
    chosen = dict(schemes(cfd.Burgers, omega=0.6, phi=0.7, limiter="mc"))
    chosen |= {"warming_kutler_lomax": burgers.warming_kutler_lomax(2.5), "roe fixed": burgers.roe(True)}
    chosen |= {name: burgers.limited(name) for name in ("minmod", "superbee", "van_leer")}
    chosen |= {"blended minmod": burgers.blended("minmod")}
    ends = {"periodic": PERIODIC, "inflow": (D(hill), OUT), "mixed": (N(0.3), D(hill))}
    for (mesh, make), (name, scheme) in itertools.product(MESHES.items(), chosen.items()):
        grid = make(0, 1, 17)
        for (end, pair), viscosity in itertools.product(ends.items(), (0, 0.08)):
            step = {"t_end": 0.08, "courant": 0.7} if mesh == "cells" else {"steps": 5, "dt": 0.008}
            problem = cfd.Burgers(rough, viscosity, pair)
            yield f"burgers {name} {mesh} {end} {viscosity}", (problem, scheme, grid), step
    for name, scheme in chosen.items():
        traffic = cfd.Burgers(lambda x: rough(x) / 2, flux=lambda u: u * (1 - u))
        step = {"steps": 5, "courant": 0.6}
        yield f"burgers {name} traffic", (traffic, scheme, cfd.Grid.cells(0, 1, 17)), step
        yield f"burgers {name} long", (cfd.Burgers(rough, 1e-4), scheme, cfd.Grid.cells(0, 1, 1500)), step


def steady():
    methods = ["direct", "jacobi", "gauss_seidel", "sor", "line_sor", "adi", "steepest_descent"]
    methods += ["conjugate_gradient", "multigrid", "fft"]
    sides = {end: (pair, WALLS["dirichlet"]) for end, pair in WALLS.items()}
    sides["no level"] = (PERIODIC, (N(0), N(0)))
    few = {"max_iterations": 3, "frames": 3}
    for method, (mesh, make) in itertools.product(methods, MESHES.items()):
        grids = make(0, 1, 13), make(0, 0.8, 10)
        for end, boundary in sides.items():
            if method != "fft" or end not in ("robin", "copied"):
                source = (lambda x, y: y * np.sin(2 * np.pi * x)) if end == "no level" else hill
                yield f"poisson {method} {mesh} {end}", (cfd.Poisson(source, boundary), method, grids), few
        held = cfd.Poisson(hill, sides["dirichlet"]), method, grids
        if mesh == "nodes" and method not in ("jacobi", "line_sor", "adi"):
            yield f"poisson {method} nine points", held, few | {"stencil": 9}
        if method in ("gauss_seidel", "sor"):
            yield f"poisson {method} {mesh} red-black", held, few | {"ordering": "red_black", "guess": hill}


RUNS = {
    name: partial(cfd.solve, *arguments, **options)
    for name, arguments, options in itertools.chain(waves(), heat(), shocks(), steady())
}


def figures(name):
    """Two weighted sums that any change to u would move, its size, the time, the steps, and any warnings."""
    with warnings.catch_warnings(record=True) as seen:
        warnings.simplefilter("always")
        run = RUNS[name]()
    u = np.r_[run.u.ravel(), run.flux if getattr(run, "method", "") == "keller_box" else []]
    sums = [u @ np.cos(rate * np.arange(u.size) ** 2) for rate in (0.7, 1.9)]
    end = [run.t, run.steps] if hasattr(run, "t") else [run.frames[1].sum(), run.iterations]
    kinds = {w.category for w in seen} & {cfd.StabilityWarning, cfd.ConvergenceWarning}
    numbers = [float(f"{value:.12g}") for value in (*sums, abs(u).max(), *end)]
    return [*numbers, *sorted(kind.__name__[0] for kind in kinds)]
