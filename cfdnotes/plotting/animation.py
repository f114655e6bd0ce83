"""The frames of a run as a matplotlib animation."""

from pathlib import Path
from typing import Any

from matplotlib import pyplot as plt
from matplotlib.animation import FuncAnimation

from ..data import Array
from .panels import Panel
from .plots import plot_curve, plot_field, styled_axes
from .scales import Scales


class Movie(FuncAnimation):
    """It plays as the last line of a notebook's cell, and `save("run.gif")` needs no other program."""

    def __init__(
        self, panels: list[Panel], exact: list[Array] | None, interval: float, look: dict[str, Any]
    ) -> None:
        scales = Scales()
        for panel in panels:
            scales.include([panel])
        (first,) = scales.apply([panels[0]])
        ax = styled_axes(None)
        self.figure = ax.figure
        if first.field:
            plot_field(first, ax, look)
        else:
            plot_curve(first, exact[0] if exact else None, ax, {"ylim": first.ylim} | look)
            ax.legend(frameon=False, loc="upper right")

        def show(k: int) -> list[Any]:
            panel = panels[k]
            if panel.field:
                ax.images[-1].set_data(panel.field.values.T)
            else:
                ax.lines[-1].set_ydata(panel.curves[0].y.clip(-1e300, 1e300))
                if exact:
                    ax.lines[0].set_ydata(exact[k])
            ax.set_title(look.get("title", panel.note))
            return []

        super().__init__(self.figure, show, frames=len(panels), interval=interval)  # type: ignore[arg-type]

    def save(self, filename: Any, writer: Any = None, *arguments: Any, **options: Any) -> None:
        if writer is None and Path(filename).suffix.lower() == ".gif":
            writer = "pillow"
        super().save(filename, writer, *arguments, **options)

    def _repr_html_(self) -> str:
        plt.close(self.figure)  # type: ignore[arg-type]  # or the notebook would show its first frame too
        return self.to_jshtml()
