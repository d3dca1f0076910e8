"""A vote gets its verdict by each route, in either order, and then stands."""

from urllib.parse import urlsplit

import pytest
from lessons import SHIPPED, STORED, lesson, stem
from reader import address, settled

pytestmark = pytest.mark.slow

# What each prediction's text tells the reader to do, in order. With no panel, there is the fold.
RESET, DIVE = ("Reset", None), ("Dive", "Barge")
TOLD = {
    "00": [[DIVE, ("halting", 0.4)]],
    "01": [[("played", 7)], [("beta_1", 0.45), RESET, ("beta_2", 0.4)]],
    "02": [[("halting", 0.6), RESET, ("cover", 100)], [("swaps", 8)], [("tau", 20)]],
    "03": [[("end", 8)], [("halting", 0.6)], [("breaks", 5), ("barge", 0.6)]],
    "04": [[("price", 180)], [("halting", 0.05), ("folds", 1)], [("halting", 0.6)]],
    "05": [[("halting", 0.6)], [("wreck", "Clipper, looted")]],
    "06": [
        [("step", 2), ("step", 3)],
        [("policy", "one-step")],
        [("galleon", 0.6)],
        [("wreck", "Barge"), ("halting", 0.6)],
    ],
    "07": [[("payout", name) for name in ("CP", "PSP", "NH", "TP", "CCP")]],
    "08": [[("halting", 0.9)], [("halting", 0.6)], [("wear", 0.2)]],
    "09": [
        [("miss", 0.45)],
        [("deep", 0.5)],
        [("breakthrough", 0.3)],
        [("standard", 0.35)],
        [("patients", 1000)],
    ],
    "10": [
        [("bandit", "Experiment")],
        [("halting_0", 0.5)],
        [("halting_0", 4)],
        [("halting_1", 0.25)],
        [("h", 0.6)],
    ],
    "11": [[("first", "Long shot")], [("chance", 0.4), ("chance", 1)], [("short", 0.5)]],
    "12": [
        [("rounds", 3), ("rounds", 5), ("rounds", 7)],
        [("fee", 0.4)],
        [("haul", 5), ("haul", 9.5), ("haul", 13)],
        [("match", 0)],
        [("change", -4)],
        [("price", 30), ("price", 70)],
    ],
    "13": [[("Open", None)]] * 3,
}


class Prediction:
    def __init__(self, tab, k=0):
        self.choices = tab.get_by_role("radiogroup").nth(k)
        self.fold = tab.locator(f"[id='{self.choices.get_attribute('data-fold')}']")
        self.verdict = self.fold.locator("xpath=preceding-sibling::p[1]")
        self.panel = self.choices.locator("xpath=following::figure[1]")

    def vote(self):
        self.choices.locator("label").first.click()

    def do(self, *steps):
        for name, value in steps:
            if name == "Open":
                self.fold.locator("summary").first.click()
                continue
            self.panel.scroll_into_view_if_needed()
            self.panel.locator(".halting-parts").wait_for()
            if name == "Dive":  # until the season ends
                while (dive := self.panel.get_by_role("button", name=value)).is_enabled():
                    dive.click()
            elif value is None:
                self.panel.get_by_role("button", name=name).click()
            elif isinstance(value, str):
                self.panel.locator(f"[name={name}]").select_option(label=value)
            else:
                stops = self.panel.locator(f"[name={name}]").get_attribute("data-stops").split()
                far = [*map(float, stops)].index(value) - stops.index(self.value(name))
                for _ in range(abs(far)):
                    key = "ArrowRight" if far > 0 else "ArrowLeft"
                    self.panel.locator(f"[name={name}]").press(key)

    def value(self, name):
        return self.panel.locator(f"[name={name}]").get_attribute("aria-valuetext")

    def waits(self):
        return self.verdict.inner_text().startswith("You chose A. Open the answer")

    def stands(self, letter="A"):
        self.verdict.filter(has_text=f"You chose {letter}, ").wait_for()
        return not self.choices.locator("input:enabled").count()


