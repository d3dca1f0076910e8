"""In Jupyter, a faulty cell, a stopped kernel, a reload or a save leaves no false slide."""

import json
import re

import deck
import lab
import nbformat
import pytest
from lessons import lesson as shipped

pytestmark = pytest.mark.full

PATH = shipped(6)
CELLS = nbformat.read(PATH, as_version=4).cells
STEPS = deck.expected_steps(CELLS)
PICTURES = deck.expected_pictures(PATH, STEPS)
VOTE, ANSWER, LATER_VOTE, LATER_ANSWER = sorted(PICTURES)[:4]
PANEL, LATER_PANEL = STEPS[VOTE][-1], STEPS[LATER_VOTE][-1]
SESSION = f"{lab.NOTEBOOK}.sessionContext"


@pytest.fixture
def copy(open_lesson, request):
    """A copy of lesson 06 with only its imports and first two panels to run."""
    notebook = nbformat.read(PATH, as_version=4)
    code = [k for k, cell in enumerate(CELLS) if cell.cell_type == "code"]
    for k in set(code[1:]) - {PANEL, LATER_PANEL}:
        notebook.cells[k].update(source="", outputs=[])
    path = open_lesson.folder / (re.sub(r"\W", "_", request.node.name)[:40] + " é.ipynb")
    nbformat.write(notebook, path)
    return path


def go(page, step):
    deck.press(page, "Home", *["PageDown"] * step)
    assert deck.step_of(page) == step + 1


def shows(page, step, is_live=True):
    assert deck.step_of(page) == step + 1
    assert deck.picture_faults(page, *PICTURES[step], is_live) == []


def retype(lesson, k, source):
    cell = f"{lab.NOTEBOOK}.content.model.cells.get({k})"
    lesson.page.evaluate(f"source => {cell}.sharedModel.setSource(source)", source)


def snapshot(cell):
    return next(out["metadata"] for out in cell["outputs"] if "image/png" in out["data"])


def move_and_rest(lesson, k):
    """Move a panel's slider to its end, and return its words once its snapshot has followed."""
    cell = lesson.show(k)
    lesson.press(cell, lesson.sliders(cell)[0], "End")
    words = cell.query_selector(".halting-plot").get_attribute("aria-label")
    outputs = f"{lab.NOTEBOOK}.content.model.cells.get({k}).outputs.toJSON()"
    followed = f"words => {outputs}[1].metadata['image/png'].alt == words"
    lesson.page.wait_for_function(followed, arg=words, polling=200)
    return words


def reload(lesson):
    lesson.page.once("dialog", lambda dialog: dialog.accept())
    lesson.page.reload()
    lesson.page.wait_for_function(f"window.jupyterapp && {lab.NOTEBOOK}?.context?.isReady")


def test_a_faulty_cell_is_shown_and_later_cells_keep_their_pictures(open_lesson, copy):
    with open_lesson(copy.name) as lesson:
        page, before = lesson.page, lesson.cells()[LATER_PANEL]
        retype(lesson, PANEL, "panels.lader()")
        lesson.start()
        notice = page.get_by_text("The lesson stopped at a cell")
        assert "AttributeError" in notice.inner_text()
        error = page.locator(".jp-OutputArea-output", has_text="lader").first
        assert 0 < error.bounding_box()["y"] < lab.SCREEN["height"]
        assert lesson.cells()[LATER_PANEL] == before and not page.get_by_text("[*]").count()

        deck.start(page)
        page.locator(".halting-mishap", has_text="AttributeError").wait_for()
        page.keyboard.press("Enter")  # and so again, from the show
        page.locator(".halting-offer:enabled").wait_for()
        assert "lader" in page.inner_text(".halting-mishap")
        for step in LATER_VOTE, LATER_ANSWER:
            for _ in range(2 * len(STEPS)):  # the slide with the traceback may scroll first
                if deck.step_of(page) <= step:
                    page.keyboard.press("PageDown")
            shows(page, step, is_live=False)
        page.keyboard.press("Escape")

        retype(lesson, PANEL, CELLS[PANEL].source)
        lesson.show(PANEL).query_selector(".cm-content").click()
        page.keyboard.press("Control+Enter")
        page.wait_for_function("!document.querySelector('.jp-toast-message')")


