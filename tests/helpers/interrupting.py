"""Stops nbgrader at a chosen moment. A test's nbgrader_config.py imports this.

A moment comes before each change to a file of the course or to the gradebook, and in the middle of
each write. They are listed in moments.log. STOP_AT is `SIGNAL N PATTERN`: the
signal is sent at the Nth moment that matches.
"""

import os
import re
import signal
import sys

from sqlalchemy import Engine, event

NAME, COUNT, PATTERN = os.environ["STOP_AT"].split(" ", 2)
CHANGES = "os.rename", "os.remove", "os.mkdir", "os.rmdir"
COURSE = os.getcwd() + os.sep
LOG = os.open("moments.log", os.O_WRONLY | os.O_CREAT | os.O_TRUNC)
os.environ["MARKER"] = str(os.getpid())  # for a cell that presses Ctrl+C
signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job would ignore it
left, source, written = int(COUNT), None, ""


def is_the_one(moment):
    global left
    os.write(LOG, f"{moment}\n".encode(errors="replace"))
    matches = bool(re.search(PATTERN, moment))
    left -= matches
    return matches and left == 0


def stop():
    signal.raise_signal(getattr(signal, NAME))


def half_write(path):
    content = b"{"
    if source and source[1] == path:
        with open(source[0], "rb") as file:
            content = file.read()
    with open(path, "wb") as file:
        file.write(content[: (len(content) + 1) // 2])


def watch(name, arguments):
    global source, written
    if name == "shutil.copyfile":
        source = [os.path.abspath(each) for each in arguments]
    writes = name == "open" and arguments[2] & (os.O_WRONLY | os.O_RDWR)
    if left <= 0 or not (writes or name in CHANGES) or isinstance(arguments[0], int):
        return
    path = os.path.abspath(os.fsdecode(arguments[0]))
    if not path.startswith(COURSE) or re.search("__pycache__|/jupyter/", path[len(COURSE) - 1 :]):
        return
    moment = f"{name.removeprefix('os.')} {path.removeprefix(COURSE)}"
    if is_the_one(moment):
        stop()
    if writes and is_the_one(f"write {(written := path.removeprefix(COURSE))}"):
        half_write(path)
        stop()


@event.listens_for(Engine, "before_cursor_execute")
def watch_the_gradebook(connection, cursor, statement, values, *_):
    changes = statement.startswith(("INSERT", "UPDATE", "DELETE"))
    if changes and is_the_one(f"after {written}: {statement} {values}"):
        stop()


sys.addaudithook(watch)
