"""The schemes, one module for each equation. A scheme in any module here is found by its name."""

import pkgutil
from collections.abc import Sequence
from importlib import import_module

from .. import checks
from ..problems import Problem
from . import advection, burgers, diffusion, wave
from .base import Scheme

# Where equations share a scheme's name, the first has it. Any module that is added comes after these four.
_MODULES = [advection, wave, diffusion, burgers]
_MODULES += [import_module(f".{module.name}", __name__) for module in pkgutil.iter_modules(__path__)]


def _built_in() -> list[tuple[str, Scheme]]:
    return [item for module in _MODULES for item in vars(module).items() if isinstance(item[1], Scheme)]


def catalogue(equation: type[Problem]) -> dict[str, Scheme]:
    """The built-in schemes for an equation, by name."""
    return {name: scheme for name, scheme in _built_in() if issubclass(equation, scheme.equation)}


def find(scheme: object, equation: type[Problem], also: Sequence[str] = ()) -> Scheme:
    """The scheme that a user means, by its name or as itself. `also` are other names worth suggesting."""
    if isinstance(scheme, str):
        known = catalogue(equation)
        if scheme not in known:
            raise ValueError(checks.unknown(f"{equation.__name__} scheme", scheme, [*known, *also]))
        return known[scheme]
    if not isinstance(scheme, Scheme):
        raise TypeError(
            f"scheme must be a name, or a function decorated with @cfd.scheme(cfd.{equation.__name__}), "
            f"but it is {scheme!r}."
        )
    if not issubclass(equation, scheme.equation):
        raise ValueError(
            f"{scheme.name} is a scheme for {scheme.equation.__name__}, but the problem is "
            f"{equation.__name__}. Its schemes are: {', '.join(catalogue(equation))}."
        )
    return scheme


def find_anywhere(name: str) -> Scheme:
    """A scheme by its name alone. One that several equations share means the advection scheme."""
    known = dict(reversed(_built_in()))
    if name not in known:
        raise ValueError(checks.unknown("scheme", name, sorted(known)))
    return known[name]
