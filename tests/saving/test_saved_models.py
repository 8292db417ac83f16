"""`spellbench train model=NAME`, and the folder that it leaves."""

import json
import re
import shutil
import zipfile

import numpy as np
import pytest
from sklearn.ensemble import HistGradientBoostingClassifier

import spellbench
from checkpoints import tiny_checkpoint
from helpers import QUICK, ROOT, conllu, predictions, run_records, toy_corpus, toy_pairs, write_files, write_pairs
from spellbench.baselines.shared.boosted_trees import BoostedTrees
from spellbench.baselines.shared.ngram.arpa import write_arpa
from spellbench.baselines.shared.ngram.estimation import KneserNey
from spellbench.cli.main import main
from spellbench.storage import cache

WRONG, RIGHT = (f"The cook bakes the warm {word} with a sweet bread today." for word in ("lake", "cake"))
MAKERS = {
    "ARPA": lambda path: write_arpa(toy_corpus().derive(KneserNey, order=2), path),
    "TABLE": lambda path: path.write_text("l|c 90\n"),
    "SETS": lambda path: path.write_text("cake,lake\nboat,goat\n"),
    "LEARNED": lambda path: write_pairs(path / "test.tsv", [(WRONG, RIGHT)]),
    "BERT": lambda path: tiny_checkpoint(path, "bert", "wordpiece"),
    "LLAMA": lambda path: tiny_checkpoint(path, "llama", "bpe"),
}
SYSTEMS = [
    *("random", "rare-word", "memory", "no-context", "symspell", "trigram-wide", "confusion-set model.sets=SETS"),
    *("trigram model.arpa=ARPA model.channel=learned", "kenlm model.path=ARPA", "bigram-channel model.table=TABLE"),
    "kenlm",
    *(
        "class-lm-clusters",
        "dependency-cooccurrence",
        "voting",
        "rare-lemma model.below=500",
        "unseen-trigram",
        "cooccurrence-channel",
    ),
    *("reranker model.features=[F1,F2,F3,F15,F16,F17] lexicon=corpus", "cascade-everyday lexicon=corpus"),
    "mlm-local " + " ".join(f"model.{key}={value}" for key, value in QUICK.items()),
    "cascade model.lstm.training_tokens=4000 model.rescorer=BERT lexicon=corpus",
    "one-pass model.checkpoint=BERT model.rescorer=BERT model.training_tokens=2000 model.backend=torch lexicon=corpus"
    " +model.errors.kinds.learned=1 +model.errors.pairs=LEARNED",
    "mlm model.checkpoint=BERT model.backend=torch lexicon=corpus",
    "mlm-everyday model.checkpoint=BERT model.rough_checkpoint=BERT model.backend=torch model.weights=null"
    " lexicon=corpus",
    *("causal-lm model.checkpoint=LLAMA model.shortlist=2", "mlm-surprisal model.checkpoint=BERT"),
]


@pytest.fixture(scope="module")
def pairs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("pairs") / "pairs"
    for name, seed, count in (("train", 5, 90), ("test", 6, 30)):
        write_pairs(folder / f"{name}.tsv", toy_pairs(["realword", "nonword"], seed=seed, count=count))
    return folder


@pytest.fixture(scope="module")
def trigram(tmp_path_factory, toy_file, pairs):
    output = tmp_path_factory.mktemp("saved") / "trigram"
    return spellbench.train(["model=trigram", f"corpus.path={toy_file}", f"dataset.path={pairs}", f"output={output}"])


@pytest.fixture
def copy(trigram, tmp_path):
    return shutil.copytree(trigram, tmp_path / "copy")


def edit_record(folder, change):
    record = json.loads((folder / "model.json").read_text())
    change(record)
    (folder / "model.json").write_text(json.dumps(record))


