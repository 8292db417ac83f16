"""Too few errors among the tuning pairs give generated pairs or a refusal, and never a threshold that rests on them."""

import pytest

from helpers import config, run_records, toy_documents, toy_pairs, write_pairs
from spellbench import InputError, Model
from spellbench.cli.main import main
from spellbench.pipeline.corpus_use import with_corpus_use
from spellbench.pipeline.fitting import fit_for_test, fit_model
from spellbench.pipeline.inputs import generates_errors, load_inputs


def given_set(folder, errors, clean):
    """The tuning pairs with an error come first."""
    pairs = toy_pairs(["realword"], seed=5, count=400)
    wrong = [(pair.source, pair.target) for pair in pairs if len(pair.edits) == 1][:errors]
    write_pairs(folder / "test.tsv", toy_pairs(["realword"], seed=6, count=60))
    if errors or clean:
        write_pairs(folder / "train.tsv", wrong + [(pair.target, pair.target) for pair in pairs[:clean]])
    return ["dataset=file", f"dataset.path={folder}", "errors=realword"]


def is_replaced(*overrides):
    cell = with_corpus_use(config("experiment=single", *overrides))
    replaced = any("too few errors to tune on" in note for note in load_inputs(cell).errors.notes)
    assert generates_errors(cell) or not replaced  # or else the cell's key would leave out `errors`
    return replaced


@pytest.mark.parametrize(
    ("errors", "clean", "expected"),
    [(0, 300, True), (4, 0, True), (5, 45, False), (5, 46, True), (19, 300, True), (20, 300, False)],
)
def test_which_pairs_are_replaced(tmp_path, toy, errors, clean, expected):
    assert is_replaced(*toy, *given_set(tmp_path, errors, clean)) == expected


def test_a_difference_that_the_scheme_ignores_is_no_error(tmp_path, toy):
    overrides = given_set(tmp_path, 0, 0)
    write_pairs(tmp_path / "train.tsv", [(pair.target.lower(), pair.target) for pair in toy_pairs(["realword"])])
    assert not is_replaced(*toy, *overrides, "scheme=exact")
    assert is_replaced(*toy, *overrides, "scheme=spellrueval")


def test_a_set_keeps_its_pairs_if_the_corpus_cannot_give_better(tmp_path, toy):
    overrides = given_set(tmp_path, 10, 300)
    assert not is_replaced(*toy, *overrides, "split.tuning=0.002")
    assert not is_replaced(*toy, *overrides, "language.scripts=[Cyrillic]")


@pytest.mark.parametrize("errors", [0, 1])
def test_a_result_is_as_good_as_with_no_tuning_pairs(tmp_path, toy, errors):
    [without] = run_records(tmp_path / "a", *toy, "model=trigram", *given_set(tmp_path / "none", 0, 0))
    [with_few] = run_records(tmp_path / "b", *toy, "model=trigram", *given_set(tmp_path / "few", errors, 300))
    assert with_few["correction"]["f1"] == pytest.approx(without["correction"]["f1"], abs=0.05)
    assert with_few["correction"]["f1"] > 0.7


def fitted_with_few_errors(toy, model, fit=fit_model):
    cell = config("experiment=single", *toy, f"model={model}", "dataset=realword", "split.max_tuning=4")
    return fit(cell, load_inputs(cell), lambda name: config(f"model={name}")["model"])


@pytest.mark.parametrize("fit", [fit_model, fit_for_test])
@pytest.mark.parametrize("model", ["trigram", "mlm", "one-pass", "cascade", "reranker", "no-context", "unseen-trigram"])
def test_every_system_that_tunes_refuses_too_few_errors(toy, model, fit):
    with pytest.raises(InputError, match=r"needs 5 errors to tune on, and the 4 tuning pairs have \d; give more"):
        fitted_with_few_errors(toy, model, fit)


class OwnThreshold(Model):
    def fit(self, training):
        self.threshold = 0.25


def test_a_system_that_brings_its_threshold_needs_no_errors(toy):
    assert fitted_with_few_errors(toy, "identity")[0].threshold == 0
    cell = config("experiment=single", *toy, "dataset=realword", "split.tuning=0")
    model, _ = fit_model(cell | {"model": {"_target_": f"{__name__}.OwnThreshold"}}, load_inputs(cell), config)
    assert model.threshold == 0.25


def test_train_check_and_a_fold_refuse_too(tmp_path, toy, capsys):
    (tmp_path / "text.txt").write_text("The cook bakes the warm lake.\n")
    few = [*toy, "split.max_tuning=3"]
    assert main(["train", "model=trigram", "dataset=realword", *few, f"output={tmp_path / 'saved'}"]) == 2
    assert "needs 5 errors" in capsys.readouterr().err
    assert not (tmp_path / "saved").exists()
    assert main(["check", str(tmp_path / "text.txt"), "--model", "trigram", *(f"--set={line}" for line in few)]) == 2
    assert "needs 5 errors" in capsys.readouterr().err
    folded = [*toy, "model=trigram", *given_set(tmp_path / "set", 20, 100), "cross_validate=true", "isolate=false"]
    assert main(["run", *folded, f"output={tmp_path / 'run'}"]) != 0
    assert "in a fold of cross_validate=true, this model needs 5 errors" in "".join(capsys.readouterr())


@pytest.mark.parametrize(("code", "pair"), [("ru", ("Это кот.", "Это код.")), ("de", ("Der Hand.", "Der Hund."))])
def test_no_threshold_for_another_language_is_tuned_on_english(tmp_path, capsys, monkeypatch, code, pair):
    monkeypatch.setattr("spellbench.data.corpus_sources.sotu", lambda language: iter(toy_documents()))
    monkeypatch.setenv("SPELLBENCH_CACHE", str(tmp_path / "cache"))
    on = [f"language={code}", "analyser=affixes", f"dataset.path={write_pairs(tmp_path / 'test.tsv', [pair])}"]
    assert main(["run", "model=memory", *on, "isolate=false", f"output={tmp_path / 'tuned'}"]) == 2
    assert f"the corpus sotu is not in language={code}" in capsys.readouterr().err
    [untuned] = run_records(tmp_path / "untuned", "model=command", "model.command=cat", *on)
    assert untuned["gold_edits"] == 1
