"""The history of a git repository, read with git's plumbing, which runs no program that the repository names."""

import os
import re
import subprocess
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO, NamedTuple, cast

from ..download.git import cause_in, git_environment, git_program
from ..exceptions import InputError
from ..markup.syntaxes import ENDINGS, syntax_of
from ..validation import existing_path

_HUNK = re.compile(rb"@@ -(\d+)(?:,(\d+))? \+(\d+)(?:,(\d+))? @@")
_BLOBS = re.compile(rb"index (\w+)\.\.(\w+)")
# Every choice that a setting or an attribute could otherwise make.
_DIFF = (
    *("-r", "--root", "--patch", "--unified=0", "--full-index", "--no-renames", "--diff-filter=AM", "--text"),
    *("--no-ext-diff", "--no-textconv", "--diff-algorithm=myers", "--no-indent-heuristic", "--format=%x01%H %at"),
)


class Hunk(NamedTuple):
    old_lines: range  # counted from 0
    new_lines: range
    removed: str
    added: str


class FileChange(NamedTuple):
    commit: str
    time: int  # of the author, in seconds since 1970
    file: str
    old_blob: str
    new_blob: str
    hunks: list[Hunk]


class Repository:
    """A full clone, bare or not. `paths` are folders or patterns of files; without any, all documents count."""

    def __init__(self, name: str, folder: str | Path, commit: str = "HEAD", paths: Sequence[str] = ()) -> None:
        self.name, self.folder, self.paths = name, existing_path(folder), list(paths)
        if not self.folder.is_dir():
            raise InputError(f"{folder}: not a git repository, but a file")
        # No search in the folders above, and no protocol: a partial clone would fetch through a program of its choice.
        ceiling = str(self.folder.resolve().parent)
        self._environment = git_environment() | {"GIT_CEILING_DIRECTORIES": ceiling, "GIT_ALLOW_PROTOCOL": "none"}
        if self._output("rev-parse", "--is-shallow-repository") == b"true\n":
            raise InputError(f"{folder}: a shallow clone lacks the history; run `git fetch --unshallow` in it")
        self.commit = self._output("rev-parse", "--verify", "--end-of-options", f"{commit}^{{commit}}").decode().strip()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Repository) and self._identity == other._identity

    def __hash__(self) -> int:
        return hash(self._identity)

    @property
    def _identity(self) -> tuple[str, ...]:
        return self.name, self.commit, *self.paths

    def commits(self) -> list[str]:
        """Without merges, each before its parents."""
        return self._output("rev-list", "--no-merges", "--date-order", self.commit).decode().split()

    def changes(self, commits: Iterable[str]) -> Iterator[FileChange]:
        """The documents that each commit adds or modifies, as they stream from git."""
        paths = [spec for path in self.paths or [""] for spec in _pathspecs(path)]
        with TemporaryFile() as asked:
            asked.writelines(f"{commit}\n".encode() for commit in commits)
            asked.seek(0)
            with self._running("diff-tree", "--stdin", *_DIFF, "--", *paths, stdin=asked) as git:
                yield from (change for change in _parsed(cast(IO[bytes], git.stdout)) if syntax_of(change.file))

    def latest_blobs(self) -> list[str]:
        """Of the documents at its commit."""
        rows = (row.partition(b"\t") for row in self._output("ls-tree", "-r", "-z", self.commit).split(b"\0"))
        return [facts.split()[2].decode() for facts, _, path in rows if b" blob " in facts and syntax_of(_text(path))]

    @contextmanager
    def blobs(self) -> Iterator["BlobReader"]:
        with self._running("cat-file", "--batch", stdin=subprocess.PIPE) as git:
            yield BlobReader(git)

    def _output(self, *arguments: str) -> bytes:
        with self._running(*arguments) as git:
            return cast(IO[bytes], git.stdout).read()

    @contextmanager
    def _running(
        self, *arguments: str, stdin: IO[bytes] | int = subprocess.DEVNULL
    ) -> Iterator["subprocess.Popen[bytes]"]:
        command = [git_program(), "-C", str(self.folder), "--no-replace-objects", *arguments]
        with TemporaryFile() as errors:
            with subprocess.Popen(
                command, stdin=stdin, stdout=subprocess.PIPE, stderr=errors, env=self._environment
            ) as git:
                yield git
            if git.returncode:
                errors.seek(0)
                raise InputError(f"{self.folder}: {_explained(cause_in(errors.read()))}")


def _pathspecs(path: str) -> list[str]:
    """Only documents are asked for, or git would compare every picture too."""
    if syntax_of(path):
        return [f":(top){path}"]
    folder = "" if path in ("", ".") else f"{path.removeprefix('./').rstrip('/')}/"
    return [f":(top,icase){folder}*.{ending}" for endings in ENDINGS.values() for ending in endings]


def _explained(cause: str) -> str:
    if cause.startswith("not a git repository"):
        return "not a git repository; give the top folder of a clone, and --path for a part of it"
    if cause.startswith("Needed a single revision"):
        return "this repository has no commits"
    if re.match("transport|could not fetch|unable to read|lazy fetching", cause):
        return f"this clone lacks a part of its history ({cause}); clone it again with no --filter"
    return cause


class BlobReader:
    def __init__(self, git: "subprocess.Popen[bytes]") -> None:
        self._asking, self._answers = cast(IO[bytes], git.stdin), cast(IO[bytes], git.stdout)

    def text(self, blob: str) -> str:
        """Empty if the clone lacks it."""
        with suppress(BrokenPipeError):  # git has failed, and says why when it is waited for
            os.write(self._asking.fileno(), f"{blob}\n".encode())
        size = self._answers.readline().rpartition(b" ")[2].strip()
        return _text(self._answers.read(int(size) + 1)[:-1]) if size.isdigit() else ""


def _text(content: bytes) -> str:
    return content.decode("utf-8-sig", "replace")


def _parsed(patch: IO[bytes]) -> Iterator[FileChange]:
    commit, time, blobs, change = "", 0, ("", ""), None
    for line in patch:
        if hunk := _HUNK.match(line):
            old, new = (_lines(*hunk.group(first, first + 1)) for first in (1, 3))
            removed, added = _side(patch, len(old)), _side(patch, len(new))
            if change:
                change.hunks.append(Hunk(old, new, removed, added))
        elif line.startswith((b"\x01", b"diff --git ")):
            if change:
                yield change
            change = None
            if line.startswith(b"\x01"):
                commit, time = line[1:].split()[0].decode(), int(line.partition(b" ")[2].strip() or 0)
        elif found := _BLOBS.match(line):
            blobs = found[1].decode(), found[2].decode()
        elif line.startswith(b"+++ b/"):  # a name with a quote or a control character is written otherwise
            change = FileChange(commit, time, _text(line[6:].rstrip(b"\t\n")), *blobs, [])
    if change:
        yield change


def _lines(first: bytes, count: bytes | None) -> range:
    return range(int(first) - 1, int(first) - 1 + int(count or 1))


def _side(patch: IO[bytes], count: int) -> str:
    lines: list[bytes] = []
    while len(lines) < count and (line := patch.readline()):
        if not line.startswith(b"\\"):  # the note that a file has no last line end
            lines.append(line[1:])
    return _text(b"".join(lines))
