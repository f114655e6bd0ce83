"""What `i` and `u` are inside a scheme.

A scheme is called once, for a typical point `i`. `u[i + k]` hands back whatever the caller needs for
offset k: a shifted array, a number or a symbol. Any other use of `i` would make the scheme depend on
its place in the grid, so it is refused.
"""

import numbers
from collections.abc import Callable
from typing import Any, NoReturn


class SchemeError(TypeError):
    """A scheme is written in a way that can never work."""


class ComplexScheme(SchemeError, ValueError):
    """A scheme gives complex numbers, at least at this step."""


ONE_INDEX = (
    "A scheme is written for one dimension, as u[i], and has no second index as in u[i, j]. "
    "Diffusion applies a three-point scheme along each axis by itself."
)


def _refuse(*_: object) -> NoReturn:
    raise SchemeError(
        "A scheme is one formula for every point, so it may only read values such as u[i], u[i - 1] or "
        "u[i + 2]: i plus a whole number. Leave out slices, np.roll, fixed indices, len(u), % and tests "
        "on i. The problem's boundary takes care of the ends."
    )


class Index:
    """The typical point, moved by a whole number of places."""

    __slots__ = ("offset",)

    def __init__(self, offset: int = 0) -> None:
        self.offset = offset

    def __add__(self, places: object) -> "Index":
        return Index(self.offset + int(places)) if isinstance(places, numbers.Integral) else _refuse()

    def __sub__(self, places: Any) -> "Index":
        return self + -places

    def __eq__(self, other: object) -> bool:
        return self.offset == other.offset if isinstance(other, Index) else _refuse()

    def __hash__(self) -> int:
        return hash(self.offset)

    __radd__ = __add__
    __index__ = __float__ = __bool__ = __neg__ = __rsub__ = __mod__ = __mul__ = __rmul__ = _refuse
    __truediv__ = __floordiv__ = __rpow__ = __lt__ = __le__ = __gt__ = __ge__ = __array__ = _refuse


class Level:
    """One time level: `level[i + k]` is `read(k)`."""

    __slots__ = ("read",)

    def __init__(self, read: Callable[[int], Any]) -> None:
        self.read = read

    def __getitem__(self, index: object) -> Any:
        if isinstance(index, tuple):
            raise SchemeError(ONE_INDEX)
        return self.read(index.offset) if isinstance(index, Index) else _refuse()

    def __setitem__(self, *_: object) -> NoReturn:
        raise SchemeError(
            "A scheme does not assign to u[i] or new[i]. An explicit one returns the new value; "
            "an implicit one returns what must equal zero."
        )

    def __getattr__(self, name: str) -> NoReturn:
        if name.startswith("_") or name == "read":
            raise AttributeError(name)
        _refuse()  # u.copy(), u.size and the like

    def __call__(self, *_: object) -> NoReturn:
        raise SchemeError("A grid value takes square brackets: u[i], not u(i).")

    __len__ = __iter__ = __array__ = __add__ = __radd__ = __sub__ = __rsub__ = _refuse
    __mul__ = __rmul__ = __truediv__ = __pow__ = __neg__ = _refuse
