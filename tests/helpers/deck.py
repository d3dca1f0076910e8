"""Walk a lesson's slides in Chromium with real keys. Run it to see which slides are too full, or
show a picture that is not their answer's:

python3 run.py deck 03 04 [--pictures FOLDER]
"""

import argparse
import re
import sys
import tempfile
from pathlib import Path

import lab
import nbformat

from halting_lib.course.files import course_folder, numbered_lessons

SCREENS = [(1280, 720), (1024, 768), (1920, 1080)]
# A slide shrinks until it fits. Type under this share of the screen's height is hard to read
# from the back of a room: it is 20 pixels of 720, or 15 points on a slide 7.5 inches high.
SMALLEST_TYPE = 0.0275

SHOWN = """() => [...document.querySelectorAll('.halting-slide > [data-cell]')]
  .filter(view => !view.matches('.halting-reminder') && getComputedStyle(view).opacity == '1')
  .map(view => Number(view.dataset.cell))"""

# Resolves once formulas and widgets are drawn, and the slide has kept its size for three frames.
SETTLED = """async () => {
  const slide = document.querySelector('.halting-slide');
  const all = selector => [...slide.querySelectorAll(selector)];
  if (slide.ariaBusy == 'true' || slide.querySelector('[data-state=moving]')) return false;
  const raw = /\\$|\\\\[[(]/;
  if (all('.halting-text').some(text => raw.test(text.innerText))) return false;
  if (all('.jp-OutputArea-output').some(output => !output.innerHTML)) return false;
  if (all('.halting-panel').some(panel => !panel.querySelector('.halting-picture'))) return false;
  if (slide.innerText.includes('Loading widget')) return false;
  await Promise.all([document.fonts.ready, ...all('img').map(img => img.decode().catch(() => {}))]);
  const size = () => [slide.offsetHeight, getComputedStyle(slide).fontSize].join();
  const before = size();
  for (let k = 0; k < 3; k++) await new Promise(requestAnimationFrame);
  return size() == before;
}"""

# Looks at the words and pictures themselves, and at every box that could clip them.
MEASURE = """() => {
  const slide = document.querySelector('.halting-slide'), cut = [];
  const check = (box, parent, name) => {
    if (!box.width || !box.height) return;
    for (; parent != document.body; parent = parent.parentElement) {
      if (getComputedStyle(parent).overflow == 'visible') continue;
      const room = parent.getBoundingClientRect();
      const over = Math.max(room.left - box.left, box.right - room.right,
                            room.top - box.top, box.bottom - room.bottom);
      if (over > 3) return cut.push(name.trim().slice(0, 30));
    }
  };
  for (const part of slide.querySelectorAll('img, svg, mjx-math, table, select, button')) {
    check(part.getBoundingClientRect(), part.parentElement, part.tagName);
  }
  const words = document.createTreeWalker(slide, NodeFilter.SHOW_TEXT), range = new Range();
  while (words.nextNode()) {
    const text = words.currentNode, parent = text.parentElement;
    if (parent.closest('svg, mjx-container, .halting-spoken')) continue;
    if (!parent.checkVisibility()) continue;
    range.selectNodeContents(text);
    check(range.getBoundingClientRect(), parent, text.data);
  }
  return {cut, type: parseFloat(getComputedStyle(slide).fontSize) / innerHeight,
          broken: slide.querySelectorAll('mjx-merror').length,
          missing: [...slide.querySelectorAll('img')].filter(img => !img.naturalWidth).length};
}"""


WORDS = """() => [...document.querySelectorAll('.halting-slide > :not([inert])')]
  .map(view => view.innerText.normalize('NFKC').replace(/\\s+/g, ' ')).join('\\n')"""

# The words of the panel's picture that can be seen, live or still, and what its controls read.
PICTURE = """() => {
  const isSeen = part => part.checkVisibility({opacityProperty: true, visibilityProperty: true});
  const seen = parts => [...document.querySelectorAll(`.halting-slide ${parts}`)].filter(isSeen);
  const [picture] = seen(':is(.halting-parts > [aria-label], img)'), controls = {};
  for (const label of seen('.halting-panel :is(.widget-label, label > span:first-child)')) {
    const menu = label.parentElement.querySelector('select');
    const readout = label.parentElement.querySelector('.widget-readout, input + span');
    controls[label.textContent] = (menu?.selectedOptions[0] ?? readout)?.textContent;
  }
  const isBroken = picture?.naturalWidth === 0;
  const words = isBroken ? 'A broken image' : picture?.alt ?? picture?.ariaLabel ?? '';
  return {words, isLive: picture?.tagName == 'DIV', controls};
}"""
FOLD_PICTURE = re.compile(r"!\[(.*)\]\(\.\./figures/.*\)(?:\n\*(.*)\*)?")


def expected_steps(cells):
    """The cells on the screen after each key press, by the usual meaning of the slide types."""
    steps = []
    for k, cell in enumerate(cells):
        kind = cell["metadata"].get("slideshow", {}).get("slide_type")
        if kind in ("skip", "notes"):
            continue
        if kind in ("slide", "subslide") or not steps:
            steps.append([k])
        elif kind == "fragment":
            steps.append([*steps[-1], k])
        else:
            steps[-1].append(k)
    return steps


