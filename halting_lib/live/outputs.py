"""The two outputs under a live panel, a snapshot and its caption, and when they follow it."""

import asyncio
import base64
import os
import uuid
from collections.abc import Callable
from time import monotonic
from typing import Any, NamedTuple

from IPython.display import display

from . import page
from .cell import in_colab_or_vs_code

# The snapshot follows once the controls rest. It costs several redraws, so for a while after
# each one the next waits for a longer rest. In seconds:
SHORT_REST, LONG_REST, A_WHILE = 0.5, 2.5, 60
if "JUPYTERHUB_USER" in os.environ:  # a class shares the cores, and starts moving all at once
    SHORT_REST = LONG_REST

Bundle = tuple[dict[str, str], dict[str, Any]]  # an output's data and metadata


class Snapshot(NamedTuple):
    png: bytes
    numbers: str  # for nbval to compare
    words: str
    settings: str
    at_start: bool  # a slide that takes a vote may show no other


class Timer:
    """One job that waits for the controls to rest."""

    def __init__(self, job: Callable[[], None]) -> None:
        self.job = job
        self.waiting: asyncio.TimerHandle | None = None

    def restart(self, seconds: float) -> None:
        self.cancel()
        try:
            loop = asyncio.get_running_loop()
        except RuntimeError:  # a script: there is no page to keep up
            return
        self.waiting = loop.call_later(seconds, self.job)

    def cancel(self) -> None:
        if self.waiting:
            self.waiting.cancel()


class Outputs:
    """Shows what `take` returns, and takes it again after the controls have moved."""

    def __init__(self, take: Callable[[], Snapshot]) -> None:
        self.take, self.timer, self.taken_at = take, Timer(self._update), -float("inf")
        self.handles: list[Any] = []
        self.start: list[Bundle] = []
        # panel.css finds the outputs by their place in JupyterLab's page. Other editors need a
        # class on them, which the live panel hides. It is random, so the course's files have none.
        self.tag = f"halting-{uuid.uuid4().hex}" if in_colab_or_vs_code() else ""

    def show(self, snapshot: Snapshot, widget: str) -> None:
        """The ids name the widget, by which the extension finds the outputs after a reload."""
        self.handles = [
            display(data, metadata=metadata, raw=True, display_id=f"halting-{widget}-{k}")
            for k, (data, metadata) in enumerate(self._bundles(snapshot), start=1)
        ]

    def follow(self) -> None:
        self.timer.restart(LONG_REST if monotonic() < self.taken_at + A_WHILE else SHORT_REST)

    def _update(self) -> None:
        if self.handles:
            for handle, (data, metadata) in zip(self.handles, self._bundles(self.take())):
                handle.update(data, metadata=metadata, raw=True)
            self.taken_at = monotonic()

    def _bundles(self, snapshot: Snapshot) -> list[Bundle]:
        """A moved panel's outputs carry their start, for a vote that is taken without a kernel."""
        png = base64.b64encode(snapshot.png).decode()
        picture = {"image/png": png, "text/plain": snapshot.numbers}
        caption = page.caption(snapshot.words, snapshot.settings)
        if self.tag:
            picture["text/html"] = page.tagged(page.image(png, snapshot.words), self.tag)
            caption = page.tagged(caption, self.tag)
        shown = {"image/png": {"width": 1000, "alt": snapshot.words}, "at_start": snapshot.at_start}
        bundles: list[Bundle] = [(picture, shown), ({"text/html": caption}, {})]
        if snapshot.at_start:
            self.start = bundles
        elif not self.tag:  # other editors have no show
            for (_, metadata), (data, about) in zip(bundles, self.start):
                metadata["halting_start"] = {"data": data, "metadata": about}
        return bundles
