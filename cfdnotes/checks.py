"""Checks on arguments, with messages that say what would work."""

import difflib
import math
import numbers
import unicodedata
from collections.abc import Iterable, Mapping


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


class Unavailable(AttributeError, ValueError):
    """An attribute that this object cannot give. It is an AttributeError, so that `hasattr` says no."""


def squashed(name: object) -> str:
    """Without case, accents, spaces or punctuation: "Lax–Wendroff" and "lax_wendroff" are then alike."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", str(name)).casefold()))


def standard_name(given: str, known: Iterable[str], synonyms: Mapping[str, str] = {}) -> str | None:
    """The known name that is meant, however it is written; None if there is none."""
    names = list(known)
    meanings = {squashed(other): name for other, name in synonyms.items() if name in names}
    meanings |= {squashed(name): name for name in names}
    return given if given in names else meanings.get(squashed(given))


def unknown(what: str, given: object, known: Iterable[str], synonyms: Mapping[str, str] = {}) -> str:
    """The message for a name that is not among the known ones."""
    names = list(known)
    meant = standard_name(str(given), names, synonyms)
    if meant is None:
        spellings = {name: name for name in names} | {k: v for k, v in synonyms.items() if v in names}
        meant = next((name for spelling, name in spellings.items() if _is_misspelt(given, spelling)), None)
    hint = f" Did you mean {meant!r}?" if meant else ""
    return f"There is no {what} called {given!r}.{hint} The choices are: {', '.join(names) or 'none'}."


def _is_misspelt(given: object, name: str) -> bool:
    """A slip of the finger, no more. In a short name such as ftbs, one letter makes another method."""
    typed, right = squashed(given), squashed(name)
    if len(typed) < 5 or typed[0] != right[0] or abs(len(typed) - len(right)) > 1:
        return False
    same_digits = list(filter(str.isdigit, typed)) == list(filter(str.isdigit, right))
    matched = sum(block.size for block in difflib.SequenceMatcher(None, typed, right).get_matching_blocks())
    return same_digits and max(len(typed), len(right)) - matched <= 1
