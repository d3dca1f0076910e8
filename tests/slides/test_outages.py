"""A lecture in Jupyter outlasts its kernel, its server and its network."""

import os
from pathlib import Path

import deck
import lab
import nbformat
import pytest
from lessons import lesson as shipped

pytestmark = pytest.mark.full

PATH = shipped(4)


def short_deck() -> nbformat.NotebookNode:
    """Lesson 04 with only its title, its predictions and its last slide, and no more to run."""
    notebook = nbformat.read(PATH, as_version=4)
    cells, steps = notebook.cells, deck.expected_steps(notebook.cells)
    predictions = [steps[k] for k in deck.expected_pictures(PATH, steps)]
    kept = {k for step in [steps[0], *predictions, steps[-1]] for k in step}
    for k, cell in enumerate(cells):
        if k not in kept:
            cell.metadata.slideshow = {"slide_type": "skip"}
            if "import halting_lib" not in cell.source:
                cell.source = ""
    return notebook


STEPS = deck.expected_steps(short_deck().cells)
PICTURES = deck.expected_pictures(PATH, STEPS)
VOTE, ANSWER = sorted(PICTURES)[:2]
STOPPED, LOST = "The kernel has stopped", "The connection to Jupyter is lost"
# The fonts are fetched after the pictures.
FETCHED = """[...document.fonts].some(font => font.family.includes('MJX'))
  && [...document.fonts].every(font => !['unloaded', 'loading'].includes(font.status))"""
SAVE = f"void {lab.NOTEBOOK}.context.save().catch(() => {{}})"  # as autosave does
# Jupyter's dialogs, as they are put in the page. One that is taken out at once is never painted.
NOTE_DIALOGS = """() => {
  window.dialogs = [];
  new MutationObserver(changes => changes.flatMap(change => [...change.addedNodes])
    .forEach(node => node.matches?.('.jp-Dialog') && dialogs.push(node.ariaLabel))
  ).observe(document.body, {childList: true});
}"""


@pytest.fixture
def copy(open_lesson, request: pytest.FixtureRequest) -> Path:
    path = open_lesson.folder / f"{request.node.name}.ipynb"
    nbformat.write(short_deck(), path)
    return path


def shows(page, step: int, is_live: bool) -> None:
    assert deck.step_of(page) == step + 1
    assert deck.picture_faults(page, *PICTURES[step], is_live) == []


def says(page, words: str) -> None:
    page.locator(".halting-mishap", has_text=words).wait_for()


def says_nothing(page) -> None:
    page.wait_for_selector(".halting-mishap:empty", state="attached")


def give_the_first_answer(lesson: lab.Lesson) -> None:
    """And talk, until the panel's snapshot is the answer's."""
    page = lesson.page
    lesson.start()
    deck.start(page)
    deck.press(page, "Home", *["PageDown"] * ANSWER)
    shows(page, ANSWER, is_live=True)
    outputs = f"{lab.NOTEBOOK}.content.model.cells.get({STEPS[VOTE][-1]}).outputs"
    page.wait_for_function(f"!{outputs}.get(1).metadata.at_start", polling=200)


def go_on_to_the_end(page) -> None:
    """By PageDown alone."""
    now = deck.step_of(page) - 1
    assert deck.walk(page, STEPS, deck.SCREENS[:1], PICTURES, is_live=False, first=now) == []
    assert deck.step_of(page) == len(STEPS)
    assert not page.query_selector(".jp-Dialog")


def start_from_the_show(page) -> None:
    deck.press(page, "Home", *["PageDown"] * ANSWER)
    page.wait_for_selector(".halting-offer:enabled")
    page.keyboard.press("Enter")
    shows(page, ANSWER, is_live=True)
    assert not page.inner_text(".halting-mishap")  # though later cells are still running
    page.locator(".halting-offer").wait_for(state="hidden")


def test_the_kernel_is_killed_twice(open_lesson, copy: Path) -> None:
    with open_lesson(copy.name) as lesson:
        page = lesson.page
        give_the_first_answer(lesson)
        lesson.kill_kernel()
        says(page, STOPPED)
        page.keyboard.press("PageUp")
        go_on_to_the_end(page)

        start_from_the_show(page)
        page.keyboard.press("PageUp")
        shows(page, VOTE, is_live=True)
        lesson.kill_kernel()
        page.keyboard.press("PageDown")  # before Jupyter knows
        says(page, STOPPED)
        shows(page, ANSWER, is_live=False)
        page.keyboard.press("Escape")
        assert not page.query_selector(".halting-show, .jp-Dialog")


