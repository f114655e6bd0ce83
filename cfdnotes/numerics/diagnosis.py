"""What to tell the user after a run: that it was unstable, or that its scheme went at the wrong speed."""

from collections.abc import Callable
from functools import partial

import numpy as np

from ..alerts import SetupWarning, StabilityWarning, warn
from ..boundaries import Neumann, Robin
from ..data import Array
from ..schemes.base import Scheme
from .consistency import keeps_constant, rate_warning, typical_states
from .marching import History
from .mesh import Mesh
from .stability import is_stable_at, is_stable_near, limit_warning, spike_sizes

Range = tuple[float, float]


def warn_if_unstable(history: History, reason: str | None = None) -> None:
    """One warning, which gives the reason if there is one, and says whether the run overflowed."""
    sentences = [reason] if reason else []
    if history.overflowed:
        sentences.append(
            f"The run overflowed in step {history.steps + 1} and stopped; "
            f"it keeps its last finite state, at t = {history.t:.6g}."
        )
    warn(" ".join(sentences), StabilityWarning)


def warn_about_scheme(
    scheme: Scheme,
    number: float,
    mesh: Mesh,
    initial: Array,
    history: History,
    *,
    has_source: bool = False,
    is_stable: Callable[[float], bool] | None = None,
) -> None:
    """`number` is the nu or r of the run. `is_stable` replaces von Neumann's test on one axis."""
    equation, data_range = scheme.equation, mesh.data_range(initial)
    if scheme.is_built_in or scheme.stencil(number):
        smallest = 0.0101 if equation.model.order == 1 else 1e-7
        test = is_stable or partial(is_stable_at, scheme)
        reason = limit_warning(scheme.name, equation.number, number, test, smallest)
    else:
        final_range = float(history.u.min()), float(history.u.max())
        reason = _unstable_among(data_range, scheme, number)
        keeps_to_its_data = (
            equation.time_order == 1 and not has_source and keeps_constant(scheme, number, data_range)
        )
        if keeps_to_its_data:  # with room to spare, since the scheme may mean to solve another equation
            reason = reason or escape_warning(scheme, mesh, data_range, final_range, spans=5)
        if not history.overflowed:  # a source may have taken the run to other states
            reason = reason or _unstable_among(final_range, scheme, number)
    warn_if_unstable(history, reason)
    warn(rate_warning(scheme, number, data_range), SetupWarning)


def _unstable_among(states: Range, scheme: Scheme, number: float) -> str | None:
    """Von Neumann's test for a nonlinear scheme, at constant states across a range."""
    name, sizes = scheme.equation.number, spike_sizes(*states)

    def is_stable(state: float, step: float) -> bool:
        return is_stable_near(scheme, {name: step}, state, sizes)

    # A state that grows at a far smaller step too tells nothing about this one: a reaction would do that.
    tiny = min(0.01, number / 100)
    across = np.unique(np.linspace(*typical_states(*states), 16))
    failing = [state for state in across if not is_stable(state, number) and is_stable(state, tiny)]
    return limit_warning(
        scheme.name, name, number, lambda step: all(is_stable(u, step) for u in failing), tiny
    )


def escape_warning(
    scheme: Scheme, mesh: Mesh, data_range: Range, final_range: Range, spans: float = 3
) -> str | None:
    """With no source, the true solution stays within the range of its data. A run gets `spans` more."""
    if any(isinstance(end, Neumann | Robin) for end in mesh.ends):  # a given slope can pump u to any value
        return None
    (low, high), (lowest, highest) = data_range, final_range
    margin = spans * (high - low) + 1e-9 * abs(high)
    if low - margin <= lowest and highest <= high + margin:
        return None
    return (
        f"{scheme.name} is nonlinearly unstable here: u has gone far outside the range of its data, "
        f"{low:.3g} to {high:.3g}, which the true solution never leaves. Use a scheme that damps more."
    )
