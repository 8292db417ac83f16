"""Any scorer in the one corrector."""

import math
from importlib.metadata import EntryPoint
from pathlib import Path

import numpy as np
import pytest
import yaml

from checkpoints import tiny_checkpoint
from helpers import (
    QUICK,
    config,
    corpus,
    language,
    predictions,
    run_records,
    toy_pairs,
    training,
    write_files,
    write_pairs,
)
from spellbench import Gap, InputError, Scorer, Suspects
from spellbench.baselines import scorers
from spellbench.cli.main import main
from spellbench.config.instantiating import instantiate
from spellbench.exceptions import ModelError
from spellbench.leaderboard.commands import command_of
from spellbench.pipeline.corpus_use import with_corpus_use
from spellbench.pipeline.inputs import READS_CORPUS
from spellbench.results.saved import saved_cells
from spellbench.scorer import IMPOSSIBLE, checked_gains

MINE = """
    import json, math, random
    from spellbench import Scorer
    from spellbench.baselines.scorers import Ngram

    class Borrowed(Scorer):
        def fit(self, training):
            self.ngram = Ngram(order=3)
            self.ngram.fit(training)

        def log_scores(self, gaps):
            return [list(scores) for scores in self.ngram.log_scores(gaps)]

    class Counts(Scorer):
        def __init__(self, sign=1):
            self.sign = sign

        def fit(self, training):
            self.counts = {form: training.vocabulary.count(form) for form in training.vocabulary.forms}

        def log_scores(self, gaps):
            return [[self.sign * math.log(self.counts.get(o.lower(), 0) + 0.1) for o in gap.options] for gap in gaps]

    class Deaf(Ngram):
        def log_scores(self, gaps):
            return [[0.0] * len(gap.options) for gap in gaps]

    class Moody(Counts):
        def log_scores(self, gaps):
            return [[score + 9 * random.random() for score in scores] for scores in super().log_scores(gaps)]

    class ByPlace(Counts):
        def log_scores(self, gaps):
            return [[s + min(at, 2) for at, s in enumerate(scores)] for scores in super().log_scores(gaps)]

    class Hasty(Counts):
        def gains(self, suspects):
            return [0.0] * len(suspects.words)

    class Forgetful(Counts):
        def save(self, folder):
            (folder / "counts.json").write_text(json.dumps({}))

        def load(self, folder, training):
            self.counts = json.loads((folder / "counts.json").read_text())

    class Shares(Counts):
        def log_scores(self, gaps):
            return [[math.exp(score) / 1e6 for score in scores] for scores in super().log_scores(gaps)]

    class Short(Counts):
        def log_scores(self, gaps):
            return [scores[1:] for scores in super().log_scores(gaps)]
"""
NAMES = ["Borrowed", "Counts", "Deaf", "Moody", "ByPlace", "Hasty", "Forgetful", "Shares", "Short"]
SMALL = ["split.max_tuning=200", "split.max_test=60"]


@pytest.fixture(scope="module")
def mine(tmp_path_factory):
    configs = {f"scorer/{name.lower()}.yaml": f"_target_: own_scorers.{name}\nsign: 1\n" for name in NAMES[1:]}
    configs |= {f"scorer/{name.lower()}.yaml": f"_target_: own_scorers.{name}\n" for name in ("Borrowed", "Deaf")}
    return ["--config-dir", str(write_files(tmp_path_factory.mktemp("mine"), configs | {"own_scorers.py": MINE}))]


@pytest.fixture(scope="module")
def networks(tmp_path_factory):
    folder = tmp_path_factory.mktemp("networks")
    return {
        kind: tiny_checkpoint(folder / kind, name, "bpe") for kind, name in {"masked": "bert", "causal": "gpt2"}.items()
    }