def saved_equals_fitted(tmp_path, monkeypatch, overrides, pairs, given):
    """The saved one runs from another folder, with an empty cache, when all that it was made of is gone."""
    [fitted] = run_records(tmp_path / "fitted", *overrides, f"dataset.path={pairs}")
    assert main(["train", *overrides, f"dataset.path={pairs}", f"output={tmp_path / 'made'}"]) == 0
    moved = (tmp_path / "made").rename(tmp_path / "moved")
    shutil.rmtree(given)
    monkeypatch.setenv("SPELLBENCH_CACHE", str(tmp_path / "empty-cache"))
    [saved] = run_records(tmp_path / "saved", "model=saved", f"model.path={moved}", f"dataset.path={pairs}")
    assert predictions(tmp_path / "saved", saved)[0].keys() == predictions(tmp_path / "fitted", fitted)[0].keys()
    for field in ("prediction", "findings"):
        ours, theirs = (predictions(tmp_path / name, row) for name, row in (("saved", saved), ("fitted", fitted)))
        assert [row[field] for row in ours] == [row[field] for row in theirs]
    assert saved["flagged_spans"] > 0
    assert [saved[key] for key in ("model", "signature", "curves")] == [
        fitted[key] for key in ("model", "signature", "curves")
    ]
    assert {entry.kind for entry in cache.entries()} <= {"EncodedText"}  # that of no text
    return moved


@pytest.mark.parametrize("system", SYSTEMS, ids=lambda system: system.split()[0])
def test_a_saved_model_predicts_as_the_run_that_fitted_it(system, tmp_path, monkeypatch, toy_file, pairs):
    if system.startswith("kenlm"):
        pytest.importorskip("kenlm")
    (given := tmp_path / "given").mkdir()
    for name in MAKERS.keys() & {word.rpartition("=")[2] for word in system.split()}:
        MAKERS[name](given / name)
        system = system.replace(name, str(given / name))
    overrides = [*f"model={system}".split(), f"corpus.path={shutil.copy(toy_file, given)}"]
    folder = saved_equals_fitted(tmp_path, monkeypatch, overrides, pairs, given)

    files = [path for path in folder.rglob("*") if path.is_file()]
    assert {path.suffix for path in files} <= {".json", ".npz", ".safetensors", ".txt", ".md", ""}
    for archive in (zipfile.ZipFile(path) for path in files if path.suffix == ".npz"):
        assert not any(b"'descr': '|O'" in archive.read(name)[:128] for name in archive.namelist())
    texts = b"".join(path.read_bytes() for path in files)
    assert str(tmp_path).encode() not in texts
    assert next(toy_corpus().texts()).encode() not in texts


def test_a_language_with_restored_letters_and_a_trained_tagger(tmp_path, monkeypatch):
    pytest.importorskip("pycrfsuite")
    places = ["المدرسة", "الجامعة", "المكتبة", "الحديقة"]
    words = [
        (who, verb, "إلى", to) for who in ("أنا", "أحمد", "أنت", "الطالب") for to in places for verb in ("ذهب", "وصل")
    ]
    rows = [
        row
        for sentence in words
        for row in [
            *(f"{n} {w} {w} {t} 0" for n, w, t in zip("1234", sentence, ["NOUN", "VERB", "ADP", "NOUN"], strict=True)),
            "",
        ]
    ]
    given = write_files(tmp_path / "given", {"text.conllu": conllu(*rows * 3)})
    careless = [(text.translate(str.maketrans("أإةى", "ااهي")), text) for text in (" ".join(w[1:]) for w in words[:8])]
    for name in ("train", "test"):
        write_pairs(tmp_path / "pairs" / f"{name}.tsv", careless * 3)
    overrides = ["model=cascade-counts", "language=ar", "lexicon=corpus", "analyser=crf", f"corpus.path={given}"]
    saved_equals_fitted(tmp_path, monkeypatch, overrides, tmp_path / "pairs", given)


def test_a_network_that_was_trained_apart_is_copied_and_its_time_counts(
    tmp_path, monkeypatch, toy_file, toy_network, pairs
):
    network = shutil.copytree(toy_network, tmp_path / "given" / "network")
    record = json.loads((network / "training.json").read_text())
    assert record["seconds"] > 0
    (network / "training.json").write_text(json.dumps(record | {"seconds": 2700.0}))
    overrides = ["model=mlm-local", f"model.checkpoint={network}", f"corpus.path={toy_file}"]
    folder = saved_equals_fitted(tmp_path, monkeypatch, overrides, pairs, network.parent)
    assert 2700 < json.loads((folder / "model.json").read_text())["learned_from"]["fit_seconds"] < 3000


def test_trees_as_arrays_give_the_probabilities_of_scikit_learn():
    rng = np.random.default_rng(0)
    features = rng.normal(size=(600, 4)).round(1)
    fitted = HistGradientBoostingClassifier(max_iter=15).fit(features, features[:, 0] * features[:, 1] > 0.1)
    assert BoostedTrees.of(fitted).probabilities(features) == pytest.approx(fitted.predict_proba(features)[:, 1])


