"""The pages as a reader meets them in Chromium: on a phone, in the dark, in print and as decks."""

import functools
import http.server
import io
import re
import threading

import lab
import pytest
from lessons import LESSONS, cells, lesson
from PIL import Image
from reader import PHONE, address, on_paper

pytestmark = pytest.mark.slow

OPEN_FOLDS = """async () => {
  for (const fold of document.querySelectorAll('details')) fold.open = true;
  document.body.offsetWidth;
  await document.fonts.ready;
  for (let frame = 0; frame < 4; frame++) await new Promise(requestAnimationFrame);
}"""
TOO_WIDE = """[document.documentElement, ...document.querySelectorAll('.display')]
  .filter(part => part.scrollWidth > part.clientWidth + 1)
  .map(part => part.textContent.slice(0, 60))"""
CUT_IN_SILENCE = """[...document.querySelectorAll('main :is(div, pre, span):not(.pan)')]
  .filter(part => getComputedStyle(part).overflowX != 'visible')
  .filter(part => part.scrollWidth > part.clientWidth + 1)
  .filter(part => !getComputedStyle(part, '::before').content.includes('Scroll'))
  .map(part => part.textContent.slice(0, 60))"""
# For each line of code that wraps, how far right of its first letter the next row begins.
HANGS = """[...document.querySelectorAll('.highlight > span')].flatMap(line => {
  const walker = document.createTreeWalker(line, NodeFilter.SHOW_TEXT), boxes = [];
  while (walker.nextNode()) for (const {index} of walker.currentNode.data.matchAll(/\\S/g)) {
    const letter = new Range();
    letter.setStart(walker.currentNode, index), letter.setEnd(walker.currentNode, index + 1);
    boxes.push(letter.getBoundingClientRect());
  }
  const wrapped = boxes.find(box => box.top > boxes[0].top + 8);
  return wrapped ? [wrapped.left - boxes[0].left] : [];
})"""


def barriers(tab):
    from axe_playwright_python.sync_playwright import Axe

    found = Axe().run(tab).response["violations"]
    serious = [fault for fault in found if fault["impact"] in ("serious", "critical")]
    return [(fault["id"], fault["nodes"][0]["html"][:200]) for fault in serious]


def test_every_page_fits_a_phone(browser, pages):
    with browser.new_page(viewport=PHONE, offline=True) as tab:
        for page in pages.rglob("*.html"):
            tab.goto(page.as_uri())
            tab.evaluate(OPEN_FOLDS)
            assert tab.evaluate(TOO_WIDE) == [], page.name
            assert tab.evaluate(CUT_IN_SILENCE) == [], page.name


def test_on_a_phone_long_code_is_folded_and_a_wrapped_line_hangs_to_the_right(tab, pages):
    tab.set_viewport_size(PHONE)
    tab.goto(address(pages, lesson(9)))
    shown = tab.locator("pre.highlight:visible").evaluate_all("all => all.map(p => p.offsetHeight)")
    assert sum(shown) < 0.08 * tab.evaluate("document.body.scrollHeight")
    tab.goto(address(pages, lesson(8)))
    tab.evaluate(OPEN_FOLDS)
    hangs = tab.evaluate(HANGS)
    assert len(hangs) > 10 and min(hangs) > 0


@pytest.mark.parametrize(("theme", "screen"), [("light", lab.SCREEN), ("dark", PHONE)])
def test_axe_finds_nothing_serious(browser, pages, theme, screen):
    with browser.new_page(viewport=screen, color_scheme=theme) as tab:
        for url in (
            (pages / "index.html").as_uri(),
            address(pages, lesson(0)),
            address(pages, lesson(10)),
        ):
            tab.goto(url)
            tab.evaluate(OPEN_FOLDS)
            assert barriers(tab) == [], url
        tab.locator(".vote label").first.click()
        tab.get_by_role("button", name="Search").click()
        tab.keyboard.type("index")
        tab.locator(".search li").first.wait_for()
        assert barriers(tab) == []
        tab.keyboard.press("Escape")
        tab.get_by_role("button", name="Slides").click()
        assert barriers(tab) == []


