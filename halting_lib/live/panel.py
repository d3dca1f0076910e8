"""Controls above a picture that follows them."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import ipywidgets
from IPython import get_ipython
from IPython.display import display
from matplotlib.axes import Axes
from matplotlib.backend_bases import FigureCanvasBase

from ..plots.marks import is_blank
from ..support.own_lines import told
from . import WIDGET_VIEW, cell, mistakes, page
from .finding import LONGEST_NUMBERS, Finding, written
from .labels import label_of, options_of
from .outputs import Outputs, Snapshot, Timer
from .snapshot import file_of
from .style import WIDTH, styled
from .svg import Picture
from .tracks import fit_track

BARE = {"margin": "0", "overflow": "visible"}  # a notice may lie over the picture
Plots = list[tuple[float, str]]  # each one's width, and its SVG


class Panel:
    """Controls above a picture that follows them. End a cell with it to show it.

    The functions of `halting_lib.panels` make the lessons' panels, and `panels.live` makes your
    own (lesson 10).

    Attributes:
        controls: the widgets, by name. Set one's `value` to move it.
        numbers: the key numbers in the picture as it stands, by name.
        words: the picture's text alternative.

    >>> from halting_lib import panels
    >>> panel = panels.explore()
    >>> panel.numbers["first"]
    'Galleon'
    >>> panel.controls["halting_2"].value = 4  # four times the Galleon's risk
    >>> panel.numbers["first"]
    'Barge'
    """

    def __init__(
        self,
        draw: Callable[..., Finding],
        controls: dict[str, Any],
        widths: Sequence[float] = (1,),
        *,
        borrowed: Collection[str] = (),
        subject: object = None,
    ) -> None:
        """`draw` gets an Axes for each share of the width, then the controls' values by name.

        The controls are closed with the panel, except those named in `borrowed`. Panels with the
        very same `subject` differ only in where their controls start, so a page draws them once.
        """
        self.subject = object() if subject is None else subject
        self.controls, self._draw, self._widths = controls, draw, widths
        self.numbers: dict[str, Any] = {}
        self._starts = {name: control.value for name, control in controls.items()}
        self._first_places = self._places()
        self._made = [control for name, control in controls.items() if name not in borrowed]
        self.pictures = [Picture(WIDTH * share) for share in widths]
        self._outputs, self._preparing = Outputs(self._snapshot), Timer(self._prepare)
        self._moving = False
        self.mistake: list[str] = []  # why the picture is out of date, if it is
        try:
            self._view: Any = self._laid_out(self._frame())
        except Exception as error:
            _close(self._made)
            mistakes.shorten_traceback(error)
            raise
        cell.when_run_again(self.close)
        for control in controls.values():
            fit_track(control)
            control.observe(self._changed, "value")

    def reset(self) -> None:
        """Put every control back where it began."""
        self.move(self._starts)

    def move(self, values: Mapping[str, Any]) -> None:
        """Set several controls to their `values`, by name, and then draw once."""
        self._moving = True
        try:
            for name, value in [*values.items()] * 2:  # one control may move another
                _put(self.controls[name], value)
        finally:
            self._moving = False
        self._changed()

    def save(self, path: str | Path) -> None:
        """Write the current picture to a new file, and never over an old one.

        `path` is a name such as "traces.png", "traces.pdf" or "traces.svg"; with no ending, a PNG.
        """
        path = Path(path).expanduser()
        if path.suffix in ("", "."):  # from Python 3.14, a final dot is a suffix
            path = path.with_name(path.name.rstrip(".") + ".png")
        kind = path.suffix[1:].lower()
        if kind not in FigureCanvasBase.get_supported_filetypes():
            raise ValueError(f"{path.name} is not a picture's name. End it in .png, .pdf or .svg.")
        if path.exists():
            raise FileExistsError(f"{path} exists already. Choose another name, or delete it.")
        content = self._file(kind, 180)
        with path.open("xb") as file:
            file.write(content)

    def close(self) -> None:
        """Remove the panel from the notebook. Widgets that you gave it stay open."""
        if self._view:
            for control in self.controls.values():
                control.unobserve(self._changed, "value")
            self._stop_waiting()
            self._row.children = ()
            _close([self._view, *self._made])
            self.controls, self.pictures, self._view = {}, [], None

    @property
    def html(self) -> str:
        """The picture as the page shows it. `words` is its text alternative."""
        return self._html.value

    def settings_in_words(self, names: Collection[str]) -> str:
        """Where the controls with these names stand, under the labels that the reader sees."""
        return "; ".join(
            f"{label_of(control)}: {self._written(getattr(control, 'label', control.value))}"
            for name, control in self.controls.items()
            if name in names and label_of(control)
        )

    def _laid_out(self, frame: str) -> Any:
        self._html = ipywidgets.HTML(frame).add_class("halting-picture")
        self._error = ipywidgets.HTML(layout={"display": "none"})
        reset = ipywidgets.Button(description="Reset", icon="undo", layout={"width": "auto"})
        reset.on_click(lambda _: self.reset())
        self._made.append(reset)
        wrapping = {"flex_flow": "row wrap"}
        self._row = ipywidgets.Box([*self.controls.values(), reset], layout=wrapping)
        furniture = page.furniture(self._outputs.tag, _models([self._row]))
        parts = [self._row, ipywidgets.HTML(furniture, layout=BARE), self._error, self._html]
        return ipywidgets.VBox(parts).add_class("halting-panel")

    def _places(self) -> list[Any]:
        return [getattr(control, "index", control.value) for control in self.controls.values()]

    def _drawn_on(self, axes: Sequence[Axes]) -> Finding:
        return self._draw(*axes, **{name: c.value for name, c in self.controls.items()})

    def _frame(self) -> str:
        with styled():
            finding, plots, words = self._drawing([p.fresh_axes() for p in self.pictures])
            self.numbers, self._finding = finding.numbers, finding
            self.words = f"{words} {finding.printed[:LONGEST_NUMBERS]}".strip()
            return page.picture(finding, plots, words)

    def _drawing(self, axes: Sequence[Axes]) -> tuple[Finding, Plots, str]:
        """What `draw` finds, what it draws, and both in words."""
        finding = self._drawn_on(axes)
        plots = [
            (picture.width, picture.svg(ax))
            for picture, ax in zip(self.pictures, axes)
            if not (finding.table and is_blank(ax))
        ]
        return finding, plots, page.words(finding, [axes[0].figure])

    def _file(self, kind: str, dpi: int) -> bytes:
        return file_of(self._drawn_on, self._widths, kind, dpi)

    def _changed(self, _: object = None) -> None:
        # The browser holds back a drag's newer values until this returns, then sends the
        # latest alone. So drawing here, and not on a timer, is what drops the stale ones.
        if self._moving or not self._view:
            return
        try:
            self._html.value = self._frame()
        except Exception as error:
            self._stop_waiting()
            self.mistake = told(error)
            self._error.value = page.alert(self.mistake)
            self._error.layout.display = "block"
            if get_ipython() is None:
                raise
        else:
            self.mistake, self._error.layout.display = [], "none"
            self._preparing.restart(0.05)
            self._outputs.follow()

    def _stop_waiting(self) -> None:
        self._preparing.cancel()
        self._outputs.timer.cancel()

    def _prepare(self) -> None:
        with styled():
            for picture in self.pictures:
                picture.prepare()

    def _snapshot(self) -> Snapshot:
        settings = self.settings_in_words(self.controls)
        at_start = self._places() == self._first_places
        return Snapshot(self._file("png", 120), repr(self), self.words, settings, at_start)

    def _written(self, value: Any) -> str:
        return written(value, self._finding.exact)

    def __repr__(self) -> str:
        lines = [f"{name}: {self._written(value)}" for name, value in self.numbers.items()]
        return "\n".join(filter(None, [*lines, self._finding.printed]))

    def _ipython_display_(self) -> None:
        if not self._view:
            print("This panel is closed. Run the cell that made it again.")
            return
        try:
            snapshot = self._snapshot()
        except Exception as error:  # the controls may have moved since the first drawing
            mistakes.shorten_traceback(error)
            raise
        # Built by hand, as ipywidgets 7 has no method for it.
        view = {"version_major": 2, "version_minor": 0, "model_id": self._view.model_id}
        display({WIDGET_VIEW: view}, raw=True)
        self._outputs.show(snapshot, self._view.model_id)
        self._prepare()


def _put(control: Any, value: Any) -> None:
    """An option is chosen by its place, as arrays and tables cannot be looked up by value."""
    for place, (_, option) in enumerate(options_of(control)):
        if option is value:
            control.index = place
            return
    control.value = value


def _models(widgets: Iterable[Any]) -> Iterator[str]:
    """The ids of these widgets, and of all that they hold."""
    for widget in widgets:
        yield widget.model_id
        yield from _models(getattr(widget, "children", ()))


def _close(widgets: Iterable[Any]) -> None:
    for widget in widgets:
        parts = [getattr(widget, "layout", None), getattr(widget, "style", None)]
        _close([*getattr(widget, "children", ()), *filter(None, parts)])
        widget.close()
