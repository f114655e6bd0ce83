"""Checks on arguments, with messages that say what would work."""

import difflib
import math
import numbers
from collections.abc import Iterable


def real(value: object, name: str) -> float:
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise TypeError(f"{name} must be a number, such as 0.5, but it is {value!r}.")
    if not math.isfinite(value):
        raise ValueError(f"{name} must be a finite number, but it is {value}.")
    return float(value)


def positive(value: object, name: str, *, or_zero: bool = False) -> float:
    number = real(value, name)
    if number < 0 or (number == 0 and not or_zero):
        wanted = "zero or greater than zero" if or_zero else "greater than zero"
        raise ValueError(f"{name} must be {wanted}, but it is {value}.")
    return number


def limit(value: float, name: str) -> float:
    return value if value == math.inf else positive(value, name)


def count(value: object, name: str, least: int) -> int:
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
        raise TypeError(f"{name} must be a whole number, such as {max(least, 10)}, but it is {value!r}.")
    if int(value) < least:
        raise ValueError(f"{name} must be at least {least}, but it is {value}.")
    return int(value)


def unknown(what: str, given: object, known: Iterable[str]) -> str:
    """The message for a name that is not among the known ones."""
    names = list(known)
    spelt = str(given).lower().replace("-", "_").replace(" ", "_")
    nearest = difflib.get_close_matches(spelt, names, n=1)
    hint = f" Did you mean {nearest[0]!r}?" if nearest else ""
    return f"There is no {what} called {given!r}.{hint} The choices are: {', '.join(names) or 'none'}."
