"""Panels in a real kernel, asked as JupyterLab, Colab and VS Code ask."""

import ast
import contextlib
import re

import pytest
from jupyter_client.manager import start_new_kernel

from halting_lib.live import WIDGET_VIEW

pytestmark = pytest.mark.slow
# How each editor names the cell in an execute_request's metadata.
EDITORS = {
    "JupyterLab": lambda cell: {"cellId": cell, "deletedCells": []},
    "Colab": lambda cell: {"colab": {"cell_id": cell}},
    "VS Code": lambda cell: {"cellId": f"vscode-notebook-cell:/mine.ipynb#{cell}"},
}
SET_UP = """
import gc, ipywidgets, matplotlib.figure, matplotlib.pyplot as plt
from halting_lib import panels
def count():
    gc.collect()
    figures = sum(type(o) is matplotlib.figure.Figure for o in gc.get_objects())
    return figures, sum(isinstance(o, ipywidgets.Widget) and bool(o.comm) for o in gc.get_objects())
def draw(ax, h):
    plt.plot([0, h])
    plt.show()
    return {"h": h}
"""


class Kernel:
    def __init__(self, client):
        self.client = client

    def send(self, kind, content, metadata):
        """The contents of the messages that it gives rise to, each with its `kind`."""
        request = self.client.session.msg(kind, content, metadata=metadata)
        self.client.shell_channel.send(request)
        seen = []
        while not seen or seen[-1].get("execution_state") != "idle":
            message = self.client.get_iopub_msg(timeout=120)
            if message["parent_header"].get("msg_id") == request["header"]["msg_id"]:
                seen.append({"kind": message["msg_type"], **message["content"]})
        return seen

    def run(self, code, cell="other", editor="JupyterLab"):
        content = {"code": code, "silent": False, "stop_on_error": False}
        return self.send("execute_request", content, EDITORS[editor](cell))

    def value(self, code):
        (result,) = of_kind("execute_result", self.run(code))
        return ast.literal_eval(result["data"]["text/plain"])

    def move(self, widget, value):
        data = {"method": "update", "state": {"value": value}, "buffer_paths": []}
        return self.send(
            "comm_msg", {"comm_id": self.value(f"{widget}.model_id"), "data": data}, {}
        )


def of_kind(kind, messages):
    return [message for message in messages if message["kind"] == kind]


@pytest.fixture(scope="module")
def kernel():
    manager, client = start_new_kernel(startup_timeout=120)
    with contextlib.ExitStack() as afterwards:
        afterwards.callback(manager.shutdown_kernel, now=True)
        afterwards.callback(client.stop_channels)
        kernel = Kernel(client)
        assert not of_kind("error", kernel.run(SET_UP))
        yield kernel


def test_pyplot_shows_nothing_beside_the_panel_and_still_works_afterwards(kernel):
    made = kernel.run("mine = panels.live(draw, h=(0, 9))\nmine", "first")
    assert len(of_kind("display_data", made)) == 3 and not of_kind("stream", made)
    moved = kernel.move("mine.controls['h']", 7)
    assert not of_kind("display_data", moved) and "h: 7" in str(of_kind("comm_msg", moved))
    for _ in range(2):
        (shown,) = of_kind("display_data", kernel.run("plt.plot([1, 2]);"))
        assert "640x480" in shown["data"]["text/plain"]


@pytest.mark.parametrize("editor", EDITORS)
def test_running_a_cell_again_leaks_no_figure_or_widget(kernel, editor):
    counts = [kernel.value("count()")]
    for _ in range(3):
        kernel.run("display(panels.play(), panels.live(draw, h=(0, 9)))", editor, editor)
        counts.append(kernel.value("count()"))
    assert counts[0][1] < counts[1][1] and counts[1] == counts[2] == counts[3]


def test_a_cell_s_panels_do_not_close_each_other(kernel):
    kernel.run("a, b = panels.play(), panels.play()", "two")
    assert kernel.value("bool(a.controls), bool(b.controls)") == (True, True)


