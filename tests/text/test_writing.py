"""The one way in which files are written."""

import errno
import os
import signal
import stat
import struct
import subprocess
import sys

import pytest

from helpers import ROOT
from spellbench import InputError
from spellbench.cli.main import main
from spellbench.text.files import write_atomically
from spellbench.text.rewriting import write_back

SIGNALLED = """
import os, sys
from pathlib import Path
from spellbench.text.files import write_atomically
if sys.argv[3] == "named":
    del os.O_TMPFILE
os.fsync = lambda _: os.kill(os.getpid(), int(sys.argv[2]))
write_atomically(Path(sys.argv[1]), "new")
"""


@pytest.fixture(params=["unnamed draft", "named draft", "hard link"])
def file(request, tmp_path, monkeypatch):
    """With a draft that has a name, it is written as on macOS and Windows."""
    (path := tmp_path / "file").write_text("the old text")
    path.chmod(0o640)
    if request.param == "named draft":
        monkeypatch.delattr(os, "O_TMPFILE", raising=False)
    if request.param == "hard link":
        os.link(path, tmp_path / "twin")
    return path


def contents(folder):
    return {path.name: path.read_text() for path in folder.iterdir()}


@pytest.mark.parametrize("text", ["short", "a text that is longer than the old one"])
def test_links_and_the_mode_stay(file, tmp_path, text):
    (link := tmp_path / "link").symlink_to("file")
    names = contents(tmp_path)
    write_atomically(link, text)
    assert contents(tmp_path) == dict.fromkeys(names, text)
    assert (link.is_symlink(), stat.S_IMODE(file.stat().st_mode)) == (True, 0o640)


@pytest.mark.parametrize("failing_call", [0, 1])
def test_a_full_disk_is_one_line_and_loses_nothing(file, tmp_path, monkeypatch, failing_call):
    calls, before = [], contents(tmp_path)

    def fsync(_):
        calls.append(1)
        if len(calls) > failing_call or "twin" not in before:
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr(os, "fsync", fsync)
    with pytest.raises(InputError, match=r"file: cannot write this file \(No space left on device\)"):
        write_atomically(file, "a text that is longer than the old one")
    assert contents(tmp_path) == before


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux has drafts with no name")
@pytest.mark.parametrize(
    ("number", "draft", "left"), [(signal.SIGTERM, "named", "new"), (signal.SIGKILL, "unnamed", "old")]
)
def test_a_signal_ends_the_process_and_leaves_no_draft(tmp_path, number, draft, left):
    (tmp_path / "file").write_text("old")
    done = subprocess.run([sys.executable, "-c", SIGNALLED, tmp_path / "file", str(int(number)), draft])
    assert (done.returncode, contents(tmp_path)) == (-number, {"file": left})


def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    reader = os.open(pipe, os.O_RDONLY | os.O_NONBLOCK)
    write_atomically(pipe, "text")
    assert (os.read(reader, 9), pipe.is_fifo()) == (b"text", True)
    os.close(reader)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_the_leaderboard_goes_into_a_file_as_it_was_saved(tmp_path, encoding):
    page, link = tmp_path / "page.md", tmp_path / "README.md"
    page.write_text("Café\n<!-- leaderboard -->\n<!-- /leaderboard -->\n", encoding=encoding, newline="\r\n")
    opening = page.read_bytes()[:20]
    link.symlink_to(page)
    board = ROOT / "tests" / "formats" / "board-4"
    assert main(["leaderboard", f"--board={board}", f"--into={link}"]) == 0
    text = page.read_bytes().decode(encoding)
    assert (link.is_symlink(), page.read_bytes()[:20]) == (True, opening)
    assert text.count("\r\n") == text.count("\n") > 5


def acl(*entries):
    """As Linux stores one. An entry has a tag, permissions and an id."""
    return struct.pack("<I", 2) + b"".join(struct.pack("<HHi", *entry) for entry in entries)


# The owner and user 4242 may read and write, and the file's group may not, though its mode shows the mask as 660.
ONE_MORE_USER = acl((1, 6, -1), (2, 6, 4242), (4, 0, -1), (16, 6, -1), (32, 0, -1))
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="Python has extended attributes only on Linux")


def attributes(path):
    return {name: os.getxattr(path, name) for name in os.listxattr(path) if not name.startswith("security.")}


@on_linux
@pytest.mark.parametrize("is_users", [False, True])
def test_the_acl_and_extended_attributes_stay(file, is_users):
    kept = {"system.posix_acl_access": ONE_MORE_USER, "user.origin": b"a letter"}
    for name, value in kept.items():
        os.setxattr(file, name, value)
    write_atomically(file, "new", is_users)
    assert (file.read_text(), attributes(file), stat.S_IMODE(file.stat().st_mode)) == ("new", kept, 0o660)


@on_linux
def test_only_a_new_file_inherits_the_default_acl_of_its_folder(file, tmp_path):
    os.setxattr(tmp_path, "system.posix_acl_default", ONE_MORE_USER)
    write_atomically(file, "new")
    write_atomically(tmp_path / "other", "new")
    assert (attributes(file), stat.S_IMODE(file.stat().st_mode)) == ({}, 0o640)
    assert attributes(tmp_path / "other") == {"system.posix_acl_access": ONE_MORE_USER}


@on_linux
@pytest.mark.parametrize("refused", ["setxattr", "listxattr", "fchmod"])
def test_a_document_is_written_in_place_if_a_new_file_cannot_have_its_access(file, tmp_path, monkeypatch, refused):
    def refuse(*_):
        raise PermissionError

    os.setxattr(file, "user.origin", b"a letter")
    names = contents(tmp_path)
    with monkeypatch.context() as patch:
        patch.setattr(os, refused, refuse)
        write_back(str(file), "the old text", "new", None)
    assert (attributes(file), stat.S_IMODE(file.stat().st_mode)) == ({"user.origin": b"a letter"}, 0o640)
    assert contents(tmp_path) == dict.fromkeys(names, "new")
