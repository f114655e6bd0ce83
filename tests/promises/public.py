"""The public names of docs/compatibility.md, and how each is called."""

import argparse
import dataclasses
import inspect
import pkgutil

import cfdnotes as cfd
import cfdnotes.homework
from cfdnotes import cli

OFFERED = {
    "cfdnotes": cfd.__all__,
    "cfdnotes.exact": cfd.exact.__all__,
    "cfdnotes.homework": cfdnotes.homework.__all__,
    "cfdnotes.tridiagonal": ["thomas", "solve", "cyclic"],
    "cfdnotes.schemes": ["catalogue"],
    "cfdnotes.schemes.advection": cfd.schemes.catalogue(cfd.Advection),
    "cfdnotes.schemes.wave": cfd.schemes.catalogue(cfd.Wave),
    "cfdnotes.schemes.diffusion": cfd.schemes.catalogue(cfd.Diffusion),
    "cfdnotes.schemes.burgers": [*cfd.schemes.catalogue(cfd.Burgers), "minmod", "superbee", "van_leer", "mc"],
    "cfdnotes.solvers.run": ["Run", "Solution"],
    "cfdnotes.studies": ["Study"],
    "cfdnotes.analysis.report": ["Report"],
    "cfdnotes.analysis.probing": ["Probe"],
    "cfdnotes.solvers.splitting": ["adi", "douglas_gunn"],
    "cfdnotes.solvers.keller": ["box_equations"],
    "cfdnotes.solvers.elliptic.relaxation": ["jacobi", "red_black", "line_sor", "adi"],
    "cfdnotes.solvers.elliptic.descent": ["steepest_descent", "conjugate_gradient"],
    "cfdnotes.solvers.elliptic.multigrid": ["v_cycle"],
    "cfdnotes.homework.check": [
        *("own", "stencil", "order", "rows", "conserves", "shock_speed", "close", "that", "array"),
        *("answered", "passed", "Failed"),
    ],
    "cfdnotes.book.manual": ["entry"],
    "cfdnotes.book.extension": ["setup"],
}


def examples():
    """Objects that only the package makes, by the name under which their members are recorded."""
    grid, sides = cfd.Grid.nodes(0, 1, 4), (cfd.Dirichlet(0), cfd.Dirichlet(1))
    problem = cfd.Diffusion(1, 0, boundary=sides)
    runs = [cfd.solve(problem, "keller_box", grid, t_end=1, dt=dt, frames=2) for dt in (0.5, 0.25)]
    return {
        "run": runs[0],
        "solution": cfd.solve(cfd.Poisson(0, (sides, sides)), "direct", (grid, grid), frames=2),
        "study": cfd.convergence(runs, 0),
        "report": cfd.analyze("upwind"),
        "found": cfd.probe(lambda u, nu: u),
        "scheme": cfd.schemes.advection.upwind,
        "F": cfd.Burgers(0).flux,
    }


def members(name, thing):
    chosen = {"scheme": ["__call__", "name", "source"], "F": ["__call__", "speed", "jump_speed", "riemann"]}
    fields = [field.name for field in dataclasses.fields(thing)] if dataclasses.is_dataclass(thing) else []
    return chosen.get(name) or sorted(m for m in {*dir(thing), *fields} if not m.startswith("_"))


def arguments(thing):
    """Each argument as "name", "name=default", "*name" or "**name", with "*" before the keyword-only ones."""
    try:
        parameters = inspect.signature(getattr(thing, "function", thing)).parameters.values()
    except (TypeError, ValueError):
        return None
    found = []
    for p in parameters:
        if p.kind is p.KEYWORD_ONLY and "*" not in found:
            found.append("*")
        default = p.default.__name__ if inspect.isclass(p.default) and p.default is not p.empty else p.default
        found.append(
            str(p.replace(annotation=p.empty, default=default))
        )  # a class's own module is not public
    return found


def flags(parser, command):
    """{each command: its arguments, "*", and its flags}, with "=" after those that may be left out."""
    found, positional, named = {}, [], []
    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            for name, inner in action.choices.items():
                found |= flags(inner, f"{command} {name}")
        elif action.option_strings:
            named += [flag + ("" if action.required else "=") for flag in action.option_strings]
        else:
            positional.append(action.dest + ("=" if action.nargs in ("?", "*") else ""))
    return {command: [*positional, "*", *named]} | found


def describe():
    """{each public name: its arguments, or None if it is not called}."""
    found = flags(cli._parser(), "$ cfdnotes")
    owners = examples()
    for path, names in OFFERED.items():
        for name in names:
            thing = getattr(pkgutil.resolve_name(path), name)
            made_by_the_package = any(type(example) is thing for example in owners.values())
            found[f"{path}.{name}"] = None if made_by_the_package else arguments(thing)
            if inspect.isclass(thing) and path == "cfdnotes" and not issubclass(thing, Warning):
                owners[f"{path}.{name}"] = thing
    for name, thing in owners.items():
        for member in members(name, thing):
            value = inspect.getattr_static(thing, member, None)
            called = inspect.isfunction(value) or isinstance(value, classmethod)
            found[f"{name}.{member}"] = arguments(getattr(thing, member)) if called else None
    return found
