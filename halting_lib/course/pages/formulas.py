"""LaTeX as MathML, which a browser sets with no script, and the font that it needs."""

import html
import re
from collections.abc import Callable
from functools import partial
from importlib.metadata import distribution
from pathlib import Path
from xml.etree.ElementTree import Element, fromstring, tostring

from fontTools import subset
from math_core import LatexToMathML

from .equations import numbered

FONT = "ziamath/fonts/STIXTwoMath-Regular.ttf"
# A browser draws these in place of what the page holds: italic letters, and a root's sign.
IMPLIED = [*range(0x1D434, 0x1D468), *range(0x1D6E2, 0x1D71C), *map(ord, "ℎ√ ")]
RELATIONS, SIGNS = set("=≠<>≤≥≈⇒⟹⇔⟺"), set("+−×")
OPENING, CLOSING = set("([{⟨⌊⌈"), set(")]}⟩⌋⌉")
SHORT = 14  # symbols that any line has room for
MACRO = re.compile(r"\\(?:re)?newcommand\*?\s*\{?\s*(\\[a-zA-Z]+)\s*\}?\s*(?:\[(\d)\])?\s*(?=\{)")
OPERATOR = re.compile(
    r"\\DeclareMathOperator(\*?)\s*\{?(\\[a-zA-Z]+)\}?\s*\{((?:[^{}]|\{[^{}]*\})*)\}"
)
ENTITY = re.compile(r"&(?!lt;|gt;|amp;|quot;)\w+;")

Row = list[Element]


class Formulas:
    """One page's formulas. As in Jupyter, a command that one defines holds in those that follow."""

    def __init__(self) -> None:
        self.converter = LatexToMathML(
            fancy_error=False, allow_unreliable_rendering=True, global_group=True
        )

    def html(self, latex: str, is_display: bool) -> str:
        latex = OPERATOR.sub(r"\\def\2{\\operatorname\1{\3}}", latex)
        latex = MACRO.sub(_as_def, latex)
        return _in_parts(numbered(latex, partial(self._converted, is_display)), is_display)

    def _converted(self, is_display: bool, latex: str) -> Element:
        mathml = self.converter.convert_with_global_state(latex, displaystyle=is_display)
        # XML knows only the entities that it needs.
        return fromstring(ENTITY.sub(lambda name: html.unescape(name[0]), mathml))


def _as_def(macro: re.Match[str]) -> str:
    """Jupyter lets \\newcommand replace a command, such as \\R. Here only \\def may."""
    return f"\\def{macro[1]}" + "".join(f"#{k + 1}" for k in range(int(macro[2] or 0)))


def _in_parts(math: Element, is_display: bool) -> str:
    """A <math> never breaks across lines, so a long formula is several, side by side."""
    row = list(math)
    if not row:  # it only defines commands
        return ""
    for part in math.iter("munder"):
        if part[-1].text == "⏟":  # Chromium cuts this brace short, so the style sheet draws one
            part.set("class", "braced")
    for column in math.iter("mtd"):
        if len(column) > 1 and _is_relation(column[0]):
            column[0].attrib |= {"lspace": "0.2778em", "rspace": "0.2778em"}  # as in "a &= b"
    if not is_display:
        parts = [part for clause in _cut(row, _is_relation) for part in _cut(clause, _is_sign)]
        return "<wbr>".join(_math(part, "") for part in parts)

    def group(row: Row, *breaks: Callable[[Element], bool]) -> str:
        """Nested, so that a line breaks at a gap if it can, then at a relation, then at a sign."""
        if not breaks:
            return _math(row, ' displaystyle="true"')
        parts = [group(part, *breaks[1:]) for part in _cut(row, breaks[0])]
        return parts[0] if len(parts) == 1 else f"<span>{''.join(parts)}</span>"

    return f'<span class="display">{group(row, _is_gap, _is_relation, _is_sign)}</span>'


def _math(row: Row, attributes: str) -> str:
    return f"<math{attributes}>{''.join(tostring(part, 'unicode') for part in row)}</math>"


def _is_gap(part: Element) -> bool:
    return part.tag == "mspace" and part.get("width") in ("1em", "2em")


def _is_relation(part: Element) -> bool:
    return part.tag == "mo" and part.text in RELATIONS


def _is_sign(part: Element) -> bool:
    return part.tag == "mo" and part.text in SIGNS and part.get("rspace") != "0"  # not in "-1"


def _cut(row: Row, begins: Callable[[Element], bool]) -> list[Row]:
    """Cut a long row before each such part, but never within brackets."""
    if sum(len("".join(part.itertext())) for part in row) <= SHORT:
        return [row]
    rows: list[Row] = [[]]
    depth = 0
    for part in row:
        if depth == 0 and rows[-1] and begins(part):
            rows.append([])
            if part.tag == "mo":
                part.set("form", "infix")  # or it would lose its spaces
        symbol = (part[0] if part.tag in ("msub", "msup", "msubsup") else part).text
        depth += (symbol in OPENING) - (symbol in CLOSING)
        rows[-1].append(part)
    return rows


def write_font(path: Path, text: str) -> None:
    """Write the glyphs that `text` needs. Brackets stretch only in a font made for mathematics."""
    options = subset.Options(flavor="woff", hinting=False, name_IDs=["*"])
    options.layout_features += ["ssty", "dtls", "flac"]
    options.glyph_names = True
    font = subset.load_font(str(distribution("ziamath").locate_file(FONT)), options)
    # A prime is set as a superscript. Only Firefox picks the shape that is meant for that.
    for table in font["cmap"].tables:
        for prime in table.cmap.keys() & map(ord, "′″‴"):
            table.cmap[prime] = table.cmap[prime].removesuffix(".ssty") + ".ssty"
    subsetter = subset.Subsetter(options)
    subsetter.populate(text=text, unicodes=IMPLIED)
    subsetter.subset(font)
    subset.save_font(font, str(path), options)