def test_start_goes_past_a_cell_that_is_meant_to_fail(open_lesson):
    cells = [("skip", "import no_such", {"tags": ["raises-exception"]}), ("skip", "import os")]
    with open_lesson("meant.ipynb", cells=cells) as lesson:
        lesson.start()
        assert [cell["execution_count"] for cell in lesson.cells()] == [1, 2]
        assert not lesson.page.get_by_text("The lesson stopped").count()


@pytest.mark.parametrize(
    "stop", ["shutdown", pytest.param("restartKernel", marks=pytest.mark.full)]
)
def test_a_stopped_kernel_is_said_and_what_was_drawn_stays(open_lesson, copy, stop):
    with open_lesson(copy.name) as lesson:
        page = lesson.page
        lesson.start()
        deck.start(page)
        go(page, VOTE)
        shows(page, VOTE)
        handle = page.locator(".halting-slide .noUi-handle").first
        handle.click()
        value, box = deck.value_of(handle), handle.bounding_box()
        page.evaluate(f"{SESSION}.{stop}()")
        page.locator(".halting-mishap", has_text="The kernel has stopped").wait_for()
        page.mouse.click(box["x"] + 50, box["y"] + box["height"] / 2)
        assert deck.value_of(handle) == value
        shows(page, VOTE)

        page.keyboard.press("PageDown")
        shows(page, ANSWER, is_live=False)
        go(page, LATER_VOTE)
        shows(page, LATER_VOTE, is_live=False)
        behind = page.evaluate_handle(f"{lab.NOTEBOOK}.content.widgets[{PANEL}].node")
        assert behind.query_selector(".halting-panel.jupyter-widgets-disconnected > [inert]")
        deck.press(page, "PageDown", "Enter")
        page.locator(".halting-offer").wait_for(state="hidden")
        shows(page, LATER_ANSWER)
        assert not page.inner_text(".halting-mishap")


def test_a_busy_kernel_and_a_lost_connection_are_said(open_lesson, copy):
    with open_lesson(copy.name) as lesson:
        page, kernel = lesson.page, f"{SESSION}.session.kernel"
        lesson.start()
        deck.start(page)
        go(page, VOTE)
        shows(page, VOTE)
        page.evaluate(f"void {kernel}.requestExecute({{code: 'import time; time.sleep(600)'}})")
        page.keyboard.press("PageDown")
        shows(page, ANSWER, is_live=False)
        assert "has not arrived" in page.inner_text(".halting-mishap")
        page.evaluate(f"{kernel}.interrupt()")
        shows(page, ANSWER)
        assert not page.inner_text(".halting-mishap")

        page.context.set_offline(True)
        page.evaluate(f"void {kernel}.reconnect().catch(() => {{}})")
        page.locator(".halting-mishap", has_text="connection to Jupyter is lost").wait_for()
        page.get_by_label("Back", exact=True).dispatch_event("click")
        deck.settle(page)
        assert page.evaluate(deck.PICTURE)["words"] != PICTURES[ANSWER][0]
        page.context.set_offline(False)
        page.wait_for_function(f"{kernel}.connectionStatus == 'connected'", polling=200)
        shows(page, VOTE)


