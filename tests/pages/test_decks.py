"""The decks on the pages, as a lecturer gives them: with a clicker, on a phone, and on paper."""

import contextlib
import functools
import http.server
import re
import threading

import deck
import pytest
from lessons import cells, lesson, two_then_all

pytestmark = pytest.mark.slow

PROJECTOR = {"width": 1280, "height": 720}
FETCHED = """!document.querySelector('[data-about][hidden]')
  && [...document.images].every(image => image.complete)"""
SHEETS = """() => [...document.querySelectorAll('.halting-sheet')].map(sheet => ({
  words: sheet.innerText,
  pictures: [...sheet.querySelectorAll('img')].filter(i => i.checkVisibility()).map(i => i.alt),
  ink: getComputedStyle(sheet.querySelector('.halting-text > *, .halting-headline')).color,
}))"""


@pytest.fixture
def tab(browser):
    with browser.new_context(viewport=PROJECTOR) as context:
        yield context.new_page()


def address(pages, number, place=""):
    return (pages / "notebooks" / f"{lesson(number).stem}.html").as_uri() + place


def plan(path):
    """A lesson's steps, its pictures by step, and the number from 1 of its first vote's step."""
    steps = deck.expected_steps(cells(path))
    pictures = deck.expected_pictures(path, steps)
    return steps, pictures, min(pictures, default=0) + 1


