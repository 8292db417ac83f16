import errno
import gzip
import io
import json
import os
import random
import shlex
import signal
import subprocess
import tarfile
import time
import zipfile
from functools import partial
from urllib.parse import quote

import pytest

from helpers import SPELLBENCH, records_in, toy_text, wait_until, write_files
from repositories import git
from spellbench.cli.main import main
from spellbench.download import getting
from spellbench.download.sources import declared_sources

COMMIT = "a" * 40
REPOSITORY = {"repository": "toys/text", "commit": COMMIT}
RAW, ARCHIVE = f"/toys/text/{COMMIT}", f"/toys/text/archive/{COMMIT}.tar.gz"
TEXT = toy_text() * 8
GET = ["data", "get", "toy", "--config-dir", "mine"]


@pytest.fixture
def toy(server, declare, tmp_path):
    server.files[f"{RAW}/toy.txt"] = TEXT.encode()
    declare("corpora/toy.txt.gz", TEXT, REPOSITORY | {"paths": "toy.txt"})
    return tmp_path / "data" / "corpora" / "toy.txt.gz"


def text_of(path):
    return gzip.decompress(path.read_bytes()).decode()


def complaint(capsys):
    [line] = [line for line in capsys.readouterr().err.splitlines() if line.startswith("spellbench: ")]
    return line


def tar_of(members):
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode="w:gz") as archive:
        for name, content in members.items():
            member = tarfile.TarInfo(name)
            if isinstance(content, str):
                member.type, member.linkname, content = tarfile.SYMTYPE, content, b""
            member.size = len(content)
            archive.addfile(member, io.BytesIO(content))
    return packed.getvalue()


def zip_of(members):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return packed.getvalue()


def test_a_source_is_announced_got_once_listed_and_verified(server, toy, capsys):
    assert main(GET) == 0
    assert "toy: 1.5 MB; licence: CC0; credit: A. Baker" in capsys.readouterr().err
    assert toy.read_bytes() == gzip.compress(TEXT.encode(), mtime=0)
    assert not (toy.parents[1] / ".downloads").exists()
    assert (main(GET), len(server.requests)) == (0, 1)
    assert main(["data", "list", "--config-dir", "mine"]) == 0
    listed = {line.split()[0]: line.split()[1:4] for line in capsys.readouterr().out.splitlines()[4:]}
    assert (listed["toy"], listed["en-wiki"]) == (["yes", "1.5", "MB"], ["no", "131", "MB"])
    assert main(["data", "verify", "--config-dir", "mine"]) == 0
    assert main(["data", "verify", "en-zesch"]) == 1


def test_a_changed_file_is_found_out_and_kept_aside(toy, capsys):
    assert main(GET) == 0
    toy.write_bytes(gzip.compress(b"my changes"))
    assert main(["data", "verify", "--config-dir", "mine"]) == 1
    assert "different  corpora/toy.txt.gz" in capsys.readouterr().out
    assert main(GET) == 0
    assert sorted(map(text_of, toy.parent.iterdir())) == [TEXT, "my changes"]


def test_retries_wait_as_the_server_asks(server, toy, monkeypatch):
    waits = []
    monkeypatch.setattr(time, "sleep", waits.append)
    server.troubles += [(500, {}), (429, {"Retry-After": 7}), (403, {"Retry-After": 30})]
    assert (main(GET), waits, text_of(toy)) == (0, [7, 30], TEXT)


def test_a_rate_limit_that_names_no_time_is_waited_out_by_the_minute(server, toy, monkeypatch, capsys):
    waits = []
    monkeypatch.setattr(time, "sleep", waits.append)
    server.troubles += [(429, {})] * 5 + [(429, {"Retry-After": "soon"})]
    assert (main(GET), waits) == (2, [60, 120, 180, 240, 300])
    said = capsys.readouterr().err
    assert "asking again in 60 s" in said
    assert "429 Too Many Requests; later, give the command again, and it goes on" in said


