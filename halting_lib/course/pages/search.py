"""The text of every section and fold, for assets/search.js to scan."""

import json
import re
from collections.abc import Iterable
from typing import Any

from bs4 import NavigableString, Tag

from .chapters import HEADINGS, Chapter

BLOCKS = {*HEADINGS, "p", "li", "td", "th", "div", "pre", "summary", "br"}
JOINED = {"mfrac": "/", "msup": "^", "msubsup": "^"}  # the sign before the last part
Entry = dict[str, Any]


def search_script(chapters: Iterable[Chapter]) -> bytes:
    """As a script, since a page that is opened from a disk can load nothing else."""
    pages = [
        {
            "page": chapter.page,
            "title": chapter.title,
            "isAside": chapter.is_for_staff,
            "parts": _entries(chapter),
        }
        for chapter in chapters
    ]
    return f"document.currentScript.holds = {json.dumps(pages, separators=(',', ':'))};\n".encode()


def _entries(chapter: Chapter) -> list[Entry]:
    entries: list[Entry] = []

    def begin(anchor: object, heading: str, **more: object) -> Entry:
        entries.append({"id": anchor, "heading": heading, "text": [], "terms": "", **more})
        return entries[-1]

    def read(part: Tag, entry: Entry) -> Entry:
        """Add this part's text to `entry`, and return the entry that the next text belongs to."""
        for child in part.children:
            if type(child) is NavigableString:
                entry["text"].append(child)
            elif not isinstance(child, Tag) or "data-unsearched" in child.attrs:
                continue
            elif child.name == "details":
                title = child.summary.get_text() if child.summary else "A fold"
                # A glimpse of a proof does no harm, but one of an answer does.
                is_secret = "data-spoiler" in child.attrs and not title.startswith("Proof")
                read(child, begin(child["id"], entry["heading"], fold=title, isSecret=is_secret))
            elif child.name in JOINED:
                entry["text"].append(_in_a_line(child))
            else:
                if child.name in HEADINGS and "fold" not in entry:
                    entry = begin(child["id"], child.get_text())
                if child.name in ("strong", "em"):  # a term is set so where it is defined
                    initials = re.findall(r"^, ([A-Z]{2,})", str(child.next_sibling))
                    entry["terms"] += " ".join(["", child.get_text(), *initials])
                entry = read(child, entry)
                entry["text"].append(" " * (child.name in BLOCKS))
        return entry

    read(chapter.body, begin("", chapter.title))
    for entry in entries:
        entry["text"] = " ".join("".join(entry["text"]).split())
    entries = [entry for entry in entries if entry["text"]]
    if chapter.is_lesson and entries and (number := chapter.title[:2]).isdigit():
        entries[0]["terms"] += f" lesson {number} lesson {int(number)}"
    return entries


def _in_a_line(formula: Tag) -> str:
    """A formula's bare text would give 11−β for 1/(1−β)."""
    parts = [_in_a_line(part) for part in formula.find_all(recursive=False)]
    if formula.name not in JOINED or not parts:
        return "".join(parts) or formula.get_text()
    *first, last = (f"({part})" if re.search(r".[-−+×/=]", part) else part for part in parts)
    return "".join([*first, JOINED[formula.name], last])
