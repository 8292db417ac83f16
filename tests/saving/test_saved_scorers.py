"""`model=channel` is saved with its scorer, which is guarded as a model is."""

import json
import os
import shutil
import sys

import pytest

import spellbench
from checkpoints import tiny_checkpoint
from helpers import predictions, run_records, toy_pairs, write_files, write_pairs
from spellbench.cli.main import main

CODE = """
    import json, math, os
    from pathlib import Path
    from spellbench import Scorer

    class Listed(Scorer):
        def __init__(self, path=None, api_key=None, helper=None):
            self.words = Path(path).read_text().split() if path else ["cake"]
            assert api_key != "hidden", "no key"

        def log_scores(self, gaps):
            return [[5.0 * (option in self.words) for option in gap.options] for gap in gaps]

    class Unsaved(Scorer):
        def __init__(self, path=None):
            pass

        def fit(self, training):
            os.environ["WAS_FITTED"] = "yes"
            self.counts = {form: int(training.vocabulary.count(form)) for form in training.vocabulary.forms}

        def log_scores(self, gaps):
            return [[math.log(self.counts.get(option, 0) + 0.1) for option in gap.options] for gap in gaps]

    class Unloaded(Unsaved):
        def save(self, folder):
            (folder / "counts.json").write_text(json.dumps(self.counts))

    class Counted(Unloaded):
        def load(self, folder, training):
            self.counts = json.loads((folder / "counts.json").read_text())

    def factory():
        return Listed()
"""
NAMES = ("Listed", "Unsaved", "Unloaded", "Counted", "factory")
ARPA = "\\data\\\nngram 1={}\n\n\\1-grams:\n{}\n\\end\\\n"


@pytest.fixture(scope="module")
def mine(tmp_path_factory):
    configs = {f"scorer/{name.lower()}.yaml": f"_target_: saved_scorers.{name}" for name in NAMES}
    return str(write_files(tmp_path_factory.mktemp("mine"), configs | {"saved_scorers.py": CODE}))


@pytest.fixture(scope="module")
def pairs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("pairs")
    for split, seed in {"train": 3, "test": 4}.items():
        made = toy_pairs(["realword", "nonword"], seed=seed, count=40)
        write_pairs(folder / f"{split}.tsv", [(pair.source, pair.target) for pair in made])
    return f"dataset.path={folder}"


@pytest.fixture(scope="module")
def data(toy_file, pairs):
    return [f"corpus.path={toy_file}", pairs, "model.word_classes=false", "model.candidates=near"]


@pytest.fixture(scope="module")
def counted(tmp_path_factory, mine, data):
    output = tmp_path_factory.mktemp("saved") / "counted"
    return spellbench.train(["scorer=counted", *data, f"output={output}"], mine)


def settings_with_a_file(scorer, given, toy_file):
    given.mkdir()
    if scorer == "masked-lm":
        network = tiny_checkpoint(given / "network", "bert", "bpe")
        return [f"scorer.checkpoint={network}", "scorer.backend=torch", "scorer.dtype=float32"]
    if scorer == "ngram":
        words = sorted({*toy_file.read_text().lower().replace(".", " . ").split(), "<s>", "</s>", "<unk>"})
        lines = "".join(f"{-1 - len(word) / 10}\t{word}\n" for word in words)
        (given / "lm.arpa").write_text(ARPA.format(len(words), lines))
        return [f"scorer.arpa={given / 'lm.arpa'}"]
    return [f"+scorer.path={write_files(given, {'a.txt': ''}) / 'a.txt'}"] if scorer == "counted" else []


@pytest.mark.parametrize("scorer", ["ngram", "cooccurrence", "masked-lm", "listed", "counted"])
def test_it_predicts_as_the_fitted_one_without_the_files_it_was_made_of(tmp_path, toy_file, data, pairs, mine, scorer):
    overrides = [f"scorer={scorer}", *settings_with_a_file(scorer, tmp_path / "given", toy_file), *data]
    [fitted] = run_records(tmp_path / "fitted", *overrides, "--config-dir", mine)
    spellbench.train(["model=channel", *overrides, f"output={tmp_path / 'made'}"], mine)
    moved = (tmp_path / "made").rename(tmp_path / "moved")
    shutil.rmtree(tmp_path / "given")
    [saved] = run_records(tmp_path / "saved", "model=saved", f"model.path={moved}", pairs, "--config-dir", mine)
    ours, theirs = predictions(tmp_path / "saved", saved), predictions(tmp_path / "fitted", fitted)
    assert [row["findings"] for row in ours] == [row["findings"] for row in theirs]
    assert saved["flagged_spans"] > 0
    assert (saved["model"], saved["signature"]) == (fitted["model"], fitted["signature"])
    record = (moved / "model.json").read_text()
    assert str(tmp_path) not in record + (moved / "README.md").read_text()
    assert "spellbench.baselines" not in record


