"""The slide show, in JupyterLab and Notebook 7, under real keys and clicks."""

import contextlib
import re

import deck
import lab
import pytest
from lessons import LESSONS

QUESTION = """## A question

The set-up. **Which is it?**

- **A.** This
- **B.** That

Move the slider."""
CONTROLS = """import ipywidgets as w
slider, menu, button = w.IntSlider(5), w.Dropdown(options="abc"), w.Button(description="Add")
tick, text, label = w.Checkbox(), w.Text(), w.Label()
button.on_click(lambda _: setattr(slider, "value", slider.value + 10))
w.dlink((slider, "value"), (label, "value"), "the kernel has {}".format)
w.VBox([slider, menu, button, tick, text, label])"""
FOLD = "<details><summary>The answer, and why</summary>\n\n**B.** Since $1 < 2$.\n\n</details>"
WIDE = "## Wide\n\n$$" + " + ".join(f"x_{{{k}}}" for k in range(14)) + "$$"
CELLS = [
    ("slide", "# Title\n\n[Another lesson](00_start_here.ipynb)"),
    ("skip", "Long prose"),
    ("slide", QUESTION),
    ("fragment", CONTROLS),
    ("subslide", FOLD),
    ("notes", "For the speaker"),
    ("slide", WIDE),
    ("-", "On the same screen"),
    ("skip", "The end"),
]
STEPS = [[0], [2], [2, 3], [4], [6, 7]]
KEYS = [
    ("ArrowRight", "ArrowLeft"),
    ("PageDown", "PageUp"),
    ("Space", "Shift+Space"),
    ("ArrowDown", "ArrowUp"),
]
APPS = ["lab", pytest.param("notebook", marks=pytest.mark.full)]
pytestmark = pytest.mark.slow


@pytest.fixture
def sample(open_lesson, request):
    """The deck of CELLS, run and saved."""

    @contextlib.contextmanager
    def sample(app="lab"):
        name = re.sub(r"\W", "_", request.node.name) + ".ipynb"
        with open_lesson(name, app, CELLS) as lesson:
            lesson.run_all()
            lesson.page.evaluate(f"{lab.NOTEBOOK}.context.save()")
            yield lesson

    return sample


def state(lesson):
    model = f"{lab.NOTEBOOK}.content.model"
    return lesson.page.evaluate(f"[{model}.toJSON(), {model}.dirty]")


@pytest.mark.parametrize("app", APPS)
def test_every_key_turns_slides_and_nothing_else_changes(sample, app):
    with sample(app) as lesson:
        page, before = lesson.page, state(lesson)
        deck.start(page)
        for on, back in KEYS:
            assert [deck.press(page, on) for _ in range(6)] == [*STEPS[1:], STEPS[-1], STEPS[-1]]
            assert [deck.press(page, back) for _ in range(6)] == [*STEPS[-2::-1], [0], [0]]
        assert deck.walk(page, STEPS) == []
        assert "handout" not in page.text_content(".halting-cover")

        assert deck.press(page, "Home", *["PageDown"] * 3) == [4]
        deck.settle(page)
        text = page.inner_text(".halting-slide")
        assert "Since" in text and "Which is it?" in text and "That" in text
        deck.press(page, "d", "d", "a", "x", "Shift+Enter")  # these would edit the notebook
        page.keyboard.press("Escape")
        assert not page.query_selector(".halting-show")
        assert lesson.show(4).wait_for_selector("details").get_attribute("open") is None
        assert state(lesson) == before

        # The keys are Jupyter's again, and the next show goes on from the selected cell.
        selected = f"{lab.NOTEBOOK}.content.activeCellIndex"
        assert page.evaluate(selected) == 4
        for index in (3, 2):
            page.keyboard.press("ArrowUp")
            page.wait_for_function(f"{selected} == {index}")
        page.keyboard.press("ArrowLeft")
        page.wait_for_function(f"{lab.NOTEBOOK}.content.activeCell.headingCollapsed")
        deck.start(page)
        assert deck.shown(page) == [2]
        assert deck.press(page, "PageDown", "PageDown") == [4]
        page.get_by_label("End the show").click()
        assert lesson.cells()[2]["metadata"]["jp-MarkdownHeadingCollapsed"]


