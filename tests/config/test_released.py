"""Configs, programs and records from before the systems were renamed."""

import importlib
import json
import shlex

import pytest

from helpers import ROOT, config, predictions, run_records, shipped_config, write_files
from spellbench.cli.main import main
from spellbench.config.composing import compose_cells, configs, single_choices
from spellbench.config.instantiating import instantiate
from spellbench.leaderboard.entries import _telling_settings, default_boards, read_entries
from spellbench.released import released

# conf/model/bigram-channel.yaml as it was released, under a user's name for it.
USERS_COPY = """
    _target_: spellbench.baselines.degraaf.BigramChannel
    name: bigram-channel
    table: null
    encoding: null
    no_error: 0.8
    unigram_weight: 0.3
    typo_score: outside
    discount: 0.75
    smoothing: 0.5
    max_errors: 2
    threshold: 0.0
"""


@pytest.mark.parametrize(("old", "new"), released("targets").items())
def test_a_class_is_imported_by_its_earlier_name(old, new):
    first, second = (getattr(importlib.import_module(t.rpartition(".")[0]), t.rpartition(".")[2]) for t in (old, new))
    assert first is second


def test_a_users_copy_of_a_config_runs_and_is_the_same_row(tmp_path, toy):
    mine = write_files(tmp_path / "mine", {"model/copy.yaml": USERS_COPY})
    rows = run_records(
        tmp_path / "out", "model=copy,bigram-channel", *toy, "dataset=realword", "--config-dir", str(mine)
    )
    assert predictions(tmp_path / "out", rows[0]) == predictions(tmp_path / "out", rows[1])
    assert main(["leaderboard", "add", str(tmp_path / "out"), f"--board={tmp_path / 'board'}"]) == 0
    assert len(list((tmp_path / "board").glob("*/*.json"))) == 1


def test_settings_are_still_taken_without_their_names():
    from spellbench.baselines.trigram import NgramCorrector
    from spellbench.baselines.zribi.collocation import Collocation

    settings = NgramCorrector(2, None, "learned", "auto").settings
    assert (settings.order, settings.channel, settings.max_edits) == (2, "learned", "auto")
    assert Collocation("sentence", "judge", 5).settings.smoothing == 5


def test_the_cascades_earlier_keys_and_features_work(tmp_path):
    with configs():
        lines = ["model=cascade", "model.cloze.training_tokens=4e6", f"model.cloze_checkpoint={tmp_path}"]
        [cell] = compose_cells([single_choices([*lines, "model.features=[-cloze,-first-pass]"])])
    model = instantiate("model", cell["model"])
    assert (model.settings.lstm, model.settings.lstm_checkpoint) == ({"training_tokens": 4e6}, str(tmp_path))
    assert not {"lstm", "regression"} & set(model._features)
    assert "lstm-unseen" in model._features


@pytest.mark.parametrize(
    "model", ["trigram-wide", "cascade-counts", "reranker", "mlm-distilroberta", "cooccurrence-channel"]
)
def test_todays_config_is_the_system_of_its_record(model):
    [record] = [
        entry.record
        for entry in read_entries(default_boards()[:1])
        if (entry.record["dataset"], entry.record["model"]) == ("spellbench-v2-en-realword", model)
    ]
    today = config(*(word for word in shlex.split(record["command"])[2:] if word.startswith(("model", "lexicon"))))
    settings = {group: today[group] for group in record["settings"]}
    ours, theirs = (_telling_settings(side) for side in (record | {"settings": settings}, record))
    assert json.dumps(ours, sort_keys=True) == json.dumps(theirs, sort_keys=True)


@pytest.mark.parametrize("path", sorted((ROOT / "conf" / "model").glob("*.yaml")), ids=lambda path: path.stem)
def test_a_system_is_named_after_its_config(path):
    if "_target_" in path.read_text():
        *modules, _ = shipped_config("model", path.stem)["_target_"].split(".")
        assert {path.stem.removesuffix("-paper").replace("-", "_"), "floors"} & set(modules)
