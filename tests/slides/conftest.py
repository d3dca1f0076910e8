"""One Jupyter server and one browser for the tests of the slide show."""

import importlib.util
import json
import re

import lab
import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook


@pytest.fixture(scope="module")
def open_lesson(tmp_path_factory):
    lab.require()
    folder = tmp_path_factory.mktemp("slides")
    # The same server has Notebook 7's pages, which keep the application to themselves by default.
    (folder / "config").mkdir()
    exposed = {"JupyterNotebookApp": {"expose_app_in_browser": True}}
    (folder / "config/jupyter_server_config.json").write_text(json.dumps(exposed), encoding="utf-8")
    with lab.server(folder) as url, lab.chromium() as browser:

        def open_lesson(name, app="lab", cells=None):
            if cells:
                write(next(folder.rglob("00_start_here.ipynb")).with_name(name), cells)
            address = url(name)
            if app == "notebook":
                if not importlib.util.find_spec("notebook"):
                    reason = "Notebook 7 is not installed (pip install -e '.[dev]')"
                    pytest.skip(reason)
                address = re.sub(r"/lab/(workspaces/\w+/)?tree/", "/notebooks/", address)
            return lab.Lesson(browser, address)

        open_lesson.folder = folder / "course/notebooks"
        open_lesson.server = url
        yield open_lesson


def write(path, cells):
    notebook = new_notebook()
    notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
    for kind, source, *more in cells:
        new_cell = new_code_cell if source.startswith("import") else new_markdown_cell
        metadata = {"slideshow": {"slide_type": kind}} | dict(*more)
        notebook.cells.append(new_cell(source, metadata=metadata))
    nbformat.write(notebook, path)