@pytest.mark.parametrize("app", ["lab", "notebook"])
def test_controls_are_live_and_leave_the_clicker_working(sample, app):
    with sample(app) as lesson:
        page, slide = lesson.page, lesson.page.locator(".halting-slide")
        deck.start(page)
        assert deck.press(page, "PageDown", "PageDown") == [2, 3]
        slide.locator(".noUi-handle").click()
        slide.locator(".noUi-handle").focus()
        assert deck.press(page, "ArrowRight") == [2, 3]
        slide.get_by_text("the kernel has 6").wait_for()
        slide.get_by_text("Add").click()
        slide.get_by_text("the kernel has 16").wait_for()
        slide.locator("[type=text]").click()
        assert deck.press(page, "a", "b", "ArrowLeft", "Space") == [2, 3]
        assert slide.locator("[type=text]").input_value() == "a b"

        for control in (".noUi-handle", "select", "button", "[type=checkbox]", "[type=text]"):
            for key, there, home in [("PageDown", [4], "PageUp"), ("PageUp", [2], "PageDown")]:
                slide.locator(control).focus()
                assert deck.press(page, key) == there, control
                assert deck.press(page, home) == [2, 3]
        slide.get_by_text("the kernel has 16").wait_for()
        assert slide.locator("select").input_value() == "a"

        slide.locator("select").click()  # a menu that is opened, and chosen from
        deck.press(page, "ArrowDown", "Enter")
        assert slide.locator("select").input_value() == "b"
        assert deck.press(page, "PageDown") == [4]
        page.get_by_label("Back", exact=True).click()
        slide.get_by_text("Add").click()
        assert deck.press(page, "Space") == [4]


@pytest.mark.parametrize("app", ["lab", "notebook"])
@pytest.mark.full
def test_a_show_does_not_outlive_its_page(sample, app):
    with sample(app) as lesson:
        page = lesson.page
        deck.start(page)
        page.on("dialog", lambda dialog: dialog.accept())
        # The same workspace, settings and browser storage.
        page.goto(re.sub(r"[^/]*\.ipynb.*", LESSONS[1].name, page.url))
        # JupyterLab restores the earlier notebook first, and only then turns to this one.
        is_next = f"{lab.NOTEBOOK}?.context?.path.endsWith('{LESSONS[1].name}')"
        page.wait_for_function(f"window.jupyterapp && {is_next} && {lab.NOTEBOOK}.context.isReady")
        lesson.settle()
        assert not page.query_selector(".halting-show")
        lesson.menu("View", "Present as Slides")
        assert deck.press(page, "End") == deck.expected_steps(lesson.cells())[-1]


@pytest.mark.full
def test_a_link_to_another_lesson_ends_the_show(sample):
    with sample() as lesson:
        deck.start(lesson.page)
        lesson.page.wait_for_selector(".halting-slide a[href*='/files/']")  # Jupyter has seen it
        lesson.page.locator(".halting-slide").get_by_text("Another lesson").click()
        lesson.page.wait_for_function(f"{lab.NOTEBOOK}.title.label == '00_start_here.ipynb'")
        assert not lesson.page.query_selector(".halting-show")


@pytest.mark.full
def test_a_slide_shrinks_when_a_control_makes_it_longer(open_lesson):
    grow = """import ipywidgets as w
button, lines = w.Button(description="More"), w.HTML()
button.on_click(lambda _: setattr(lines, "value", "A line<br>" * 19 + "The last"))
w.VBox([button, lines])"""
    with open_lesson("grows.ipynb", cells=[("slide", "## Grows"), ("-", grow)]) as lesson:
        deck.start(lesson.page)
        lesson.command("notebook:run-all-cells")  # as if the show began before the cells were done
        slide = lesson.page.locator(".halting-slide")
        size = "slide => parseFloat(getComputedStyle(slide).fontSize)"
        before = slide.evaluate(size)
        slide.get_by_text("More").click()
        slide.get_by_text("The last").wait_for()
        assert deck.faults(lesson.page) == []
        assert slide.evaluate(size) < before


@pytest.mark.full
def test_a_slide_that_cannot_fit_is_reported_and_scrolls(open_lesson):
    cells = [("slide", "Words. " * 900), ("slide", "$$" + "x + " * 70 + "x$$")]
    with open_lesson("too_much.ipynb", cells=cells) as lesson:
        page = lesson.page
        deck.start(page)
        for _ in cells:
            assert [fault.split(":")[0] for fault in deck.faults(page)] == ["cut off", "too full"]
            page.mouse.move(400, 400)
            page.mouse.wheel(300, 300)
            room = "document.querySelector('.halting-show main')"
            page.wait_for_function(f"{room}.scrollTop + {room}.scrollLeft > 0")
            deck.press(page, "End")