def test_a_panel_closes_only_the_widgets_that_it_made(kernel):
    kernel.run("slider = ipywidgets.IntSlider(2)", "earlier")
    for _ in range(3):
        assert not of_kind("error", kernel.run("mine = panels.live(draw, h=slider)", "panel"))
    kernel.move("slider", 5)
    assert kernel.value("mine.numbers") == {"h": 5}
    kernel.run("mine.close()")
    assert kernel.value("all(w.comm for w in (slider, slider.layout, slider.style))")
    (error,) = of_kind("error", kernel.run("slider.close()\npanels.live(draw, h=slider)"))
    assert error["evalue"] == "h is a closed widget. Run the cell that made it again."


@pytest.mark.parametrize("editor", EDITORS)
def test_other_editors_get_a_snapshot_that_the_live_panel_hides(kernel, editor):
    messages = kernel.run("panels.live(draw, h=(0, 9))", "shown", editor)
    widget, picture, caption = (m["data"] for m in of_kind("display_data", messages))
    assert WIDGET_VIEW in widget and "image/png" in picture
    assert "If no controls show above it" in caption["text/html"]
    hidden = re.findall(r"<style>\.([\w-]+) {display: none}", str(of_kind("comm_open", messages)))
    if editor == "JupyterLab":
        assert not hidden and "text/html" not in picture
    else:
        for output in (picture, caption):
            assert output["text/html"].startswith(f'<div class="{hidden[0]}">')


def test_a_mistake_shows_the_student_s_line_first(kernel):
    code = """
def line(ax, h):
    ax.plot([0, h], **({"colour": "red"} if h > 5 else {}))
def typo(ax, h):
    line(ax, h)
"""
    kernel.run(code)
    before = kernel.value("count()")[1]
    (error,) = of_kind("error", kernel.run("panels.live(typo, h=(6, 9))", "typo"))
    first, cause, caller = error["traceback"]
    assert first.startswith("In line, line ") and 'ax.plot([0, h], **({"colour"' in first
    assert error["ename"] == "AttributeError" and "'colour'" in cause and "line(ax, h)" in caller
    (error,) = of_kind("error", kernel.run(r"panels.live(lambda ax: ax.set_title('$\\oops$'))"))
    assert len(error["traceback"]) == 1 and "oops" in error["traceback"][0]
    assert kernel.value("count()")[1] == before
    kernel.run("mine = panels.live(typo, h=(0, 9))", "typo")
    assert "<pre>In line, line " in str(kernel.move("mine.controls['h']", 7))


def test_nothing_that_a_drawing_says_or_shows_lands_beside_the_panel(kernel):
    code = """
from matplotlib.pyplot import show
def chatty(ax, h=1):
    plt.plot([0, h])
    show()
    print("index is", h)
    display([h, "displayed"])
    return 111 * h
mine = panels.live(chatty, h=(0, 9))
mine"""
    made = kernel.run(code, "chatty")
    _, picture, _ = of_kind("display_data", made)
    assert picture["data"]["text/plain"] == "index is 1\n[1, 'displayed']\n111"
    moved = kernel.move("mine.controls['h']", 7)
    assert not of_kind("stream", made + moved) and not of_kind("display_data", moved)
    shown = kernel.value("mine.html")
    assert [shown.count(part) for part in ("<svg", "index is 7", "[7, ", ">777<")] == [1] * 4
    assert of_kind("stream", kernel.run("print(1)", "after"))


@pytest.mark.parametrize(
    "slip",
    [
        "hl.Bandit([[0.6, 0.3], [0, 1]], [0, 2], 0.1)",
        "hl.Bandit({'idea': {'ideas': 1}}, {'idea': 1}, 0.1)",
        "hl.Bandit([[1]], [1], halt=0.1)",
        "hl.Bandit.from_rewards([1, 8], halting=10)",
        "game.bandits[0].replace(start='nowhere')",
        "hl.Game(game.bandits, payout='CPP')",
        "hl.Game.discounted([([[1]], [1, 2])], 0.9)",
        "hl.gittins_indices([[1]], [1], 1.5)",
        "game.value(lambda states: 'Nobody')",
        "panels.explore(game, view='chains')",
    ],
)
def test_a_refusal_shows_the_student_s_line_and_its_message_alone(kernel, slip):
    kernel.run("import halting_lib as hl\ngame = hl.examples.salvage()")
    (error,) = of_kind("error", kernel.run(f"mine = {slip}"))
    line, message = error["traceback"]
    assert line.endswith(f"line 1:  mine = {slip}")
    assert message == f"{error['ename']}: {error['evalue']}"
