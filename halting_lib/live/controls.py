"""Sliders, menus and buttons that look alike in every panel."""

import functools
import inspect
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

import ipywidgets
import traitlets

from .finding import Finding
from .labels import described
from .panel import Panel
from .style import COLORS

Decorator = Callable[[Callable[..., Finding]], Callable[[], Panel]]


def look(label: str, width: str) -> dict[str, Any]:
    return {
        **described(label),
        "style": {"description_width": "initial"},
        "layout": {"width": width, "max_width": "100%", "margin": "2px 12px 2px 0"},
    }


def slider_look(label: str) -> dict[str, Any]:
    sized = look(label, "auto")
    sized["style"]["handle_color"] = "#777777"  # the usual white is lost on a projector
    return sized


# The kernel would echo each move, and the browser would handle that before the picture.
class IntSlider(ipywidgets.IntSlider):
    value = traitlets.CInt().tag(sync=True, echo_update=False)


class FloatSlider(ipywidgets.FloatSlider):
    value = traitlets.CFloat().tag(sync=True, echo_update=False)


class Slider(NamedTuple):
    label: str
    value: float
    low: float
    high: float
    step: float = 0.01
    follows: tuple[str, Callable[[Any], float]] | None = None  # a control, and where it sends this
    needs_few_stops: bool = False  # on a page, as no value of it says more than another

    def widget(self) -> Any:
        whole = all(isinstance(x, int) for x in (self.value, self.low, self.high, self.step))
        kind, sized = IntSlider if whole else FloatSlider, slider_look(self.label)
        slider = kind(self.value, min=self.low, max=self.high, step=self.step, **sized)
        slider.needs_few_stops = self.needs_few_stops
        return slider


class Menu(NamedTuple):
    label: str
    options: Iterable[Any]
    start: int = 0

    def widget(self) -> Any:
        sized = look(self.label, "auto")
        return ipywidgets.Dropdown(options=list(self.options), index=self.start, **sized)


def panel(widths: Sequence[float] = (1,), /, **controls: Slider | Menu) -> Decorator:
    """Turn a drawing function into one that makes its Panel, with new widgets each time.

    It draws on one Axes for each share of the width. A table takes what is left.
    """

    def decorate(draw: Callable[..., Finding]) -> Callable[[], Panel]:
        @functools.wraps(draw)
        def make() -> Panel:
            widgets = {name: control.widget() for name, control in controls.items()}
            for name, control in controls.items():
                if isinstance(control, Slider) and control.follows:
                    leader, place = control.follows
                    ipywidgets.dlink((widgets[leader], "value"), (widgets[name], "value"), place)
            return Panel(draw, widgets, widths)

        make.__signature__ = inspect.Signature(return_annotation=Panel)  # type: ignore[attr-defined]
        return make

    return decorate


class Clicks(ipywidgets.HBox):
    """A row of buttons in the bandits' colours, whose `value` lists the clicks so far."""

    value = traitlets.Tuple()

    def __init__(self, labels: Sequence[str]) -> None:
        buttons = [
            ipywidgets.Button(
                description=label, style={"button_color": color}, layout={"width": "auto"}
            ).add_class("halting-choice")
            for label, color in zip(labels, COLORS)
        ]
        super().__init__(buttons, layout={"flex_flow": "row wrap", "width": "100%"})
        for button in buttons:
            button.on_click(self._clicked)

    def again(self) -> Any:
        """A button that forgets the clicks. Unlike Reset, it leaves the other controls alone."""
        button = ipywidgets.Button(description="Play again", layout={"width": "auto"})
        button.on_click(lambda _: setattr(self, "value", ()))
        return button

    def _clicked(self, button: Any) -> None:
        self.value = (*self.value, self.children.index(button))