@pytest.mark.parametrize("speaks_git", [True, False])
def test_many_files_come_by_a_sparse_clone_or_else_one_by_one(server, declare, tmp_path, speaks_git):
    files = {f"parts/é {number:03}.txt": f"{number % 100} " for number in range(120)}
    clone = write_files(tmp_path / "clone", files)
    (clone / "unwanted.bin").write_bytes(random.Random(0).randbytes(500_000))
    for arguments in (["init"], ["add", "."], ["commit", "-m", "Add"]):
        git(clone, *arguments)
    commit = git(clone, "rev-parse", "HEAD").strip()
    git(clone, "commit", "--allow-empty", "-m", "Later")
    if speaks_git:
        server.repositories["/toys/text"] = clone
    else:
        server.files |= {f"/toys/text/{commit}/{quote(path)}": text.encode() for path, text in files.items()}
    text = "".join(files.values())
    declare("corpora/toy.txt", text, REPOSITORY | {"commit": commit, "paths": "parts/é {000..119}.txt"})
    assert (main(GET), (tmp_path / "data/corpora/toy.txt").read_text()) == (0, text)
    assert len(server.requests) <= (10 if speaks_git else 121)
    assert server.bytes_from_git < 100_000
    assert not (tmp_path / "data" / ".downloads").exists()


def test_ctrl_c_ends_stalled_downloads(server, declare):
    declare("corpora/toy.txt", TEXT * 2, REPOSITORY | {"paths": "{a,b}.txt"})
    server.files |= {f"{RAW}/{name}.txt": TEXT.encode() for name in "ab"}
    server.troubles += ["stall", "stall"]
    restore = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)  # a job in the background ignores it
    with subprocess.Popen([*SPELLBENCH, *GET], stderr=subprocess.DEVNULL, preexec_fn=restore) as process:
        wait_until(lambda: len(server.requests) == 2, process)
        process.send_signal(signal.SIGINT)
        assert (process.wait(), len(server.requests)) == (130, 2)
    assert main(GET) == 0


def test_what_macos_leaves_beside_a_source_is_no_source(toy, tmp_path):
    (tmp_path / "mine" / "source" / "._toy.yaml").write_bytes(b"\0\5\26\7")
    assert main(GET) == 0


@pytest.mark.parametrize("honours_ranges", [True, False])
def test_a_broken_answer_is_continued(server, toy, honours_ranges):
    server.troubles, server.honours_ranges = ["break", "break"], honours_ranges
    assert (main(GET), text_of(toy)) == (0, TEXT)
    assert [bool(wanted) for _, wanted in server.requests] == [False, True, True]


def test_a_killed_download_leaves_no_half_file_and_goes_on_though_another_ended_meanwhile(server, toy, declare):
    server.troubles.append("stall")
    with subprocess.Popen([*SPELLBENCH, *GET], stderr=subprocess.DEVNULL) as process:
        wait_until(lambda: any(part.stat().st_size for part in toy.parents[1].glob(".downloads/*.part")), process)
        process.kill()
    assert not toy.exists()
    server.files[f"{RAW}/other.txt"] = b"other"
    declare("tables/other.txt", "other", REPOSITORY | {"paths": "other.txt"}, name="other")
    assert main(["data", "get", "other", "--config-dir", "mine"]) == 0
    assert len(list(toy.parents[1].glob(".downloads/*"))) == 1
    assert (main(GET), text_of(toy)) == (0, TEXT)
    assert server.requests[-1][1] not in (None, "bytes=0-")
    assert not (toy.parents[1] / ".downloads").exists()


def test_files_that_arrived_before_a_failure_are_not_asked_for_again(server, declare, tmp_path):
    declare("tables/toy.txt", "0809a", REPOSITORY | {"paths": ["{08..09}.txt", "{a}.txt"]})
    server.files |= {f"{RAW}/{name}.txt": name.encode() for name in ("08", "09")}
    assert main(GET) == 2
    server.requests.clear()
    server.files[f"{RAW}/a.txt"] = b"a"
    assert (main(GET), server.requests) == (0, [(f"{RAW}/a.txt", None)])


