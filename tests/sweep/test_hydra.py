"""Hydra's own keys, its launchers' failures, and sweepers that optimise."""

import json
import random

import pytest
from hydra.core.plugins import Plugins
from omegaconf import OmegaConf

from helpers import records_in, run_records, toy_pairs, write_files, write_pairs
from spellbench import generate
from spellbench.cli.main import main
from spellbench.config import composing

EXPERIMENT = "# @package _global_\nhydra:\n  sweeper: {params: {model: identity}}\n"


@pytest.fixture
def run(tmp_path, toy, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def call(experiment, *overrides):
        write_files(tmp_path, {"mine/experiment/trial.yaml": experiment})
        return main(["run", "--config-dir=mine", "experiment=trial", *toy, "isolate=false", *overrides])

    return call


@pytest.mark.parametrize("key", ["sweep", "run"])
def test_hydras_folder_is_the_output_folder(run, tmp_path, key):
    named = EXPERIMENT + f"  {key}: {{dir: 'seed-${{seed}}'}}"
    assert (run(named), run(named, "output=chosen"), run(EXPERIMENT, f"hydra.{key}.dir=typed")) == (0, 0, 0)
    assert [len(records_in(tmp_path / name)) for name in ("seed-1", "chosen", "typed")] == [1, 1, 1]


def test_the_folder_of_a_cell_cannot_be_moved(run, capsys):
    assert (run(EXPERIMENT + "  sweep: {subdir: x}"), run(EXPERIMENT, "hydra.sweep.subdir=x")) == (2, 2)
    assert capsys.readouterr().err.count("hydra.sweep.subdir cannot be set") == 2


@pytest.mark.parametrize(("choice", "extra"), [("launcher: joblib_x", "joblib"), ("sweeper: optuna_x", "optuna")])
def test_a_plugin_that_an_experiment_names_and_is_missing_gets_its_hint(run, monkeypatch, capsys, choice, extra):
    installed = composing.group_options
    monkeypatch.setattr(composing, "group_options", lambda group: [n for n in installed(group) if n != extra])
    assert run(f"{EXPERIMENT}defaults:\n  - override /hydra/{choice}") == 2
    assert f'pip install -c constraints.txt ".[{extra}]"' in capsys.readouterr().err


def test_a_launchers_exception_keeps_its_traceback(run, tmp_path, monkeypatch, capsys):
    def lose_the_node(*_, **__):
        raise OSError("no node")

    # Hydra loads its plugins' modules anew, so an imported class may not be the one that it uses.
    launcher = Plugins.instance().class_name_to_class["hydra._internal.core_plugins.basic_launcher.BasicLauncher"]
    monkeypatch.setattr(launcher, "launch", lose_the_node)
    assert run(EXPERIMENT, "output=out") == 1
    assert "OSError: no node (see out/launcher-traceback.txt)" in capsys.readouterr().err
    assert "in lose_the_node" in (tmp_path / "out" / "launcher-traceback.txt").read_text()


def test_optuna_is_handed_the_tuning_figure_and_its_repeats_are_no_seeds(tmp_path, toy):
    pytest.importorskip("optuna")
    write_pairs(tmp_path / "set" / "train.tsv", toy_pairs(["realword"]))
    write_pairs(tmp_path / "set" / "test.tsv", [("The cook bakes the lake.", "Nothing can get this right.")])
    sweeper = ["experiment=single", "hydra/sweeper=optuna", "hydra.sweeper.n_trials=6", "hydra.sweeper.sampler.seed=1"]
    cells = [*toy, f"dataset.path={tmp_path / 'set'}", "model=trigram", "model.order=1,3"]
    records = run_records(tmp_path / "out", *sweeper, *cells)
    best = OmegaConf.load(tmp_path / "out" / "optimization_results.yaml")
    assert {record["correction"]["f1"] for record in records} == {0}
    [order] = best.best_params.values()
    assert (str(order), best.best_value) == ("3", max(record["tuning_f1"] for record in records))
    assert best.best_value > 0.5
    assert json.loads((tmp_path / "out" / "results.json").read_text())["over_seeds"] == []


def test_the_tuning_figure_gives_nothing_for_learning_the_pairs_by_heart(tmp_path, toy):
    pairs = [(f"The {letter}x.", f"The {letter}y.") for letter in "abcdefghi"]
    for split in ("train", "test"):
        write_pairs(tmp_path / "set" / f"{split}.tsv", pairs)
    [record] = run_records(
        tmp_path / "out", *toy, f"dataset.path={tmp_path}/set", "model=memory", "cross_validate=true"
    )
    assert (record["correction"]["f1"], record["tuning_f1"]) == (1, 0)


@pytest.mark.parametrize("is_saved", [False, True])
@pytest.mark.parametrize("pairs_apart", [False, True])
def test_the_tuning_figure_keeps_pairs_apart_where_the_set_does(tmp_path, pairs_apart, is_saved):
    # Each word has one neighbour, so errors recur, and there are enough pairs of words for every fold to have its own.
    words = [f"{a}{a}{b}{b}{end}" for a in "bcdfghjklmnpqrvwxz" for b in "aeiouy" for end in "st"]
    rng = random.Random(0)
    documents = ["\n".join(" ".join(rng.choices(words, k=8)) + "." for _ in range(20)) for _ in range(60)]
    write_files(tmp_path, {"text.txt": "\n\n".join(documents)})
    toy = [f"corpus.path={tmp_path / 'text.txt'}", "split.tuning=0.2", "split.test=0.2"]
    errors = ["errors=realword", f"errors.pairs_apart={pairs_apart}"]
    if is_saved:
        generate([*toy, *errors, f"output={tmp_path / 'set'}"])
        errors = [f"dataset.path={tmp_path / 'set'}"]
    [record] = run_records(tmp_path / "out", *toy, *errors, "model=memory", "cross_validate=true")
    assert (record["tuning_f1"] > 0) == (record["correction"]["f1"] > 0) == (not pairs_apart)
