"""Nothing is cut off on paper, and no line of code wraps on a laptop."""

import re

import nbformat
import pytest
from lessons import two_then_all
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output
from reader import address, settled

from halting_lib.course.pages.book import write_pages

pytestmark = pytest.mark.slow

A4 = {"width": 657, "height": 986}  # within its margins
BEYOND_THE_EDGE = """[...document.querySelectorAll('main *')]
  .filter(part => part.getBoundingClientRect().right > innerWidth).map(part => part.textContent)"""
WRAPPED = """[...document.querySelectorAll('.highlight > span')]
  .filter(line => line.offsetHeight > 1.5 * parseFloat(getComputedStyle(line).lineHeight))
  .map(line => line.textContent)"""


def table(columns):
    groups = "".join(f"<th colspan=5>group{k}</th>" for k in range(columns // 5))
    row = "".join(f"<td>{k}.123456</td>" for k in range(columns))
    body = f"<tr><th rowspan=2>both</th><th>one</th>{row}</tr><tr><th>two</th>{row}</tr>"
    return f"<table><thead><tr><th colspan=2></th>{groups}</tr></thead><tbody>{body}</table>"


def test_what_is_wide_is_whole_on_paper(tab, tmp_path):
    matrix = r"\begin{pmatrix}" + "&".join(["0.125"] * 25) + r"\end{pmatrix}"
    shown = [{"text/html": html} for html in (table(15), table(40), "<p style='width:2000px'>a")]
    outputs = [new_output("display_data", data) for data in [*shown, {"text/plain": "w" * 400}]]
    cells = [new_markdown_cell(f"$${matrix}$$\n\n${matrix}$"), new_code_cell("x", outputs=outputs)]
    (path := tmp_path / "notebooks/14_mine.ipynb").parent.mkdir()
    nbformat.write(new_notebook(cells=cells), path)
    write_pages(tmp_path, tmp_path / "pages")
    tab.goto(address(tmp_path / "pages", path))
    settled(tab)

    tab.evaluate("dispatchEvent(new Event('beforeprint'))")
    tab.emulate_media(media="print")
    tab.set_viewport_size(A4)
    assert tab.evaluate(BEYOND_THE_EDGE) == []
    rows = [row.split() for row in tab.locator("tr:visible", has_text="two").all_inner_texts()]
    assert {row[0] for row in rows} == {"two"}
    entries = [entry for row in rows for entry in row[1:]]
    assert entries == [f"{k}.123456" for k in [*range(15), *range(40)]]
    assert tab.locator("tr:visible").last.bounding_box()["height"] > 18  # it can still be read
    tab.evaluate("dispatchEvent(new Event('afterprint'))")
    assert tab.locator("table").count() == 2


@pytest.mark.parametrize("paper", ["A4", pytest.param("Letter", marks=pytest.mark.full)])
def test_the_summary_prints_on_two_sides_with_each_table_whole(tab, pages, paper):
    tab.goto((pages / "docs/summary.html").as_uri())
    settled(tab)
    pdf = tab.pdf(format=paper, tagged=True).decode("latin-1")
    assert pdf.count("/Type /Page\n") == 2
    parts = dict(re.findall(r"(\d+) 0 obj\n(<</Type /StructElem.*?)endobj", pdf, re.DOTALL))

    def sides(part):
        children = re.findall(r"(\d+) 0 R", part.partition("/K ")[2])
        within = (sides(parts[child]) for child in children if child in parts)
        return set(re.findall(r"/Pg (\d+)", part)).union(*within)

    assert [len(sides(part)) for part in parts.values() if "/S /Table\n" in part] == [1, 1, 1]


@pytest.mark.parametrize("path", two_then_all())
def test_no_line_of_code_wraps_on_a_laptop(tab, pages, path):
    tab.goto(address(pages, path))
    tab.locator("details").evaluate_all("folds => folds.forEach(fold => fold.open = true)")
    for width in 1366, 1265:  # the second is 1280, less a scroll bar
        tab.set_viewport_size({"width": width, "height": 768})
        assert tab.evaluate(WRAPPED) == []
        assert tab.evaluate("document.documentElement.scrollWidth") <= width
