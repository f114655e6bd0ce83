"""Manufactured solutions: choose the answer, and derive the problem that has it."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from ..boundaries import Dirichlet, Neumann, Periodic, Robin
from ..data import AXES
from ..problems import Diffusion, Poisson


def manufactured(
    solution: Any, alpha: float | None = None, boundary: Any = None
) -> tuple[Diffusion | Poisson, Callable[..., Any]]:
    """The diffusion problem whose exact solution is this SymPy expression in x (and y, z) and t.

    With no `alpha`, it is the Poisson problem for an expression in x and y.
    `boundary` gives the kinds of end, laid out as for any problem: (cfd.Dirichlet, cfd.Robin(1, 2, 0)), say.
    Their values are replaced. By default every end is Dirichlet. Returns the problem and the solution.
    """
    import sympy as sp

    if not isinstance(solution, sp.Expr):
        raise TypeError(
            f'solution must be a SymPy expression, made from sp.symbols("x t"), not {solution!r}.'
        )
    symbols = {name: sp.Symbol(name, real=True) for name in (*AXES, "t")}
    if strangers := sorted({str(s) for s in solution.free_symbols} - set(symbols)):
        raise ValueError(f"The solution may hold only x, y, z and t. Give {strangers[0]} a value.")
    u = solution.xreplace({s: symbols[str(s)] for s in solution.free_symbols})
    used = max((k + 1 for k, name in enumerate(AXES) if u.has(symbols[name])), default=1)
    if alpha is None:
        if u.has(symbols["t"], symbols["z"]):
            raise ValueError("Give alpha for a diffusion problem. A Poisson problem has only x and y.")
        used = 2
    if boundary is None:
        boundary = [(Dirichlet, Dirichlet)] * used
    elif isinstance(boundary, Periodic):
        boundary = [boundary] * used
    elif not isinstance(boundary, tuple | list) or not all(
        isinstance(p, tuple | list | Periodic) for p in boundary
    ):
        boundary = [boundary]
    if len(boundary) < used:
        raise ValueError(f"The solution has {used} coordinates, so boundary needs an entry for each.")
    axes, t = [symbols[name] for name in AXES[: len(boundary)]], symbols["t"]

    def function(expression: Any, *arguments: Any) -> Callable[..., Any]:
        usual = axes if alpha is None else [*axes, t]
        return sp.lambdify(arguments or usual, expression, ["scipy", "numpy"], cse=True)

    def filled(end: Any, axis: Any) -> Any:
        end = end(0.0) if end in (Dirichlet, Neumann) else end
        if not isinstance(end, Dirichlet | Neumann | Robin):
            raise TypeError(
                f"Each end must be cfd.Dirichlet, cfd.Neumann or cfd.Robin(a, b, 0), not {end!r}."
            )
        a, b = end.coefficients
        return replace(end, value=function(a * u + b * u.diff(axis)))

    sides = [
        pair
        if isinstance(pair, Periodic)
        else tuple(filled(end, axis) for end in (pair if isinstance(pair, tuple | list) else [pair]))
        for pair, axis in zip(boundary, axes, strict=True)
    ]
    laplacian = sum(u.diff(axis, 2) for axis in axes)
    if alpha is None:
        return Poisson(function(laplacian), sides), function(u)
    source = u.diff(t) - alpha * laplacian
    initial = function(u.subs(t, 0), *axes)
    return Diffusion(alpha, initial, function(source), sides if sides[1:] else sides[0]), function(u)
