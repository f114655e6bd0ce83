"""A scheme's weights as exact expressions: the starting point of all the algebra."""

import contextlib
from collections.abc import Callable
from fractions import Fraction
from typing import Any

import numpy as np
import sympy as sp

from ..schemes.base import TYPICAL, Scheme
from ..schemes.indexing import SchemeError
from ..schemes.stencil import Combination, Stencil
from .branches import DependsOnTheStep, TooManyTies, every_branch


def exact(value: Any) -> Any:
    """Read 0.5 and 1/6 as the fractions that were meant. Any other float stays a float."""
    expression = sp.sympify(value)
    fractions = {}
    for number in expression.atoms(sp.Float):
        near = Fraction(float(number)).limit_denominator(100_000)
        if abs(near - float(number)) <= 1e-14 * max(abs(float(number)), 1):
            fractions[number] = sp.Rational(near)
    return expression.xreplace(fractions)


def traced(scheme: Scheme, symbol: Any) -> Stencil | None:
    """The weights of a linear scheme, as functions of `symbol` or at a number."""
    positive = sp.Dummy(positive=True) if isinstance(symbol, sp.Symbol) else symbol  # so that |nu| is nu
    stencil = scheme.stencil(positive)
    return stencil and stencil.map(lambda weight: _tidy(sp.sympify(weight).xreplace({positive: symbol})))


def linearised(scheme: Scheme, number: Any, state: Any) -> Stencil:
    """The weights with which a nonlinear scheme passes on small disturbances of u = state.

    It raises `DependsOnTheStep` if a comparison in the scheme goes one way or the other with the number.
    """
    values: dict[tuple[str, int], Any] = {}
    constant: dict[Any, Any] = {}
    positive = {symbol: sp.Dummy(positive=True) for symbol in sp.sympify(number).free_symbols}

    def formula(wrap: Callable[[Any], Any], number: Any = number) -> Any:
        def read(level: str, k: int) -> Any:
            symbol = values.setdefault((level, k), sp.Dummy(real=True))
            constant[symbol] = state
            return wrap(symbol)

        return scheme.evaluate(read, number)

    with (
        np.errstate(all="ignore"),
        contextlib.suppress(ArithmeticError, ValueError),
    ):  # a plain bug shows itself best on numbers
        scheme.example().evaluate(lambda level, k: np.float64(state), TYPICAL)

    refusal = f"{scheme.name} is not linear, and it cannot be linearised about the constant state u = {state}"
    kink = ValueError(
        f"{refusal}: it has no derivative there. It compares values that are equal there, as abs() and max() "
        "may, or it takes a ratio of differences. Analyse each of its branches as a scheme of its own."
    )
    try:
        try:
            formulas = [exact(formula(lambda symbol: symbol))]
            if formulas[0].has(sp.Abs):
                raise TypeError
        except SchemeError:
            raise
        except (TypeError, AttributeError):  # it compares values, or hands them to NumPy
            step = sp.sympify(number).xreplace(positive)
            found = every_branch(lambda wrap: formula(wrap, wrap(step)), constant)
            formulas = [
                exact(one.xreplace({dummy: symbol for symbol, dummy in positive.items()})) for one in found
            ]
    except (SchemeError, DependsOnTheStep):
        raise
    except TooManyTies:
        raise kink from None
    except (TypeError, AttributeError) as error:
        if positive:  # it may be only the number that SymPy cannot follow
            raise DependsOnTheStep from error
        raise ValueError(
            f"{refusal}: it calls a function that SymPy cannot differentiate, such as one from `math`."
        ) from error
    if any(one.has(sp.I) for one in formulas):
        raise ValueError(f"{refusal}: it has complex weights, but u is real.")

    def in_the_constant_state(expression: Any) -> Any:
        value = expression.subs(constant)
        if value.has(sp.nan, sp.zoo):  # a quotient such as (F(b) - F(a))/(b - a) may cancel
            value = sp.cancel(expression).subs(constant)
        if value.has(sp.nan, sp.zoo):
            raise kink
        return _tidy(value)

    weights, *others = (
        {key: in_the_constant_state(one.diff(u)) for key, u in values.items()} for one in formulas
    )
    results = {in_the_constant_state(one) for one in formulas}
    if len(results) > 1 or any(_tidy(other[key] - weights[key]) != 0 for other in others for key in weights):
        raise kink
    if _tidy(results.pop() - (0 if scheme.implicit else state)) != 0:
        raise ValueError(f"{refusal}: it does not leave that state alone. Choose another with about=.")
    return scheme.arrange(Combination(dict(weights))).map(_tidy)  # type: ignore[arg-type]


def _tidy(weight: Any) -> Any:
    weight = exact(weight)
    weight = weight.xreplace({c: c.evalf() for c in weight.atoms(sp.Pow, sp.NumberSymbol) if c.is_number})
    return exact(sp.expand(weight)) if weight.has(sp.Float) else sp.cancel(weight)


def without_denominators(stencil: Stencil) -> Stencil:
    """The same equation, multiplied through by any denominator that holds a symbol."""
    below = sp.lcm_list([sp.denom(sp.together(w)) for level in stencil.levels for w in level.values()])
    below = below.as_content_primitive()[1]
    return stencil.map(lambda weight: sp.cancel(weight * below)) if below.free_symbols else stencil


def is_exact(stencil: Stencil) -> bool:
    """Whether every weight is a ratio of polynomials with rational coefficients."""
    weights = [sp.sympify(weight) for level in stencil.levels for weight in level.values()]
    return all(
        not w.has(sp.Float, sp.Function) and all(power.exp.is_Integer for power in w.atoms(sp.Pow))
        for w in weights
    )
