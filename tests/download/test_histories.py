"""Sets that are mined from repositories, which git fetches from a server on loopback."""

import os
import subprocess

import pytest

from repositories import commit, git, with_errors
from spellbench.cli.main import main
from spellbench.download.git import git_environment

CUT = {"_target_": "spellbench.mining.cuts.mined", "language": "en", "split": "test", "kinds": ["realword"]}
GET = ["data", "get", "toy", "--config-dir", "mine"]


def publish(server, clone, name):
    """As plain files, from which git can fetch too."""
    git(clone, "update-server-info")
    for file in filter(os.path.isfile, (clone / ".git").rglob("*")):
        server.files[f"/{name}.git/{file.relative_to(clone / '.git').as_posix()}"] = file.read_bytes()


def test_a_mined_set_is_what_mine_gives_at_the_pinned_commit(server, declare, tmp_path):
    pinned = with_errors(clone := tmp_path / "book", "barn", "shed", "tower")
    assert main(["mine", "book", "--output=set"]) == 0
    expected = (tmp_path / "set" / "test.jsonl").read_text().replace('"book', '"toy/book')
    commit(clone, {"barn.md": [("green", "grin")]})
    commit(clone, {"barn.md": [("seen", "scene")]})
    publish(server, clone, "toy/book")
    declare("errors/toy/test.jsonl", expected, {"repository": "toy/book", "commit": pinned, "history": True}, cut=CUT)
    assert main(GET) == 0
    assert (tmp_path / "data" / "errors" / "toy" / "test.jsonl").read_text() == expected
    assert not (tmp_path / "data" / ".downloads").exists()


def test_the_histories_of_a_source_that_failed_outlast_the_download_of_another(server, declare, tmp_path):
    pinned = with_errors(clone := tmp_path / "book", "barn")
    publish(server, clone, "toy/book")
    origins = [{"repository": name, "commit": pinned, "history": True} for name in ("toy/book", "toy/gone")]
    declare("errors/toy/test.jsonl", "", origins, cut=CUT)
    server.files["/other.txt"] = b"other"
    declare("tables/other.txt", "other", {"url": f"{server.address}/other.txt"}, name="other")
    assert (main(GET), main(["data", "get", "other", "--config-dir", "mine"])) == (2, 0)
    server.requests.clear()
    assert main(GET) == 2
    assert {path.split(".git")[0] for path, _ in server.requests} == {"/toy/gone"}


def test_a_repository_that_cannot_be_fetched_gets_one_line(server, declare, capsys):
    declare("errors/toy/test.jsonl", "", {"repository": "toy/gone", "commit": "a" * 40, "history": True}, cut=CUT)
    assert main(GET) == 2
    assert f"{server.address}/toy/gone.git: git cannot fetch it" in capsys.readouterr().err.splitlines()[-1]


@pytest.fixture
def book(server, declare, tmp_path):
    """A source that is mined from a repository on the server. Returns the text that it must give."""
    pinned = with_errors(tmp_path / "book", "barn")
    assert main(["mine", "book", "--output=set"]) == 0
    expected = (tmp_path / "set" / "test.jsonl").read_text().replace('"book', '"toy/book')
    server.repositories["/toy/book"] = tmp_path / "book"
    declare("errors/toy/test.jsonl", expected, {"repository": "toy/book", "commit": pinned, "history": True}, cut=CUT)
    return expected


def set_for_user(monkeypatch, tmp_path, settings):
    for key, value in settings.items():
        git(tmp_path, "config", "--file", "gitconfig", key, value)
    monkeypatch.setenv("GIT_CONFIG_GLOBAL", str(tmp_path / "gitconfig"))


def test_a_users_git_settings_change_neither_a_download_nor_a_mined_set(book, server, tmp_path, monkeypatch):
    git(tmp_path, "clone", "--quiet", "--bare", "book", "bare/book")
    settings = {
        f"url.file://{tmp_path}/nowhere/.insteadOf": f"{server.address}/",
        "init.defaultObjectFormat": "sha256",
        "init.defaultRefFormat": "reftable",
        "safe.bareRepository": "explicit",
        "protocol.version": "0",
        "i18n.logOutputEncoding": "UTF-16",
    }
    set_for_user(monkeypatch, tmp_path, settings)
    for name, value in {"GIT_DEFAULT_HASH": "sha256", "GIT_LITERAL_PATHSPECS": "1", "GIT_DIR": "elsewhere"}.items():
        monkeypatch.setenv(name, value)
    assert (main(GET), main(["mine", "bare/book", "--output=again"])) == (0, 0)
    assert (tmp_path / "data" / "errors" / "toy" / "test.jsonl").read_text() == book
    assert (tmp_path / "again" / "test.jsonl").read_text() == (tmp_path / "set" / "test.jsonl").read_text() != ""


@pytest.mark.parametrize("way", ["proxy", "mirror"])
def test_a_users_proxy_or_mirror_is_used(book, server, tmp_path, monkeypatch, way):
    closed = "http://127.0.0.1:9"
    monkeypatch.setenv("SPELLBENCH_MIRROR", closed)
    if way == "proxy":
        for name in ("NO_PROXY", "no_proxy"):
            monkeypatch.delenv(name, raising=False)
        server.repositories[f"{closed}/toy/book"] = tmp_path / "book"  # a proxy is asked for the whole address
    key, value = (
        ("http.proxy", server.address) if way == "proxy" else (f"url.{server.address}/.insteadOf", f"{closed}/")
    )
    set_for_user(monkeypatch, tmp_path, {key: value})
    assert main(GET) == 0


def test_a_users_certificates_reach_git(tmp_path, monkeypatch):
    set_for_user(monkeypatch, tmp_path, {"http.https://example.org.sslCAInfo": "ours.pem", "core.pager": "less"})
    monkeypatch.setenv("GIT_SSL_CAPATH", "certificates")
    listed = subprocess.check_output(["git", "config", "--list"], cwd=tmp_path, env=git_environment(), text=True)
    assert ("http.https://example.org.sslcainfo=ours.pem" in listed, "pager" in listed) == (True, False)
    assert git_environment()["GIT_SSL_CAPATH"] == "certificates"


def test_a_clone_is_removed_where_read_only_files_cannot_be(book, tmp_path, monkeypatch):
    def unlink_as_on_windows(path, *, dir_fd=None, unlink=os.unlink):
        if not os.stat(path, dir_fd=dir_fd, follow_symlinks=False).st_mode & 0o200:
            raise PermissionError(13, "Access is denied")
        unlink(path, dir_fd=dir_fd)

    monkeypatch.setattr(os, "unlink", unlink_as_on_windows)
    assert (main(GET), (tmp_path / "data" / ".downloads").exists()) == (0, False)
