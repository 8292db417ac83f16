"""Stable ids, and what earlier releases stored under class paths."""

import json
import re
import shlex
import shutil

import pytest
import yaml
from hydra.utils import get_object

from helpers import ROOT, config, predictions, run_records, shipped_config, write_files
from spellbench import load_model
from spellbench.cli.main import main
from spellbench.config import ids
from spellbench.config.composing import compose_cells, configs, single_choices
from spellbench.config.publishing import portable
from spellbench.download.sources import declared_sources
from spellbench.evaluation.signature import NO_TEXT, Signature
from spellbench.leaderboard.commands import command_of
from spellbench.leaderboard.entries import default_boards, given_in, read_entries, read_entry, telling_settings
from spellbench.migrations import migrated_cut, migrated_record, migrated_settings
from spellbench.results.saved import saved_cells

SAVED = ROOT / "tests" / "formats"
OLD_RECORD = SAVED / "board-4" / "pairs" / "trigram-838d379e.json"


def test_every_class_of_a_config_has_one_id():
    groups = [ROOT / "conf" / group for group in ("model", "scorer", "analyser", "network")]
    text = "".join(path.read_text("utf-8") for group in groups for path in group.glob("*.yaml"))
    assert set(re.findall(r"_target_: (\S+)", text)) <= set(ids.CLASSES.values())
    assert len(set(map(get_object, ids.CLASSES.values()))) == len(ids.CLASSES)


def test_every_class_path_that_was_stored_leads_to_a_class():
    for path in (SAVED / "targets.txt").read_text().split():
        node = migrated_settings({"model": {"_target_": path}})["model"]
        assert callable(get_object(ids.with_targets(node)["_target_"]))
        assert "." not in node["_id_"] or path.startswith("spellbench.data.")


def test_a_users_class_keeps_its_path_and_its_keys():
    stored = {"model": {"_target_": "mine.Cascade", "cloze": 1, "features": ["glance"]}}
    assert migrated_settings(stored) == {"model": {"_id_": "mine.Cascade", "cloze": 1, "features": ["glance"]}}


def test_a_users_config_of_our_class_gets_its_defaults_and_is_the_same_row(tmp_path, toy):
    copy = "_target_: spellbench.baselines.bigram_channel.BigramChannel\nname: bigram-channel\n"
    mine = write_files(tmp_path / "mine", {"model/copy.yaml": copy})
    arguments = ["model=copy,bigram-channel", "model.no_error=0.7", *toy, "dataset=realword"]
    rows = run_records(tmp_path / "out", *arguments, "--config-dir", str(mine))
    assert predictions(tmp_path / "out", rows[0]) == predictions(tmp_path / "out", rows[1])
    assert main(["leaderboard", "add", str(tmp_path / "out"), f"--board={tmp_path / 'board'}"]) == 0
    [record] = (tmp_path / "board").glob("*/*.json")
    for stored in (record, tmp_path / "out" / "cells" / "0" / "config.yaml"):
        assert "model/bigram-channel" in stored.read_text()
        assert not re.search(r"spellbench\.(baselines.bigram|analysis)", stored.read_text())


def test_defaults_do_not_override_the_config_that_a_users_config_builds_on(tmp_path):
    child = "defaults: [trigram, _self_]\n_target_: spellbench.baselines.trigram.Trigram\norder: 2\n"
    with configs(str(write_files(tmp_path, {"model/child.yaml": child}))):
        [cell] = compose_cells([["model=child"]])
    assert (cell["model"]["order"], cell["model"]["channel"]) == (2, "uniform")


def test_no_record_hides_another():
    [board, _] = default_boards()
    assert len(read_entries([board])) == len(list(board.rglob("*.json")))


def test_todays_config_is_the_system_of_its_record():
    records = {}
    for entry in read_entries(default_boards()[:1]):
        if not entry.is_archived:
            words = shlex.split(entry.record["command"])[2:]
            own = [word for word in words if word.startswith(("model", "scorer", "lexicon", "corpus"))]
            language = entry.signature.language if "checkpoint" in entry.config["model"] else None
            records[language, *own] = words, entry
    assert len(records) > 50
    with configs():
        cells = compose_cells([single_choices(words) for words, _ in records.values()])
        for cell, (words, entry) in zip(cells, records.values(), strict=True):
            settings = ids.with_ids(portable({group: cell[group] for group in entry.config}))
            today = telling_settings(entry.record | {"settings": settings})
            # The oldest records lack the settings that were added after them.
            if entry.record["format"] < 4:
                today = {key: value for key, value in today.items() if key in (*given_in(entry), "weights")}
            assert (today, cell["dataset"]["name"]) == (telling_settings(entry.record), entry.record["dataset"]), words


def old_record(path, model, command, language="en", train="0123456789", preparation=()):
    record = json.loads(OLD_RECORD.read_bytes())
    record["settings"]["model"] = {"_target_": f"spellbench.baselines.{path}", **model}
    record["settings"]["lexicon"]["wordfreq"] = True
    signature = Signature.parse(record["signature"])._replace(language=language, train=train)
    made = {"command": f"spellbench run {command}", "preparation": list(preparation), "signature": str(signature)}
    return migrated_record(record | made)


def composed(command):
    return config(*shlex.split(command)[2:])