def test_a_proxy_is_honoured(server, toy, monkeypatch):
    monkeypatch.setenv("SPELLBENCH_MIRROR", "http://127.0.0.1:9")
    for name in ("NO_PROXY", "no_proxy"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("http_proxy", server.address)
    assert (main(GET), server.requests[0][0]) == (0, f"http://127.0.0.1:9{RAW}/toy.txt")


@pytest.mark.parametrize(
    ("fault", "message"),
    [
        ("digest", "toy.txt.gz: not made, as its text has the digest"),
        ("bytes", "cannot be cut (UnicodeDecodeError"),
        ("404", "toy.txt: the server answered 404"),
        ("busy", "asks us to wait 60 minutes"),
        ("network", "http://127.0.0.1:9/toys/text/"),
        ("disk", "cannot write the data here (No space left on device)"),
    ],
)
def test_each_failure_gets_one_line_and_the_next_try_works(server, toy, monkeypatch, capsys, fault, message):
    def full_disk(_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    served = {"digest": b"other text", "bytes": b"\xff", "404": None}
    with monkeypatch.context() as patch:
        patch.setitem(server.files, f"{RAW}/toy.txt", served.get(fault, TEXT.encode()))
        server.troubles += [(429, {"Retry-After": 3600})] if fault == "busy" else []
        if fault == "network":
            patch.setenv("SPELLBENCH_MIRROR", "http://me:secret@127.0.0.1:9")
        if fault == "disk":
            patch.setattr(os, "fsync", full_disk)
        assert main(GET) == 2
    assert message in complaint(capsys)
    assert not toy.exists()
    assert (main(GET), text_of(toy)) == (0, TEXT)


def test_one_archive_stands_for_many_files(server, declare, tmp_path):
    files = {f"text-{COMMIT}/docs/{number:04}.txt": f"{number} ".encode() for number in reversed(range(1000))}
    server.files[ARCHIVE] = tar_of(files | {f"text-{COMMIT}/docs/link.txt": "0001.txt", f"text-{COMMIT}/README": b"x"})
    text = "".join(f"{number} " for number in range(1000))
    declare("corpora/toy.txt", text, REPOSITORY | {"archive": True, "paths": "docs/*.txt"})
    assert (main(GET), len(server.requests)) == (0, 1)
    assert (tmp_path / "data/corpora/toy.txt").read_text() == text


@pytest.mark.parametrize("pack", [tar_of, zip_of])
@pytest.mark.parametrize(
    ("members", "message"),
    [
        ({"../outside.txt": b"x"}, "lies outside its folder"),
        ({"large.bin": bytes(3_000_000)}, "unpacks to more than the 1 MB"),
        ({}, "not a whole tar or zip file"),
    ],
    ids=["path", "size", "cut off"],
)
def test_a_bad_archive_is_refused(server, declare, tmp_path, capsys, pack, members, message):
    server.files["/toy.pack"] = pack(members | {"a.txt": TEXT.encode()})[: None if members else 2000]
    declare(
        "corpora/toy.txt", TEXT, {"url": f"{server.address}/toy.pack", "archive": True, "paths": "*.txt", "max_mb": 1}
    )
    assert main(GET) == 2
    assert message in complaint(capsys)
    assert not list(tmp_path.rglob("*.txt"))


def test_a_download_is_bounded(server, toy, declare, capsys):
    declare("corpora/toy.txt.gz", TEXT, REPOSITORY | {"paths": "toy.txt", "max_mb": 0.1})
    assert main(GET) == 2
    assert "larger than the 0.1 MB" in complaint(capsys)


@pytest.mark.parametrize(
    ("path", "origin", "message"),
    [
        ("../toy.txt", REPOSITORY | {"paths": "a"}, "does not lie inside the data folder"),
        ("toy.txt", REPOSITORY | {"commit": "main", "paths": "a"}, "40 hexadecimal digits"),
        ("toy.txt", REPOSITORY | {"path": "a"}, "did you mean paths"),
        ("toy.txt", {"url": "file:///toy.txt"}, "must begin with https://"),
    ],
)
def test_a_bad_declaration_is_named(server, declare, capsys, path, origin, message):
    declare(path, "", origin)
    assert main(GET) == 2
    line = complaint(capsys)
    assert ("toy.yaml: " in line, message in line) == (True, True)


RUN = ["run", "--config-dir=mine", "corpus=toy", "dataset=realword", "model=identity,random", "isolate=false"]
CORPUS = {"mine/corpus/toy.yaml": "_target_: spellbench.data.corpus_sources.files\npath: ${data}/corpora/toy.txt.gz"}


@pytest.fixture
def run(server, declare, tmp_path):
    server.files["/toy.txt.gz"] = gzip.compress(toy_text().encode())
    declare("corpora/toy.txt.gz", toy_text(), {"url": f"{server.address}/toy.txt.gz"})
    write_files(tmp_path, CORPUS)
    return [*RUN, "output=out"]


def test_a_run_that_lacks_data_prints_the_command_that_gets_it(server, run, capsys):
    assert (main([*run, "data=other place"]), server.requests) == (2, [])
    command = shlex.split(complaint(capsys).partition("run: ")[2])
    assert (main(command[1:]), main([*run, "data=other place"])) == (0, 0)


def test_download_true_gets_it(run, tmp_path):
    assert main([*run, "download=true"]) == 0
    assert len(records_in(tmp_path / "out")) == 2


@pytest.mark.parametrize(("answer", "more", "status"), [("y\n", [], 0), ("\n", [], 2), ("y\n", ["download=false"], 2)])
def test_on_a_terminal_a_run_asks_once(run, monkeypatch, capsys, answer, more, status):
    monkeypatch.setattr(getting, "is_on_terminal", lambda: True)
    monkeypatch.setattr("sys.stdin", io.StringIO(answer))
    assert main([*run, *more]) == status
    assert capsys.readouterr().err.count("Download now?") == (not more)


@pytest.mark.parametrize(
    "command", ["data get en-course", "data get en-all", "run dataset=en-sotu-realword download=true"]
)
def test_what_has_no_public_source_says_so(server, capsys, command):
    assert (main(command.split()), server.requests) == (2, [])
    assert "has no public source" in complaint(capsys)


def test_the_data_folder(tmp_path, monkeypatch, capsys):
    def folder():
        assert main(["data", "list", "en-zesch"]) == 0
        return capsys.readouterr().out.splitlines()[0].removeprefix("Named data in ")

    monkeypatch.chdir(tmp_path)
    assert folder() == f"{os.environ['XDG_DATA_HOME']}/spellbench"
    (tmp_path / "data").mkdir()
    assert folder() == "data"
    monkeypatch.setenv("SPELLBENCH_DATA", "elsewhere")
    assert folder() == "elsewhere"


def test_the_declared_files_are_the_public_data(data):
    if not (data / "sources.json").exists():
        pytest.skip("needs sources.json, the list of the data's first copy, which has no public source")
    declared = {file.path: file for source in declared_sources().values() for file in source.files}
    listed = json.loads((data / "sources.json").read_text(encoding="utf-8"))
    assert declared.keys() >= listed.keys()
    for path, facts in listed.items():
        origins = {f"{origin.repository}@{origin.commit}": origin for origin in declared[path].origins}
        assert (declared[path].sha256, origins.keys()) == (facts["sha256_of_text"], facts["from"].keys())
        assert all(origin.archive or list(origin.paths) == facts["from"][name] for name, origin in origins.items())