@pytest.mark.full
def test_a_slider_is_taken_by_its_track_and_a_drag_outlasts_a_snapshot(open_lesson):
    cells = [
        ("slide", QUESTION),
        ("-", "import halting_lib.panels\nhalting_lib.panels.gittins_curves()"),
        ("fragment", FOLD.replace("</details>", "For readers only.\n\n</details>")),
    ]
    with open_lesson("drag.ipynb", cells=cells) as lesson:
        page, slide = lesson.page, lesson.page.locator(".halting-slide")
        lesson.start()
        deck.start(page)
        deck.settle(page)
        handle = slide.locator(".noUi-handle")
        track = slide.locator(".noUi-base").bounding_box()

        def along(share):
            return track["x"] + share * track["width"], track["y"] + track["height"] / 2

        def snapshot_follows():
            """Wait until the saved picture is the one in view, and is not the last one seen."""
            lesson.execute("")  # after the kernel has heard of the move
            followed = f"""seen => {{
              const saved = {lab.NOTEBOOK}.content.model.cells.get(1).outputs.get(1).metadata;
              const words = document.querySelector('.halting-slide .halting-plot').ariaLabel;
              return words != seen && words == saved['image/png'].alt && words;
            }}"""
            seen.append(page.wait_for_function(followed, arg=seen[-1], polling=200).json_value())

        seen = [slide.locator(".halting-plot").first.get_attribute("aria-label")]
        page.mouse.click(*along(0.5))
        snapshot_follows()
        slide.locator(".noUi-state-tap").wait_for(state="detached")  # the handle has slid there
        clicked = deck.value_of(handle)
        assert deck.press(page, "ArrowRight") == [0, 1] and deck.value_of(handle) > clicked

        handle.hover()
        page.mouse.down()
        page.mouse.move(*along(0.65), steps=4)
        snapshot_follows()
        resting = deck.value_of(handle)
        page.mouse.move(*along(0.9), steps=4)
        page.mouse.up()
        assert deck.value_of(handle) > resting + 0.1

        assert deck.press(page, "Space") == [0, 1, 2]
        assert "Since" in slide.inner_text() and "For readers" not in slide.inner_text()


@pytest.mark.parametrize("app", ["lab", "notebook"])
@pytest.mark.full
def test_start_runs_the_lesson_and_leaves_the_reader_in_place(open_lesson, app):
    with open_lesson(LESSONS[3].name, app) as lesson:
        k = lesson.panel_cells()[1]  # the outputs above it will vanish and come back
        question = lesson.show(k - 1)
        lesson.settle()
        before = question.bounding_box()["y"]
        lesson.page.clock.install()
        lesson.start()
        lesson.page.wait_for_function(
            "cell => cell.querySelector('.halting-parts')", arg=lesson.element(k)
        )
        lesson.page.clock.run_for(3000)  # past the time for which Start holds the page still
        lesson.settle()
        assert question.bounding_box()["y"] == pytest.approx(before, abs=30)
        cell = lesson.show(k)
        lesson.press(cell, lesson.sliders(cell)[0], "ArrowRight")  # or times out


@pytest.mark.parametrize("app", ["lab", "notebook"])
@pytest.mark.full
def test_start_runs_every_cell(open_lesson, app):
    """.ci/older runs this in JupyterLab 4.0 and Notebook 7.0 too."""
    cells = [("slide", "import os"), ("-", "Words"), ("-", CONTROLS), ("skip", "import sys")]
    with open_lesson(f"every_cell_{app}.ipynb", app, cells) as lesson:
        lesson.start()
        assert [cell.get("execution_count") for cell in lesson.cells()] == [1, None, 2, 3]
        lesson.page.get_by_text("the kernel has 5").wait_for()


@pytest.mark.full
def test_the_show_offers_to_start_a_lesson_that_is_not_live(open_lesson):
    with open_lesson(LESSONS[7].name) as lesson:
        page, offer = lesson.page, lesson.page.locator(".halting-offer")
        k = lesson.panel_cells()[0]
        to_panel = [step[-1] for step in deck.expected_steps(lesson.cells())].index(k)
        for restarted in (False, True):
            deck.start(page)
            offer.wait_for()
            step = deck.press(page, "Home", *["PageDown"] * to_panel)
            offer.click() if restarted else page.keyboard.press("Enter")
            offer.wait_for(state="hidden")
            page.wait_for_selector(".halting-slide .noUi-handle")
            assert deck.shown(page) == step
            page.keyboard.press("Escape")

            deck.start(page)
            page.wait_for_selector(".halting-offer[aria-busy=false]", state="attached")
            assert not offer.is_visible()
            page.keyboard.press("Escape")
            page.evaluate(f"{lab.NOTEBOOK}.sessionContext.restartKernel()")


@pytest.mark.full
def test_a_browser_is_not_told_to_keep_the_extension(open_lesson):
    with open_lesson(LESSONS[0].name) as lesson:
        loaded = "performance.getEntriesByType('resource').map(file => file.name)"
        ours = [url for url in lesson.page.evaluate(loaded) if "/halting-slides/" in url]
        assert any(url.endswith("entry.js") for url in ours)
        for url in ours:
            assert lesson.page.request.get(url).headers["cache-control"] == "no-cache"


def test_a_lesson_presents_its_saved_pictures_in_notebook_7(open_lesson):
    with open_lesson(LESSONS[7].name, "notebook") as lesson:
        k, page = lesson.panel_cells()[0], lesson.page
        words = lesson.cells()[k]["outputs"][0]["metadata"]["image/png"]["alt"]
        assert lesson.show(k).wait_for_selector("img[alt]").get_attribute("alt") == words
        deck.start(page)
        assert deck.walk(page, deck.expected_steps(lesson.cells())) == []
