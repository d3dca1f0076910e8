"""The notebooks and docs that become pages, each read and turned into HTML."""

import html
import json
import os
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path, PurePosixPath
from typing import Any
from urllib.parse import unquote

from bs4 import BeautifulSoup, Tag

from ..files import CLASS, STAFF_DOCS, course_folder, is_lesson, original_of
from .cells import cell_element, parsed
from .equations import link_equations
from .prose import Prose

# Problem sets hold their solutions, and the others are no one's reading.
LEFT_OUT = ("problem_sets", "site-packages", "node_modules")
HEADINGS = ("h1", "h2", "h3", "h4", "h5", "h6")


@dataclass
class Chapter:
    name: str  # its path within the source
    page: str  # and its page's path within the pages
    body: BeautifulSoup
    faults: list[str] = field(default_factory=list)
    of_class: dict[str, Any] = field(default_factory=dict)  # see files.CLASS

    @property
    def is_lesson(self) -> bool:
        return is_lesson(self.name)

    @property
    def is_doc(self) -> bool:
        return self.name.endswith(".md")

    @property
    def is_for_staff(self) -> bool:
        return self.is_doc and self.stem in STAFF_DOCS

    @property
    def stem(self) -> str:
        return PurePosixPath(self.name).stem

    @cached_property
    def title(self) -> str:
        heading = self.body.find("h1")
        return heading.get_text() if heading else self.stem

    @property
    def cells(self) -> list[Tag]:
        return list(self.body.find_all(recursive=False))

    @property
    def sections(self) -> list[Tag]:
        return [h for cell in self.cells for h in cell.find_all("h2", recursive=False)]

    @cached_property
    def _ids(self) -> set[str]:
        return {str(tag["id"]) for tag in self.body.find_all(id=True)}

    def unused_id(self, wanted: str) -> str:
        name, repeats = wanted, 0
        while name in self._ids:
            repeats += 1
            name = f"{wanted}-{repeats}"
        self._ids.add(name)
        return name


def slug(anchor: str) -> str:
    """One spelling for a heading, whether a link has it as Jupyter does or as GitHub does."""
    words = re.findall(r"\w+", re.sub(r"[^\w\s-]", "", unquote(html.unescape(anchor))))
    return "-".join(words).lower()


def own_notebooks(source: Path) -> Iterator[str]:
    """Every notebook in a reader's copy. The course's own folder offers only its lessons."""
    if source.resolve() == course_folder():
        return
    for top, folders, files in os.walk(source):
        folders[:] = [name for name in folders if name[0] != "." and name not in LEFT_OUT]
        for name in files:
            if name.endswith(".ipynb") and name[0] != ".":
                yield Path(top, name).relative_to(source).as_posix()


def read_chapter(source: Path, name: str, page: str) -> Chapter:
    content = (source / name).read_bytes().decode("utf-8-sig")
    if name.endswith(".md"):
        text = content.replace("\r\n", "\n")
        notebook: dict[str, Any] = {"cells": [{"cell_type": "markdown", "source": text}]}
    else:
        notebook = json.loads(content, object_hook=_joined)
    chapter = Chapter(name, page, parsed(""), of_class=notebook.get("metadata", {}).get(CLASS, {}))
    # A copy, such as 03_block_values.new.ipynb, is tidied as its lesson is.
    tidy = is_lesson(original_of(name))
    prose = Prose(chapter.faults)
    chapter.body.extend([cell_element(cell, tidy, prose) for cell in notebook["cells"]])
    chapter.faults += link_equations(chapter.body, chapter.unused_id)
    for heading in chapter.body.find_all(HEADINGS, id=False):
        heading["id"] = chapter.unused_id(slug(heading.get_text()) or "section")
    return chapter


def _joined(part: dict[str, Any]) -> dict[str, Any]:
    """A notebook may store text as a list of lines. nbformat takes seconds to import."""
    for key, value in part.items():
        if isinstance(value, list) and re.match(r"source$|text\b|image/", key):
            part[key] = "".join(map(str, value))
    return part
