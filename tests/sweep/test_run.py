import csv
import os
import re
import subprocess
import sys
from itertools import count

import pytest
from omegaconf import OmegaConf

from helpers import config, outcome, predictions, records_in, run_records, toy_pairs, write_files, write_pairs
from spellbench import Finding, Model, score
from spellbench.cli.main import main
from spellbench.config.composing import configs
from spellbench.config.overrides import choices_of, parse_overrides
from spellbench.evaluation.findings import accepted
from spellbench.sweep.keys import cell_key
from spellbench.sweep.planning import plan


def test_the_default_experiment_with_no_hub(tmp_path, toy, capsys, monkeypatch):
    monkeypatch.setattr("huggingface_hub.constants.HF_HUB_CACHE", str(tmp_path / "no-weights"))
    records = run_records(tmp_path, *toy, "split.test=0.1", "split.tuning=0.1", "errors.max_per_pair=50")
    out, err = capsys.readouterr()
    floors = ["identity", "random", "rare-word", "memory"]
    models = [*floors, "bigram-channel", "trigram", "trigram-wide", "cooccurrence", "cooccurrence-channel", "mlm-local"]
    sets = ["toy-guarded-realword", "toy-guarded-semantic", "toy-guarded-nonword"]
    assert [(r["model"], r["dataset"]) for r in records] == [(model, name) for model in models for name in sets]
    assert "(HF_HUB_OFFLINE is set), so mlm-local takes the place of mlm" in err
    assert err.rindex("cooccurrence") < err.index("training mlm-local")
    assert len(re.findall(r"^(Winner|No winner): ", out, re.M)) == 3
    assert "inner: " in (tmp_path / "report.html").read_text()

    by_name = {record["model"]: record for record in records if record["dataset"] == "toy-guarded-semantic"}
    assert by_name["random"]["correction"] is None
    for name in models[len(floors) :]:
        assert by_name[name]["detection"]["f1"] > by_name["random"]["detection"]["f1"] + 0.3
    trigram = by_name["trigram"]
    rows = predictions(tmp_path, trigram)
    rescored = score(*([row[key] for row in rows] for key in ("source", "target", "prediction")))
    ranked = ("top_k", "right_in_3", "right_in_5")  # sentences alone have no second suggestion
    assert {key: rescored[key] for key in rescored.keys() - ranked}.items() <= trigram.items()
    f1 = f"{100 * trigram['correction']['f1']:.1f}"
    assert f1 in out
    assert f1 in (tmp_path / "results.md").read_text()
    table = list(csv.DictReader((tmp_path / "results.csv").read_text().splitlines()))
    assert float(table[records.index(trigram)]["correction_f1"]) == trigram["correction"]["f1"]
    assert OmegaConf.load(tmp_path / trigram["cell"] / "config.yaml").model.order == 3


def test_the_default_experiment_has_the_pretrained_model_where_its_weights_can_be_had(monkeypatch):
    monkeypatch.setattr("spellbench.baselines.neural.loading.hub.is_cached", lambda _: True)
    with configs():
        assert plan([]).cells[-1][0] == "model=mlm"
        monkeypatch.setattr("spellbench.baselines.neural.loading.hub.is_cached", lambda _: False)
        assert plan([]).cells[-1][0] == "model=mlm-local"
        assert plan(parse_overrides(["model=mlm"])).cells[-1][0] == "model=mlm"
        assert "xlm-roberta-base is not" in plan(parse_overrides(["language=ru"])).warnings[0]


def test_a_fresh_process_and_cache_give_the_same_numbers_without_torch(tmp_path, toy):
    def run(name):
        overrides = [
            *toy,
            "model=random,trigram,lsa,reranker",
            "lexicon=corpus",
            "isolate=false",
            "dataset=semantic",
            f"output={tmp_path / name}",
        ]
        program = f"import sys, spellbench; spellbench.run({overrides!r}); assert 'torch' not in sys.modules"
        environment = os.environ | {"PYTHONHASHSEED": name, "SPELLBENCH_CACHE": str(tmp_path / f"cache{name}")}
        subprocess.run([sys.executable, "-c", program], env=environment, check=True)
        return outcome(tmp_path / name)

    assert run("1") == run("2")


