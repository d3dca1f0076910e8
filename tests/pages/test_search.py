"""The pages' search, as people type into it."""

import json
import re
import unicodedata
from collections import defaultdict
from pathlib import Path
from urllib.parse import unquote

import pytest
from bs4 import BeautifulSoup
from lessons import lesson
from reader import address, settled

pytestmark = pytest.mark.slow

# Models read the book, and wrote these searches and their right places without seeing the search.
SEARCHES = json.loads(Path(__file__).with_name("searches.json").read_text(encoding="utf-8"))
MARKED = """() => [...CSS.highlights.get('found')].map(range =>
  [range.toString(), range.getBoundingClientRect().top / innerHeight])[0]"""


def found(tab, words):
    if not tab.get_by_role("searchbox").is_visible():
        settled(tab)
        tab.keyboard.press("/")
    tab.get_by_role("searchbox").fill(words)
    tab.get_by_text(re.compile(r"places? found")).wait_for()
    return tab.locator(".search li")


def places(tab, words):
    """Each result's page and anchor."""
    links = found(tab, words).locator("a").evaluate_all("links => links.map(link => link.href)")
    return [re.search(r"(\w+)\.html.*#(.*)", unquote(link)).groups() for link in links]


def titles(tab, words):
    return found(tab, words).locator("b").all_inner_texts()


@pytest.fixture(scope="module")
def soups(pages):
    files = [*pages.glob("notebooks/*.html"), *pages.glob("docs/*.html")]
    return {file.stem: BeautifulSoup(file.read_bytes(), "html.parser") for file in files}


def names_of(soups, page, anchor):
    """A result counts as its section, and a glossary's entry as its first word too."""
    part = soups[page].find(id=anchor)
    is_heading = re.compile(r"h\d").fullmatch
    heading = part if is_heading(part.name) else part.find_previous(lambda t: is_heading(t.name))
    names = {heading["id"], *([""] if heading.name == "h1" else [])}
    if page == "glossary" and part.name == "p":
        names.add(part.strong.text.rstrip("."))
    return {f"{page}#{name}" for name in names}


@pytest.mark.full
@pytest.mark.parametrize("searches", SEARCHES.values(), ids=SEARCHES)
def test_nine_searches_in_ten_have_a_right_place_in_the_first_three(tab, pages, soups, searches):
    tab.goto((pages / "index.html").as_uri())
    missed = [
        words
        for words, right in searches.items()
        if not any(names_of(soups, *place) & {*right} for place in places(tab, words)[:3])
    ]
    print(f"{len(searches) - len(missed)} of {len(searches)}. Missed: {missed}")
    assert len(missed) <= len(searches) / 10


def test_search_covers_lessons_folds_and_docs_and_opens_the_fold(tab, pages):
    tab.goto(address(pages, lesson(3)))
    assert not tab.evaluate("performance.getEntries().some(e => e.name.includes('sections.js'))")
    results = found(tab, "Thompson’s")
    assert "UCB and Thompson sampling" in results.first.inner_text()
    assert results.filter(has_text="Glossary").count()
    answer = results.filter(has_text="The answer, and why").first
    assert "regret" not in answer.inner_text()
    answer.click()
    tab.wait_for_url(re.compile(r"09_applications\.html#"))
    settled(tab)
    words, height = tab.evaluate(MARKED)
    assert words == "Thompson" and 0 < height < 0.8 and tab.locator("details:target[open]").count()


def test_a_glossary_result_is_its_own_entry(tab, pages):
    tab.goto((pages / "index.html").as_uri())
    settled(tab)
    tab.keyboard.type("/restless?")
    tab.keyboard.press("Enter")  # before the index is whole
    tab.wait_for_url(re.compile(r"glossary\.html#"))
    settled(tab)
    assert tab.locator(":target").inner_text().startswith("Restless bandit.")
    assert tab.evaluate("[...CSS.highlights.get('found')].map(String)") == ["Restless"]
    shown = found(tab, "restless bandits").first.inner_text().split("\n")
    assert shown[:2] == ["Glossary", "Restless bandit"]
    assert shown[2].startswith("A bandit that changes even while it waits.")


FIRST = {
    "Theorem 1: greedy": ["theorem 1", "Theorem 1?", "thm. 1"],
    "Definition 2: the index": ["definition 2"],
    "Pandora's box": ["PANDORA’S box", "pandoras boxes"],
    "Exercise 3.1": ["exercise 3.1"],
    "04 · The solo-payout index": ["lesson 4", "Lesson 04"],
    "counterexample": ["counterexamples", "counter-example", "counter example"],
    "UCB and Thompson sampling": ["Thompson’s sampling", "thompson sampli", "tompson"],
    "Block": ["what is a block", "block definition", "What does “block” mean?", "blocks"],
    "Six contracts": ["CCP", "what does CCP stand for"],
    "ε": ["epsilon", r"\varepsilon", "ϵ"],
    "Tie trap": ["tie-trap", "tie traps"],
    "Game": ["multiarmed", "multi-armed"],
    "from_rewards": ["from_rewards", "Bandit.from_rewards()"],
    "A filtration is a tree": ["sigma algebra", "σ-algebras"],
}


def test_each_way_to_type_a_thing_puts_its_place_first(tab, pages):
    tab.goto((pages / "index.html").as_uri())
    firsts = {
        (title, words): titles(tab, words)[:1] for title, ways in FIRST.items() for words in ways
    }
    assert not {key: first for key, first in firsts.items() if key[0] not in "".join(first)}
    assert "=1/(1−β)×" in found(tab, "Gittins index appears").first.inner_text()


def test_what_is_typed_stays_text_and_nothing_found_is_said(tab, pages):
    tab.goto((pages / "index.html").as_uri())
    found(tab, "<img src=x> (*[\\ constructor __proto__")
    assert not tab.locator(".search img").count()
    assert titles(tab, "zzzz") == [] and tab.get_by_text("No places found.").is_visible()
    tab.keyboard.press("Escape")
    assert not tab.get_by_role("searchbox").is_visible()


@pytest.mark.full
def test_a_term_leads_first_to_its_entry_or_to_the_lesson_that_teaches_it(tab, pages, soups):
    tab.goto((pages / "index.html").as_uri())
    right = defaultdict(set)  # "Value" has two entries
    for entry in soups["glossary"].select("p[id^=entry-]"):
        taught = re.search(r"(\w+)\.html#", entry("a")[-1]["href"])[1]
        right[entry.strong.text.rstrip(".")] |= {entry["id"], taught}
    firsts = {term: places(tab, f"what is {term}?")[0] for term in right}
    assert len(right) > 40
    assert not {term: first for term, first in firsts.items() if not right[term] & {*first}}


@pytest.mark.full
def test_each_greek_letter_in_the_book_is_found_by_its_name(tab, pages):
    tab.goto((pages / "index.html").as_uri())
    script = (pages / "assets/sections.js").read_text(encoding="utf-8")
    letters = {*re.findall("[Α-ω]", str(json.loads(script.partition("= ")[2][:-2])))}
    assert len(letters) > 8
    for letter in letters:
        name = unicodedata.name(letter).split()[-1].replace("LAMDA", "LAMBDA")
        assert places(tab, name.lower()) == places(tab, letter) != [], name
