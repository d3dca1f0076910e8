"""The student's own lines in a traceback, without the libraries' lines."""

import sysconfig
import traceback
from collections.abc import Callable
from functools import partial, wraps
from pathlib import Path
from typing import ParamSpec, TypeVar

LIBRARIES = [Path(__file__).parents[1], Path(sysconfig.get_path("stdlib"))]
Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


def own_lines(error: BaseException) -> list[str]:
    """The line that failed, and then those that led there."""
    # A runaway recursion has a thousand frames, and a few lines.
    walked = [*traceback.walk_tb(error.__traceback__)][::-1]
    lines = {(frame.f_code, number): (frame, number) for frame, number in walked}
    places = dict.fromkeys(
        f"{frame.name}, line {frame.lineno}:  {frame.line}"
        for frame in traceback.StackSummary.extract(iter(lines.values()))
        if frame.line and not _in_a_library(Path(frame.filename))
    )
    return [f"{'Called from' if k else 'In'} {place}" for k, place in enumerate(places)]


def told(error: Exception) -> list[str]:
    """The line that failed, what went wrong, and then the student's lines that led there."""
    lines = own_lines(error)
    return [*lines[:1], "".join(traceback.format_exception_only(error)).strip(), *lines[1:]]


def refusing_briefly(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """The same function. In a notebook, its message on bad input lies under none of our lines."""

    @wraps(function)
    def brief(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> Result:
        try:
            return function(*arguments, **keywords)
        except (ValueError, TypeError) as error:
            # IPython shows this in place of the traceback. %debug still works.
            error._render_traceback_ = partial(told, error)  # type: ignore[union-attr]
            raise

    return brief


def _in_a_library(file: Path) -> bool:
    installed = {"site-packages", "dist-packages"}.intersection(file.parts)
    return bool(installed) or any(map(file.is_relative_to, LIBRARIES))