@pytest.mark.parametrize(
    "style", [str, lambda text: text.lower().replace(".", " - it 's so .")], ids=["prose", "tokens"]
)
def test_an_outside_scorer_with_the_ngrams_scores_gets_its_very_predictions(tmp_path, toy, mine, style):
    for split, seed in {"train": 3, "test": 4}.items():
        pairs = toy_pairs(["realword", "nonword"], seed=seed, count=150)
        write_pairs(tmp_path / "set" / f"{split}.tsv", [(style(pair.source), style(pair.target)) for pair in pairs])
    on = [*toy, f"dataset.path={tmp_path / 'set'}"]
    rows = run_records(tmp_path / "out", "scorer=borrowed,ngram,deaf", *on, *mine)
    [preset] = run_records(tmp_path / "preset", "model=trigram-wide", *on)
    borrowed, ngram, deaf = (predictions(tmp_path / "out", row) for row in rows)
    assert [row["model"] for row in rows] == ["borrowed", "ngram", "deaf"]
    assert rows[0]["correction"]["f1"] > 0.7
    assert borrowed == ngram == predictions(tmp_path / "preset", preset)
    assert deaf != ngram  # it inherits a fast path, which must not speak for it


@pytest.mark.parametrize(
    ("preset", "scorer"),
    [("cooccurrence-channel", "cooccurrence"), ("mlm", "masked-lm"), ("causal-lm", "causal-lm"), ("mlm-local", "lstm")],
)
def test_on_a_named_corpus_a_preset_is_the_corrector_with_its_scorer(tmp_path, toy, networks, preset, scorer):
    settings = {
        "masked-lm": {"checkpoint": networks["masked"], "backend": "torch", "dtype": "float32"},
        "causal-lm": {"checkpoint": networks["causal"], "dtype": "float32"},
        "lstm": QUICK | {"max_epochs": 1},
    }.get(scorer, {})
    for split, seed in {"train": 3, "test": 4}.items():
        write_pairs(tmp_path / "set" / f"{split}.tsv", toy_pairs(["realword", "nonword"], seed=seed, count=90))
    found = []
    for group, name in {"model": preset, "scorer": scorer}.items():
        own = [f"{group}={name}", *(f"{group}.{key}={value}" for key, value in settings.items())]
        [row] = run_records(tmp_path / group, *own, *toy, f"dataset.path={tmp_path / 'set'}")
        found.append((row["signature"], row["word_lists"], predictions(tmp_path / group, row)))
    assert found[0] == found[1]
    assert any(row["findings"] for row in found[0][2])


def test_every_scorer_has_the_same_terms_but_for_the_prefilter():
    def terms(name):
        cell = with_corpus_use(config("model=channel", f"scorer={name}", "dataset=en-zesch"))
        own = ("name", "scorer", "least_log_odds", "shortlist")
        return {k: v for k, v in cell["model"].items() if k not in own}, cell["lexicon"], cell.get(READS_CORPUS, True)

    names = ["frequency", "cooccurrence", "masked-lm", "causal-lm", "lstm"]
    assert [terms(name) for name in names] == [terms("ngram")] * len(names)


@pytest.mark.parametrize(
    ("overrides", "reads_corpus", "is_wide"),
    [
        ("model=mlm dataset=en-zesch", False, True),
        ("model=mlm dataset=en-zesch corpus=en-wiki", True, False),
        ("model=mlm dataset=en-zesch corpus=en-wiki lexicon=wide", True, True),
        ("model=mlm dataset=en-zesch corpus=sotu", True, False),
        ("model=mlm dataset=file dataset.path=pairs.tsv", False, True),
        ("model=channel scorer=masked-lm dataset=file dataset.path=pairs.tsv", True, False),
        ("model=channel scorer=masked-lm dataset=file dataset.path=pairs.tsv language=ru", False, True),
        ("model=channel scorer=masked-lm dataset=ru-spellrueval", True, False),
    ],
)
def test_which_corpus_and_lexicon_a_pretrained_scorer_gets(overrides, reads_corpus, is_wide):
    cell = with_corpus_use(config(*overrides.split()))
    assert (cell.get(READS_CORPUS, True), cell["lexicon"]["wordfreq"]) == (reads_corpus, is_wide)


def test_the_default_checkpoint_suits_the_language():
    def named(*overrides):
        model = config(*overrides)["model"]
        return model["name"], model.get("scorer", model)["revision"]

    assert named("model=channel", "scorer=masked-lm")[0] == "masked-lm-distilroberta"
    assert named("model=channel", "scorer=masked-lm", "dataset=de-zesch")[0] == "masked-lm-xlm-r"
    assert named("model=mlm", "language=ru") == named("model=mlm-xlm-r")
    assert named("model=channel", "scorer=masked-lm", "scorer.checkpoint=some/bert") == ("masked-lm-bert", None)


