"""A term with real git and the real run.py: work, save, pull, start again."""

import base64
import io
import json
import os
import re
import shlex
import shutil
import subprocess

import lab
import pytest
from lessons import ROOT
from PIL import Image
from saving import QUOTED, code, edit, lay_out_folder, opened, sources
from students import (
    ONE,
    RELEASED,
    WORKED,
    borrow_packages,
    contents,
    copy_code,
    notebook,
    python,
    save,
)

pytestmark = pytest.mark.skipif(not shutil.which("git"), reason="git is not on PATH")
TWO, THREE = "notebooks/02_lesson.ipynb", "notebooks/03_lesson.ipynb"
GIT = {"GIT_CONFIG_GLOBAL": os.devnull, "GIT_CONFIG_NOSYSTEM": "1"}


def git(folder, *arguments, succeeds=True):
    command = ["git", "-c", "user.name=Ada", "-c", "user.email=ada@example.org", *arguments]
    done = subprocess.run(
        command,
        cwd=folder,
        env=os.environ | GIT,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
    )
    assert (done.returncode == 0) == succeeds, done.stdout + done.stderr
    return done.stdout


def publish(course):
    git(course, "add", ".")
    git(course, "commit", "-m", "Publish")


@pytest.fixture
def course(tmp_path):
    """The lecturer's repository, from before there was a working copy."""
    folder = tmp_path / "course"
    (folder / "notebooks").mkdir(parents=True)
    (folder / ONE).write_bytes(RELEASED)
    (folder / TWO).write_bytes(notebook("two"))
    git(folder, "init")
    publish(folder)
    return folder


@pytest.fixture
def clone(course):
    git(course.parent, "clone", "course", "José's clone")
    return course.parent / "José's clone"


def release(course, cell=0):
    """Publish today's code, with a change to one cell of lesson 01."""
    copy_code(course)
    save(course / ONE, "A better sentence.", cell)
    save(course / TWO, "better")
    publish(course)


def answer_cell():
    return next(
        k for k, cell in enumerate(json.loads(WORKED)["cells"]) if "own work" in str(cell["source"])
    )


def start(clone):
    """What run.py's own step prints. It is also what a student with their own Jupyter types."""
    done = python("-m", "halting_lib", "update", "my-course", cwd=clone, **GIT)
    assert done.returncode == 0, done.stderr
    return done.stdout


def follow(clone, said):
    for line in re.findall(r"^    git (.*)", said, re.MULTILINE):
        git(clone, *shlex.split(line))


def sources_or_bytes(path):
    return sources(path) if path.suffix == ".ipynb" else path.read_bytes()


def lessons(clone):
    found = (clone / "my-course/notebooks").iterdir()
    return {f"notebooks/{path.name}": sources_or_bytes(path) for path in found}


def has_worked_answer(clone):
    """The course has changed that cell too, so its version must follow."""
    answer = "".join(json.loads(WORKED)["cells"][answer_cell()]["source"])
    found = lessons(clone)[ONE]
    return QUOTED in found[found.index(answer) + 1] and "".join(found).count(QUOTED) == 1


@pytest.mark.slow
def test_the_whole_round(course, clone):
    release(course)
    git(clone, "pull")
    site = borrow_packages(clone)
    (site / "_halting_lib.pth").write_bytes(bytes(clone))  # as an editable install leaves it

    def run():
        done = python("run.py", "--version", cwd=clone, LC_ALL="C", PYTHONUTF8="0", **GIT)
        assert done.returncode == 0, done.stderr
        return done.stdout

    assert f"Your copy of the course is in {clone / 'my-course'}" in run()
    save(clone / "my-course" / ONE, "answer = 42")
    assert git(clone, "status", "--porcelain") == ""
    (course / THREE).write_bytes(notebook("three"))
    release(course)
    git(clone, "pull")
    assert "Merged into your 01_example_1.ipynb. Changed: The opening." in run()
    fresh = {name: sources(course / name) for name in (ONE, TWO, THREE)}
    fresh[ONE][-1] += "\nanswer = 42"
    assert lessons(clone) == fresh


ROUTES = {
    "as the docs say": ["stash", "pull"],
    "popped into a conflict": ["stash", "pull", "!stash pop"],
    "popped, and the stash dropped": ["stash", "pull", "!stash pop", "stash drop"],
    "autostash": ["pull --autostash"],
    "committed and merged": ["commit -am mine", "!pull --no-rebase"],
}


