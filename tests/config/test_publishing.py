"""Files that are meant to be shared hold no folder, key or address of the user's."""

import json
import shutil

import pytest

import spellbench
from checkpoints import tiny_checkpoint
from helpers import run_records, toy_corpus, toy_pairs, write_files, write_pairs
from spellbench.cli.main import main
from spellbench.config.publishing import portable, published_override
from spellbench.leaderboard.entries import read_entries

PRIVATE = "Jane Roe"


def all_bytes(folder):
    return b"".join(path.read_bytes() for path in folder.rglob("*") if path.is_file())


@pytest.fixture
def private(tmp_path):
    folder = tmp_path / PRIVATE / "my files"
    folder.mkdir(parents=True)
    for name, seed in (("train", 5), ("test", 6)):
        write_pairs(folder / "pairs" / f"{name}.tsv", toy_pairs(["realword", "nonword"], seed=seed, count=90))
    mail = "Write to jane.roe@clinic.org or call 5550199 or see https://clinic.org/roe today.\n"
    return write_files(folder, {"a.txt": "\n".join(toy_corpus().texts()), "b c.txt": mail * 5})


@pytest.mark.parametrize(
    ("key", "value", "shared"),
    [
        ("path", ["/gone/Jane Roe/a.txt", "~/Jane Roe/b c.txt", "../Roe/c.txt"], ["a.txt", "b c.txt", "c.txt"]),
        ("path", [r"C:\Users\Jane Roe\a.txt", r"\\server\Roe\b.txt", "D:/Roe/c.txt"], ["a.txt", "b.txt", "c.txt"]),
        ("note", r"read C:\Users\Jane Roe\a.txt and /home/roe/b.txt", "read a.txt and b.txt"),
        ("note", "[/home/roe/a.txt,/home/roe/b.txt] (file:///home/roe/c.txt)", "[a.txt,b.txt] (c.txt)"),
        ("checkpoint", "FacebookAI/xlm-roberta-base", "FacebookAI/xlm-roberta-base"),
        ("prompt", "Mend and/or keep / it: a/b/c", "Mend and/or keep / it: a/b/c"),
        ("base_url", "http://127.0.0.1:8080/v1", "http://127.0.0.1:8080/v1"),
        ("server", "https://jane:pass@example.org/check", "https://example.org/check"),
        ("api_key", "sk-123", "hidden"),
        (
            "headers",
            {"Authorization": "Bearer abc", "X-API-Key": "a"},
            {"Authorization": "hidden", "X-API-Key": "hidden"},
        ),
        ("aws_secret_access_key", "abc", "hidden"),
        ("openai_key", "sk-proj-4fT9qLm2Xw8Rb1", "hidden"),
        ("sort_key", "frequency_of_the_word", "frequency_of_the_word"),
        ("mask_token", "<extra_id_0>", "<extra_id_0>"),
        ("api_key_env", "MY_KEY", "MY_KEY"),
        ("command", "/usr/bin/cat", "cat"),
    ],
)
def test_settings_as_they_are_shared(key, value, shared):
    assert portable({key: value}) == portable({key: shared}) == {key: shared}


@pytest.mark.parametrize(
    ("key", "pattern"),
    [
        ("base_url", "https://example.org/sk-{}/v1"),
        ("server", "https://example.org/check?key={}"),
        ("command", "env KEY={} fixer"),
        ("command", "KEY={} fixer"),
        ("command", r'"C:\Jane Roe\fixer.exe" --key {}'),
    ],
)
def test_a_key_is_hidden_and_still_tells_two_systems_apart(key, pattern):
    first, second = (portable({key: pattern.format(secret)}) for secret in ("Secret1", "Secret2"))
    assert first != second
    assert portable(first) == first
    assert not any(word in first[key] for word in ("Secret", "Jane"))


def test_a_folder_with_a_space_within_a_note_or_an_override(private, tmp_path):
    assert portable(f"{private}/a.txt runs in float32") == "a.txt runs in float32"
    line = f"corpus.path=[{private}/a.txt,{private}/b c.txt]"
    assert published_override(line, {"data": tmp_path / "data"}) == "corpus.path=['a.txt','b c.txt']"


