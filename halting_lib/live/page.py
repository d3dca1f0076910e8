"""A panel's HTML: the live picture, and the caption that goes with its snapshot."""

from collections.abc import Iterable, Sequence
from html import escape as attribute
from pathlib import Path
from typing import Any

from matplotlib.colors import to_hex

from ..support.tables import escape
from .finding import Finding, Grid
from .style import WIDTH

HERE = Path(__file__).parent
STYLESHEET = f"<style>{(HERE / 'panel.css').read_text(encoding='utf-8')}</style>"
RUN = "run all the cells (<b>▶ Start</b>, if your toolbar has it)"
STOPPED = (
    '<p class="halting-stopped" role="status">The kernel has stopped or restarted, so these '
    f"controls no longer work. To bring them back, {RUN}.</p>"
)
# The extension's waiting.js shows it while the kernel leaves one of these controls unanswered.
WAITING = (
    '<p class="halting-waiting" role="status" data-controls="{}"><b>The picture is out of date.'
    "</b> The kernel is busy or out of reach, and the picture waits for it. If a cell runs "
    "without end, stop it with <b>Kernel ▸ Interrupt Kernel</b>.</p>"
)
# In a notebook that is opened again, the widget two outputs up has only "model not found" to say.
HIDE_DEAD_WIDGET = (
    "<style>.jp-OutputArea-child:has(+ * + * .halting-snapshot):has(> .jupyter-widgets)"
    ":not(:has(.halting-panel)) {display: none}</style>"
)


def picture(finding: Finding, plots: Sequence[tuple[float, str]], words: str) -> str:
    """The title, each (width, SVG) side by side or stacked as the window allows, and the table."""
    parts = [
        f'<div class="halting-plot" style="--share: {width / WIDTH:g}" tabindex="0" role="img" '
        f'aria-label="{attribute(f"Another view. {words}" if k else words)}">{svg}</div>'
        for k, (width, svg) in enumerate(plots)
    ]
    if finding.table:
        share = 1 - sum(width for width, _ in plots) / WIDTH or 1
        parts.append(
            f'<div class="halting-table" style="--share: {share:g}" tabindex="0" role="group" '
            f'aria-label="{attribute(words)}">{_table(finding.table)}</div>'
        )
    title = f'<p class="halting-title">{escape(finding.title)}</p>' if finding.title else ""
    note = f'<p class="halting-note">{escape(finding.note)}</p>' if finding.note else ""
    return f'{title}<div class="halting-parts">{"".join(parts)}</div>{note}{finding.printed_html}'


def words(finding: Finding, figures: Iterable[Any]) -> str:
    """The text alternative. A finding with no title speaks through its figures' labels."""
    if finding.title:
        return finding.in_words()
    labels = []
    for figure in figures:
        labels.append(figure.get_suptitle())
        for ax in figure.axes:
            labels += [*map(ax.get_title, ("left", "center", "right"))]
            labels += [ax.get_ylabel(), ax.get_xlabel()]
    about = "; ".join(dict.fromkeys(filter(None, labels))) or "A plot"
    return f"{about}. {finding.in_words()}" if labels else finding.in_words()


def _table(grid: Grid) -> str:
    def cell(row: int, column: int, text: str) -> str:
        shown = f"<b>{escape(text)}</b>" if (row, column) in grid.bold else escape(text)
        fill = ""
        if (row, column) in grid.fills:
            color, strength = grid.fills[row, column]
            fill = f' style="background: {to_hex(color)}{round(255 * strength):02x}"'
        if text and 0 in (row, column):
            return f'<th scope="{"row" if row else "col"}"{fill}>{shown}</th>'
        return f"<td{fill}>{shown}</td>"

    rows = ("".join(cell(r, c, t) for c, t in enumerate(row)) for r, row in enumerate(grid.rows))
    return f"<table>{''.join(f'<tr>{row}</tr>' for row in rows)}</table>"


def caption(words: str, settings: str) -> str:
    """What goes under a snapshot: how to make it live, and what it shows."""
    return (
        '<details class="halting-snapshot"><summary>A snapshot. If no controls show above it, '
        f"{RUN} to make it live. Click here for it in words.</summary>"
        f"<p>{escape(words)}</p><p>{escape(settings)}</p></details>{HIDE_DEAD_WIDGET}"
    )


def image(png: str, words: str) -> str:
    source = f"data:image/png;base64,{png}"
    return f'<img src="{source}" alt="{attribute(words)}" width="1000" style="max-width: 100%">'


def tagged(html: str, tag: str) -> str:
    return f'<div class="{tag}">{html}</div>'


def furniture(tag: str, controls: Iterable[str] = ()) -> str:
    """What a live panel brings besides its picture. It hides whatever is `tagged` with `tag`."""
    hiding = f"<style>.{tag} {{display: none}}</style>" if tag else ""
    return STYLESHEET + STOPPED + WAITING.format(attribute(" ".join(controls))) + hiding


def alert(lines: Sequence[str], heading: str = "The picture is out of date.") -> str:
    told = escape("\n".join(lines))
    return f'<div role="alert"><b>{heading}</b><pre>{told}</pre></div>'
