"""Sets that are mined from repositories, which git fetches from a server on loopback."""

import os

from repositories import commit, git, with_errors
from spellbench.cli.main import main

CUT = {"_target_": "spellbench.download.cuts.histories.mined", "language": "en", "split": "test", "kinds": ["realword"]}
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
