"""The live pages: python tests/benchmarks/pages.py [FOLDER] [--against OTHER].

Builds them, unless FOLDER holds them already, and times each slider against the same baseline as
latency.py. OTHER holds another build, such as the last release's, whose sliders are timed in turn
with ours. Then it types searches. Exits with 1 if a figure is over its limit, or our median slider
is slower than OTHER's.
"""

import argparse
import json
import runpy
import subprocess
import sys
import tempfile
import time
from itertools import cycle
from pathlib import Path
from statistics import median
from types import SimpleNamespace
from urllib.parse import urlparse
from urllib.request import url2pathname

HERE = Path(__file__).parent
latency = SimpleNamespace(**runpy.run_path(str(HERE / "latency.py")))
lab = latency.lab
SEARCHES = json.loads((HERE.parent / "pages/searches.json").read_text(encoding="utf-8"))
# Adds to window.taken the milliseconds from each key press until its results have been painted.
TIME_RESULTS = """() => {
  window.taken = [];
  let pressed = [];
  document.querySelector('.search input').onkeydown = key => pressed.push(key.timeStamp);
  const paint = keys => requestAnimationFrame(() => {
    const channel = new MessageChannel();
    channel.port1.onmessage = () => taken.push(...keys.map(at => performance.now() - at));
    channel.port2.postMessage(0);
  });
  const status = document.querySelector('.search [role=status]');
  const setText = Object.getOwnPropertyDescriptor(Node.prototype, 'textContent').set;
  Object.defineProperty(status, 'textContent', {set(text) {
    setText.call(status, text);
    paint(pressed.splice(0));
  }});
}"""


def build(folder):
    start = time.perf_counter()
    subprocess.run([sys.executable, "-m", "halting_lib", "pages", folder, "--live"], check=True)
    return time.perf_counter() - start


def presses(page, figure, slider):
    """Steps toward the slider's farther end."""
    stops = slider.get_attribute("data-stops").split(" ")
    now, last = stops.index(slider.get_attribute("aria-valuetext")), len(stops) - 1
    key, room = ("ArrowRight", last - now) if now < last / 2 else ("ArrowLeft", now)
    return [lab.press(page, figure, slider, key) for _ in range(min(room, latency.PRESSES))]


def read(browser, path):
    """The bytes that a page loads before it is scrolled, and each slider's times."""
    page, loaded = browser.new_page(viewport=lab.SCREEN), set()
    page.on("request", lambda request: loaded.add(url2pathname(urlparse(request.url).path)))
    page.goto(path.as_uri())
    page.wait_for_timeout(1000)
    first, times = sum(Path(file).stat().st_size for file in loaded), []
    for figure in page.query_selector_all("figure.panel"):
        figure.scroll_into_view_if_needed()
        figure.wait_for_selector(".halting-parts")
        sliders = [s for s in figure.query_selector_all("[type=range]") if s.is_visible()]
        times += [presses(page, figure, slider) for slider in sliders]
    page.close()
    return first, times


def typed(browser, path, words):
    """Each key's time, on a page that has just been opened."""
    with browser.new_page(viewport=lab.SCREEN) as page:
        page.goto(path.as_uri())
        page.wait_for_timeout(500)
        page.evaluate(TIME_RESULTS)
        page.keyboard.press("/")
        page.wait_for_timeout(200)
        page.keyboard.type(words, delay=100)
        page.wait_for_timeout(200)
        return page.evaluate("taken")


def main(scratch, pages, other):
    seconds = 0 if (pages / "index.html").exists() else build(pages)
    megabytes = sum(file.stat().st_size for file in pages.rglob("*") if file.is_file()) / 1e6
    baselines, sliders, firsts, others = [], [], [], []
    with lab.server(scratch) as url, lab.chromium() as browser:
        baseline = (HERE / "interact_baseline.py").read_text(encoding="utf-8")
        lab.write_notebook(scratch / "course/notebooks/baseline.ipynb", baseline)
        for k, path in enumerate(sorted(pages.glob("notebooks/*.html"))):
            if k % 3 == 0:
                baselines += latency.baseline(browser, url)
            turns = [path, *(other.glob(f"notebooks/{path.name}") if other else ())]
            for page in turns[:: (-1) ** k]:  # neither build always goes first
                first, times = read(browser, page)
                (sliders if page is path else others).extend(map(median, times))
                if page is path:
                    firsts.append(first / 1e6)
        lessons = cycle(sorted(pages.glob("notebooks/*.html")))
        keys = [
            ms for words in SEARCHES["held back"] for ms in typed(browser, next(lessons), words)
        ]

    slow = median(baselines)
    print(f"\nBaseline: {slow:.0f} ms. Sliders: {len(sliders)}.")
    for name, taken in (("Median", median(sliders)), ("Slowest", max(sliders))):
        print(f"{name} slider: {taken:.1f} ms, {taken / slow:.3f} of the baseline")
    if other:
        print(f"Median of {len(others)} sliders in {other}: {median(others):.1f} ms")
    print(f"The folder: {megabytes:.1f} MB. A lesson loads at first, at most: {max(firsts):.2f} MB")
    print(f"Search, {len(keys)} keys: median {median(keys):.0f} ms, slowest {max(keys):.0f} ms")
    if seconds:
        print(f"The build: {seconds:.0f} s")
    longest = min(0.1 * slow, median(others or [slow]))
    is_slow = median(sliders) > longest or max(keys) > 100 or seconds > 600
    return is_slow or megabytes > 25 or max(firsts) > 1.5


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path)
    parser.add_argument("--against", metavar="OTHER", type=lambda name: Path(name).resolve(True))
    asked = parser.parse_args()
    with tempfile.TemporaryDirectory() as temporary:
        folder = asked.folder or Path(temporary, "pages")
        sys.exit(main(Path(temporary), folder.resolve(), asked.against))
