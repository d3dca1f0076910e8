"""A slider never disagrees with its picture in silence."""

import signal

import lab
import pytest

pytestmark = pytest.mark.slow

PANEL = "import halting_lib.panels\nhalting_lib.panels.survival()"
ENDLESS = "import time\nwhile True: time.sleep(0.1)"


@pytest.fixture
def lesson(open_lesson, request):
    """Two live panels, and after them a cell that has not ended."""
    cells = [("slide", PANEL), ("slide", PANEL), ("skip", ENDLESS)]
    with open_lesson(f"{request.node.name}.ipynb", cells=cells) as lesson:
        lesson.page.get_by_text("▶ Start").first.click()
        lesson.page.wait_for_function(
            f"{lab.NOTEBOOK}.content.widgets[2].node.textContent.includes('[*]')"
        )
        yield lesson


def test_while_a_cell_runs_the_moved_panel_says_so_and_then_catches_up(lesson):
    page, panel = lesson.page, lesson.page.locator(".halting-panel").first
    title, notice = panel.locator(".halting-title"), panel.locator(".halting-waiting")
    slider = lesson.sliders(lesson.show(0))[0]
    before, place = title.inner_text(), slider.bounding_box()["y"]
    for _ in range(3):
        slider.press("ArrowRight")
    notice.wait_for()
    assert "out of date" in notice.inner_text() and title.inner_text() == before
    assert slider.bounding_box()["y"] == place
    assert page.locator(".halting-waiting:visible").count() == 1
    lesson.menu("Kernel", "Interrupt Kernel")
    notice.wait_for(state="hidden")
    panel.locator(".halting-title", has_not_text=before).wait_for()


@pytest.mark.full
def test_the_notice_gives_way_when_the_kernel_stops(lesson):
    panel = lesson.page.locator(".halting-panel").first
    lesson.sliders(lesson.show(0))[0].press("ArrowRight")
    panel.locator(".halting-waiting").wait_for()
    lesson.menu("Kernel", "Shut Down Kernel")
    panel.locator(".halting-stopped").wait_for()
    assert not panel.locator(".halting-waiting").is_visible()


@pytest.mark.full
def test_with_the_server_out_of_reach_a_moved_panel_says_so(open_lesson):
    with open_lesson("frozen.ipynb", cells=[("slide", PANEL)]) as lesson:
        lesson.start()
        slider, notice = lesson.sliders(lesson.show(0))[0], lesson.page.locator(".halting-waiting")
        open_lesson.server.process.send_signal(signal.SIGSTOP)
        try:
            slider.press("ArrowRight")
            notice.wait_for()
        finally:
            open_lesson.server.process.send_signal(signal.SIGCONT)
        notice.wait_for(state="hidden")


# Each word of an element's text that is set on two lines.
BROKEN_WORDS = """part => {
  const broken = [], texts = document.createTreeWalker(part, NodeFilter.SHOW_TEXT);
  while (texts.nextNode()) for (const match of texts.currentNode.data.matchAll(/\\w+/g)) {
    const {0: word, index} = match;
    const range = new Range();
    range.setStart(texts.currentNode, index);
    range.setEnd(texts.currentNode, index + word.length);
    if (range.getClientRects().length > 1) broken.push(word);
  }
  return broken;
}"""


@pytest.mark.full
def test_a_long_message_breaks_between_its_words(open_lesson):
    own = """import halting_lib.panels
def draw(ax, h):
    if h > 1:
        raise ValueError("extraordinarily incomprehensible " * 20)
halting_lib.panels.live(draw, h=(0, 2))"""
    cells = [("slide", own), ("slide", "import halting_lib\ndraw(None, 2)")]
    with open_lesson("long.ipynb", cells=cells) as lesson:
        lesson.start()
        lesson.sliders(lesson.show(0))[0].press("ArrowRight")
        for part in ".halting-panel [role=alert]", ".jp-RenderedText[data-mime-type$=stderr]":
            message = lesson.page.locator(part, has_text="incomprehensible")
            assert message.evaluate(BROKEN_WORDS) == []