def test_the_ngrams_scores_are_those_of_whole_sentences_also_for_words_outside_the_lexicon():
    on = training(corpus(["the cook bakes the cake"] * 3 + ["the cook sails the lake"]), [], min_count=2)
    ngram = scorers.Ngram(order=2)
    ngram.fit(on)
    model = ngram._parts.ngrams(2)
    for options in (["lake", "cake", "cook"], ["cake", "lake", "qqq"]):
        [scores] = ngram.log_scores([Gap("The cook bakes the ", options, "")])
        whole = np.array([model.score([["the", "cook", "bakes", "the", word]]).sum() for word in options]) * math.log(
            10
        )
        assert scores - scores[0] == pytest.approx(whole - whole[0], abs=1e-4)
    assert ngram.log_scores([Gap("The ", ["cook", "a cook"], " bakes")])[0][1] == -math.inf


class Fixed(Scorer):
    batch_size = 1

    def __init__(self, answer):
        self.answer = answer

    def log_scores(self, gaps):
        [self.gap] = gaps
        return self.answer


def suspects_of(text):
    return Suspects.of_neighbours([language().sentence(text)], training(corpus(["cake lake"]), []).lexicon)


@pytest.mark.parametrize(
    ("scores", "gains"),
    [
        ([-5000, -4998, -5001], [2, -1]),
        ([0, -math.inf, 1], [IMPOSSIBLE, 1]),
        ([-math.inf, 0, -math.inf], [IMPOSSIBLE, IMPOSSIBLE]),
    ],
)
def test_only_differences_count_and_a_word_that_cannot_be_scored_changes_nothing(scores, gains):
    scorer = Fixed([scores])
    assert checked_gains(scorer, suspects_of("so , Rake it")).tolist() == gains
    assert scorer.gap == ("so , ", ["Rake", "Cake", "Lake"], " it")


@pytest.mark.parametrize(
    ("answer", "message"),
    [
        (None, "a list of scores for each gap, not NoneType"),
        ([], "answered 1 gaps with 0 lists"),
        ([[1, 2]], "for the 3 options of a gap, and gave 2 in all"),
        ([1.0], "for the 3 options of a gap"),
        ([["a", "b", "c"]], "must return plain numbers"),
        ([[0, math.nan, 1]], "nan or inf"),
    ],
)
def test_a_malformed_answer_is_named(answer, message):
    with pytest.raises(ModelError, match=message):
        checked_gains(Fixed(answer), suspects_of("rake"))


@pytest.mark.parametrize(
    ("overrides", "message"),
    [
        ("model=trigram scorer=ngram", "model=trigram takes no scorer"),
        ("scorer=ngrams", "did you mean ngram"),
        ("scorer=ngram scorer.order=0", "scorer.order must be"),
        ("scorer=ngram +scorer.prefilter.short_list=2", "'short_list'; did you mean shortlist"),
        ("scorer=ngram +scorer.prefilter=2", "scorer.prefilter must be a mapping"),
        ("scorer=ngram scorer._target_=math.Mine", "cannot import _target_ 'math.Mine' (math has no Mine)"),
        ("scorer=ngram scorer.ordre=2", "unknown key 'scorer.ordre'"),
        ("scorer=masked-lm scorer.backend=onnx scorer.dtype=float16", "scorer.backend=onnx runs in"),
    ],
)
def test_a_wrong_choice_is_refused_in_one_line(tmp_path, capsys, caplog, toy, overrides, message):
    assert main(["run", *overrides.split(), *toy, "dataset=realword", f"output={tmp_path / 'out'}"]) == 2
    assert message in capsys.readouterr().err
    assert not [record for record in caplog.records if record.name.startswith("hydra")]


def test_a_config_that_names_no_class_is_refused_in_one_line(tmp_path, capsys):
    files = {"scorer/bare.yaml": "target: math.Mine\n", "scorer/lost.yaml": "_target_: no_such_module.Mine\n"}
    folder = f"--config-dir={write_files(tmp_path, files)}"
    assert main(["conform", "bare", folder]) == 2
    assert "its config needs a line such as `_target_:" in capsys.readouterr().err
    assert main(["list", "scorer=lost", folder]) == 2
    assert "No module named 'no_such_module'; install it, or name its folder with" in capsys.readouterr().err