def test_python_and_check_use_it(trigram, tmp_path, capsys):
    model = spellbench.load_model(trigram)
    assert model.correct([WRONG, RIGHT, ""]) == [RIGHT, RIGHT, ""]
    assert [finding.suggestions[0] for finding in model.find([WRONG.upper()])[0]] == ["CAKE"]
    assert spellbench.Checker(trigram).check(WRONG)[0].suggestions[0] == "cake"
    letter = write_files(tmp_path, {"letter.txt": WRONG}) / "letter.txt"
    for way in (["--model", str(trigram)], ["--model", "saved", "--set", f"model.path={trigram}"]):
        main(["check", str(letter), *way])
        assert "cake" in capsys.readouterr().out
    assert main(["check", str(letter), "--model", str(trigram), "--set", "language=ru"]) == 2
    assert "keeps its settings" in capsys.readouterr().err


def test_its_card_and_record_say_what_it_learned_from(trigram):
    source = json.loads((trigram / "model.json").read_text())["learned_from"]
    assert (source["corpus"], source["dataset"], source["tuning_pairs"]) == ("toy", "pairs", 90)
    card = (trigram / "README.md").read_text()
    assert "spellbench train model=trigram corpus.path=toy.txt dataset.path=pairs output=FOLDER" in card
    assert f"{source['training_sentences']:,} sentences of `toy`" in card


def test_on_the_leaderboard_it_is_the_row_of_its_run(trigram, toy_file, pairs, tmp_path, capsys):
    run_records(tmp_path / "fitted", "model=trigram", f"corpus.path={toy_file}", f"dataset.path={pairs}")
    run_records(tmp_path / "saved", "model=saved", f"model.path={trigram}", f"dataset.path={pairs}")
    for run in ("fitted", "saved"):
        assert main(["leaderboard", "add", str(tmp_path / run), f"--board={tmp_path / 'board'}"]) == 0
    [record] = (json.loads(path.read_text()) for path in (tmp_path / "board").glob("*/*.json"))
    assert record["preparation"] == [
        "spellbench train model=trigram corpus.path=toy.txt dataset.path=pairs output=trigram"
    ]
    assert record["corpus"] == "toy"


def test_on_other_pairs_it_counts_as_outside_weights_and_a_leak_is_told(trigram, pairs, tmp_path):
    [row] = run_records(tmp_path / "out", "model=saved", f"model.path={trigram}", f"dataset.path={pairs / 'train.tsv'}")
    assert re.search(r"train:with-test-text-\w+\|pretrained:yes", row["signature"])
    assert any("it was tuned on 90 of these test sentences" in note for note in row["model_notes"])


def flip_a_byte(path):
    content = bytearray(path.read_bytes())
    content[len(content) // 2] ^= 1
    path.write_bytes(content)


def with_config(**changes):
    return lambda folder: edit_record(folder, lambda record: record["model"]["config"].update(changes))


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda f: flip_a_byte(f / "model" / "3-grams" / "arrays.npz"), "arrays.npz: is damaged"),
        (lambda f: shutil.rmtree(f / "lexicon"), "cannot read this part of the model"),
        (lambda f: (f / "model.json").write_text("{"), "model.json: not the record of a saved model"),
        (lambda f: (f / "model.json").unlink(), "not a saved model"),
        (
            lambda f: edit_record(f, lambda r: r.update(format=99, model=[])),
            "written in format 99 by a newer spellbench",
        ),
        (lambda f: edit_record(f, lambda r: r.pop("seed")), "model.json: is damaged at seed"),
        (lambda f: edit_record(f, lambda r: r["model"].update(state="../other")), "leads out of the folder"),
        (with_config(order=5), "cannot load this model"),
        (with_config(_id_="builtins.print"), "its model is builtins.print"),
        (with_config(_id_="spellbench.score"), "not a plain Model"),
        (with_config(arpa={"_target_": "builtins.print"}), "not a plain Model"),
    ],
)
def test_a_damaged_newer_or_strange_folder_gets_one_line(copy, pairs, tmp_path, capsys, damage, message):
    damage(copy)
    letter = write_files(tmp_path, {"letter.txt": WRONG}) / "letter.txt"
    running = ["run", "model=saved", f"model.path={copy}", f"dataset.path={pairs}", f"output={tmp_path / 'out'}"]
    assert main(["check", str(letter), "--model", str(copy)]) == 2
    [line] = capsys.readouterr().err.splitlines()
    assert message in line
    assert str(copy) in line
    assert main([*running, "isolate=false"]) == 2
    assert message in capsys.readouterr().err