def test_a_changed_setting_or_seed_is_never_stale(tmp_path, toy, capsys):
    records = run_records(tmp_path, *toy, "model=trigram", "model.order=1,3", "dataset=realword", "seed=1,2")
    assert [(r["overrides"]["model.order"], r["seed"]) for r in records] == [("1", 1), ("1", 2), ("3", 1), ("3", 2)]
    assert records[0]["correction"]["f1"] + 0.3 < records[2]["correction"]["f1"]
    assert records[0]["signature"] == records[2]["signature"] != records[3]["signature"]
    assert "model.order" in capsys.readouterr().out


def test_options_reach_swept_models_that_the_default_model_lacks(tmp_path, toy):
    records = run_records(tmp_path, *toy, "model=lsa,vocabulary-vector", "model.scale=mean", "errors=semantic")
    assert [(r["status"], r["dataset"]) for r in records] == [("ok", "toy-semantic")] * 2


def test_test_targets_do_not_reach_the_model(tmp_path, toy):
    found = []
    test = toy_pairs(["realword"], seed=2, count=50)
    for name, pairs in (("true", test), ("false", [pair._replace(target=f"No {pair.source}") for pair in test])):
        write_pairs(tmp_path / name / "train.tsv", toy_pairs(["realword"]))
        write_pairs(tmp_path / name / "test.tsv", pairs)
        [record] = run_records(tmp_path / f"{name}-out", *toy, "model=trigram", f"dataset.path={tmp_path / name}")
        found.append([row["prediction"] for row in predictions(tmp_path / f"{name}-out", record)])
    assert found[0] == found[1] != [pair.source for pair in test]


def test_a_set_without_tuning_pairs_and_with_corpus_sentences(tmp_path, toy, toy_file, capsys):
    first = toy_file.read_text().splitlines()[0]
    (tmp_path / "pairs.tsv").write_text(f"source\ttarget\n{first.replace('The', 'Teh')}\t{first}\n")
    [record] = run_records(
        tmp_path / "out", *toy, "model=trigram", "dataset=file", f"dataset.path={tmp_path / 'pairs.tsv'}"
    )
    out = capsys.readouterr().out
    assert "were generated from held-out corpus text" in out
    assert "1 corpus sentences are also in this set" in out
    assert (record["dataset"], record["correction"]["f1"]) == ("pairs", 1)


@pytest.mark.parametrize("name", ["мой файл (1).txt", "a,b [c].txt", "it's ${x}=1.txt", "2024", "back\\slash"])
def test_paths_are_taken_as_typed(tmp_path, toy_file, name, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / name).write_text(toy_file.read_text())
    output = f"out {name}".replace("$", "")
    arguments = ["run", "model=identity", "dataset=realword", "corpus=file", f"corpus.path={name}", f"output={output}"]
    assert main(arguments) == 0
    assert (tmp_path / output / "results.json").exists()


def test_other_results_are_not_overwritten_unasked(tmp_path, toy):
    arguments = [*toy, "dataset=realword"]
    run_records(tmp_path, *arguments, "model=identity,random")
    run_records(tmp_path, *arguments, "model=identity,random")
    assert len(run_records(tmp_path, *arguments, "model=rare-word", status=2)) == 2
    assert len(run_records(tmp_path, *arguments, "model=rare-word", "overwrite=true")) == 1


class Broken(Model):
    def predict(self, sentences):
        return [[Finding(0, 10_000, 1.0)] for _ in sentences]


class Crashing(Model):
    def fit(self, training):
        raise ZeroDivisionError("oops")


def test_failing_cells_are_recorded_and_the_others_finish(tmp_path, toy, capsys, monkeypatch):
    monkeypatch.setitem(sys.modules, "users_models", sys.modules[__name__])
    targets = "model._target_=users_models.Broken,users_models.Crashing,spellbench.baselines.floors.Identity"
    records = run_records(tmp_path, *toy, "model=identity", "dataset=realword", targets, status=1)
    assert [record["status"] for record in records] == ["failed", "failed", "ok"]
    err = capsys.readouterr().err
    assert "the span 0-10000 lies outside" in err
    assert "ZeroDivisionError: oops" in err
    assert "Traceback" not in err