def test_an_old_command_of_mlm_still_ignores_the_corpus_and_keeps_its_checkpoint():
    model = {"checkpoint": "distilbert/distilroberta-base", "reads_corpus": None}
    record = old_record("mlm.Mlm", model, "model=mlm corpus=file corpus.path=a.txt language=ru", "ru", NO_TEXT)
    today = composed(record["command"])
    values = [today["model"][key] for key in ("checkpoint", "reads_corpus", "steady_threshold")]
    assert (values, today["lexicon"]["wordfreq"]) == (["distilbert/distilroberta-base", False, True], True)
    assert old_record("mlm.Mlm", model, "model=mlm dataset=en-zesch")["command"].endswith("dataset=en-zesch")


def test_the_training_command_of_an_old_saved_model_is_migrated_and_its_run_is_not():
    training = "spellbench train model=mlm-local output=saved"
    record = old_record("mlm_local.MlmLocal", {}, "model=saved model.path=saved", preparation=[training])
    assert record["command"] == "spellbench run model=saved model.path=saved"
    assert composed(record["preparation"][0])["model"]["word_classes"] is False


def test_a_run_that_read_no_corpus_says_nothing_of_the_training_of_its_checkpoint():
    training = "spellbench train model=one-pass corpus=en-wiki output=net"
    record = old_record("one_pass.OnePass", {}, "model=one-pass model.checkpoint=net", "en", NO_TEXT, [training])
    assert record["preparation"] == [training]


def test_what_a_users_old_config_left_to_the_class_is_spelled_out():
    record = old_record("trigram.NgramCorrector", {"channel": "learned"}, "model=mine --config-dir mine")
    assert record["command"] == (
        "spellbench run model=mine model.candidates=near model.word_classes=false model.max_edits=1 --config-dir mine"
    )


def test_a_saved_model_gets_the_defaults_that_its_class_had(tmp_path):
    folder = shutil.copytree(SAVED / "models" / "trigram", tmp_path / "model")
    record = json.loads((folder / "model.json").read_bytes())
    for key in ("candidates", "channel", "word_classes", "max_edits"):
        del record["model"]["config"][key]
    (folder / "model.json").write_text(json.dumps(record))
    assert load_model(folder).model.settings == load_model(SAVED / "models" / "trigram").model.settings


def test_the_cascades_earlier_keys_and_features_are_renamed():
    model = {"cloze": {"hidden_size": 8}, "cloze_checkpoint": "cloze", "features": ["-cloze", "-first-pass"]}
    overrides = "model.cloze.hidden_size=8 model.cloze_checkpoint=cloze model.features=[-cloze,-first-pass]"
    record = old_record("cascade.model.Cascade", model, f"model=cascade {overrides}")
    for node in (record["settings"]["model"], composed(record["command"])["model"]):
        assert (node["lstm"]["hidden_size"], node["lstm_checkpoint"]) == (8, "cloze")
        assert node["features"] == ["-lstm", "-regression"]
        assert "cloze" not in node


def test_an_old_run_with_an_earlier_key_publishes_todays_key_and_no_folder(tmp_path):
    run, network = shutil.copytree(SAVED / "run", tmp_path / "run"), tmp_path / "private" / "net"
    network.mkdir(parents=True)
    config_file, result_file = run / "cells" / "0" / "config.yaml", run / "cells" / "0" / "result.json"
    model = {"_target_": "spellbench.baselines.cascade.model.Cascade", "cloze_checkpoint": str(network)}
    config_file.write_text(yaml.safe_dump(yaml.safe_load(config_file.read_text()) | {"model": model}))
    result = json.loads(result_file.read_bytes())
    result["results"][0]["overrides"] = {"model": "cascade", "model.cloze_checkpoint": str(network)}
    result_file.write_text(json.dumps(result))
    assert command_of(saved_cells(run)[0]) == "spellbench run model=cascade model.lstm_checkpoint=net"


def test_a_record_of_format_4_is_the_row_that_its_run_makes_today(tmp_path):
    board = shutil.copytree(SAVED / "board-4", tmp_path / "board")
    assert main(["leaderboard", "add", str(SAVED / "run-weighted"), f"--board={board}"]) == 0
    [path] = board.glob("*/*.json")
    assert json.loads(path.read_bytes())["settings"]["model"]["_id_"] == "model/trigram"
    assert telling_settings(read_entry(path).record) == telling_settings(read_entry(OLD_RECORD).record)


COPIES = SAVED / "configs"


def test_all_that_the_configs_which_users_copy_have_named_is_still_there():
    for target in (COPIES / "targets.txt").read_text().split():
        assert callable(get_object(migrated_cut(target)))


@pytest.mark.parametrize("path", sorted(COPIES.glob("*/*.yaml")), ids=lambda path: f"{path.parent.name}={path.stem}")
def test_a_copy_of_a_released_config_means_what_ours_does(path):
    group, names = path.parent.name, [path.stem, path.stem.removeprefix("my-")]
    if group == "source":
        copy, ours = map(declared_sources(str(COPIES)).get, names)
        assert copy.files == ours.files
        return
    with configs(str(COPIES)):
        copy, ours = compose_cells([[f"{group}={name}"] for name in names])
    assert copy == ours


@pytest.mark.parametrize("path", sorted((ROOT / "conf" / "model").glob("*.yaml")), ids=lambda path: path.stem)
def test_a_system_is_named_after_its_config(path):
    if "_target_" in path.read_text():
        *modules, _ = shipped_config("model", path.stem)["_target_"].split(".")
        assert {path.stem.removesuffix("-paper").replace("-", "_"), "floors"} & set(modules)