@pytest.mark.parametrize("model", ["trigram-wide", "cascade-counts", "memory"])
def test_a_saved_model_and_its_record(private, tmp_path, model):
    with (private / "pairs" / "train.tsv").open("a") as pairs:
        pairs.write("Ask jane.roe@clinic.og now.\tAsk jane.roe@clinic.org now.\n")
        pairs.write("Ask jane now.\tAsk jane.roe@clinic.org now.\n")
    given = [f"corpus.path=[{private}/a.txt,{private}/b c.txt]", f"dataset.path={private}/pairs", "lexicon=corpus"]
    saved = spellbench.train([f"model={model}", *given, f"output={private}/saved"])
    run_records(tmp_path / "run", "model=saved", f"model.path={saved}", given[1], "isolate=false")
    assert main(["leaderboard", "add", str(tmp_path / "run"), f"--board={tmp_path / 'board'}"]) == 0
    shared = all_bytes(saved) + all_bytes(tmp_path / "board")
    assert [word for word in (PRIVATE, "my files", "clinic", "5550199") if word.encode() in shared] == []
    assert "sentences can be chained together again" in (saved / "README.md").read_text()


def test_a_network_and_a_set(private, tmp_path):
    encoder = tiny_checkpoint(private / "encoder", "bert", "words", headless=True)
    corpus = f"corpus.path=[{private}/a.txt,{private}/b c.txt]"
    training = ["train", corpus, "network=encoder", "network.training_tokens=500", f"output={tmp_path / 'out' / 'net'}"]
    assert main([*training, f"network.checkpoint={encoder}"]) == main([*training, f"network.checkpoint={encoder}"]) == 0
    assert main([*training, f"network.checkpoint={shutil.copytree(encoder, tmp_path / 'encoder')}"]) == 2
    spellbench.generate([corpus, "errors=nonword", f"output={tmp_path / 'out' / 'set'}"])
    assert PRIVATE.encode() not in all_bytes(tmp_path / "out")


OWN = """
    from pathlib import Path
    from spellbench import Finding, Model

    class Words(Model):
        threshold = 0

        def __init__(self, words, api_key, service, rereads=False):
            self.path, self.rereads = Path(words), rereads

        def fit(self, training):
            self.words = self.path.read_text()

        def predict(self, sentences):
            return [[Finding.at(s, 0, len(self.words))] for s in sentences]

        def save(self, folder):
            (folder / "words").write_text("x" * len(self.words))

        def load(self, folder, training):
            self.words = (self.path if self.rereads else folder / "words").read_text()
"""


@pytest.mark.parametrize("rereads", [False, True])
def test_a_class_of_the_user_keeps_its_paths_only_if_it_needs_them(private, tmp_path, monkeypatch, rereads):
    config = f"_target_: own_words.Words\nwords: {private}/a.txt\napi_key: sk-123\nrereads: {rereads}"
    config += "\nservice: {api_key: sk-123, url: 'http://me:sk-123@127.0.0.1/v1', command: fix --key sk-123}"
    mine = write_files(tmp_path / "mine", {"own_words.py": OWN, "model/words.yaml": config})
    monkeypatch.chdir(private)
    saved = spellbench.train(["model=words", "corpus.path=a.txt", "dataset.path=pairs", "output=saved"], str(mine))
    monkeypatch.chdir(tmp_path)
    assert spellbench.load_model(private / saved, mine).find(["Word"])[0]
    assert (PRIVATE.encode() in all_bytes(private / saved)) == rereads
    assert b"sk-123" not in all_bytes(private / saved)


def test_a_command_is_published_only_when_asked(private, tmp_path, capsys, monkeypatch):
    board, site = tmp_path / "board", tmp_path / "site"

    def add(name, *overrides):
        run_records(tmp_path / name, "model=command", *overrides, f"dataset.path={private}/pairs", "isolate=false")
        assert main(["leaderboard", "add", str(tmp_path / name), f"--board={board}"]) == 0

    add("one", "model.command=env KEY=Secret1 cat")
    add("two", "model.command=[env,'KEY=Secret2',cat]")
    assert main(["leaderboard", f"--board={board}", f"--site={site}"]) == 0
    assert b"Secret" not in all_bytes(board) + all_bytes(site)
    first, _ = read_entries([board])
    monkeypatch.setenv("SPELLBENCH_CACHE", str(tmp_path / "another-machine"))
    assert main(["leaderboard", "verify", str(first.path), "--trust"]) != 0
    assert "arguments are not published" in "".join(capsys.readouterr())

    add("three", "model.command=env KEY=Secret1 cat", "model.publish_command=true")
    commands = [json.dumps(entry.commands) for entry in read_entries([board])]
    assert sorted("env KEY=Secret1 cat" in command for command in commands) == [False, True]
