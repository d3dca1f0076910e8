"""Finding things in the pages: the links that the text's names become, and the docs."""

import re
from urllib.parse import unquote

import pytest
from bs4 import BeautifulSoup
from lessons import SHIPPED, lesson
from reader import PHONE, address, top_of

pytestmark = pytest.mark.slow

NAMED = r"(?:Theorem|Proposition|Lemma|Corollary|Definition|Assumption|Remark|Example|Fact"
NAMED += r"|Exercise|[Ll]esson)s? \d"


def soup_of(page):
    return BeautifulSoup(page.read_bytes(), "html.parser")


def test_each_name_in_a_lesson_is_a_link_to_where_it_is_stated(pages):
    soups = {
        f"{path.stem}.html": soup_of(pages / f"notebooks/{path.stem}.html") for path in SHIPPED
    }
    for name, soup in soups.items():
        for link in soup("a", class_="reference"):
            page, _, anchor = unquote(link["href"]).partition("#")
            number = re.search(r"\d[\d.]*", link.text)[0]
            if anchor:
                stated = soups[page or name].find(id=anchor).text
                kind = re.match(r"[A-Za-z]*?(?=s?\b)", link.text)[0].capitalize()
                assert re.search(rf"{kind} {number}\b", stated), (name, link)
            else:
                assert page.startswith(number.zfill(2)), (name, link)
        for text in soup.main.find_all(string=re.compile(NAMED)):
            if not text.find_parent(["a", "h1", "h2", "h3", "summary", "pre", "code"]):
                is_statement = text.find_parent("p", id=True) or text.find_parent(class_="outputs")
                is_choice = text.find_parent("ul", {"data-right": True})
                is_title = text.parent.name == "strong" and not text.parent.previous_sibling
                assert is_statement or is_choice or is_title, (name, text)


def test_a_link_opens_the_fold_that_holds_its_result_and_a_heading_offers_its_address(tab, pages):
    tab.goto(address(pages, lesson(3)))
    tab.get_by_text("Proof of Proposition 1", exact=True).click()
    tab.get_by_role("link", name="Facts 1").first.click()
    fact = tab.locator("p:target")
    assert fact.inner_text().startswith("Fact 1") and 40 < top_of(fact) < 100
    heading = tab.get_by_role("heading", name="Takeaway", exact=True)
    heading.hover()
    heading.get_by_role("link").click()
    assert tab.url.endswith("#takeaway") and 40 < top_of(heading) < 100


def test_the_glossary_is_one_tap_away_and_the_staff_s_docs_stand_apart(tab, pages):
    tab.set_viewport_size({**PHONE, "width": 320})
    for page in pages / "index.html", pages / f"notebooks/{lesson(6).stem}.html":
        tab.goto(page.as_uri())
        assert tab.locator(".bar").evaluate("bar => bar.scrollWidth <= bar.clientWidth")
        tab.locator(".bar").get_by_text("Glossary").click()
        assert tab.locator("h1").inner_text() == "Glossary"
    staff = {link["href"] for link in soup_of(pages / "index.html").select(".staff a")}
    assert {"docs/homework.html", "docs/authoring.html"} <= staff
    for page in [*pages.glob("notebooks/*.html"), *pages.glob("docs/*.html")]:
        ways = {link["href"].rpartition("/")[2] for link in soup_of(page).select("nav a")}
        assert ("homework.html" in ways) == (f"docs/{page.name}" in staff)


def test_the_table_of_results_has_room_for_its_sentences(tab, pages):
    tab.goto((pages / "docs/results.html").as_uri())
    assert tab.get_by_text("If rewards never rise").bounding_box()["width"] > 170
    tab.get_by_role("row").filter(has_text="Lemma 1").first.get_by_role("link", name="04").click()
    assert tab.locator(":target").inner_text().startswith("Lemma 1")