def expected_pictures(path, steps):
    """By step, the words of the picture that the saved lesson has for it, and its controls' values.

    A vote has the panel's snapshot, and an answer the picture in its fold.
    """
    cells, pictures = nbformat.read(path, as_version=4).cells, {}
    for number, step in enumerate(steps):
        for k in (k for k in step if cells[k].metadata.get("settings")):
            if k + 1 not in step:
                about = (out.get("metadata", {}).get("image/png", {}) for out in cells[k].outputs)
                if words := next((png["alt"] for png in about if "alt" in png), None):
                    pictures[number] = words, {}
            elif found := FOLD_PICTURE.search(cells[k + 1].source):
                values = (part.rpartition(": ") for part in (found[2] or "").split("; ") if part)
                pictures[number] = found[1], {label: value for label, _, value in values}
    return pictures


def plain(value):
    """As a control, a caption or Markdown might write it."""
    try:
        return float(value.replace(",", "").replace("−", "-"))
    except ValueError:
        return " ".join(re.sub(r"[][()]", " ", value).split())


def picture_faults(page, words, controls, is_live=True):
    """Waits for the slide to show the picture with these words, and its controls these values."""
    for _ in range(200):
        seen = page.evaluate(PICTURE)
        read = {label: plain(seen["controls"].get(label) or "") for label in controls}
        stands = not is_live or read == {label: plain(value) for label, value in controls.items()}
        if plain(seen["words"]) == plain(words) and seen["isLive"] == is_live and stands:
            return []
        page.wait_for_timeout(100)
    kind = "live" if seen["isLive"] else "still"
    return [f"a {kind} picture at {read} says {seen['words']!r}, and not {words!r} at {controls}"]


def step_of(page):
    return int(page.locator(".halting-show nav output").inner_text().split()[0])


def start(page):
    page.locator(".jp-NotebookPanel:visible [data-command='halting-slides:start']").click()
    page.wait_for_selector(".halting-show")


def shown(page):
    return page.evaluate(SHOWN)


def press(page, *keys):
    """Press the keys, and return the cells that are then on the screen."""
    for key in keys:
        page.keyboard.press(key)
    return shown(page)


def settle(page):
    for _ in range(300):
        if page.evaluate(SETTLED):
            return
        page.wait_for_timeout(100)
    raise AssertionError(f"Cells {shown(page)} were never fully drawn")


def value_of(handle):
    return float(handle.evaluate("h => h.closest(`.widget-slider`).lastChild.textContent"))


def faults(page):
    """What is wrong with the slide on the screen."""
    settle(page)
    seen = page.evaluate(MEASURE)
    found = [f"cut off: {seen['cut'][:3]}"] if seen["cut"] else []
    if seen["type"] < SMALLEST_TYPE:
        found.append(f"too full: type is {seen['type']:.2%} of the height, not {SMALLEST_TYPE:.2%}")
    if seen["broken"]:
        found.append("a formula does not parse")
    if seen["missing"]:
        found.append("a picture does not load")
    return found


def walk(page, steps, screens=SCREENS, pictures=None, visits=(), is_live=True, first=0):
    """Go forward by PageDown alone at the first size, back at the next, and so on.

    Returns the faults seen. `pictures` is from expected_pictures. `visits` has, for each of the
    first laps, a function to call with each step's number.
    """
    found, order = [], list(range(first, len(steps)))
    for lap, (width, height) in enumerate(screens):
        page.set_viewport_size({"width": width, "height": height})
        way = -1 if lap % 2 else 1
        for k in order[::way]:
            assert shown(page) == steps[k]
            seen = picture_faults(page, *pictures[k], is_live) if k in (pictures or ()) else []
            if k == order[-1] or steps[k + 1][0] != steps[k][0]:  # the screen is complete
                seen += faults(page)
            found += [f"cells {steps[k]} at {width}x{height}: {fault}" for fault in seen]
            if lap < len(visits) and visits[lap]:
                visits[lap](k)
            for _ in range(20):  # a long slide scrolls first
                if k == order[::way][-1] or step_of(page) != k + 1:
                    break
                page.keyboard.press("PageUp" if lap % 2 else "PageDown")
    return found


def photograph(page, prefix):
    """A visit that saves each step's picture and words."""
    words = prefix.with_suffix(".txt")
    prefix.parent.mkdir(parents=True, exist_ok=True)
    for old in [words, *prefix.parent.glob(f"{prefix.name}_*.png")]:
        old.unlink(missing_ok=True)

    def visit(k):
        settle(page)
        page.screenshot(path=f"{prefix}_{k + 1:02}.png")
        with words.open("a", encoding="utf-8") as file:
            print(f"--- step {k + 1}", page.evaluate(WORDS), sep="\n", file=file)

    return visit


def main():
    parser = argparse.ArgumentParser("python3 run.py deck", description=__doc__)
    parser.add_argument("lessons", nargs="+", help="lesson numbers, such as 03")
    parser.add_argument("--pictures", type=Path, help="a folder for each step's picture and words")
    asked = parser.parse_args()
    try:
        lessons = numbered_lessons(course_folder(), asked.lessons)
    except ValueError as error:
        parser.error(str(error))
    failed = False
    with (
        tempfile.TemporaryDirectory() as folder,
        lab.server(Path(folder)) as url,
        lab.chromium() as browser,
    ):
        for path in lessons:
            with lab.Lesson(browser, url(path.name)) as lesson:
                lesson.start()
                steps = expected_steps(lesson.cells())
                start(lesson.page)
                lesson.page.keyboard.press("Home")
                visit = asked.pictures and photograph(lesson.page, asked.pictures / path.name[:2])
                found = walk(
                    lesson.page, steps, SCREENS[:2], expected_pictures(path, steps), [visit]
                )
            print(f"{path.name}: {len(steps)} steps", *found or ["all fit"], sep="\n  ")
            failed |= bool(found)
    sys.exit(failed)


if __name__ == "__main__":
    main()