@pytest.mark.full
@pytest.mark.parametrize("path", SHIPPED, ids=stem)
def test_doing_as_each_text_says_gives_the_verdict_before_or_after_the_vote(tab, live_pages, path):
    tab.goto(address(live_pages, path))
    assert tab.get_by_role("radiogroup").count() == len(told := TOLD[path.name[:2]])
    for k, steps in enumerate(told):
        (asked := Prediction(tab, k)).vote()
        assert asked.waits()
        asked.do(*steps)
        assert asked.stands()
    tab.get_by_role("button", name="Clear this page").click()
    for k, steps in enumerate(told):
        (asked := Prediction(tab, k)).do(*steps)
        assert not asked.verdict.inner_text()
        asked.vote()
        assert asked.stands()


def test_the_first_vote_needs_a_whole_season_at_the_new_risk_and_any_will_do(tab, live_pages):
    tab.goto(address(live_pages, lesson(0)))
    (asked := Prediction(tab)).vote()
    asked.do(("season", 21), ("Dive", "Galleon"), ("halting", 0.32))
    title = asked.panel.locator(".halting-title")
    assert "The index policy began" in title.inner_text() and asked.waits()
    asked.do(("Play again", None))
    assert title.inner_text().startswith("Season 21: you have raised 0")
    assert asked.value("halting") == "0.32"
    asked.do(("halting", 0.4))
    assert asked.waits()
    asked.do(DIVE)
    assert asked.stands()


@pytest.mark.parametrize("steps", [[("end", 8)], [("Open", None)] * 2], ids=["slider", "fold"])
def test_a_vote_after_the_answer_stands_and_the_keys_can_reach_any_choice(tab, live_pages, steps):
    tab.goto(address(live_pages, lesson(3)))
    (asked := Prediction(tab)).do(*steps)
    tab.reload()
    asked.choices.get_by_role("radio").first.focus()
    for key in "ArrowDown", "ArrowDown", "Space":
        tab.keyboard.press(key)
    assert asked.stands("C")
    tab.reload()
    assert asked.stands("C")


@pytest.mark.full
def test_printing_gives_no_verdict(tab, pages):
    tab.goto(address(pages, lesson(3)))
    (asked := Prediction(tab)).vote()
    tab.pdf()
    settled(tab)
    assert asked.waits()


@pytest.mark.parametrize(
    "size",
    [
        (390, 664),
        *(pytest.param(size, marks=pytest.mark.full) for size in [(320, 568), (844, 390)]),
    ],
    ids=str,
)
def test_on_a_phone_the_game_opens_with_its_buttons_and_wrecks_in_view(tab, live_pages, size):
    tab.set_viewport_size({"width": size[0], "height": size[1]})
    tab.goto((live_pages / "index.html").as_uri())
    tab.get_by_role("link", name="Play a season").click()
    (gold := tab.locator("figure.panel svg text", has_text="12 or 1")).wait_for()
    settled(tab)
    parts = [gold, tab.get_by_role("button", name="Dive: Barge")]
    for part in parts + [tab.get_by_text("where is it best to dive first")] * (size[1] > 600):
        box = part.bounding_box()
        assert 48 <= box["y"] <= size[1] - box["height"]


def test_a_reader_keeps_what_the_pages_of_release_1_2_stored(tab, pages):
    """A vote and its answer, a vote alone, an answer and then a vote, and a number."""
    stored = (STORED / "0165d6b/storage.json").read_text(encoding="utf-8")
    tab.goto(address(pages, lesson(3)))
    name = "halting-bandits:" + urlsplit(tab.url).path.removesuffix(".html")
    tab.evaluate("entry => localStorage.setItem(...entry)", [name, stored])
    tab.reload()
    first, second, third = (Prediction(tab, k) for k in range(3))
    assert first.stands() and second.waits() and third.stands()
    assert tab.locator(".exercise .verdict").first.inner_text().startswith("✓ Right.")
