"""Equations' numbers in a lecturer's lesson, and the references to them."""

import nbformat
import pytest

from halting_lib.course.pages.chapters import read_chapter


@pytest.fixture
def read(tmp_path):
    """Returns the page of a lesson with these cells, its words, and what the build names."""

    def read(*texts):
        cells = [nbformat.v4.new_markdown_cell(text) for text in texts]
        nbformat.write(nbformat.v4.new_notebook(cells=cells), tmp_path / "mine.ipynb")
        chapter = read_chapter(tmp_path, "mine.ipynb", "mine.html")
        words = " ".join(cell.text.strip() for cell in chapter.cells)
        return chapter.body, words.replace("\xa0", " "), " ".join(chapter.faults)

    return read


def within(name, latex):
    return rf"\begin{{{name}}}{latex}\end{{{name}}}"


@pytest.mark.parametrize(
    ("formula", "shown", "number"),
    [
        (within("equation", r"a\tag{9}\label{x}"), "a(9)", "9"),
        (within("equation*", r"\label{x}\tag{9}a"), "a(9)", "9"),
        (within("equation", r"a\tag*{A 1}\label{x}"), "aA 1", "A 1"),
        (within("equation", within("split", r"a&=b\\&=c") + r"\tag{9}\label{x}"), "a=b=c(9)", "9"),
        (within("align", r"a&=b\\c&=d\tag{9}\label{x}\\e&=f\tag{2}"), "a=bc=d(9)e=f(2)", "9"),
        (within("align*", r"a&=b\tag{$\ast$}\label{x}\\c&=d"), "a=b(∗)c=d", "∗"),
        (within("align", r"a\nonumber\\b\notag\\c\label{x}\\d\tag{1}"), "abc(2)d(1)", "2"),
        (within("gather", within("matrix", r"a\\b") + r"\tag{3b}\label{x}\\c"), "ab(3b)c", "3b"),
        (within("multline", r"\label{x}a\\b\tag{9}"), "ab(9)", "9"),
        (r"$$a \tag{9} \label{y} \label{x}$$", "a(9)", "9"),
        (r"$$\newcommand{\as}[1]{\tag{#1}\label{x}} a \as{9}$$", "a(9)", "9"),
        (r"$$a \tag{<b>} \label{x}$$", "a(<b>)", "<b>"),
    ],
)
def test_an_equation_has_one_number_and_is_cited_by_it(read, formula, shown, number):
    citing = r"$\eqref{x}$ \eqref{x} $\ref{x}$ \ref{x} `\ref{x}`"
    cited = rf"({number}) ({number}) {number} {number} \ref{{x}}"
    page, words, said = read(citing, formula, citing)
    assert (words, said) == (f"{cited} {shown} {cited}", "")
    [address] = {link["href"] for link in page.select("math a")}
    assert number in page.find(id=address[1:]).text.replace("\xa0", " ")


@pytest.mark.parametrize(
    "formula",
    [
        within("equation", "a"),
        within("equation*", r"a\label{eq:x_1}"),
        within("align", r"a\notag\label{eq:x_1}"),
    ],
)
def test_a_reference_to_no_number_is_named(read, formula):
    _, words, said = read(formula, r"$\eqref{eq:x_1}$")
    assert words == "a (???)" and "no numbered equation has the label eq:x_1" in said


def test_a_label_or_a_tag_too_many_is_named(read):
    twice = r"$$a\tag{1}\label{x}$$", r"$$b\tag{2}\label{x}$$", r"\eqref{x}", r"$$c\tag{3}\tag{4}$$"
    _, words, said = read(*twice)
    assert words == r"a(1) b(2) (1) $$c\tag{3}\tag{4}$$"
    assert "two equations have the label x" in said and "two tags" in said
