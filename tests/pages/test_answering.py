"""Votes and number exercises on the pages, and what the browser remembers of them."""

import json
import random
import re

import lab
import numpy as np
import pytest
from answers import TYPED, UNREADABLE
from lessons import LESSONS, cells, lesson
from reader import PHONE, address, settled, top_of

from halting_lib.course.answer_keys import answer_key, checked_in
from halting_lib.exercises import check, define_number
from halting_lib.exercises.marking import key_of
from halting_lib.exercises.own import DEFINED

pytestmark = pytest.mark.slow

WRITTEN = [
    *["", "x", "1 +", "(1", "1)", "1/0", "2**9999", "1..2", "1,2,3", "[[1, 2], [3, 4]]", "045"],
    *["alert(1)", "<b>1</b>", "NaN", "Infinity", "1 2", "()", "1 // 2", "(-8)^0.5", "."],
    *["0x10", "$", "1 x", "and", "1.."],
]
SUBMIT = """(form, answers) => answers.map(answer => {
  form.querySelector('input').value = answer;
  form.dispatchEvent(new Event('submit', {cancelable: true}));
  return form.querySelector('.verdict').textContent.trim();
})"""


def spellings(x):
    """Ways to type one number."""
    yield from (f"{x:.3g}", f"{x:.2g}", f"{x:.6f}", f" {x:.4e} ", f"{x:.3f}".replace(".", ","))
    yield from (f"{100 * x:.4g}%", f"{100 * x:.4g} %", f"{7 * x:.6f}/7", f"[{x:.4f}]", f"{x:.4f},")
    yield from (f"{int(x)} {round(x % 1 * 1000)}/1000", f"2 × ({x / 2:.6f} − 1) + 2", f"-{x:.4f}")
    yield from (f"{x + 4:.6f} + -2^2", f"{x:.6f} * 2**-1 ÷ .5", f"{512 * x:.6f} / 2^3^2")
    yield from (
        f"≈ {x:.4f}",
        f"${x:.4f}.",
        f"={x / 2:.6f}x2",
        f"2 x ({x / 2:.6f}).",
        f"{x:.4f} and",
    )


def answers_to(key):
    """At, and just either side of, each end of each range; and others at random."""
    chance = random.Random(0)
    for one in key["ranges"]:
        low, high = np.array(one["low"]), np.array(one["high"])
        middle = (low + high) / 2
        near = [np.nextafter(end, way) for end in (low, high) for way in (end, -np.inf, np.inf)]
        for value in [*near, *(middle * chance.uniform(0.9, 1.1) for _ in range(10))]:
            yield ", ".join(map(repr, value.tolist()))
        if len(middle) == 1:
            yield from spellings(middle[0])
        else:
            parts = [f"{x:.3g}" for x in middle]
            yield from (gap.join(parts) for gap in (" ", ",", "; ", "  ", " and ", ", and "))
            yield from (f"[{', '.join(parts)}]", f"({' '.join(parts)},)", ", ".join(parts[1:]))
    yield from WRITTEN


def test_a_page_gives_the_verdicts_and_messages_of_check(tab, pages):
    statuses = set()
    for path in LESSONS:
        checking = [cell for cell in cells(path) if checked_in(cell)]
        keys = {checked_in(cell): answer_key(cell) for cell in checking if answer_key(cell)}
        tab.goto(address(pages, path))
        assert tab.locator("form.exercise").count() == len(keys)
        assert tab.get_by_text("is checked in Jupyter").count() == len(checking) - len(keys)
        for name, key in keys.items():
            if name.partition(".")[0] in map(str, range(14)):  # a further lesson defines its own
                answers = list(answers_to(key))
                said = tab.locator(f"form[data-name='{name}']").evaluate(SUBMIT, answers)
                wanted = [repr(check(name, answer)) for answer in answers]
                assert dict(zip(answers, said)) == dict(zip(answers, wanted)), name
                statuses |= {(name, words[0]) for words in said}
    assert len(statuses) >= 2 * 13


def mistyped(text, chance):
    """The text with a few signs put in, or put in the place of others."""
    signs = [*"0123456789.,,  ()[]+-*/^%=~:;xe²½·−$", "**", " and ", ""]
    for _ in range(chance.randint(1, 3)):
        at = chance.randint(0, len(text))
        text = text[:at] + chance.choice(signs) + text[at + chance.randint(0, 1) :]
    return text


def test_a_page_reads_just_what_check_reads(tab, pages, monkeypatch):
    tab.goto(address(pages, lesson(3)))
    form, chance = tab.locator("form.exercise").first, random.Random(0)
    monkeypatch.setitem(DEFINED, "14.1", None)
    for value, texts in TYPED:
        define_number("14.1", value)
        saved = {"metadata": {"answer_key": key_of(DEFINED["14.1"])}}
        key = json.dumps(answer_key({"outputs": [saved]}))
        form.evaluate("(form, key) => { form.dataset.key = key }", key)
        answers = [*texts, *UNREADABLE, *(mistyped(text, chance) for text in texts * 15)]
        said = form.evaluate(SUBMIT, answers)
        assert said[: len(texts)] == ["✓ Right."] * len(texts)
        assert dict(zip(answers, said)) == {text: repr(check("14.1", text)) for text in answers}