def test_of_overlapping_findings_the_better_stays():
    found = [Finding(0, 4, 1.0), Finding(2, 9, 3.0), Finding(9, 12, 2.0), Finding(9, 12, 1.5), Finding(20, 22, 0.1)]
    assert accepted(found, 0.5) == [found[1], found[2]]


def test_null_in_a_sweep_over_paths_stays_null():
    [override] = parse_overrides(["model.rescorer=null,some/model"])
    assert choices_of(override) == ["model.rescorer=null", "model.rescorer='some/model'"]


def test_a_finished_cell_is_reused_only_if_nothing_changed(tmp_path, toy_file, monkeypatch, capsys):
    monkeypatch.setenv("SPELLBENCH_CACHE", str(tmp_path / "cache"))
    text = tmp_path / "text.txt"
    text.write_text(toy_file.read_text())

    outputs = (tmp_path / f"out-{number}" for number in count())

    def is_reused(*overrides):
        arguments = [f"corpus.path={text}", "model=trigram", "dataset=realword", *overrides]
        return run_records(next(outputs), *arguments)[0]["reused"]

    assert not is_reused()
    assert "reused" not in "".join(capsys.readouterr()).split()
    assert is_reused()
    assert [line.split()[-1] for line in "".join(capsys.readouterr()).splitlines() if "trigram" in line] == [
        "reused"
    ] * 2
    assert not is_reused("reuse=false")
    for override, part in (
        ("lexicon.min_count=1", "lexicon"),
        ("model.order=2", "model.order"),
        ("seed=2", "seed, split.seed"),
    ):
        assert not is_reused(override)
        assert (
            f"trigram on text-realword is not taken from the cache, as this changed: {part}\n"
            in capsys.readouterr().err
        )
    text.write_text(toy_file.read_text().replace("cake", "bake"))
    assert not is_reused()
    assert "as this changed: corpus.path\n" in capsys.readouterr().err


def test_what_a_cell_does_not_use_is_no_part_of_its_key(tmp_path, toy_file):
    for place in ("here", "there"):
        for split in ("train", "test"):
            write_pairs(
                write_files(tmp_path / place, {"toy.txt": toy_file.read_text()}) / "set" / f"{split}.tsv",
                [("teh", "the")] * 5,
            )

    def key(place, *overrides):
        return cell_key(config("corpus=file", f"corpus.path={tmp_path / place}/toy.txt", *overrides))

    def given(place, *overrides):
        return key(place, "dataset=file", f"dataset.path={tmp_path / place}/set", *overrides)

    assert key("here") == key("there", "data=elsewhere", "download=true") != key("here", "errors.min_count=1")
    assert given("here") == given("there", "errors=nonword", "split.test=0.5", "split.seed=9")
    assert given("here") != given("here", "split.max_tuning=1") != given("here", "split.max_test=1")
    assert len({given("here", "split.max_train=9", f"split.seed={seed}") for seed in (1, 2)}) == 2


@pytest.mark.parametrize(
    ("typed", "choices"),
    [
        ("model.target=0.1,2", ["0.1", "2"]),
        ("model.dictionary=en_US,en_GB", ["'en_US'", "'en_GB'"]),
        ("model.prefix=Fix this, please: ", ["'Fix this, please: '"]),
        ("model.revision=1.10", ["'1.10'"]),
    ],
)
def test_values_mean_what_their_key_needs(typed, choices):
    assert [line.partition("=")[2] for line in choices_of(*parse_overrides([typed]))] == choices


def test_hydras_own_ways_of_saying_it(tmp_path, toy):
    arguments = ["run", *toy, "model=glob(rare-w*)", "dataset=realword", "isolate=false", f"hydra.sweep.dir={tmp_path}"]
    assert main(arguments) == 0
    assert [record["model"] for record in records_in(tmp_path)] == ["rare-word"]
