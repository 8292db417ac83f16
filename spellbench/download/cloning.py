"""Getting a repository with git: its history up to one commit, or some of its files."""

import shutil
import stat
import subprocess
from collections.abc import Iterator, Sequence
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from ..exceptions import InputError
from .git import cause_in, git_environment, git_program
from .sources import Origin
from .transfer import RESUMES, kept_name, mirrored, shown

_DONE = "refs/heads/fetched"  # git writes it only when all of the history is there
_SETTINGS = (
    ("http.lowSpeedLimit", "1"),
    ("http.lowSpeedTime", "300"),
    ("gc.auto", "0"),
    ("maintenance.auto", "false"),
    ("fetch.negotiationAlgorithm", "noop"),  # or the server would think that having a commit, we have its files
)
_VARIABLES = {
    "GIT_ALLOW_PROTOCOL": "https:http",
    "GIT_TERMINAL_PROMPT": "0",
    "GIT_DEFAULT_HASH": "sha1",  # as on GitHub, whatever this git's default
    "GIT_DEFAULT_REF_FORMAT": "files",  # so that _DONE is a file
}
_WHOLE, _SPARSE = "", "sparse"
_FILES_AT_ONCE = 100  # git cannot go on from half a fetch


class History(NamedTuple):
    """A bare clone that has every commit up to `commit`."""

    name: str
    folder: Path
    commit: str
    paths: tuple[str, ...]


class _Clone:
    """Bare, so that none of its files is ever written."""

    def __init__(self, origin: Origin, downloads: Path, purpose: str = _WHOLE) -> None:
        url = f"https://github.com/{origin.repository}.git"
        self.folder, self._address = downloads / kept_name(f"{url}@{origin.commit}{purpose}"), mirrored(url)

    def create(self) -> None:
        if self.folder.exists():  # a git that was killed leaves its locks
            remove_clone(self.folder)
        self.folder.mkdir()
        self.git("init", "--quiet", "--bare", "--template=", ".")

    def fetch(self, *arguments: str) -> None:
        self.git("fetch", "--quiet", "--no-tags", "origin", *arguments)

    @cached_property
    def _environment(self) -> dict[str, str]:
        """The address is not saved in the clone, as it may hold a password."""
        return git_environment(*_SETTINGS, ("remote.origin.url", self._address)) | _VARIABLES

    def git(self, *arguments: str) -> bytes:
        done = subprocess.run([git_program(), *arguments], cwd=self.folder, capture_output=True, env=self._environment)
        if done.returncode:
            cause = cause_in(done.stderr).replace(self._address, shown(self._address))
            raise InputError(f"{shown(self._address)}: git cannot fetch it ({cause})")
        return done.stdout


def remove_clone(folder: Path) -> None:
    """Git makes its objects read-only, and Windows deletes no read-only file."""
    for path in folder.rglob("*"):
        if path.is_file() and not path.is_symlink():
            path.chmod(stat.S_IREAD | stat.S_IWRITE)
    shutil.rmtree(folder)


def clone_names(origin: Origin) -> list[str]:
    """Of the clones that the origin can leave among the downloads."""
    return [_Clone(origin, Path(), purpose).folder.name for purpose in (_WHOLE, _SPARSE)]


def cloned(origin: Origin, downloads: Path) -> History:
    """One that is there already is not fetched again."""
    clone = _Clone(origin, downloads)
    if not (clone.folder / _DONE).exists():
        try:
            clone.create()
            clone.fetch(f"{origin.commit}:{_DONE}")
        except InputError as error:
            raise InputError(f"{error}; {RESUMES}") from error
    return History(str(origin.repository), clone.folder, str(origin.commit), tuple(origin.paths))


def sparsely_cloned(origin: Origin, paths: Sequence[str], downloads: Path) -> Iterator[tuple[str, bytes]]:
    """Those of the paths that the commit has, with their content. No other file and no history is fetched."""
    clone = _Clone(origin, downloads, _SPARSE)
    clone.create()
    clone.fetch("--depth=1", "--filter=blob:none", str(origin.commit))
    rows = clone.git("ls-tree", "-r", "-z", str(origin.commit)).decode(errors="replace").split("\0")
    listed = (row.partition("\t") for row in rows if " blob " in row[:12])
    blob_of = {path: facts.split()[2] for facts, _, path in listed}
    wanted = [path for path in paths if path in blob_of]
    for start in range(0, len(wanted), _FILES_AT_ONCE):
        batch = wanted[start : start + _FILES_AT_ONCE]
        clone.fetch("--filter=blob:none", *(blob_of[path] for path in batch))
        yield from ((path, clone.git("cat-file", "blob", blob_of[path])) for path in batch)
