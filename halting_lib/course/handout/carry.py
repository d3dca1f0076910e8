"""Carry work from a clone's notebooks/, which release 1.0 opened, into the working copy.

Git is only read. The work may be in the files, in a stash, or in a conflict that is half merged.
"""

import json
import os
import shlex
import subprocess
from itertools import chain
from pathlib import Path

from ..files import content_of, course_files, names_beside, write
from ..listing import is_as_written, read_listing
from .ledger import Ledger
from .leftovers import replace
from .versions import digest, is_broken, version

WORKING_COPY = "my-course"
# Jupyter's launcher made new notebooks at the top as well.
PLACES = ("notebooks", ":(glob)*.ipynb", ":(exclude)notebooks/problem_sets")


def as_typed(*command: str) -> str:
    """The command as this system's shell takes it."""
    return subprocess.list2cmdline(command) if os.name == "nt" else shlex.join(command)


def git(clone: Path, *arguments: str) -> bytes | None:
    """What git prints, or None if it fails or is missing."""
    try:
        done = subprocess.run(["git", *arguments], cwd=clone, capture_output=True)
    except OSError:
        return None
    return None if done.returncode else done.stdout


def listed(clone: Path, command: str, *arguments: str) -> list[str]:
    names = git(clone, command, "-z", *arguments, "--", *PLACES) or b""
    return [os.fsdecode(name) for name in names.split(b"\0") if name]


def stored(clone: Path, revision: str, name: str) -> bytes | None:
    return git(clone, "cat-file", "blob", f"{revision}:{name}")


def in_files(clone: Path, merging: bool) -> dict[str, bytes]:
    """Each changed or new file. Of one in conflict, the student's side."""
    names = listed(clone, "ls-files", "--others", "--exclude-standard")
    changes = ["--diff-filter=U"] if merging else ["HEAD"]  # a merge's other changes are ours
    names += listed(clone, "diff", "--name-only", *changes)
    edition = read_listing(clone)  # which a lecturer may try before they commit it
    return {
        name: stored(clone, ":2" if merging else ":3", name) or (clone / name).read_bytes()
        for name in names
        if (clone / name).is_file() and not is_as_written(clone / name, edition.get(name, []))
    }


def in_stashes(clone: Path, only_old: bool) -> list[tuple[str, bytes]]:
    """Stashed files, the latest first. An old stash was made before there was a working copy."""
    found = []
    for stash in (git(clone, "stash", "list", "--format=%H") or b"").decode().split():
        ignored = stored(clone, f"{stash}^", ".gitignore") or b""
        if not only_old or WORKING_COPY.encode() not in ignored:
            for name in listed(clone, "diff", "--name-only", f"{stash}^", stash):
                if (content := stored(clone, stash, name)) is not None:
                    found.append((name, content))
    return found


def keep(folder: Path, name: str, content: bytes, ledger: Ledger) -> Path:
    """Put the work under its own name, unless other work is there."""
    own = [] if is_broken(name, content) else [folder / name]
    for place in chain(own, names_beside(folder / name, "earlier")):
        if ledger.is_free(name, place, seen := content_of(place)):
            replace(place, content, seen, ledger)
            break
        if place.is_file() and version(seen) == version(content):
            break
    return place


def carry_over(clone: Path) -> tuple[dict[str, bytes], list[str]]:
    """Returns the course's files without the student's edits, and what to tell the student."""
    folder, files = clone / WORKING_COPY, course_files(clone)
    if not (clone / ".git").exists() or git(clone, "rev-parse", "HEAD") is None:
        return files, []
    merging = git(clone, "rev-parse", "--verify", "MERGE_HEAD") is not None
    upstream = "MERGE_HEAD" if merging else "HEAD"
    edited, ledger, news = in_files(clone, merging), Ledger(folder), []

    # After the first start, whoever edits the sources is an author.
    note = folder / ".carried.json"
    try:
        carried, work = set(json.loads(note.read_bytes())), in_stashes(clone, only_old=True)
    except (FileNotFoundError, ValueError):
        carried, work = set(), [*edited.items(), *in_stashes(clone, only_old=False)]
    for name, content in work:
        if digest(content) in carried:
            continue
        ours = [*ledger.versions(name), version(stored(clone, upstream, name) or b"")]
        if version(content) not in ours:
            place = keep(folder, name, content, ledger).relative_to(clone)
            news.append(f"Carried your work in {name} to {place}.")
        carried.add(digest(content))
    write(note, json.dumps(sorted(carried)).encode())
    # But a student who has strayed into the sources must not think their work lost.
    stashed = in_stashes(clone, only_old=False)
    for name in sorted({name for name, content in stashed if digest(content) not in carried}):
        news.append(
            f"Edits to {name} are in git's stash, and not in {WORKING_COPY}. If they are your "
            'work, see "If git pull refuses" in docs/installing.md.'
        )

    # Until git is told to forget them, the student's edits must not pass for a newer version.
    blocking = []
    for name, content in edited.items():
        if name in files and digest(content) in carried:
            del files[name]
            if (clean := stored(clone, upstream, name)) is not None:
                files[name] = clean
                blocking.append(name)
        elif name in files:
            news.append(f"{name} has uncommitted edits, which count as the course's.")
    if blocking:
        news.append(
            f"Your work is safe in {WORKING_COPY}, but the edits left in notebooks/ will stop"
            " `git pull`. Unless you mean to commit them to the course, clear them:"
            f"\n    {as_typed('git', 'checkout', upstream, '--', *blocking)}"
            + ("\n    git commit --no-edit" if merging else "")
        )
    return files, news