def test_what_cannot_be_read_does_not_look_wrong(tab, pages):
    tab.goto(address(pages, lesson(3)))
    form = tab.locator("form[data-name='3.1']")

    def shown():
        word = form.locator(".verdict b")
        return word.inner_text(), word.evaluate("word => getComputedStyle(word).color")

    seen = []
    for text in ("ρ = 21.7", "30", "21.7 gold"):
        form.get_by_role("textbox").fill(text)
        form.get_by_role("button", name="Check").click()
        seen.append(shown())
    words, colours = zip(*seen)
    assert words == ("✓ Right.", "✗ Not yet.", "Not checked.") and len(set(colours)) == 3
    tab.reload()
    assert shown() == seen[-1]


@pytest.mark.full
def test_every_prediction_takes_a_vote_on_the_letter_of_its_answer(tab, pages):
    for path in LESSONS:
        text = "\n".join(cell.source for cell in cells(path, "markdown"))
        tab.goto(address(pages, path))
        votes = tab.locator("[role=radiogroup]").evaluate_all("v => v.map(v => v.dataset.right)")
        assert votes == re.findall(r"The answer, and why</summary>\s+\*\*([A-F])\b", text)
        assert len(votes) == len(re.findall(r"^- \*\*A\.\*\*", text, re.MULTILINE))


def test_a_vote_by_keys_gets_its_verdict_only_with_the_answer_and_then_stands(tab, pages):
    tab.goto(address(pages, lesson(3)))
    choices = tab.get_by_role("radiogroup", name="what does its value do?")
    verdict = tab.locator(".halting-text > .verdict").first
    choices.get_by_role("radio").first.press("ArrowDown")
    assert verdict.inner_text().startswith("You chose B.") and "C" not in verdict.inner_text()
    tab.locator("summary", has_text="The answer").first.press("Enter")
    verdict.filter(has_text="✗ You chose B, but the answer is C.").wait_for()
    tab.reload()
    assert verdict.inner_text() == "✗ You chose B, but the answer is C."
    assert choices.get_by_role("radio", checked=True).is_disabled()

    tab.get_by_role("button", name="Slides").click()
    while not tab.locator(".halting-slide .halting-answers").count():
        tab.keyboard.press("PageDown")
    assert tab.locator(".halting-slide :is(input[type=radio], .verdict, .address)").count() == 0


def work(tab):
    tab.locator(".vote label").first.click()
    tab.locator(".exercise input").first.fill("9.5 / 0.4375")
    tab.keyboard.press("Enter")
    tab.get_by_text("Proof of Theorem 2", exact=True).click()
    settled(tab)


def done(tab):
    kinds = ("[type=radio]:checked", ".exercise [data-status=right]", "[data-spoiler][open]")
    return [tab.locator(kind).count() for kind in kinds]


def test_work_is_remembered_until_it_is_cleared_and_nothing_is_sent(tab, pages):
    tab.goto(address(pages, lesson(6)))
    tab.locator(".vote label").first.click()
    tab.goto(address(pages, lesson(3)))
    asked = []
    tab.on("request", lambda request: asked.append(request.url))
    work(tab)
    assert all(re.search(r"^file:.*\.(png|svg|woff)(\?v=\w+)?$", url) for url in asked)
    tab.pdf()  # which opens every fold for a moment
    tab.reload()
    assert done(tab) == [1, 1, 1]
    tab.get_by_role("button", name="Clear this page").click()
    assert done(tab) == [0, 0, 0]
    tab.reload()
    assert done(tab) == [0, 0, 0] and tab.locator(".exercise input").input_value() == ""
    tab.get_by_role("button", name="Clear every page").click()
    settled(tab)
    assert tab.evaluate("localStorage.length") == 0


@pytest.mark.full
@pytest.mark.parametrize(
    "trouble",
    [
        "for (const name of ['localStorage', 'sessionStorage'])"
        " Object.defineProperty(window, name, {get() { throw new Error('forbidden') }})",
        "Storage.prototype.getItem = () => '{damaged'",
        "Storage.prototype.setItem = () => { throw new Error('full') }",
    ],
)
def test_a_page_works_without_its_storage(tab, pages, trouble):
    tab.add_init_script(trouble)
    tab.goto(address(pages, lesson(3)))
    work(tab)
    assert done(tab) == [1, 1, 1]


@pytest.mark.parametrize("screen", [lab.SCREEN, PHONE], ids=["desktop", "phone"])
def test_a_reload_and_back_return_to_the_same_line(tab, live_pages, screen):
    tab.set_viewport_size(screen)
    tab.goto(address(live_pages, lesson(6)))
    for fold in tab.locator("summary", has_text=re.compile("^(Proof|The answer)")).all():
        fold.click()
    line = tab.locator("#exercises")
    line.evaluate("line => scrollBy(0, line.getBoundingClientRect().top - 200)")
    before = top_of(line)

    def leave(link):
        tab.locator(link).first.evaluate("link => link.click()")
        tab.wait_for_url(lambda url: not url.endswith(f"{lesson(6).stem}.html"))
        settled(tab)
        tab.go_back()

    for going in (tab.reload, lambda: leave("a[rel=next]"), lambda: leave(".reference[href^='#']")):
        going()
        assert top_of(line) == pytest.approx(before, abs=3)
