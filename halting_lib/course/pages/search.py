"""The text of every section, fold and glossary entry, for assets/search.js to search."""

import json
import re
from collections.abc import Iterable
from typing import Any

from bs4 import NavigableString, PageElement, Tag

from .chapters import HEADINGS, Chapter, slug

BLOCKS = {*HEADINGS, "p", "li", "td", "th", "div", "pre", "summary", "br"}
JOINED = {"mfrac": "/", "msup": "^", "msubsup": "^"}  # the sign before the last part
# In these docs a paragraph or a row that begins so is a place of its own.
HEADWORDS = {
    "glossary": "p > strong:first-child, td:first-child",
    "api": ":is(p, td:first-child) > code",
}
Place = dict[str, Any]


def search_script(chapters: Iterable[Chapter]) -> bytes:
    """As a script, since a page that is opened from a disk can load nothing else."""
    pages = [
        {"page": chapter.page, "title": chapter.title, "parts": _places(chapter)}
        for chapter in sorted(chapters, key=lambda chapter: chapter.is_doc)
    ]
    return f"document.currentScript.holds = {json.dumps(pages, separators=(',', ':'))};\n".encode()


def _weight(chapter: Chapter, place: Place) -> float:
    """Where a term is taught or defined comes before where it is only used."""
    if chapter.is_doc and chapter.stem != "glossary":
        return 0.25 if chapter.is_for_staff else 0.4
    return 0.6 if "fold" in place or place["heading"].startswith("Exercise") else 1


def _mark_entries(chapter: Chapter) -> dict[str, str]:
    """Give each entry of the glossary and the reference an id. Returns their names, by id."""
    names = {}
    has_entries = chapter.is_doc and chapter.stem in HEADWORDS
    for word in chapter.body.select(HEADWORDS[chapter.stem]) if has_entries else ():
        entry = word.find_parent(["p", "tr"])
        is_name = word.text[:1] != '"'  # and not a value, such as "CCP"
        if entry and is_name and not entry.get("id") and entry.text.lstrip().startswith(word.text):
            if word.name == "code":
                name = word.text.partition("(")[0]
            else:  # such as: Reward, X, and haul, x.
                name = _in_a_line(entry if entry.name == "p" else word).partition(". ")[0]
            anchor = entry["id"] = chapter.unused_id(f"entry-{slug(name)}")
            names[anchor] = " ".join(name.split())
    return names


def _places(chapter: Chapter) -> list[Place]:
    places: list[Place] = []
    entries = _mark_entries(chapter)

    def begin(anchor: object, heading: str, **more: object) -> Place:
        places.append({"id": anchor, "heading": heading, "text": [], "terms": [], **more})
        return places[-1]

    def read(part: Tag, place: Place) -> Place:
        """Add this part's text to `place`, and return the place that the next text belongs to."""
        for child in part.children:
            if type(child) is NavigableString:
                place["text"].append(child)
            elif not isinstance(child, Tag) or "data-unsearched" in child.attrs:
                continue
            elif child.name == "details":
                title = child.summary.get_text() if child.summary else "A fold"
                # A glimpse of a proof does no harm, but one of an answer does.
                is_secret = "data-spoiler" in child.attrs and not title.startswith("Proof")
                read(child, begin(child["id"], place["heading"], fold=title, isSecret=is_secret))
            elif name := entries.get(str(child.get("id"))):
                read(child, begin(child["id"], name, isEntry=True))
            elif child.name == "math":
                place["text"].append(_in_a_line(child))
            else:
                if child.name in HEADINGS and "fold" not in place:
                    place = begin(child["id"], child.get_text())
                if child.name in ("strong", "em"):  # a term is set so where it is defined
                    initials = re.findall(r"^, ([A-Z]{2,})", str(child.next_sibling))
                    place["terms"] += [_in_a_line(child), *initials]
                place = read(child, place)
                place["text"].append(" " * (child.name in BLOCKS))
        return place

    read(chapter.body, begin("", chapter.title))
    places = [place for place in places if "".join(place["text"]).strip()]
    if chapter.is_lesson and places and (number := chapter.title[:2]).isdigit():
        places[0]["terms"] += [f"lesson {number}", f"lesson {int(number)}"]
    for place in places:
        place["weight"] = _weight(chapter, place)
        place["text"] = " ".join("".join(place["text"]).split())
        place["terms"] = "\n".join(" ".join(term.split()) for term in place["terms"])
    return places


def _in_a_line(part: PageElement) -> str:
    """A formula's bare text would give 11−β for 1/(1−β)."""
    if not isinstance(part, Tag):
        return part.get_text()
    if part.name not in JOINED or not part.find(True):
        return "".join(map(_in_a_line, part.children))
    parts = map(_in_a_line, part.find_all(recursive=False))
    *first, last = (f"({text})" if re.search(r".[-−+×/=]", text) else text for text in parts)
    return "".join([*first, "" if last in "′″" else JOINED[part.name], last])
