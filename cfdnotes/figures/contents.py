"""What a user may hand to `show`, or return to `explore`."""

from ..plotting.panels import Curve, Field, Panel
from ..solvers.run import Result


def as_panels(result: object) -> list[Panel]:
    """Read what a user's function returned."""
    if isinstance(result, Result):
        result = result._panel()
    if isinstance(result, Field):
        result = Panel(field=result)
    if isinstance(result, Curve):
        result = Panel([result])
    if isinstance(result, Panel):
        return [result]
    if isinstance(result, tuple | list) and result:
        if all(isinstance(part, Panel | Result) for part in result):
            return [panel for part in result for panel in as_panels(part)]
        if all(isinstance(part, Curve) for part in result):
            return [Panel(result)]
        if len(result) == 2:
            x, y = result
            named = y if isinstance(y, dict) else {"": y}
            return [Panel([Curve(x, values, str(label)) for label, values in named.items()])]
    raise TypeError(
        "A figure is made from (x, y), (x, {label: y, ...}), a run, a cfd.Panel or a list of panels, "
        f"but this is {result!r:.60}. Return the data; do not plot it."
    )
