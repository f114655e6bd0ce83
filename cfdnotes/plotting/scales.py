"""Choose the limits of a panel's axes."""

from dataclasses import replace
from typing import Any

import numpy as np

from .panels import Limits, Panel


class Scales:
    """Axis limits that stay put from frame to frame, and that a run which blows up does not stretch."""

    def __init__(self) -> None:
        self.seen: dict[tuple[Any, ...], list[tuple[bool, Limits]]] = {}
        self.chosen: dict[tuple[Any, ...], Limits] = {}

    def include(self, panels: list[Panel], unstable: bool = False) -> None:
        for place, panel in enumerate(panels):
            for axis in ("x", "y", "colour"):
                if self._given(panel, axis) is None and (extent := panel.extent(axis)):
                    self.seen.setdefault(self._key(place, panel, axis), []).append((unstable, extent))

    def apply(self, panels: list[Panel]) -> list[Panel]:
        return [
            replace(
                panel,
                xlim=self._limits(place, panel, "x"),
                ylim=self._limits(place, panel, "y"),
                field=panel.field and replace(panel.field, limits=self._limits(place, panel, "colour")),
            )
            for place, panel in enumerate(panels)
        ]

    @staticmethod
    def _given(panel: Panel, axis: str) -> Limits | None:
        return getattr(panel.field, "limits", None) if axis == "colour" else getattr(panel, axis + "lim")

    @staticmethod
    def _key(place: int, panel: Panel, axis: str) -> tuple[Any, ...]:
        return place, axis, getattr(panel, axis + "label", ""), getattr(panel, axis + "log", False)

    def _limits(self, place: int, panel: Panel, axis: str) -> Limits:
        if given := self._given(panel, axis):
            return given
        key, log = self._key(place, panel, axis), getattr(panel, axis + "log", False)
        if key not in self.seen:
            return _widened([(False, panel.extent(axis) or (0.0, 1.0))], axis, log)
        if key not in self.chosen:
            self.chosen[key] = _widened(self.seen[key], axis, log)
        return self.chosen[key]


def _widened(seen: list[tuple[bool, Limits]], axis: str, log: bool) -> Limits:
    stable = [extent for unstable, extent in seen if not unstable]
    extents = np.array(stable or [extent for _, extent in seen])
    spans = extents[:, 1] - extents[:, 0]
    if spans.any():
        typical, allowed = np.quantile(spans[spans > 0], 0.25, method="lower"), 100 if stable else 3
        extents = extents[spans / allowed <= typical]
    low, high = extents.min(), extents.max()
    margin = (high - low) * (0.06 if axis == "y" or log else 0.01)
    if margin <= 1e-12 * abs(high):
        margin = abs(high) / 2 or 1.0
    low, high = low - margin, high + margin
    return (10 ** max(low, -300), 10 ** min(high, 300)) if log else (low, high)
