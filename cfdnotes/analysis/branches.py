"""Follow a scheme's `if`s, `max`es and `abs`es near a constant state, so that SymPy gets plain formulas."""

import operator
from collections.abc import Callable
from typing import Any

import numpy as np
import sympy as sp

_MOST_TIES = 8
_FUNCTIONS: dict[Any, Callable[..., Any]] = {
    np.add: operator.add,
    np.subtract: operator.sub,
    np.multiply: operator.mul,
    np.divide: operator.truediv,
    np.power: operator.pow,
    np.negative: operator.neg,
    np.positive: operator.pos,
    np.square: lambda a: a**2,
    np.sqrt: sp.sqrt,
    np.exp: sp.exp,
    np.log: sp.log,
    np.sin: sp.sin,
    np.cos: sp.cos,
    np.tanh: sp.tanh,
    np.arctan: sp.atan,
}
_COMPARISONS = (np.less, np.less_equal, np.greater, np.greater_equal, np.equal, np.not_equal)


class DependsOnTheStep(TypeError):
    """Which way a comparison goes depends on nu or r, or on a parameter."""


class TooManyTies(ValueError):
    """The branches near the constant state cannot all be listed."""


class _Tie(BaseException):
    """Two things are equal in the constant state, so a disturbance can tip their comparison either way."""


def every_branch(formula: Callable[[Callable[[Any], Any]], Any], constant: dict[Any, Any]) -> list[Any]:
    """The expressions that a formula can give when its symbols are close to their `constant` values.

    `formula(wrap)` must wrap each symbol before the scheme sees it. `constant` may grow as it runs.
    """
    found, waiting = [], [_Path(constant, {})]
    while waiting:
        path = waiting.pop()
        try:
            found.append(_expression(formula(lambda symbol: _Near(symbol, path))))  # noqa: B023 (called at once)
        except _Tie as tie:
            if len(path.signs) == _MOST_TIES:
                raise TooManyTies from None
            waiting += [_Path(constant, path.signs | {tie.args[0]: sign}) for sign in (1, -1)]
    return found


class _Path:
    """One way through a formula. `signs` says how each tie is broken."""

    def __init__(self, constant: dict[Any, Any], signs: dict[Any, int]) -> None:
        self.constant, self.signs = constant, signs

    def sign(self, difference: Any) -> int:
        difference = sp.sympify(difference)
        if difference == 0:
            return 0
        if difference.subs(self.constant).has(sp.nan):  # a quotient such as (F(b) - F(a))/(b - a) may cancel
            difference = sp.cancel(difference)
        value = difference.subs(self.constant)
        if value.has(sp.nan, sp.zoo):  # a ratio of differences, which can be anything
            raise TooManyTies
        if not self._is_as_good_as_zero(difference, value):
            if value.is_extended_positive or value.is_extended_negative:
                return 1 if value.is_extended_positive else -1
            if not sp.simplify(value).is_zero:
                raise DependsOnTheStep
        tie, side = self._direction(difference)
        if tie not in self.signs:
            raise _Tie(tie)
        return side * self.signs[tie]

    def _is_as_good_as_zero(self, difference: Any, value: Any) -> bool:
        """A guard such as 1e-12 makes a limiter smooth, but only for disturbances that no run has."""
        slopes = [difference.diff(u).subs(self.constant) for u in self.constant if difference.has(u)]
        steepest = max((abs(slope) for slope in slopes if slope.is_number and slope.is_finite), default=0)
        small = 1e-6 * min([1, *(abs(state) for state in self.constant.values() if state)])
        if steepest * small >= 0.99 and not difference.is_polynomial(*self.constant):
            raise TooManyTies
        return bool(value.is_number and steepest and abs(value) <= steepest * small)

    def _direction(self, difference: Any) -> tuple[Any, int]:
        """a - b and b² - a² are tipped by the same disturbances, so a tie is known by its linear part."""
        symbols = [symbol for symbol in self.constant if difference.has(symbol)]
        slopes = [difference.diff(symbol).subs(self.constant) for symbol in symbols]
        first = next((slope for slope in slopes if slope != 0), sp.S.Zero)
        if not (first.is_positive or first.is_negative):
            return difference, 1
        linear = sum(sp.cancel(slope / first) * symbol for slope, symbol in zip(slopes, symbols, strict=True))
        return linear, 1 if first.is_positive else -1


def _expression(operand: Any) -> Any:
    if isinstance(operand, bool | np.bool_):
        return sp.Integer(int(operand))
    return operand.expression if isinstance(operand, _Near) else sp.sympify(operand)


class _Near(np.lib.mixins.NDArrayOperatorsMixin):
    """A SymPy expression that can be compared."""

    def __init__(self, expression: Any, path: _Path) -> None:
        self.expression, self.path = expression, path

    def __array_ufunc__(self, ufunc: Any, method: str, *operands: Any, **options: Any) -> Any:
        if method != "__call__":
            return NotImplemented
        first, *others = map(_expression, operands)
        if ufunc in _COMPARISONS:
            return ufunc(self.path.sign(first - others[0]), 0)
        if ufunc is np.sign:
            return self.path.sign(first)
        if ufunc in (np.absolute, np.fabs):
            return _Near(self.path.sign(first) * first, self.path)
        if ufunc in (np.maximum, np.minimum):
            is_first = (self.path.sign(first - others[0]) > 0) == (ufunc is np.maximum)
            return _Near(first if is_first else others[0], self.path)
        return _Near(_FUNCTIONS[ufunc](first, *others), self.path) if ufunc in _FUNCTIONS else NotImplemented

    def __array_function__(self, function: Any, types: Any, operands: Any, options: Any) -> Any:
        if function is np.where:
            test, if_true, if_false = operands
            return if_true if test else if_false
        if function is np.clip and not options:
            value, low, high = operands
            value = value if low is None else np.maximum(value, low)
            return value if high is None else np.minimum(value, high)
        return NotImplemented

    def __float__(self) -> float:
        return float(self.expression)  # a TypeError, unless it is a plain number

    def __bool__(self) -> bool:
        return self.path.sign(self.expression) != 0