def test_the_correctors_settings_are_listed(capsys):
    assert main(["list", "model=channel"]) == 0
    assert {"model.candidates=wide", "model.shortlist=null"} <= set(capsys.readouterr().out.split())


def test_a_model_beside_swept_scorers_has_one_row_and_a_command_that_runs(tmp_path, capsys, toy):
    run_records(tmp_path, "model=channel,memory", "scorer=frequency,ngram", *toy, "dataset=realword", *SMALL)
    printed = capsys.readouterr().out
    assert ("scorer" in printed.replace(str(tmp_path), ""), printed.count("\nmemory ")) == (False, 1)
    assert ["scorer=" in command_of(cell) for cell in saved_cells(tmp_path)] == [True, True, False, False]


@pytest.mark.parametrize(("target", "message"), [("Model", "not a spellbench.Scorer"), ("Scorer", "no method log_s")])
def test_a_class_that_is_no_scorer_is_refused(target, message):
    with pytest.raises(InputError, match=message):
        instantiate("model", config("model=channel")["model"] | {"scorer": {"_target_": f"spellbench.{target}"}})


def test_a_scorers_settings_are_swept_and_its_config_may_ask_for_a_prefilter(tmp_path, toy, mine):
    slow = "_target_: own_scorers.Counts\nsign: 1\nprefilter: {shortlist: 2}\n"
    write_files(Path(mine[1]), {"scorer/slow.yaml": slow})
    rows = run_records(tmp_path, "scorer=counts,slow", "scorer.sign=1,2", *toy, "dataset=realword", *SMALL, *mine)
    models = [yaml.safe_load((tmp_path / row["cell"] / "config.yaml").read_text())["model"] for row in rows]
    assert [(m["scorer"]["sign"], m["shortlist"]) for m in models] == [(1, None), (2, None), (1, 2), (2, 2)]
    assert predictions(tmp_path, rows[0]) != predictions(tmp_path, rows[2])


def test_an_installed_package_declares_a_scorer(tmp_path, monkeypatch, capsys, toy, mine):
    point = EntryPoint("plugged", "own_scorers:Counts", "spellbench.scorers")
    monkeypatch.setattr("spellbench.config.plugins.entry_points", lambda group: [point] * (group == point.group))
    monkeypatch.syspath_prepend(mine[1])
    [row] = run_records(tmp_path, "scorer=plugged", "+scorer.sign=2", *toy, "dataset=nonword", *SMALL)
    assert (row["model"], row["correction"]["f1"] > 0.5) == ("plugged", True)
    assert main(["run", "scorer=plugged", "scorer.sign=2"]) == 2
    assert "write +scorer.sign" in capsys.readouterr().err
    assert main(["list", "scorer"]) == 0
    assert "own_scorers.Counts" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("name", "failed"),
    [
        ("counts", None),
        ("borrowed", None),
        ("scorer=cooccurrence", None),
        ("frequency", None),
        ("counts --set scorer.sign=-1", "direction"),
        ("deaf", "direction"),
        ("shares", "logs"),
        ("moody", "repeatable"),
        ("byplace", "batches"),
        ("hasty", "fast path"),
        ("forgetful", "saving"),
        ("short", "interface"),
    ],
)
def test_conform_finds_what_a_scorer_does_wrong(capsys, toy, mine, name, failed):
    status = main(["conform", *name.split(), *(f"--set={line}" for line in toy), *mine])
    printed = capsys.readouterr().out
    faults = [line[:13].strip() for line in printed.splitlines() if "FAILED" in line]
    if name == "counts":
        assert ("saving" in printed, "fast path" in printed) == (False, False)  # it has neither
    assert (status, faults[:1]) == ((1, [failed]) if failed else (0, []))


def test_conform_blames_no_scorer_for_a_text_in_another_language(capsys, toy_file, mine):
    assert main(["conform", "counts", f"--set=corpus.path={toy_file}", "--set=language=ru", *mine]) == 2
    assert "needs some text in language=ru" in capsys.readouterr().err
