"""Whether a function of single numbers gives the same answers when it is handed whole arrays.

`if` and `max` fail on an array, and `np.max([a, b])` succeeds with the wrong answer. No trial with numbers
can rule that out, so the function is run on a placeholder. That has no value, and allows only the operations
that NumPy applies to each element by itself.
"""

import numbers
from collections.abc import Callable
from typing import Any, NoReturn

import numpy as np

# Besides these, every ufunc is elementwise: np.maximum, np.sqrt and the rest.
_FUNCTIONS = {np.where, np.clip, np.sinc, np.round, np.real, np.imag, np.zeros_like, np.ones_like}


def is_elementwise(call: Callable[["Placeholder"], object]) -> bool:
    """Whether `call` runs to its end on a placeholder. If not, it needs single numbers, or it has a bug."""
    placeholder = Placeholder()
    try:
        call(placeholder)
    except Exception:  # a bug will show itself again on numbers, with a better message
        return False
    return not placeholder.refused  # the function may have caught the refusal


def _is_number(value: object) -> bool:
    return isinstance(value, float | int | numbers.Number | np.generic)


class Placeholder:
    """Stands for any number."""

    def __init__(self) -> None:
        self.refused = False

    def _refuse(self, *_: object, **__: object) -> NoReturn:
        self.refused = True
        raise TypeError("not elementwise")

    def _unary(self) -> "Placeholder":
        return self

    def _binary(self, other: object) -> Any:
        return self if other is self or _is_number(other) else NotImplemented

    def _function(self, operands: tuple[Any, ...], options: dict[str, Any]) -> "Placeholder":
        if options or not all(
            operand is self or operand is None or _is_number(operand) for operand in operands
        ):
            self._refuse()
        return self

    def _is_only_at(self, place: int, operands: Any) -> bool:
        """Whether the other operands are tables of plain numbers."""
        return all(
            operand is self if k == place else np.ndim(operand) <= 1 for k, operand in enumerate(operands)
        )

    def __array_ufunc__(self, ufunc: Any, method: str, *operands: Any, **options: Any) -> "Placeholder":
        if method != "__call__" or ufunc.signature:
            self._refuse()
        return self._function(operands, options)

    def __array_function__(self, function: Any, types: Any, operands: Any, options: Any) -> "Placeholder":
        if function is np.interp and self._is_only_at(0, [*operands, *options.values()]):
            return self
        if function is np.polyval and self._is_only_at(1, operands):
            return self
        if function not in _FUNCTIONS:
            self._refuse()
        return self._function(operands, options)

    __neg__ = __pos__ = __abs__ = __invert__ = _unary
    __add__ = __sub__ = __mul__ = __truediv__ = __floordiv__ = __mod__ = __pow__ = _binary
    __radd__ = __rsub__ = __rmul__ = __rtruediv__ = __rfloordiv__ = __rmod__ = __rpow__ = _binary
    __lt__ = __le__ = __gt__ = __ge__ = __eq__ = __ne__ = __and__ = __rand__ = __or__ = __ror__ = _binary
    __bool__ = __float__ = __array__ = _refuse
    # `a += b` changes an array under all its names, but a number under only one.
    __iadd__ = __isub__ = __imul__ = __itruediv__ = __ifloordiv__ = __imod__ = __ipow__ = _refuse
    __iand__ = __ior__ = _refuse
