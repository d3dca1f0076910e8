"""A private JupyterLab on loopback, driven in Chromium. Tests and benchmarks share it."""

import contextlib
import json
import os
import secrets
import shutil
import signal
import socket
import subprocess
import sys
import time
from pathlib import Path
from unittest.mock import patch

import nbformat
import pytest

from halting_lib.course.handout.copy import copy_course

SCREEN = {"width": 1366, "height": 768}
# With no graphics card, emulating one would take most of the processor.
FLAGS = [
    "--disable-gpu",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
NOTEBOOK = "window.jupyterapp.shell.currentWidget"

# Sets window.latency: milliseconds from the next key press until a new picture has been painted.
AWAIT_PICTURE = """(cell) => {
  const pictures = () => [...cell.querySelectorAll('.halting-parts, .jupyter-widgets img')];
  const before = pictures();
  window.latency = new Promise((resolve, reject) => {
    setTimeout(() => reject(new Error('no new picture')), 120000);
    document.addEventListener('keydown', press => {
      const observer = new MutationObserver(async () => {
        const fresh = pictures().find(picture => !before.includes(picture));
        if (!fresh) return;
        observer.disconnect();
        await fresh.decode?.();
        // A task posted from an animation frame runs after that frame's layout and paint.
        requestAnimationFrame(() => {
          const channel = new MessageChannel();
          channel.port1.onmessage = () => resolve(performance.now() - press.timeStamp);
          channel.port2.postMessage(0);
        });
      });
      observer.observe(cell, {subtree: true, childList: true});
    }, {once: true, capture: true});
  });
}"""


# The height on the screen, in CSS pixels, of the smallest font in a cell's pictures.
SMALLEST_TEXT = """cell => Math.min(...[...cell.querySelectorAll('.halting-plot text')].map(text =>
  parseFloat(getComputedStyle(text).fontSize) * Math.hypot(text.getCTM().a, text.getCTM().b)))"""

AWAIT_RUN = """() => {
  window.allRun = false;
  window.jupyterapp.commands.commandExecuted.connect((_, {id, result}) => {
    if (/run-all(-cells)?$|halting-slides:run/.test(id)) result.then(() => window.allRun = true);
  });
}"""
SETTLE = """async () => {
  for (let quiet = 0, tries = 0; quiet < 8 && tries < 300; tries++) {
    const start = performance.now();
    await new Promise(resolve => setTimeout(() => requestAnimationFrame(resolve), 50));
    quiet = performance.now() - start < 75 ? quiet + 1 : 0;
  }
}"""


def missing():
    """Why no browser test can run here, or None."""
    if not shutil.which("chromium"):
        return "chromium is not on PATH (on Debian: apt-get install chromium)"
    try:
        import playwright  # noqa: F401
    except ImportError:
        return "playwright is not installed (pip install -e '.[dev]')"
    return None


def require():
    """Skip a browser test that cannot run here."""
    if reason := missing():
        pytest.skip(reason)


def spare_port():
    with socket.create_server(("127.0.0.1", 0)) as spare:
        return spare.getsockname()[1]


class Server:
    """Call it with a notebook's name, for its URL. If it is started again, open tabs find it."""

    def __init__(self, folder: Path) -> None:
        # Two servers that start together would both find Jupyter's usual port free.
        self.folder, self.port = folder, spare_port()

    def __call__(self, name: str) -> str:
        workspace = f"http://127.0.0.1:{self.port}/lab/workspaces/w{secrets.token_hex(4)}"
        return f"{workspace}/tree/notebooks/{name}?token={self.token}"

    def start(self) -> None:
        folder, self.token = self.folder, secrets.token_hex(16)
        for old in folder.glob("runtime/jpserver-*"):  # the folder may be served again
            old.unlink()
        environment = {
            **os.environ,
            "JUPYTER_TOKEN": self.token,
            "JUPYTERLAB_SETTINGS_DIR": str(folder / "settings"),
            "JUPYTERLAB_WORKSPACES_DIR": str(folder / "workspaces"),
            "JUPYTER_CONFIG_DIR": str(folder / "config"),
            "JUPYTER_DATA_DIR": str(folder / "data"),
            "JUPYTER_RUNTIME_DIR": str(folder / "runtime"),
        }
        flags = ["--no-browser", "--ip=127.0.0.1", "--allow-root", "--expose-app-in-browser"]
        flags += ["--LabApp.extension_manager=readonly", f"--port={self.port}"]
        with (folder / "server.log").open("w", encoding="utf-8") as log:
            self.process = subprocess.Popen(
                [sys.executable, "-m", "jupyterlab", *flags],
                cwd=folder / "course",
                env=environment,
                stdout=log,
                stderr=log,
            )
        deadline = time.monotonic() + 90
        while not list(folder.glob("runtime/jpserver-*-open.html")):
            assert self.process.poll() is None, (folder / "server.log").read_text(encoding="utf-8")
            assert time.monotonic() < deadline, "JupyterLab did not start"
            time.sleep(0.2)
        about = next(folder.glob("runtime/jpserver-*.json"))
        self.port = json.loads(about.read_text(encoding="utf-8"))["port"]

    def stop(self) -> None:
        self.process.terminate()
        try:
            self.process.wait(60)
        finally:
            self.process.kill()


@contextlib.contextmanager
def server(folder: Path):
    """Serve a copy of the course from `folder`, with settings of its own."""
    copy_course(folder / "course")
    settings = folder / "settings/@jupyterlab/apputils-extension"
    settings.mkdir(parents=True, exist_ok=True)
    quiet = {"fetchNews": "false", "checkForUpdates": False}
    (settings / "notification.jupyterlab-settings").write_text(json.dumps(quiet), encoding="utf-8")
    running = Server(folder)
    try:
        running.start()
        yield running
    finally:
        running.stop()


@contextlib.contextmanager
def server_of_release(checkout: Path, folder: Path):
    """As `server`, with the lessons and the library of another checkout."""
    with patch.dict(os.environ, PYTHONPATH=str(checkout)), server(folder) as url:
        for path in checkout.glob("notebooks/*.ipynb"):
            shutil.copy(path, folder / "course/notebooks")
        yield url


@contextlib.contextmanager
def chromium():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=FLAGS)
        yield browser
        browser.close()