def test_no_folder_is_lost_or_left_half_written(copy, toy_file, pairs, tmp_path, monkeypatch, capsys):
    arguments = ["train", "model=trigram", f"corpus.path={toy_file}", f"dataset.path={pairs}", f"output={copy}"]
    before = (copy / "model.json").read_bytes()
    assert main(arguments) == 0
    assert main([*arguments, "model.order=2"]) == 2
    assert main([*arguments[:-1], f"output={tmp_path}"]) == main([*arguments[:-1], f"output={toy_file}/x"]) == 2
    with monkeypatch.context() as patch:
        patch.setattr("spellbench.pipeline.trial.write_record", lambda *_: open("/no/such/folder/x", "w"))  # noqa: PTH123, SIM115
        assert main([*arguments, "model.order=2", "overwrite=true"]) == 2
    assert "cannot write the model here" in capsys.readouterr().err
    assert ((copy / "model.json").read_bytes(), list(tmp_path.iterdir())) == (before, [copy])
    assert main([*arguments, "model.order=2", "overwrite=true"]) == 0
    assert (copy / "model" / "2-grams").exists()
    assert list(tmp_path.iterdir()) == [copy]


OWN = """
    import json
    from spellbench import Finding, Model

    class Unsaved(Model):
        def __init__(self, word="cake"):
            self.word = word

        def fit(self, training):
            self.lexicon = training.lexicon
            self.wrong = sorted({e.sentence.text[edit.start : edit.end] for e in training.tuning for edit in e.edits})

        def predict(self, sentences):
            return [
                [Finding.at(s, at, len(self.lexicon), [self.word]) for at, f in enumerate(s.forms) if f in self.wrong]
                for s in sentences
            ]

    class Saved(Unsaved):
        def save(self, folder):
            (folder / "wrong.json").write_text(json.dumps(self.wrong))

        def load(self, folder, training):
            self.lexicon, self.wrong = training.lexicon, json.loads((folder / "wrong.json").read_text())

    class Forgetful(Saved):
        def save(self, folder):
            (folder / "wrong.json").write_text("[]")
"""


def test_an_outside_model_joins_in_with_two_methods(tmp_path, toy_file, pairs, capsys):
    configs = {
        f"model/{name}.yaml": f"_target_: own_saving.{name}\nword: pie" for name in ("Unsaved", "Saved", "Forgetful")
    }
    mine = write_files(tmp_path / "mine", {"own_saving.py": OWN, **configs})

    def trained(name):
        inputs = [f"corpus.path={toy_file}", f"dataset.path={pairs}", "--config-dir", str(mine)]
        return main(["train", f"model={name}", f"output={tmp_path / name}", *inputs]), capsys.readouterr().err

    assert trained("Saved")[0] == 0
    wrong = next(p.source[e.start : e.end] for p in toy_pairs(["realword", "nonword"], 5, 90) for e in p.edits).lower()
    assert spellbench.load_model(tmp_path / "Saved", mine).correct([wrong]) == ["pie"]
    assert "it lacks save and load" in trained("Unsaved")[1]
    assert "it learns nothing" in trained("identity")[1]
    assert "once it is saved and loaded, the model answers" in trained("Forgetful")[1]
    assert sorted(path.name for path in tmp_path.iterdir()) == ["Saved", "mine"]


@pytest.mark.parametrize("folder", sorted((ROOT / "tests" / "formats" / "models").iterdir()), ids=lambda f: f.name)
def test_a_model_that_was_saved_in_each_format(folder):
    model, typed = spellbench.load_model(folder), "The cook bakes the warm caek with a sweet bread today."
    assert model.correct([typed, RIGHT]) == [RIGHT, RIGHT]


def test_the_card_names_the_pool(tmp_path, toy_file, pairs):
    pool = write_pairs(tmp_path / "more.tsv", [("Quite an other sentence.", "Quite another sentence.")])
    given = [f"corpus.path={toy_file}", f"dataset.path={pairs}", f"pool.sets=[{pool}]", f"output={tmp_path / 'made'}"]
    assert "- Pooled pairs: 1 of `more.tsv`" in (spellbench.train(["model=trigram", *given]) / "README.md").read_text()
