"""What a model may train on, and what it may not."""

import random

import datasets
import pytest

from helpers import config, write_files, write_pairs
from spellbench import InputError
from spellbench.pipeline.corpora import open_corpus, training_and_validation
from spellbench.pipeline.inputs import check_settings, load_inputs

_RNG = random.Random(0)
WORDS = [first + rest for first in "bcdfhlmprstw" for rest in ("ake", "ind", "ole", "ast", "ump")]
DOCUMENTS = [[" ".join(_RNG.choices(WORDS, k=8)).capitalize() + "." for _ in range(20)] for _ in range(40)]
SENTENCES = [text for document in DOCUMENTS for text in document]


def with_word(text, position, word):
    words = text.split()
    words[position] = word
    return " ".join(words)


def corpus_overrides(folder, documents=DOCUMENTS):
    write_files(folder, {"text.txt": "\n\n".join(map("\n".join, documents))})
    return ["corpus=file", f"corpus.path={folder / 'text.txt'}"]


def inputs_of(*overrides):
    return load_inputs(config(*overrides))


def test_sources_targets_and_near_copies_of_a_set_leave_the_training_text(tmp_path):
    source, target, near, in_essay, tuned, *others = SENTENCES
    test = [(source, "All of it is rewritten."), ("Nothing of it is left.", target), (with_word(near, 3, "zzz"),) * 2]
    write_pairs(tmp_path / "set" / "test.tsv", [*test, (f"An essay begins. {in_essay} It ends.",) * 2])
    write_pairs(tmp_path / "set" / "train.tsv", [(tuned, tuned), *[("Teh end.", "The end.")] * 5])
    inputs = inputs_of(*corpus_overrides(tmp_path), "dataset=file", f"dataset.path={tmp_path / 'set'}")
    assert list(inputs.train.texts()) == others
    assert len(inputs.errors.test) == 4
    assert inputs.errors.notes == ["5 corpus sentences are also in this set, or nearly so, and were left out"]


def test_near_copies_of_a_generated_set_leave_the_training_text_and_not_the_set(tmp_path):
    retold = [[with_word(text, 4, "zzz") for text in document] for document in DOCUMENTS]
    overrides = corpus_overrides(tmp_path, DOCUMENTS + retold)

    def shared(inputs):
        held_out = {with_word(pair.target, 4, "zzz") for pair in inputs.errors.tuning + inputs.errors.test}
        return sum(with_word(text, 4, "zzz") in held_out for text in inputs.train.texts())

    cleaned, kept = inputs_of(*overrides), inputs_of(*overrides, "split.drop_near_copies=false")
    assert shared(cleaned) == 0 < shared(kept) == len(kept.train) - len(cleaned.train)
    assert cleaned.errors.fingerprint == kept.errors.fingerprint


@pytest.fixture
def prepared(tmp_path):
    """A corpus that is cleaned against two sets and another corpus, and keeps documents back."""
    for number, name in enumerate(("first", "second", "unlisted")):
        write_pairs(tmp_path / name / "test.tsv", [(with_word(d[number], 2, "zzz"), d[number]) for d in DOCUMENTS])
    write_pairs(tmp_path / "first" / "train.tsv", [("Teh end.", "The end.")])
    write_files(tmp_path, {"other.txt": "\n".join(document[-1] for document in DOCUMENTS)})
    return [
        *corpus_overrides(tmp_path),
        f"+corpus.exclude_sets=[{tmp_path / 'first'},{tmp_path / 'second'}]",
        f"+corpus.exclude_corpora=[{{_target_:spellbench.data.corpus_sources.files,path:{tmp_path / 'other.txt'}}}]",
        "+corpus.kept_back={tuning:0.1,test:0.2}",
    ]


def test_one_training_text_serves_every_set_and_seed(prepared, tmp_path):
    choices = [["dataset=file", f"dataset.path={tmp_path / name}"] for name in ("first", "second")]
    choices += [["dataset=realword"], ["dataset=nonword", "seed=2", "split.max_test=30"]]
    cells = [inputs_of(*prepared, *choice) for choice in choices]
    network = config(*prepared)
    text, validation = training_and_validation(network, open_corpus(network))
    assert {inputs.train.fingerprint for inputs in cells} == {text.fingerprint}
    assert len(text) == 28 * 17

    excluded = {document[at] for document in DOCUMENTS for at in (0, 1, -1)}
    tuning, test = ({pair.target for pair in pairs} for pairs in (cells[1].errors.tuning, cells[2].errors.test))
    assert (len(tuning), len(test), len(cells[3].errors.test)) == (4 * 17, 8 * 17, 30)
    assert sorted([*text.texts(), *tuning, *test, *excluded]) == sorted(SENTENCES)
    assert set(validation.texts()) == tuning


def test_a_set_that_the_corpus_does_not_list_is_still_kept_out(prepared, tmp_path):
    inputs = inputs_of(*prepared, "dataset=file", f"dataset.path={tmp_path / 'unlisted'}")
    learned_from = {*inputs.train.texts(), *(pair.target for pair in inputs.errors.tuning)}
    assert len(learned_from) == 32 * 16
    assert learned_from.isdisjoint(pair.target for pair in inputs.errors.test)


def test_listed_sets_leave_a_corpus_that_keeps_nothing_back(prepared):
    inputs = inputs_of(*prepared[:-1], "dataset=realword")
    used = [*inputs.train.texts(), *(pair.target for pair in inputs.errors.tuning + inputs.errors.test)]
    assert sorted(used) == sorted(text for document in DOCUMENTS for text in document[2:-1])


@pytest.mark.parametrize("shares", ["0.1", "{test:0.1}", "{tuning:0.5,test:0.7}"])
def test_bad_shares_to_keep_back(shares):
    with pytest.raises(InputError, match=r"corpus\.kept_back"):
        check_settings(config(f"+corpus.kept_back={shares}"))


def test_a_limit_on_tuning_pairs_holds_for_a_hub_and_for_files(tmp_path):
    table = datasets.Dataset.from_dict({side: [f"Pair {n}." for n in range(90)] for side in ("source", "target")})
    for split in ("train", "test"):
        table.to_parquet(tmp_path / "set" / f"{split}.parquet")
    overrides = [*corpus_overrides(tmp_path), "split.max_tuning=20"]
    from_hub = inputs_of(*overrides, "dataset=hub", f"dataset.id={tmp_path / 'set'}").errors
    assert (len(from_hub.tuning), len(from_hub.test)) == (20, 90)
    assert len(inputs_of(*overrides, "dataset=file", f"dataset.path={tmp_path / 'set'}").errors.tuning) == 20


def test_en_wiki_is_cleaned_against_every_english_set_that_trains_on_it():
    names = ["en-zesch", "en-web-realword", "en-jfleg", "en-bea", "en-wiki-realword", "en-holbrook"]
    cells = [config(f"dataset={name}") for name in names]
    assert {cell["corpus"]["name"] for cell in cells} == {"en-wiki"}
    assert [cell["dataset"]["path"] for cell in cells] == cells[0]["corpus"]["exclude_sets"]