def test_on_a_phone_a_still_picture_is_large_or_whole_and_follows_the_theme(browser, pages):
    with browser.new_page(viewport=PHONE, color_scheme="dark") as tab:
        tab.goto(address(pages, lesson(6)))
        picture = tab.locator(".still img").first
        assert picture.bounding_box()["width"] >= 600
        tab.get_by_role("button", name="show it whole").first.click()
        assert picture.bounding_box()["width"] <= PHONE["width"]
        picture.evaluate("picture => picture.decode()")
        seen = Image.open(io.BytesIO(picture.screenshot())).convert("L").histogram()
        assert sum(seen[:40]) > sum(seen) / 2 and sum(seen[128:]) > 0


def test_folds_print_with_their_pictures_unless_the_box_is_cleared(browser, pages):
    def printed():
        pdf = tab.pdf()
        return pdf.count(b"/Type /Page\n"), len(re.findall(rb"/Subtype /Image\n", pdf))

    with browser.new_page() as tab:
        tab.goto(address(pages, lesson(6)))
        sheets, pictures = printed()
        assert tab.locator("details[open]:not(.long)").count() == 0
        assert pictures >= tab.locator("main img:not([src$='.svg'])").count()
        assert tab.evaluate("[...document.images].every(picture => picture.naturalWidth)")
        tab.get_by_label("Print answers").uncheck()
        fewer_sheets, fewer_pictures = printed()
        assert fewer_sheets < sheets and fewer_pictures < pictures


def test_a_printout_without_answers_has_none_but_has_the_reminders(tab, pages):
    tab.goto(address(pages, lesson(3)))
    tab.locator(".vote label").first.click()
    tab.locator("summary", has_text="The answer").first.click()
    tab.locator(".exercise input").fill("21.7")
    tab.keyboard.press("Enter")
    answers = ["The answer, and why", "the answer is C", "✓ Right", "Hint", "about 21.7", "∎"]
    reminder = "Each wreck is an independent"
    printed = on_paper(tab)
    assert not [words for words in [*answers, reminder] if words not in printed]
    tab.get_by_label("Print answers").uncheck()
    printed = on_paper(tab)
    assert reminder in printed and not [words for words in answers if words in printed]


def test_a_live_page_reads_with_scripts_off(browser, live_pages):
    with browser.new_page(java_script_enabled=False) as tab:
        tab.goto(address(live_pages, lesson(6)))
        assert tab.locator(".notice").is_visible() and tab.locator(".still img").first.is_visible()
        assert tab.locator("button:visible, input:visible").count() == 0
        tab.get_by_text("Proof of Theorem 4", exact=True).click()
        assert tab.locator("details[open] math").first.is_visible()


def test_from_a_web_site_a_deck_has_every_step_and_goes_on_to_the_next(browser, pages):
    kinds = [cell.metadata.get("slideshow", {}).get("slide_type") for cell in cells(LESSONS[5])]
    steps = sum(kind in ("slide", "subslide", "fragment") for kind in kinds)
    handler = functools.partial(http.server.SimpleHTTPRequestHandler, directory=pages.parent)
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as site:
        threading.Thread(target=site.serve_forever, daemon=True).start()
        with browser.new_page(viewport=lab.SCREEN) as tab:
            tab.goto(f"http://127.0.0.1:{site.server_port}/{pages.name}/")
            tab.get_by_role("link", name="equivalent Y").click()
            tab.get_by_role("button", name="Slides").click()
            for step in range(1, steps + 1):
                assert tab.locator(".halting-show nav output").inner_text() == f"{step} / {steps}"
                assert tab.locator(".halting-slide .highlight:not(.halting-text *)").count() == 0
                tab.keyboard.press("PageDown")
            tab.locator(".halting-slide h1", has_text="06").wait_for()
            tab.keyboard.press("Escape")
            assert tab.url.endswith(f"{LESSONS[6].stem}.html") and tab.locator("h1").is_visible()
        site.shutdown()
