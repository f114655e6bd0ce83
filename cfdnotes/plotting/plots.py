"""Ordinary matplotlib plots of a run and of a convergence study, for a user to add to."""

from dataclasses import replace

import numpy as np
from matplotlib import pyplot as plt
from matplotlib.axes import Axes
from matplotlib.ticker import NullFormatter

from ..data import Array
from .drawing import GREY, PALETTE, WIDE, draw
from .panels import Panel
from .scales import Scales


def _axes(ax: Axes | None) -> Axes:
    if ax is None:
        _, ax = plt.subplots(figsize=WIDE, layout="constrained")
        ax.set_prop_cycle(color=PALETTE)
        ax.spines[["top", "right"]].set_visible(False)
        ax.grid(color=GREY, alpha=0.25, linewidth=0.5)
    return ax


def plot_field(panel: Panel, ax: Axes | None) -> Axes:
    ax = _axes(ax)
    ax.grid(False)
    (scaled,) = Scales().apply([panel])
    draw(ax, replace(scaled, title=panel.note), columns=60)
    return ax


def plot_curve(panel: Panel, exact: Array | None, ax: Axes | None) -> Axes:
    ax = _axes(ax)
    (curve,) = panel.curves
    if exact is not None:
        ax.plot(curve.x, exact, color=GREY, lw=3.5, alpha=0.6, label="exact")
    ax.plot(curve.x, np.clip(curve.y, -1e300, 1e300), label=curve.label)  # matplotlib overflows beyond that
    ax.set(xlabel=panel.xlabel, ylabel=panel.ylabel, title=panel.note)
    ax.legend(frameon=False)
    return ax


def plot_errors(
    spacings: Array, errors: Array, label: str, xlabel: str, ylabel: str, ax: Axes | None
) -> Axes:
    ax = _axes(ax)
    ax.loglog(spacings, errors, marker="os^Dv*"[len(ax.lines) % 6], label=label)
    ax.set(xlabel=xlabel, ylabel=ylabel)
    ax.set_xticks(spacings, [f"{spacing:.3g}" for spacing in spacings])
    ax.xaxis.set_minor_formatter(NullFormatter())
    ax.legend(frameon=False, loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2, fontsize=9)
    return ax