def press(page, cell, slider, key):
    """Milliseconds from a key press on the slider to the new picture."""
    slider.focus()
    page.evaluate(AWAIT_PICTURE, cell)
    # The pauses keep the driver's own work out of the time that the page measures.
    time.sleep(0.1)
    slider.press(key)
    time.sleep(0.15)
    return page.evaluate("window.latency")


class Lesson:
    """One notebook, open in a tab."""

    def __init__(self, browser, url, **screen):
        self.page = browser.new_page(**{"viewport": SCREEN, **screen})
        self.page.set_default_timeout(120_000)
        self.page.goto(url)
        self.page.wait_for_function(
            f"window.jupyterapp && {NOTEBOOK}?.sessionContext?.session?.kernel?.status == 'idle'"
        )

    def __enter__(self):
        return self

    def __exit__(self, *_):
        # A test that fails with its server cut off should show its own error.
        self.page.evaluate(f"{NOTEBOOK}.sessionContext.shutdown().catch(() => {{}})")
        self.page.close()

    def command(self, name, **arguments):
        script = "async ([name, args]) => { await window.jupyterapp.commands.execute(name, args) }"
        self.page.evaluate(script, [name, arguments])

    def cells(self):
        return self.page.evaluate(f"{NOTEBOOK}.content.model.toJSON().cells")

    def run_all(self):
        self.page.evaluate(AWAIT_RUN)
        self.menu("Run", "Run All Cells")
        self.page.wait_for_function("window.allRun", polling=200)
        self.settle()

    def start(self):
        """Click Start in the toolbar."""
        self.page.evaluate(AWAIT_RUN)
        self.page.locator(".jp-NotebookPanel:visible").get_by_text("▶ Start").first.click()
        self.page.wait_for_function("window.allRun", polling=200)
        self.settle()

    def execute(self, code, **expressions):
        """Run code in the kernel, outside any cell. Returns the reprs of the expressions."""
        kernel = f"{NOTEBOOK}.sessionContext.session.kernel"
        script = f"async request => (await {kernel}.requestExecute(request).done).content"
        request = {"code": code, "silent": True, "user_expressions": expressions}
        reply = self.page.evaluate(script, request)
        assert reply["status"] == "ok", reply.get("evalue")
        return [reply["user_expressions"][name]["data"]["text/plain"] for name in expressions]

    def kill_kernel(self) -> None:
        [pid] = self.execute("", pid="__import__('os').getpid()")
        os.kill(int(pid), signal.SIGKILL)

    def settle(self):
        """Wait until the page has finished rendering, scrolling and moving the focus."""
        self.page.evaluate(SETTLE)

    def menu(self, *items):
        self.page.locator(".lm-MenuBar-itemLabel").get_by_text(items[0], exact=True).click()
        for item in items[1:]:
            self.page.locator(".lm-Menu-itemLabel").get_by_text(item, exact=True).click()

    def save(self):
        self.page.keyboard.press("Control+s")
        self.page.wait_for_function(f"!{NOTEBOOK}.context.model.dirty")

    def panel_cells(self):
        return [
            k
            for k, cell in enumerate(self.cells())
            if "halting-snapshot" in json.dumps(cell.get("outputs"))
        ]

    def show(self, k):
        """Scroll cell k into view and return its element."""
        self.page.evaluate(f"k => {NOTEBOOK}.content.scrollToItem(k, 'center')", k)
        return self.element(k)

    def element(self, k):
        return self.page.evaluate_handle(f"k => {NOTEBOOK}.content.widgets[k].node", k)

    def sliders(self, cell):
        cell.wait_for_selector(".halting-parts, .jupyter-widgets img")
        cell.wait_for_selector(".noUi-handle", state="attached")
        return [h for h in cell.query_selector_all(".noUi-handle") if h.is_visible()]

    def press(self, cell, slider, key):
        return press(self.page, cell, slider, key)

    def barriers(self, cell):
        """What axe-core finds serious or critical in a cell's outputs."""
        if not self.page.evaluate("'axe' in window"):
            from axe_playwright_python.sync_playwright import Axe

            self.page.evaluate(Axe().axe_script)
        script = "async cell => (await axe.run(cell.querySelector('.jp-OutputArea'))).violations"
        return [
            (found["id"], [node["html"][:200] for node in found["nodes"]])
            for found in self.page.evaluate(script, cell)
            if found["impact"] in ("serious", "critical")
        ]


def write_notebook(path, *sources):
    cells = [nbformat.v4.new_code_cell(source) for source in sources]
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    path.parent.mkdir(parents=True, exist_ok=True)
    nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata=kernel), path)