def test_the_server_stops_and_a_new_one_starts(open_lesson, copy: Path) -> None:
    with open_lesson(copy.name) as lesson:
        page = lesson.page
        give_the_first_answer(lesson)
        open_lesson.server.stop()
        try:
            says(page, LOST)
            assert not page.locator(".halting-offer").is_visible()
            page.keyboard.press("PageUp")
            go_on_to_the_end(page)
        finally:
            open_lesson.server.start()
        says(page, STOPPED)
        start_from_the_show(page)
        page.keyboard.press("Escape")
        assert not page.query_selector(".halting-show, .jp-Dialog")


def test_the_network_goes_before_the_show_and_a_failed_save_is_told_after_it(
    open_lesson, copy: Path
) -> None:
    with open_lesson(copy.name, "notebook") as lesson:
        page = lesson.page
        page.wait_for_function(FETCHED)
        page.context.set_offline(True)
        page.evaluate(NOTE_DIALOGS)
        lesson.command("halting-slides:start")  # a dialog may be over the toolbar by now
        says(page, LOST)
        page.evaluate(SAVE)
        page.wait_for_function("dialogs.some(words => words?.startsWith('File Save Error'))")
        go_on_to_the_end(page)

        page.context.set_offline(False)
        says_nothing(page)
        start_from_the_show(page)
        page.context.set_offline(True)
        says(page, LOST)
        page.keyboard.press("PageUp")
        shows(page, VOTE, is_live=False)
        page.context.set_offline(False)
        shows(page, VOTE, is_live=True)
        says_nothing(page)
        page.keyboard.press("Escape")
        page.locator(".jp-Dialog", has_text="File Save Error").locator(".jp-Dialog-button").click()
        assert not page.query_selector(".jp-Dialog")


def test_no_key_of_a_clicker_overwrites_a_file_that_has_changed(open_lesson) -> None:
    cells = [("slide", f"## Slide {k}") for k in range(4)]
    with open_lesson("changed.ipynb", cells=cells) as lesson:
        page, path = lesson.page, open_lesson.folder / "changed.ipynb"
        theirs = path.read_bytes().replace(b"Slide 3", b"Their work")
        path.write_bytes(theirs)
        os.utime(path, (2**32, 2**32))  # an older Jupyter goes by the time alone
        page.evaluate(NOTE_DIALOGS)
        deck.start(page)
        session = f"{lab.NOTEBOOK}.sessionContext"
        page.route("**/api/sessions/*", lambda route: route.fulfill(status=500, json={}))
        page.evaluate(f"void {session}.changeKernel({{name: 'python3'}}).catch(() => {{}})")
        page.wait_for_function("dialogs.length == 1")  # mere news, which must make way
        page.unroute_all()
        page.evaluate(SAVE)
        page.wait_for_function("dialogs.length == 2")
        assert deck.press(page, "Enter", "Space", "ArrowRight", "PageDown") == [3]

        dialog = page.locator(".jp-Dialog", has_text="File Changed")
        for _ in range(2):
            assert not dialog.count()
            page.keyboard.press("Escape")
            dialog.wait_for()
            deck.press(page, "Escape", "Space", "Enter", "ArrowLeft", "Space", "PageDown")
            assert dialog.is_visible() and deck.press(page, "F5") == [3]
        deck.press(page, "Escape", "Tab", "Escape")
        assert not dialog.count() and path.read_bytes() == theirs


def test_a_kernel_that_dies_as_the_lesson_starts_leaves_the_cells_picture(open_lesson) -> None:
    notebook = short_deck()
    notebook.cells[STEPS[VOTE][-1]].source = "import os; os.kill(os.getpid(), 9)"
    nbformat.write(notebook, open_lesson.folder / "dies.ipynb")
    with open_lesson("dies.ipynb") as lesson:
        page = lesson.page
        deck.start(page)
        deck.press(page, *["PageDown"] * VOTE)
        page.wait_for_selector(".halting-offer:enabled")
        page.keyboard.press("Enter")
        says(page, STOPPED)
        page.wait_for_selector(".halting-offer:enabled")
        shows(page, VOTE, is_live=False)
