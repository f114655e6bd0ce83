"""The package's warnings."""

import inspect
import warnings


class StabilityWarning(UserWarning):
    """A run is outside its scheme's stable range, or it overflowed."""


class ConvergenceWarning(UserWarning):
    """An iteration stopped before it reached its tolerance."""


class SetupWarning(UserWarning):
    """A result may not be what was meant: a method is outside its conditions, or data is ambiguous."""


def warn(message: str | None, category: type[Warning]) -> None:
    """Warn, if there is a message, and point at the user's own line and not at one in the package."""
    if not message:
        return
    frame, depth = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").startswith(f"{__package__}."):
        frame, depth = frame.f_back, depth + 1
    warnings.warn(message, category, stacklevel=depth)