@pytest.mark.slow
@pytest.mark.parametrize("route", ROUTES)
def test_work_in_the_sources_is_carried_through_the_pull(course, clone, route):
    (clone / ONE).write_bytes(WORKED)
    own = {"notebooks/data.csv": b"1,2", "notebooks/01_example_1-Copy1.ipynb": notebook("mine")}
    for name, content in own.items():
        (clone / name).write_bytes(content)
    release(course, answer_cell())
    git(clone, "pull", succeeds=False)
    for step in ROUTES[route]:
        git(clone, *step.strip("!").split(), succeeds=step[0] != "!")
    said = start(clone)
    assert f"Carried your work in {ONE}" in said

    def is_as_expected():
        found = lessons(clone)
        assert found.pop(ONE)[0] == sources(course / ONE)[0] and has_worked_answer(clone)
        kept = {name: sources_or_bytes(clone / name) for name in own}
        return found == {**kept, TWO: sources(course / TWO)}

    assert is_as_expected()
    assert "Carried" not in start(clone) and is_as_expected()
    follow(clone, said)
    release(course)
    git(clone, "pull", "--no-rebase", "--no-edit")
    assert "git checkout" not in start(clone) and is_as_expected()


def test_a_pop_that_merged_is_carried_and_never_taken_for_the_courses(course, clone):
    save(clone / ONE, "answer = 42")
    release(course)
    for step in ("stash", "pull", "stash pop"):
        git(clone, *step.split())
    merged = (clone / ONE).read_bytes()
    start(clone)
    said = start(clone)
    assert (clone / ONE).read_bytes() == merged
    follow(clone, said)
    assert git(clone, "status", "--porcelain") == ""
    start(clone)
    title, *_, last = lessons(clone)[ONE]
    assert title.endswith("A better sentence.") and last.endswith("answer = 42")


def test_the_printed_command_runs_whatever_the_lesson_is_called(course, clone):
    name = "notebooks/14 Ada's $HOME & (more).ipynb"
    (course / name).write_bytes(notebook("fourteen"))
    release(course)
    git(clone, "pull")
    save(clone / name, "answer = 42")
    (command,) = re.findall(r"^    (git .*)", start(clone), re.MULTILINE)
    subprocess.run(command, shell=True, cwd=clone, env=os.environ | GIT, check=True)
    assert git(clone, "status", "--porcelain") == ""
    assert lessons(clone)[name][0] == "fourteen\nanswer = 42"


def test_a_stash_is_carried_beside_work_that_was_done_since(course, clone):
    (clone / ONE).write_bytes(WORKED)
    git(clone, "stash")
    release(course, answer_cell())
    git(clone, "pull")
    save(clone / ONE, "second thoughts")
    start(clone)
    assert "second thoughts" in "".join(lessons(clone)[ONE])
    assert (clone / "my-course/notebooks/01_example_1.earlier.ipynb").read_bytes() == WORKED


def test_work_that_got_through_one_pull_and_was_stashed_for_the_next_is_carried(course, clone):
    release(course)
    git(clone, "pull")
    save(clone / ONE, "answer = 42")
    mine = sources(clone / ONE)
    git(clone, "stash")
    start(clone)
    assert lessons(clone)[ONE] == mine


def test_a_lesson_that_was_only_run_is_not_work(course, clone):
    save(clone / ONE)
    release(course)
    git(clone, "stash")
    git(clone, "pull")
    assert "Carried" not in start(clone)
    assert lessons(clone) == {name: sources(course / name) for name in (ONE, TWO)}


def test_after_the_first_start_edits_to_the_sources_are_an_authors(course, clone):
    release(course)
    git(clone, "pull")
    start(clone)
    save(clone / TWO, "a draft")
    assert "Carried" not in start(clone) and lessons(clone)[TWO] == sources(clone / TWO)
    git(clone, "stash")
    assert "Carried" not in start(clone) and lessons(clone)[TWO] == sources(course / TWO)
    save(clone / TWO, "a draft that no start has seen")
    git(clone, "stash")
    assert "Carried" not in start(clone) and set(lessons(clone)) == {ONE, TWO}


def test_later_work_in_the_sources_is_named_until_it_is_out_of_the_stash(course, clone):
    release(course)
    git(clone, "pull")
    start(clone)
    save(clone / TWO, "answer = 42")
    mine = (clone / TWO).read_bytes()
    save(course / TWO, "better still")
    publish(course)
    git(clone, "stash")
    git(clone, "pull")
    assert f"Edits to {TWO} are in git's stash" in start(clone)
    git(clone, "restore", "--source=stash", "notebooks")
    assert (clone / TWO).read_bytes() == mine
    git(clone, "restore", "notebooks")
    git(clone, "stash", "drop")
    assert "stash" not in start(clone) and git(clone, "status", "--porcelain") == ""


