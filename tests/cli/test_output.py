"""Standard output that fails."""

import io
import os
import subprocess
import sys
from pathlib import Path

import pytest

from spellbench.cli.main import main


class Disk(io.RawIOBase):
    """Takes three bytes at a time, until it is full."""

    def __init__(self, room):
        self.room, self.content = room, b""

    def writable(self):
        return True

    def write(self, content):
        if len(self.content) >= self.room:
            raise OSError(28, "No space left on device")
        self.content += bytes(content[:3])
        return len(content[:3])


@pytest.mark.parametrize("is_buffered", [False, True])
def test_short_writes_lose_nothing_and_a_full_disk_is_one_line(toy_file, tmp_path, monkeypatch, capsys, is_buffered):
    (tmp_path / "a.txt").write_text(text := "The diver maps the calm coast.\n")
    command = ["check", str(tmp_path / "a.txt"), "--fix", "--model=identity", f"--set=corpus.path={toy_file}"]
    for room, status in ((100, 0), (9, 2)):
        disk = Disk(room)
        monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(io.BufferedWriter(disk) if is_buffered else disk))
        capsys.readouterr()
        assert (main(command), disk.content.decode()) == (status, text[:room])
    assert capsys.readouterr().err == "spellbench: cannot write to standard output (No space left on device)\n"


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
@pytest.mark.parametrize(
    ("command", "unbuffered", "lines"),
    [
        ("--help >/dev/full", "", 1),
        ("--help >/dev/full", "1", 1),
        ("--help >&-", "", 1),
        ("cache >/dev/full 2>&1", "", 0),
    ],
)
def test_any_command_exits_with_2(command, unbuffered, lines):
    environment = os.environ | {"PYTHONUNBUFFERED": unbuffered}
    shell = ["sh", "-c", f'"$0" -m spellbench {command}', sys.executable]
    done = subprocess.run(shell, env=environment, capture_output=True, text=True)
    assert (done.returncode, len(done.stderr.splitlines())) == (2, lines)


def test_a_reader_that_has_had_enough_gets_no_message():
    reading, writing = os.pipe()
    os.close(reading)
    done = subprocess.run([sys.executable, "-m", "spellbench", "--help"], stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert (done.returncode, done.stderr) == (141, b"")
