"""Equations' numbers, and the references to them.

As in JupyterLab, an equation's number is its \\tag. The converter would number every row, takes
only plain tags, and cannot look ahead for a label. So these pass through it as marked text.
"""

import re
import string
from collections.abc import Callable
from itertools import count
from xml.etree.ElementTree import Element, SubElement

from bs4 import BeautifulSoup, Tag
from math_core import LatexError

MARK = "\ue002"  # a character that no text uses
COMMAND = re.compile(
    r"\\(tag\*?|label|eqref|ref)\s*\{((?:[^{}]|\{[^{}]*\})*)\}|\\(?:notag|nonumber)\b"
)
# Signs that \text would refuse or respell. A # stays, as it may be a \newcommand's argument.
HIDE = {ord(sign): 0xE100 + ord(sign) for sign in string.punctuation + " " if sign != "#"}
SHOW = {hidden: sign for sign, hidden in HIDE.items()}
UNKNOWN = "???"  # as in JupyterLab

Convert = Callable[[str], Element]


def numbered(latex: str, convert: Convert) -> Element:
    """The formula as MathML, with its tags in place. `link_equations` finishes the work."""
    may_count = bool(re.search(r"\\begin\{(equation|align|gather|multline)\}", latex))
    has_rows = re.search(r"\\begin\{(align|gather)\*?\}", latex)
    latex = re.sub(r"\\(begin|end)\{equation\*?\}", "", latex)
    latex = re.sub(r"(\\(?:begin|end)\{(?:align|gather|multline))\}", r"\1*}", latex)
    latex = re.sub(r"(\\(?:begin|end))\{split\}", r"\1{aligned}", latex)
    math = convert(COMMAND.sub(_marked, latex))
    rows = math.findall("mtable/mtr") if has_rows else []
    for line, end in [*((row, row[-1]) for row in rows), (math, math)]:
        marks = _take_marks(line)
        tags = [(kind, text) for kind, text in marks if kind.startswith("tag")]
        labels = [text for kind, text in marks if kind == "label"]
        if len(tags) > 1:
            raise LatexError("one equation has two tags")
        if tags or (labels and may_count and ("notag", "") not in marks):
            SubElement(end, "mspace", width="2em")
            number = SubElement(end, "mrow", {"data-labels": "\n".join(labels)})
            for kind, text in tags:
                number.set("data-kind", kind)
                number.extend(convert(_as_formula(text if kind == "tag*" else f"({text})")))
    return math


def _marked(command: re.Match[str]) -> str:
    text = " ".join((command[2] or "").split())
    return f"\\text{{{MARK}{command[1] or 'notag'}{MARK}{text.translate(HIDE)}}}"


def _take_marks(line: Element) -> list[tuple[str, str]]:
    """Each command and its argument. A reference stays, and the others leave a blank."""
    marks = []
    for part in line.iter("mtext"):
        if part.text and part.text.startswith(MARK):
            _, kind, text = part.text.translate(SHOW).split(MARK)
            part.clear()
            marks.append((kind, text))
            if kind.endswith("ref"):
                part.attrib = {"data-cites": text, "data-kind": kind}
            else:
                part.tag = "mrow"
    return marks


def _as_formula(tag: str) -> str:
    """A tag is text, with any mathematics between dollars."""
    pieces = enumerate(tag.split("$"))
    return "".join(f"{{{piece}}}" if k % 2 else f"\\text{{{piece}}}" for k, piece in pieces)


def link_equations(page: BeautifulSoup, unused_id: Callable[[str], str]) -> list[str]:
    """Fill in each reference, once all of a page's labels are known. Returns the faults."""
    faults: list[str] = []
    labelled: dict[str, Tag] = {}
    numbers = page.select("[data-labels]")
    taken = {number.get_text() for number in numbers}
    free = (f"({k})" for k in count(1) if f"({k})" not in taken)
    for number in numbers:
        if not number.contents:  # it has a label but no tag, and a reference needs a number
            number.append(page.new_tag("mtext", string=next(free)))
        for label in str(number["data-labels"]).splitlines():
            if labelled.setdefault(label, number) is not number:
                faults.append(f"two equations have the label {label}, and the first is cited")
            number["id"] = number.get("id") or unused_id("equation-" + re.sub(r"\W", "-", label))
    for reference in page.select("[data-cites]"):
        form = "({})" if reference["data-kind"] == "eqref" else "{}"
        if cited := labelled.get(label := str(reference["data-cites"])):
            text = cited.get_text() if cited.get("data-kind") == "tag*" else cited.get_text()[1:-1]
            reference.append(page.new_tag("a", href=f"#{cited['id']}", string=form.format(text)))
        else:
            faults.append(f"no numbered equation has the label {label}, so it is cited as ???")
            reference.append(form.format(UNKNOWN))
    return faults