@pytest.mark.slow
def test_a_student_of_release_1_2_pulls_and_sees_their_answers_among_the_new_pictures(
    course, clone, tmp_path
):
    lab.require()
    from playwright.sync_api import expect

    lay_out_folder("0165d6b", mine := clone / "my-course")
    worked = {path.name: opened(path).cells for path in mine.glob("notebooks/0[35]_*")}
    copy_code(course)
    for name in worked:
        shutil.copy(ROOT / "notebooks" / name, course / "notebooks")
        edit(course / "notebooks" / name, add_a_picture)  # so that there is always a new one
    publish(course)
    git(clone, "pull")
    borrow_packages(clone)
    said = python("run.py", "--version", cwd=clone, **GIT).stdout
    assert all(f"Merged into your {name}. Changed: " in said for name in worked)
    assert sorted(path.name for path in mine.glob("notebooks/0[35]_*")) == sorted(worked)

    (served := tmp_path / "served").mkdir()
    (served / "course").symlink_to(mine)
    expect.set_options(timeout=60_000)
    with lab.server(served) as url, lab.chromium() as browser:
        for name, before in worked.items():
            old = {cell.id for cell in before}
            with lab.Lesson(browser, url(name)) as lesson:
                cells = lesson.cells()
                ids = [cell["id"] for cell in cells]
                for cell in opened(course / "notebooks" / name).cells:
                    if cell.id not in old and re.search(
                        "image/|<svg|<img", str(cell.get("outputs"))
                    ):
                        shown = lesson.show(ids.index(cell.id))
                        shown.wait_for_selector(".jp-OutputArea :is(img, svg) >> visible=true")
                lesson.settle()
                lesson.page.screenshot(path=tmp_path / f"{name}.png")
                for cell in before:
                    if cell.cell_type == "code" and "MINE" in cell.source:
                        assert cells[ids.index(cell.id)]["source"] == cell.source
                lesson.show(ids.index("working"))
                lesson.settle()
                expect(lesson.page.get_by_text("MINE 3.14159")).to_be_visible()
                expect(lesson.page.get_by_text("answer = 42").first).to_be_attached()
                expect(lesson.page.get_by_alt_text("a sketch")).to_be_attached()
                lesson.show(next(k for k, cell in enumerate(cells) if QUOTED in cell["source"]))
                lesson.settle()
                expect(lesson.page.locator("blockquote", has_text=QUOTED).first).to_be_visible()
                if name.startswith("03"):
                    lesson.start()  # the new cells need imports that the student's cell lacks
                    ran = lesson.cells()
                    assert all(c["execution_count"] for c in ran if c["cell_type"] == "code")
                    assert not [c for c in ran for o in c.get("outputs", []) if "traceback" in o]
                    save_over_a_correction(lesson, course, clone, f"notebooks/{name}")
    saved = contents(mine / "notebooks")
    assert "Merged" not in start(clone) and contents(mine / "notebooks") == saved


def save_over_a_correction(lesson, course, clone, name):
    """The lesson stays open while another correction arrives."""
    lesson.save()
    save(course / name, "A better sentence.", cell=0)
    publish(course)
    git(clone, "pull")
    assert "Changed: The opening." in start(clone)
    working = [cell["id"] for cell in lesson.cells()].index("working")
    lesson.show(working).wait_for_selector(".cm-content").click()
    lesson.page.keyboard.press("Control+End")
    lesson.page.keyboard.type("  # later")
    lesson.page.keyboard.press("Control+s")
    lesson.page.get_by_role("button", name="Overwrite").click()
    lesson.page.wait_for_function(f"!{lab.NOTEBOOK}.context.model.dirty")
    assert "Changed: The opening." in start(clone)
    found = sources(clone / "my-course" / name)
    assert found[0].endswith("A better sentence.") and found[working].endswith("# later")


def add_a_picture(cells):
    picture = code("a-new-picture", "plt.plot([0, 1]);")
    Image.new("RGB", (300, 100), "teal").save(png := io.BytesIO(), "png")
    data = {"image/png": base64.b64encode(png.getvalue()).decode()}
    picture["outputs"] = [{"output_type": "display_data", "data": data, "metadata": {}}]
    imports = next(cell for cell in cells if cell.cell_type == "code")
    imports.source = f"import matplotlib.pyplot as plt\n{imports.source}"
    cells.insert(cells.index(imports) + 1, picture)
