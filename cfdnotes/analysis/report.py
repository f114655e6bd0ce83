"""`analyze`, and the report that it returns: a scheme's theory, with the words to show it."""

from dataclasses import replace
from typing import Any

import sympy as sp

from .. import checks, schemes
from ..schemes.base import Scheme
from . import prose
from .theory import Theory
from .typeset import Text


def analyze(scheme: Scheme | str, *, about: float = 1.0, viscous: bool = False, **values: float) -> "Report":
    """Derive the theory of a scheme from its code.

    A parameter with no value, such as theta, stays a symbol. `values` sets parameters, or fixes nu or r in
    the formulas: analyze(ftcs, r=1/6). A nonlinear scheme is linearised about the state u = `about`.

    A scheme for Burgers is analysed with a linear flux, at the Courant number nu. `viscous` keeps its r as a
    symbol, if it takes one; otherwise r is zero.
    """
    if isinstance(scheme, str):
        scheme = schemes.find_anywhere(scheme)
    if not isinstance(scheme, Scheme):
        raise TypeError(
            f"analyze takes a scheme, made with @cfd.scheme(...), but this is {scheme!r}. "
            "For a plain NumPy function step(u, nu), use cfd.probe."
        )
    if viscous:
        if "r" not in scheme.equation.supplied or "r" not in scheme.arguments:
            raise ValueError(
                f"viscous= is for a scheme for Burgers that takes r, and {scheme.name} is not one."
            )
        scheme = replace(scheme, values=scheme.values | {"r": sp.Symbol("r")})
    if "r" in values and "r" in scheme.equation.supplied and "r" in scheme.arguments:
        scheme = replace(scheme, values=scheme.values | {"r": checks.real(values.pop("r"), "r")})
    number = scheme.equation.model.number
    at = checks.positive(values.pop(number), number) if number in values else None
    return Report(scheme(**values), checks.real(about, "about"), at)


class Report(Theory, Text):
    """The theory of one scheme. It shows itself typeset in a notebook, and as plain text in a terminal.

    Formulas are SymPy expressions in plain symbols named nu (or r), beta, and the scheme's parameters.
    """

    def modified_equation(self, last: int | None = None) -> Text:
        """The equation that the scheme really solves, up to the derivative `last`."""
        return Text([prose.modified_equation(self, last)])

    def working(self) -> Text:
        """The derivation, step by step, as on paper."""
        return Text(*prose.working(self))

    def paragraphs(self) -> Any:
        return prose.summary(self)
