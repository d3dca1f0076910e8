"""A picture of flat shapes and words. As SVG it needs no matplotlib, so the pages can afford
thousands of them; on an Axes it makes the snapshot.
"""

from collections.abc import Callable, Iterable
from html import escape
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection

from ..live import page
from ..live.finding import Finding
from ..live.panel import Panel
from ..live.style import HEIGHT
from ..live.svg import THEMED
from ..support.arrays import Floats

INK, PAPER = "#000000", "#ffffff"  # on a page, the theme's
TYPE = 14.5  # 10.6 pixels on a phone


def _themed(color: str) -> str:
    """Colours of the sketch's own, which have their own background, are dimmed in a dark theme."""
    return THEMED.get(color, f"color-mix(in srgb, {color}, black calc(var(--halting-lift) / 3))")


class Label(NamedTuple):
    x: float
    y: float
    text: str
    color: str
    weight: str
    is_centred: bool


class Sketch:
    """Lengths are in points from the top left corner. Words lie over the shapes."""

    def __init__(self, width: float) -> None:
        self.width = width
        self.shapes: list[tuple[str, list[Floats]]] = []
        self.labels: list[Label] = []

    def fill(self, color: str, outlines: Iterable[Floats]) -> None:
        self.shapes.append((color, list(outlines)))

    def box(self, color: str, x: float, y: float, width: float, height: float) -> None:
        """Centred on (x, y)."""
        corners = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) / 2
        self.fill(color, [corners * (width, height) + (x, y)])

    def write(
        self,
        x: float,
        y: float,
        text: str,
        color: str = INK,
        bold: bool = False,
        is_centred: bool = True,
    ) -> None:
        self.labels.append(Label(x, y, text, color, "bold" if bold else "normal", is_centred))

    def svg(self) -> str:
        parts = []
        for color, outlines in self.shapes:
            points = (" ".join(f"{x:g}" for x in line.round(1).flat) for line in outlines)
            path = "".join(f"M{line}z" for line in points)
            parts.append(f'<path style="fill: {_themed(color)}" d="{path}"/>')
        for x, y, text, color, weight, is_centred in self.labels:
            style = f"fill: {_themed(color)}; font-weight: {weight}"
            anchor = ' text-anchor="middle"' * is_centred
            place = f'x="{x:.1f}" y="{y + 0.35 * TYPE:.1f}"{anchor}'
            parts.append(f'<text {place} style="{style}">{escape(text)}</text>')
        font = f"font: {TYPE}px 'DejaVu Sans', Verdana, sans-serif"
        return f'<svg viewBox="0 0 {self.width:g} {HEIGHT}" style="{font}">{"".join(parts)}</svg>'

    def draw_on(self, ax: Axes) -> None:
        ax.set(xlim=(0, self.width), ylim=(HEIGHT, 0))
        ax.set_axis_off()
        for color, outlines in self.shapes:
            ax.add_collection(PolyCollection(outlines, fc=color, linewidth=0), False)
        for x, y, text, color, weight, is_centred in self.labels:
            side = "center" if is_centred else "left"
            ax.text(x, y, text, color=color, weight=weight, ha=side, va="center", size=TYPE - 0.5)


class SketchPanel(Panel):
    """A panel whose `draw` takes a Sketch in place of an Axes. `button` stands beside Reset."""

    def __init__(self, draw: Callable[..., Finding], controls: dict[str, Any], button: Any) -> None:
        def draw_on_axes(ax: Axes, **values: Any) -> Finding:
            finding = draw(sketch := Sketch(ax.figure.bbox.width * 72 / ax.figure.dpi), **values)
            sketch.draw_on(ax)
            return finding

        self._sketch = draw
        super().__init__(draw_on_axes, controls)
        self._row.children = (*controls.values(), button, self._row.children[-1])
        self._made.append(button)

    def _frame(self) -> str:
        sketch = Sketch(self.pictures[0].width)
        finding = self._sketch(sketch, **{name: c.value for name, c in self.controls.items()})
        self.numbers, self.words, self._finding = finding.numbers, finding.in_words(), finding
        return page.picture(finding, [(sketch.width, sketch.svg())], self.words)