def test_the_place_and_the_snapshots_survive_a_reload(open_lesson, copy):
    with open_lesson(copy.name) as lesson:
        page = lesson.page
        lesson.start()
        lesson.save()
        deck.start(page)
        go(page, ANSWER)
        for _ in range(2):
            reload(lesson)
            page.wait_for_selector(".halting-show")
            shows(page, ANSWER)
            lesson.settle()
            assert page.url.endswith(f"#slides/{ANSWER + 1}")
        with page.context.browser.new_page() as other:
            other.context.add_cookies(page.context.cookies())
            other.goto(page.url)
            other.wait_for_selector(".halting-show", timeout=120_000)
            assert deck.shown(other) == STEPS[ANSWER]

        assert deck.press(page, "F5", "Escape", "F5") == STEPS[ANSWER]
        page.keyboard.press("Escape")
        deck.start(page)
        assert deck.shown(page) == STEPS[ANSWER]
        page.keyboard.press("Escape")
        assert not page.evaluate("location.hash")

        words = move_and_rest(lesson, LATER_PANEL)
        lesson.save()
        saved = snapshot(json.loads(copy.read_bytes())["cells"][LATER_PANEL])
        assert saved["image/png"]["alt"] == words != PICTURES[LATER_VOTE][0]


def test_the_next_day_a_vote_has_the_start_or_in_an_old_file_no_picture(open_lesson, copy):
    with open_lesson(copy.name) as lesson:
        page = lesson.page
        lesson.start()
        move_and_rest(lesson, PANEL)
        deck.start(page)
        go(page, VOTE)
        shows(page, VOTE)
        deck.press(page, "PageDown")
        shows(page, ANSWER)
        page.keyboard.press("Escape")
        move_and_rest(lesson, LATER_PANEL)
        outputs = f"{lab.NOTEBOOK}.content.model.cells.get({PANEL}).outputs"
        page.wait_for_function(f"{outputs}.get(1).metadata.at_start", polling=200)
        lesson.save()
    with open_lesson(copy.name) as lesson:
        page = lesson.page
        deck.start(page)
        for step in VOTE, ANSWER, LATER_ANSWER, LATER_VOTE:
            go(page, step)
            shows(page, step, is_live=False)
        old = lesson.cells()[LATER_PANEL]["outputs"]
        for output in old[1:]:
            del output["metadata"]["halting_start"]
        outputs = f"{lab.NOTEBOOK}.content.model.cells.get({LATER_PANEL}).outputs"
        page.evaluate(f"old => {outputs}.fromJSON(old)", old)
        deck.settle(page)
        assert page.evaluate(deck.PICTURE)["words"] == ""
        page.locator(".halting-offer").click()
        shows(page, LATER_VOTE)


@pytest.mark.parametrize("app", ["lab", pytest.param("notebook", marks=pytest.mark.full)])
def test_a_menu_and_a_button_take_their_keys_in_the_notebook(open_lesson, copy, app):
    with open_lesson(copy.name, app) as lesson:
        page = lesson.page
        lesson.start()
        cell = lesson.show(PANEL)
        menu = cell.wait_for_selector("select")
        lesson.settle()
        menu.focus()
        moves = {"ArrowDown": "Barge first", "b": "Barge first", "ArrowUp": "take turns"}
        for key, chosen in moves.items():
            page.keyboard.press(key)
            lesson.settle()
            assert menu.evaluate("menu => menu == document.activeElement && menu.value") == chosen
        page.wait_for_timeout(1500)  # or the menu looks for "bi"
        page.keyboard.press("i")
        assert menu.input_value() == "index" and len(lesson.cells()) == len(CELLS)
        cell.query_selector("button.widget-button").press("Enter")
        page.wait_for_function("menu => menu.value == 'take turns'", arg=menu)


def test_start_at_the_top_of_lesson_00_brings_the_game_into_view(open_lesson):
    with open_lesson(shipped(0).name) as lesson:
        lesson.start()
        lesson.page.wait_for_selector(".halting-plot")
        lesson.settle()
        for part in ".halting-choice", ".halting-plot":
            box = lesson.page.locator(part).first.bounding_box()
            assert 80 < box["y"] < lab.SCREEN["height"] - 25 - box["height"]