@pytest.mark.parametrize(
    ("overrides", "cause"),
    [
        (["scorer=unsaved"], "scorer=unsaved cannot be saved, as it has fit but lacks save and load"),
        (["scorer=unloaded"], "scorer=unloaded cannot be saved, as it has fit but lacks load"),
        (["scorer=factory"], "not a subclass of spellbench.Scorer"),
        (["scorer=listed", "+scorer.helper={_target_:builtins.dict}"], "would call the _target_ inside"),
    ],
)
def test_a_scorer_that_cannot_be_saved_is_refused_before_fitting(tmp_path, monkeypatch, data, mine, overrides, cause):
    monkeypatch.setenv("WAS_FITTED", "no")
    with pytest.raises(spellbench.InputError, match=cause):
        spellbench.train([*overrides, *data, f"output={tmp_path / 'out'}"], mine)
    assert os.environ["WAS_FITTED"] == "no"


def test_a_scorer_keeps_a_path_that_it_cannot_do_without_but_never_a_key(tmp_path, data, mine, caplog, capsys):
    words = write_files(tmp_path, {"words.txt": "cake"}) / "words.txt"
    folder = spellbench.train(["scorer=listed", f"+scorer.path={words}", *data, f"output={tmp_path / 'a'}"], mine)
    assert "paths in full" in caplog.text
    assert spellbench.load_model(folder, mine).record.model.config["scorer"]["path"] == str(words)
    keyed = ["train", "scorer=listed", "+scorer.api_key=sk-1", *data, f"output={tmp_path / 'b'}", "--config-dir", mine]
    assert main(keyed) != 0
    assert "scorer.api_key is never saved" in capsys.readouterr().err


def with_scorer(counted, tmp_path, scorer):
    folder = shutil.copytree(counted, tmp_path / "copy")
    record = json.loads((folder / "model.json").read_text())
    record["model"]["config"]["scorer"] = scorer
    (folder / "model.json").write_text(json.dumps(record))
    return folder


@pytest.mark.parametrize(
    "scorer",
    [
        {"_id_": "this.Scorer"},
        {"_target_": "builtins.print"},
        {"_id_": "saved_scorers.factory"},
        {"_id_": "model/trigram"},
        {"_id_": "saved_scorers.Listed", "helper": {"_id_": "builtins.print"}},
    ],
)
def test_a_folders_scorer_must_be_a_plain_one(counted, tmp_path, mine, scorer):
    with pytest.raises(spellbench.InputError, match="not a plain Scorer"):
        spellbench.load_model(with_scorer(counted, tmp_path, scorer), mine)
    assert "this" not in sys.modules


@pytest.mark.parametrize(("place", "cause"), [("copy", "code inside the saved model"), ("beside", "has no class Mine")])
def test_a_folders_scorer_imports_no_code_unasked(counted, tmp_path, monkeypatch, place, cause):
    folder = with_scorer(counted, tmp_path, {"_id_": "its_scorer.Mine"})
    monkeypatch.setenv("WAS_IMPORTED", "no")
    marks_its_import = "import os\nos.environ['WAS_IMPORTED'] = 'yes'"
    monkeypatch.syspath_prepend(write_files(tmp_path / place, {"its_scorer.py": marks_its_import}))
    with pytest.raises(spellbench.InputError, match=cause):
        spellbench.load_model(folder)
    assert os.environ["WAS_IMPORTED"] == "no"


def test_a_folders_scorer_may_load_no_pickle(counted, tmp_path):
    import torch
    from safetensors.torch import load_file

    network = tmp_path / "network"
    tiny_checkpoint(network, "bert", "bpe")
    torch.save(load_file(network / "model.safetensors"), network / "pytorch_model.bin")
    (network / "model.safetensors").unlink()
    scorer = {"_id_": "scorer/masked-lm", "checkpoint": str(network), "backend": "torch", "allow_pickle": True}
    with pytest.raises(spellbench.InputError, match="pickle"):
        spellbench.load_model(with_scorer(counted, tmp_path, scorer))


def test_check_takes_it(counted, tmp_path, mine, capsys):
    letter = write_files(tmp_path, {"letter.txt": "The cook bakes the warm ckae today.\n"}) / "letter.txt"
    assert main(["check", str(letter), "--model", str(counted), "--config-dir", mine]) == 0
    assert "[ckae] today. -> cake" in capsys.readouterr().out


def test_its_rows_are_added_and_verified(counted, tmp_path, data, pairs, mine, capsys):
    run_records(tmp_path / "fitted", "scorer=counted,ngram", *data, "--config-dir", mine)
    run_records(tmp_path / "saved", "model=saved", f"model.path={counted}", pairs, "--config-dir", mine)
    board = f"--board={tmp_path / 'board'}"
    for run in ("fitted", "saved"):
        assert main(["leaderboard", "add", str(tmp_path / run), board]) == 0
        records = [json.loads(path.read_bytes()) for path in sorted((tmp_path / "board").glob("*/*.json"))]
        scorers = [record["settings"]["model"]["scorer"]["_id_"] for record in records]
        assert scorers == ["saved_scorers.Counted", "scorer/ngram"]
        capsys.readouterr()
        assert main(["leaderboard", "verify", board, "--config-dir", mine]) == 0
        assert capsys.readouterr().out.count("with the same counts") == 2
