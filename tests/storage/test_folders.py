"""Every command removes only what it wrote, and writes alone."""

import json
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import spellbench
from helpers import QUICK_NETWORK, run_records, toy_pairs, write_files, write_pairs
from spellbench.cli.main import main
from spellbench.commands import train as train_command
from spellbench.data.vocabulary import Vocabulary
from spellbench.storage import cache
from spellbench.storage.folders import digests_in, drafted, sole_writer

KILLED_AT_MOVE = """
import os, pathlib, signal, sys
from spellbench.storage.folders import digests_in, drafted, sole_writer

folder, moves_left = pathlib.Path(sys.argv[1]), [*range(int(sys.argv[2]))]

def replace(self, target, replace=pathlib.Path.replace):
    moves_left.pop() if moves_left else os.kill(os.getpid(), signal.SIGKILL)
    return replace(self, target)

pathlib.Path.replace = replace
with sole_writer(folder, "it"), drafted(folder, {"a": None}) as draft:
    (draft / "sub").mkdir()
    for name in ("a", "notes", "sub/b"):
        (draft / name).write_text("new")
"""
NOTES = {"notes.txt": "mine", ".git/HEAD": "mine", "model/notes.txt": "mine", "cells/0/notes.txt": "mine"}


def texts(folder):
    return {name: (folder / name).read_text() for name in digests_in(folder)}


@pytest.fixture
def given(tmp_path, toy_file):
    for name, seed in (("train", 5), ("test", 6)):
        write_pairs(tmp_path / "pairs" / f"{name}.tsv", toy_pairs(["realword", "nonword"], seed=seed, count=90))
    return ["model=trigram", f"corpus.path={toy_file}", f"dataset.path={tmp_path / 'pairs'}"]


@pytest.mark.parametrize("moves", [0, 2, 4])
def test_the_next_writer_undoes_what_a_kill_left(tmp_path, moves):
    write_files(tmp_path, {"a": "old", "notes": "mine"})
    assert subprocess.run([sys.executable, "-c", KILLED_AT_MOVE, tmp_path, str(moves)]).returncode == -signal.SIGKILL
    with sole_writer(tmp_path, "it"):
        pass
    assert texts(tmp_path) == {"a": "old", "notes": "mine"}
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a", "notes"]


def test_no_link_or_listed_name_leads_out_of_the_folder(tmp_path):
    outside, folder = write_files(tmp_path / "outside", {"a": "mine"}), write_files(tmp_path / "out", {"b": "old"})
    (folder / "sub").symlink_to(outside)
    with drafted(folder, dict.fromkeys(["b", "sub/a", "../outside/a", str(outside / "a")])) as draft:
        write_files(draft, {"sub/a": "new"})
    assert (texts(outside), (folder / "sub" / "a").read_text()) == ({"a": "mine"}, "new")
    assert not (folder / "b").exists()


def test_train_keeps_what_the_user_put_there_or_edited(tmp_path, given, monkeypatch):
    (folder := tmp_path / "out").mkdir()
    (folder / "lost+found").mkdir()
    monkeypatch.chdir(folder)

    def fit(*arguments, fit=train_command.fit_for_test):
        write_files(folder, NOTES | {"README.md": "put there during the fit"})
        return fit(*arguments)

    with monkeypatch.context() as patch:
        patch.setattr(train_command, "fit_for_test", fit)
        spellbench.train([*given, "output=."])
    (folder / "README.md").write_text("edited")
    spellbench.train([*given, "output=.", "model.order=2", "overwrite=true"])
    assert {name: Path(name).read_text() for name in NOTES} == NOTES
    assert [path.read_text() for path in sorted(folder.glob("replaced-*"))] == ["put there during the fit", "edited"]
    assert not Path("model/3-grams").exists()
    assert spellbench.load_model(".").record.model.config["order"] == 2


def test_train_replaces_no_model_of_another_program(tmp_path, given):
    folder = write_files(tmp_path / "out", {"model.json": '{"layers": []}', "weights.bin": "mine"})
    assert main(["train", *given, f"output={folder}", "overwrite=true"]) == 2
    assert texts(folder) == {"model.json": '{"layers": []}', "weights.bin": "mine"}


@pytest.mark.parametrize("command", ["train", "network", "generate", "run", "site"])
def test_a_second_writer_is_refused(tmp_path, given, capsys, command):
    folder = tmp_path / "out"
    arguments = {
        "network": ["train", given[1], *QUICK_NETWORK, f"output={folder}"],
        "generate": ["generate", given[1], f"output={folder}"],
        "site": ["leaderboard", f"--board={Path(__file__).parents[1] / 'formats' / 'board'}", f"--site={folder}"],
    }.get(command, [command, *given, f"output={folder}"])
    with sole_writer(folder, "it"):
        assert main(arguments) == 2
    assert "another run is writing here now" in capsys.readouterr().err
    assert not folder.exists()


def test_generate_removes_only_the_files_of_its_card(tmp_path, toy_file):
    folder = write_files(tmp_path / "out", {"README.md": "mine", "validation.tsv": "mine"})
    arguments = [f"corpus.path={toy_file}", "errors=nonword", f"output={folder}", "overwrite=true"]
    spellbench.generate([*arguments, "formats=[tsv]"])
    (folder / "test.jsonl").write_text("mended by hand")
    spellbench.generate([*arguments, "formats=[]"])
    others = texts(folder).keys() - json.loads((folder / "card.json").read_text())["files"].keys() - {"card.json"}
    assert {name: texts(folder)[name] for name in others} == {
        "replaced-1-README.md": "mine",
        "replaced-1-test.jsonl": "mended by hand",
        "validation.tsv": "mine",
    }


def test_a_run_removes_only_what_a_run_wrote(tmp_path, given):
    folder = write_files(tmp_path / "out", {"results.md": "mine", ".lock": "mine"})
    run_records(folder, *given, "model.order=2,3", "overwrite=true", "isolate=false")
    [curve] = folder.glob("curve-*")
    mine = NOTES | {"curve-for-paper.svg": "mine", "cells/2024-notes/a.txt": "mine"}
    write_files(folder, mine)
    run_records(folder, *given, "overwrite=true", "isolate=false")
    assert {*mine, ".lock", "replaced-1-results.md"} == {name for name, text in texts(folder).items() if text == "mine"}
    assert not curve.exists()
    assert not (folder / "cells" / "1").exists()


def test_the_site_keeps_a_table_of_the_user(tmp_path):
    write_files(tmp_path, {"leaderboard.csv": "mine"})
    for _ in range(2):
        assert (
            main(["leaderboard", f"--board={Path(__file__).parents[1] / 'formats' / 'board'}", f"--site={tmp_path}"])
            == 0
        )
    assert [path.read_text() for path in tmp_path.glob("replaced-*")] == ["mine"]


def test_cache_clear_spares_a_namesake_and_work_in_progress(tmp_path, monkeypatch):
    monkeypatch.setenv("SPELLBENCH_CACHE", str(tmp_path))
    backup = write_files(tmp_path / f"backup-{'0' * 24}", {"a": "mine"})
    work = cache.work_folder(Vocabulary, "inputs")

    def build():
        write_files(work, {"half": ""})
        main(["cache", "clear"])
        assert work.exists()
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        cache.cached(Vocabulary, "inputs", build)
    main(["cache", "clear"])
    assert [path for path in tmp_path.iterdir() if path.is_dir()] == [backup]
