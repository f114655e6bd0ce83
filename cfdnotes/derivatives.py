"""The derivative of a user's function, by the chain rule as the function runs (dual numbers)."""

from collections.abc import Callable
from typing import Any

import numpy as np

STEEPEST = 1e150
"""Stands for an infinite slope, so that u·√u has the slope 0 at u = 0, and not 0·∞."""
FINITE_SLOPE = STEEPEST / 1e50
"""A slope beyond this came from an infinite one."""


def _bounded(slope: Any) -> Any:
    return np.minimum(np.maximum(slope, -STEEPEST), STEEPEST)


# For each function, its partial derivative with respect to each operand.
_PARTIALS: dict[Any, tuple[Callable[..., Any], ...]] = {
    np.add: (lambda a, b: 1.0, lambda a, b: 1.0),
    np.subtract: (lambda a, b: 1.0, lambda a, b: -1.0),
    np.multiply: (lambda a, b: b, lambda a, b: a),
    np.divide: (lambda a, b: np.divide(1.0, b), lambda a, b: -np.divide(a, b) / b),
    np.power: (lambda a, b: b * _bounded(np.power(a, b - 1.0)), lambda a, b: np.power(a, b) * np.log(a)),
    np.maximum: (lambda a, b: np.where(a >= b, 1.0, 0.0), lambda a, b: np.where(a >= b, 0.0, 1.0)),
    np.minimum: (lambda a, b: np.where(a <= b, 1.0, 0.0), lambda a, b: np.where(a <= b, 0.0, 1.0)),
    np.negative: (lambda a: -1.0,),
    np.positive: (lambda a: 1.0,),
    np.absolute: (np.sign,),
    np.fabs: (np.sign,),
    np.sign: (lambda a: 0.0,),
    np.square: (lambda a: 2 * a,),
    np.sqrt: (lambda a: _bounded(0.5 / np.sqrt(a)),),
    np.cbrt: (lambda a: _bounded(1 / (3 * np.cbrt(a) ** 2)),),
    np.exp: (np.exp,),
    np.expm1: (np.exp,),
    np.log: (lambda a: 1 / a,),
    np.log1p: (lambda a: 1 / (1 + a),),
    np.log10: (lambda a: 1 / (a * np.log(10)),),
    np.sin: (np.cos,),
    np.cos: (lambda a: -np.sin(a),),
    np.tan: (lambda a: 1 / np.cos(a) ** 2,),
    np.arctan: (lambda a: 1 / (1 + a * a),),
    np.sinh: (np.cosh,),
    np.cosh: (np.sinh,),
    np.tanh: (lambda a: 1 / np.cosh(a) ** 2,),
}
_COMPARISONS = (np.less, np.less_equal, np.greater, np.greater_equal, np.equal, np.not_equal)


def derivative(function: Callable[[Any], Any], u: Any) -> Any:
    """It raises TypeError if the function does something with no rule here, such as calling `math`."""
    return _slope(function(_Dual(u, 1.0))) + 0.0 * u  # the sum has the shape of u


def _value(operand: Any) -> Any:
    return operand.value if isinstance(operand, _Dual) else operand


def _slope(operand: Any) -> Any:
    return operand.slope if isinstance(operand, _Dual) else 0.0


class _Dual(np.lib.mixins.NDArrayOperatorsMixin):
    """A value that carries its derivative with it."""

    def __init__(self, value: Any, slope: Any) -> None:
        self.value, self.slope = value, slope

    def __array_ufunc__(self, ufunc: Any, method: str, *operands: Any, **options: Any) -> Any:
        values = [_value(operand) for operand in operands]
        if method == "__call__" and ufunc in _COMPARISONS:
            return ufunc(*values)
        if method != "__call__" or ufunc not in _PARTIALS:
            return NotImplemented
        slopes = [
            partial(*values) * operand.slope
            for partial, operand in zip(_PARTIALS[ufunc], operands, strict=True)
            if isinstance(operand, _Dual)
        ]
        return _Dual(ufunc(*values), sum(slopes[1:], slopes[0]))

    def __array_function__(self, function: Any, types: Any, operands: Any, options: Any) -> Any:
        if function is np.clip and not options:
            value, low, high = operands
            value = value if low is None else np.maximum(value, low)
            return value if high is None else np.minimum(value, high)
        if function is np.where:
            test, *choices = operands
            return _Dual(*(np.where(_value(test), *map(part, choices)) for part in (_value, _slope)))
        return NotImplemented

    def __array__(self, *_: object, **__: object) -> Any:
        raise TypeError("an array would lose the derivative")

    def __bool__(self) -> bool:
        return bool(self.value != 0)