@contextlib.contextmanager
def web_site(folder):
    handler = functools.partial(http.server.SimpleHTTPRequestHandler, directory=folder)
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as site:
        threading.Thread(target=site.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{site.server_port}"
        finally:
            site.shutdown()


@pytest.mark.parametrize("path", two_then_all())
def test_every_answer_has_its_folds_picture_and_every_vote_the_start(tab, live_pages, path):
    steps, pictures, _ = plan(path)
    assert len(pictures) >= 2 * sum("settings" in cell.metadata for cell in cells(path))
    tab.goto((live_pages / "notebooks" / f"{path.stem}.html").as_uri())
    tab.get_by_role("button", name="Slides").click()
    assert tab.locator(".halting-opening .halting-lead").inner_text().endswith("?")
    assert deck.walk(tab, steps, deck.SCREENS[:2], pictures) == []


@pytest.mark.full
def test_still_pages_show_the_folds_picture_too(tab, pages):
    steps, pictures, _ = plan(lesson(8))
    tab.goto(address(pages, 8, "#slides"))
    assert deck.walk(tab, steps, deck.SCREENS[:2], pictures, is_live=False) == []


def test_a_vote_is_taken_on_the_start_whatever_was_moved(tab, live_pages):
    _, pictures, vote = plan(lesson(6))
    tab.goto(address(live_pages, 6))
    figure = tab.locator("figure.panel").first
    figure.scroll_into_view_if_needed()
    figure.locator("select").first.select_option(index=1)
    tab.get_by_role("button", name="Slides").click()
    tab.goto(address(live_pages, 6, f"#slides/{vote}"))
    assert deck.picture_faults(tab, *pictures[vote - 1]) == []
    for key, step in ("PageDown", vote), ("PageUp", vote - 1):
        tab.locator(".halting-slide [type=range]").first.press("End")
        assert tab.evaluate(deck.PICTURE)["words"] not in (pictures[vote - 1][0], pictures[vote][0])
        tab.keyboard.press(key)
        assert deck.picture_faults(tab, *pictures[step]) == []


def test_the_place_survives_a_reload_a_new_tab_esc_and_f5(tab, live_pages):
    steps, _, vote = plan(lesson(6))
    tab.goto(address(live_pages, 6, "#slides"))
    deck.press(tab, *["PageDown"] * vote)
    tab.reload()
    assert deck.shown(tab) == steps[vote] and tab.url.endswith(f"#slides/{vote + 1}")
    other = tab.context.new_page()
    other.goto(tab.url)
    assert deck.shown(other) == steps[vote]
    other.close()

    tab.keyboard.press("Home")
    for step in steps[1 : vote + 1]:
        assert deck.press(tab, "PageDown", "F5", "Escape", "F5") == step
        tab.keyboard.press("Escape")
        assert not tab.evaluate("location.hash") and not tab.locator(".halting-show").count()
        tab.get_by_role("button", name="Slides").click()
        assert deck.shown(tab) == step
    tab.keyboard.press("Escape")
    tab.mouse.wheel(0, -100_000)
    tab.wait_for_function("scrollY == 0")
    tab.keyboard.press("F5")
    assert not tab.locator(".halting-show").count()
    tab.get_by_role("button", name="Slides").click()
    assert deck.step_of(tab) == 1


def test_one_press_too_many_is_undone_by_pageup_or_back(tab, live_pages):
    last = len(plan(lesson(5))[0])
    tab.goto(address(live_pages, 5, f"#slides/{last}"))
    for undo in (tab.go_back, lambda: tab.keyboard.press("PageUp")):
        tab.keyboard.press("PageDown")
        tab.wait_for_url(address(live_pages, 6, "#slides/1"))
        undo()
        tab.wait_for_url(address(live_pages, 5, f"#slides/{last}"))
        assert deck.step_of(tab) == last


def test_the_screen_blanks_fills_and_lists_its_keys(tab, live_pages):
    tab.goto(address(live_pages, 6, "#slides/2"))
    cover = tab.locator(".halting-cover")
    for blank, back in (".", "."), ("b", "PageDown"), ("B", "Escape"):
        tab.keyboard.press(blank)
        assert cover.bounding_box() == {"x": 0, "y": 0, **PROJECTOR} and not cover.inner_text()
        assert cover.evaluate("cover => getComputedStyle(cover).backgroundColor") == "rgb(0, 0, 0)"
        tab.keyboard.press(back)
        assert not cover.is_visible() and deck.step_of(tab) == 2
    tab.keyboard.press("?")
    assert "blank screen" in cover.inner_text() and "prints a handout" in cover.inner_text()
    deck.press(tab, "Escape", "f")
    tab.wait_for_function("document.fullscreenElement")
    tab.keyboard.press("End")
    tab.keyboard.press("PageDown")
    tab.locator(".halting-slide h1", has_text="07").wait_for()
    tab.keyboard.press("PageDown")
    tab.wait_for_function("document.fullscreenElement")
    tab.keyboard.press("f")
    tab.wait_for_function("!document.fullscreenElement")


def test_on_a_phone_a_swipe_turns_the_step_and_a_long_slide_scrolls_first(browser, live_pages):
    def swipe(start, end, y):
        path = [start + (end - start) * k / 6 for k in range(7)]
        for kind, x in zip(["touchStart", *["touchMove"] * 6], path):
            touch.send(
                "Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y}]}
            )
        touch.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
        return deck.step_of(tab)

    _, pictures, vote = plan(lesson(6))
    phone = {"viewport": {"width": 390, "height": 844}, "has_touch": True, "is_mobile": True}
    with browser.new_page(**phone) as tab:
        tab.goto(address(live_pages, 6, f"#slides/{vote}"))
        touch = tab.context.new_cdp_session(tab)
        assert [swipe(300, 80, 420), swipe(80, 300, 420)] == [vote + 1, vote]
        assert deck.picture_faults(tab, *pictures[vote - 1]) == []
        for cover, ends in ("b", (80, 300)), ("?", (300, 80)):
            tab.keyboard.press(cover)
            assert swipe(*ends, 420) == vote and not tab.locator(".halting-cover").is_visible()
        slider = tab.locator(".halting-slide [type=range]").first.bounding_box()
        ends = slider["x"] + 5, slider["x"] + slider["width"]
        assert swipe(*ends, slider["y"] + slider["height"] / 2) == vote

        tab.set_viewport_size({"width": 844, "height": 390})
        tab.add_style_tag(content=".halting-picture { min-height: 100vh }")
        for last in ".halting-cue", ".halting-explanation":
            deck.settle(tab)
            step, bottoms = deck.step_of(tab), []
            while deck.step_of(tab) == step:
                box = tab.locator(last).bounding_box()
                bottoms.append(box["y"] + box["height"])
                assert len(bottoms) < 6
                tab.keyboard.press("PageDown")
            room = tab.locator(".halting-show > main").bounding_box()
            assert bottoms[-1] <= room["y"] + room["height"] + 4


@pytest.mark.parametrize("number", [3, pytest.param(6, marks=pytest.mark.full)])
def test_on_a_phone_on_its_side_a_predictions_plots_share_a_line(tab, live_pages, number):
    _, pictures, _ = plan(lesson(number))
    tab.set_viewport_size({"width": 844, "height": 390})
    for step, picture in pictures.items():
        tab.goto(address(live_pages, number, f"#slides/{step + 1}"))
        assert deck.picture_faults(tab, *picture) == []
        deck.settle(tab)
        room = tab.locator(".halting-show > main").bounding_box()
        parts = [
            part.bounding_box() for part in tab.locator(".halting-slide .halting-parts > *").all()
        ]
        bottoms = [part["y"] + part["height"] for part in parts]
        assert max(part["y"] for part in parts) < min(bottoms)
        assert max(bottoms) <= room["y"] + room["height"]


@pytest.mark.parametrize("refusal", ["throw new DOMException('', 'SecurityError')", "return"])
def test_a_held_key_outruns_the_address_which_then_catches_up(tab, live_pages, refusal):
    """Safari throws after 100 changes in ten seconds, and Chromium ignores those after 200."""
    tab.goto(address(live_pages, 6, "#slides/1"))
    tab.evaluate(f"""() => {{
      const replace = history.replaceState.bind(history);
      history.replaceState = (...given) => {{ if (allowed-- <= 0) {refusal}; replace(...given) }};
    }}""")
    for keys, place in (["ArrowRight"] * 4, "#slides/5"), (["ArrowLeft"] * 3 + ["Escape"], ""):
        tab.evaluate("window.allowed = 2")
        deck.press(tab, *keys)
        tab.evaluate("window.allowed = 100")
        tab.wait_for_function("place => location.hash == place", arg=place)
    assert deck.press(tab, "F5") and deck.step_of(tab) == 2


@pytest.mark.full
def test_a_deck_that_has_opened_outlasts_the_network(tab, live_pages):
    steps, pictures, _ = plan(lesson(6))
    with web_site(live_pages) as site:
        tab.goto(f"{site}/notebooks/{lesson(6).stem}.html#slides")
        tab.wait_for_function(FETCHED)
        tab.context.set_offline(True)
        assert deck.walk(tab, steps, deck.SCREENS[:1], pictures) == []
        tab.keyboard.press("PageDown")
        tab.get_by_text("The network is lost").wait_for()
        assert deck.step_of(tab) == len(steps)
        tab.keyboard.press("PageUp")
        tab.context.set_offline(False)
        tab.get_by_text("The network is lost").wait_for(state="detached")
        tab.keyboard.press("End")
        tab.keyboard.press("PageDown")
        tab.locator(".halting-slide h1", has_text="07").wait_for()


@pytest.mark.full
def test_frames_that_never_arrive_leave_true_slides_that_say_so(tab, live_pages):
    _, pictures, vote = plan(lesson(6))
    with web_site(live_pages) as site:
        tab.route("**/frames/**", lambda route: route.abort())
        tab.add_init_script(
            "addEventListener('error', e => e.target.classList?.add('failed'), true)"
        )
        tab.goto(f"{site}/notebooks/{lesson(6).stem}.html#slides/{vote}")
        for step in vote - 1, vote:
            assert deck.picture_faults(tab, *pictures[step], is_live=False) == []
            assert "still" in tab.locator(".halting-mishap").inner_text()
            tab.keyboard.press("PageDown")
        # Leaving the slide asked for its frames, and that fails too.
        tab.wait_for_function("!document.querySelector('script[src*=frames]:not(.failed)')")
        tab.unroute_all(behavior="wait")
        tab.keyboard.press("PageUp")
        assert deck.picture_faults(tab, *pictures[vote]) == []
        assert not tab.locator(".halting-mishap").inner_text()


def test_less_risk_does_not_revive_the_robot(tab, live_pages):
    _, pictures, vote = plan(lesson(0))
    tab.goto(address(live_pages, 0, f"#slides/{vote + 1}"))
    assert deck.picture_faults(tab, *pictures[vote]) == [] and "Robot lost" in pictures[vote][0]
    tab.locator(".halting-slide [name=halting]").press("Home")
    assert deck.picture_faults(tab, *pictures[vote - 1]) == []


@pytest.mark.parametrize("paper", ["A4", "Letter"])
def test_a_printed_deck_has_each_slide_once_with_its_answer(browser, live_pages, paper):
    steps, pictures, vote = plan(lesson(6))
    complete = [
        k
        for k, step in enumerate(steps)
        if steps[k + 1 : k + 2] == [] or step[0] != steps[k + 1][0]
    ]
    with browser.new_page(viewport=PROJECTOR, color_scheme="dark") as tab:
        tab.goto(address(live_pages, 6, f"#slides/{vote}"))
        tab.evaluate(f"addEventListener('beforeprint', () => window.sheets = ({SHEETS})())")
        pdf = tab.pdf(format=paper, landscape=paper == "Letter", prefer_css_page_size=paper == "A4")
        sheets = tab.evaluate("sheets")
        assert pdf.count(b"/Type /Page\n") == len(sheets) == len(complete)
        width, height = map(float, re.search(rb"/MediaBox \[0 0 (\S+) (\S+)\]", pdf).groups())
        assert width > height and {sheet["ink"] for sheet in sheets} == {"rgb(0, 0, 0)"}
        for k, sheet in zip(complete, sheets):
            if k in pictures:
                assert sheet["pictures"] == [pictures[k][0]]
                letter = re.search(r"\*\*([A-F]\.)\*\*", cells(lesson(6))[steps[k][-1]].source)[1]
                assert sheet["words"].count(letter) >= 2  # among the choices, and before its reason
        assert not tab.locator(".halting-handout").count()
        assert deck.picture_faults(tab, *pictures[vote - 1]) == []
