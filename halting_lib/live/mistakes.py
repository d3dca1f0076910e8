"""An error in a drawing, told from the student's own line and without the libraries' lines."""

import traceback
from functools import partial
from pathlib import Path

from ..support.own_lines import own_lines, told


def shorten_traceback(error: Exception) -> None:
    """Have IPython show `told(error)`. The error is otherwise the same, and %debug still works."""
    files = [Path(frame.filename) for frame in traceback.extract_tb(error.__traceback__)]
    # Some mistakes, such as a bad formula in a title, come out only when matplotlib prints them.
    if own_lines(error) or any("matplotlib" in file.parts for file in files):
        error._render_traceback_ = partial(list, told(error))  # type: ignore[attr-defined]
