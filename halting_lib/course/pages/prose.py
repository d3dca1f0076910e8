"""Markdown as HTML. As in Jupyter, formulas are set aside first, so Markdown cannot touch them."""

import html
import re
from contextlib import suppress

import mistune
from math_core import LatexError
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import get_lexer_by_name
from pygments.util import ClassNotFound

from .formulas import Formulas

SPECIAL = re.compile(
    r"""
    # Code, tags and addresses, where a dollar is only a dollar
      (?P<fence>`{3,}|~{3,}) .*? (?P=fence)
    | (?P<ticks>`{1,2}) (?:(?!\n\n).)+? (?P=ticks)
    | <(?P<tag>code|pre|script|style)\b .*? </(?P=tag)>
    | </?[a-zA-Z][^<>\n]*> | \]\([^()\s]*\)
    # Mathematics
    | (?P<display> \$\$ .+? \$\$ | \\\\\[ .+? \\\\\] )
    | (?P<environment> \\begin\{(?P<name>[a-zA-Z]+\*?)\} .*? \\end\{(?P=name)\} )
    | (?P<inline> \$ (?:\\.|(?!\n\n)[^$\\])+ \$(?!\d) | \\\\\( .+? \\\\\) | \\(?:eq)?ref\{[^{}]*\} )
    | (?P<dollar> \\{1,2}\$ )
    | \\.
    """,
    re.DOTALL | re.VERBOSE,
)
PLUGINS = ("strikethrough", "table", "url", "task_lists")
PLACE = re.compile("\ue000(\\d+)\ue001")  # between two characters that no text uses
# A line may break on either side of a <math>, even before a full stop.
PUNCTUATED = re.compile(r"([(“]?)(<math>.*?</math>)([.,;:?!)”]*)", re.DOTALL)


def listing(code: str, language: str = "", style: str = "highlight") -> str:
    """Each line knows its indent, so that what wraps can hang to the right of it."""
    marked = html.escape(code)
    with suppress(ClassNotFound):
        lexer = get_lexer_by_name(language, stripnl=False)
        marked = highlight(code, lexer, HtmlFormatter(nowrap=True))
    lines = []
    for line, shown in zip(code.rstrip().split("\n"), marked.split("\n")):
        indent = len(line.expandtabs()) - len(line.lstrip())
        hanging = f' style="--indent:{indent}ch"' if indent else ""
        lines.append(f"<span{hanging}>{shown}\n</span>")
    return f'<pre class="lines {style}">{"".join(lines)}</pre>'


class Renderer(mistune.HTMLRenderer):
    def __init__(self) -> None:
        super().__init__(escape=False, allow_harmful_protocols=True)  # such as attachment:
        self.aside: list[re.Match[str]] = []

    def set_aside(self, found: re.Match[str]) -> str:
        if found.lastgroup not in ("display", "environment", "inline", "dollar"):
            return found[0]
        self.aside.append(found)
        return f"\ue000{len(self.aside) - 1}\ue001"

    def as_typed(self, text: str) -> str:
        return PLACE.sub(lambda place: self.aside[int(place[1])][0], text)

    def block_code(self, code: str, info: str | None = None) -> str:
        return listing(self.as_typed(code), (info or "").partition(" ")[0])

    def image(self, text: str, url: str, title: str | None = None) -> str:
        return super().image(html.escape(html.unescape(self.as_typed(text))), url, title)


class Prose:
    """Sets one page's Markdown. Anything that cannot be shown is added to `faults`."""

    def __init__(self, faults: list[str]) -> None:
        self.faults, self.formulas = faults, Formulas()

    def html(self, markdown: str) -> str:
        renderer = Renderer()
        convert = mistune.create_markdown(renderer=renderer, plugins=PLUGINS)
        text = str(convert(SPECIAL.sub(renderer.set_aside, markdown)))
        text = PLACE.sub(lambda place: self._set(renderer.aside[int(place[1])]), text)
        return PUNCTUATED.sub(_kept_whole, text)

    def _set(self, found: re.Match[str]) -> str:
        if found["dollar"]:
            return "$"
        latex = re.sub(r"\A(\$\$?|\\\\.)|((?<!\\)\$\$?|\\\\.)\Z", "", found[0])
        latex = re.sub(r"\n> ?", "\n", latex)  # it may run over several lines of a quotation
        try:
            return self.formulas.html(latex, is_display=not found["inline"])
        except LatexError as error:
            self.faults.append(f"the formula {found[0]} is shown as typed ({error})")
            return f"<code>{html.escape(found[0])}</code>"


def _kept_whole(found: re.Match[str]) -> str:
    return f'<span class="whole">{found[0]}</span>' if found[1] + found[3] else found[0]
