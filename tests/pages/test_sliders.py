"""A live page's controls under a mouse, a finger and the keys, on paper, and after a rebuild."""

import functools
import http.server
import threading

import lab
import pytest
from lessons import lesson
from reader import PHONE, address, on_paper, settled

from halting_lib.course.pages.book import write_pages

pytestmark = pytest.mark.slow


def live(tab, live_pages, number, k=0):
    tab.goto(address(live_pages, lesson(number)))
    figure = tab.locator("figure.panel").nth(k)
    figure.evaluate("figure => figure.scrollIntoView({block: 'center'})")
    figure.locator(".halting-parts").wait_for()
    settled(tab)
    return figure


def value(slider):
    return slider.get_attribute("aria-valuetext")


def test_stops_lie_in_proportion_and_a_key_goes_to_the_next(tab, live_pages):
    slider = live(tab, live_pages, 3).locator("[name=halting]")
    box = slider.bounding_box()
    for share, wanted in (0.21, "0.20"), (0.38, "0.32"), (0.5, "0.33"), (0.98, "0.60"):
        slider.click(position={"x": share * box["width"], "y": box["height"] / 2})
        assert value(slider) == wanted
        along = slider.evaluate("s => (s.value - s.min) / (s.max - s.min)")
        assert along == pytest.approx((float(wanted) - 0.1) / 0.5)
    for wanted in reversed(slider.get_attribute("data-stops").split()[:-1]):
        tab.keyboard.press("ArrowLeft")
        assert value(slider) == wanted


def test_a_menu_that_moves_a_slider_says_so(tab, live_pages):
    figure = live(tab, live_pages, 3)
    figure.locator("[name=halting]").press("End")
    figure.locator("select").select_option("Barge")
    said = "Choosing Barge also set halting h to 0.10."
    assert figure.locator(".halting-notice").inner_text() == said
    figure.get_by_role("status").filter(has_text=said).wait_for()


@pytest.mark.full
def test_the_verdict_comes_too_when_a_click_jumps_past_the_answer(tab, live_pages):
    slider = live(tab, live_pages, 9).locator("[name=miss]")
    verdict = tab.locator(".halting-text > .verdict").first
    tab.locator(".vote label").nth(2).click()
    slider.press("End")
    assert verdict.inner_text() == "You chose C. Open the answer once you have tried it."
    slider.click(position={"x": 1, "y": 10})
    assert value(slider) == "0.10"
    assert verdict.inner_text() == "✗ You chose C, but the answer is A."


def test_a_finger_that_scrolls_moves_no_slider_and_one_that_slides_does(browser, live_pages):
    with browser.new_page(viewport=PHONE, has_touch=True, is_mobile=True) as tab:
        slider = live(tab, live_pages, 3).locator("[name=end]")
        screen = tab.context.new_cdp_session(tab)
        slider.evaluate(
            "s => new MutationObserver(() => s.seen.add(s.ariaValueText))"
            ".observe((s.seen = new Set(), s), {attributes: true})"
        )

        def swipe(share, across, up):
            box = slider.bounding_box()
            x, y = box["x"] + share * box["width"], box["y"] + box["height"] / 2
            for k in range(11):
                finger = [{"x": x + across * k / 10, "y": y - up * k / 10}]
                kind = "touchMove" if k else "touchStart"
                screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": finger})
            screen.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
            settled(tab)

        assert slider.bounding_box()["width"] > 330
        for share in 0.9, 0.02:
            slider.evaluate("s => s.scrollIntoView({block: 'center'})")
            before = tab.evaluate("scrollY")
            swipe(share, 12, 120)
            assert tab.evaluate("scrollY") > before + 50
        assert slider.evaluate("s => [...s.seen, s.value]") in (["0"], ["1", "0"])
        slider.evaluate("s => s.scrollIntoView({block: 'center'})")
        swipe(0.02, 345, 6)
        assert value(slider) == "8"


def test_the_opening_page_leads_to_the_game_whose_end_is_told_and_keeps_the_focus(tab, live_pages):
    tab.set_viewport_size({"width": 1366, "height": 768})
    tab.goto((live_pages / "index.html").as_uri())
    tab.get_by_role("link", name="Play a season").click()
    figure = tab.locator("figure.panel").first
    figure.locator(".halting-parts").wait_for()
    settled(tab)
    for part in figure.locator("form"), figure.locator(".halting-plot"):
        box = part.bounding_box()
        assert 48 <= box["y"] <= 768 - box["height"]
    dive = figure.get_by_role("button", name="Barge")
    dive.focus()
    for _ in range(5):  # the third is fatal
        tab.keyboard.press("Enter")
    assert dive.is_disabled() and dive.evaluate("button => button == document.activeElement")
    figure.get_by_role("status").filter(has_text="Robot lost: you raised 9").wait_for()


def test_a_moved_panel_prints_as_it_stands_unless_answers_are_left_out(tab, live_pages):
    figure = live(tab, live_pages, 3)
    end = figure.locator("label:has([name=end]) > :first-child").inner_text()
    assert f"{end}: 1" in on_paper(tab)
    figure.locator("[name=end]").press("End")
    title = figure.locator(".halting-title").inner_text()
    printed = on_paper(tab)
    assert title in printed and f"{end}: 8; wreck" in printed and f"{end}: 1" not in printed
    tab.get_by_label("Print answers").uncheck()
    printed = on_paper(tab)
    assert title not in printed and f"{end}: 1" in printed


class Caching(http.server.SimpleHTTPRequestHandler):
    def end_headers(self):
        self.send_header("Cache-Control", "max-age=86400")
        super().end_headers()


@pytest.mark.full
def test_a_rebuilt_site_shows_its_new_frames_through_a_cache(browser, tmp_path):
    def build(factor):
        source = "from halting_lib import panels\nfrom halting_lib.live.finding import Finding\n"
        source += f"panels.live(lambda ax, n: Finding(f'It is {{{factor} * n}}', {{}}), n=(1, 3))"
        lab.write_notebook(tmp_path / "mine/notebooks/01_mine.ipynb", source)  # never run
        write_pages(tmp_path / "mine", tmp_path / "pages", live=True)

    handler = functools.partial(Caching, directory=tmp_path / "pages")
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as site:
        threading.Thread(target=site.serve_forever, daemon=True).start()
        with browser.new_page() as tab:
            build(5)
            tab.goto(f"http://127.0.0.1:{site.server_port}/notebooks/01_mine.html")
            assert tab.locator(".halting-title").inner_text() == "It is 10"
            build(7)
            tab.reload()
            assert tab.locator(".halting-title").inner_text() == "It is 14"
        site.shutdown()
