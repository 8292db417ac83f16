import gzip
import math

import numpy as np
import pytest

from helpers import REFERENCE, corrected, findings, fitted, language, toy_corpus, training
from spellbench.baselines.shared.channel.ngram_scoring import NgramScorer
from spellbench.baselines.shared.ngram.arpa import read_arpa, write_arpa
from spellbench.baselines.shared.ngram.estimation import KneserNey
from spellbench.baselines.shared.ngram.lookup import KeyTable
from spellbench.baselines.shared.ngram.model import START
from spellbench.data.ragged import offsets_of
from spellbench.data.suspects import Suspects
from spellbench.exceptions import InputError

PROBES = [text.split() for text in ["the cook bakes the warm cake", "cake the zebra cook cook", "", "zebra"]]


def estimate(sentences, order):
    index = {}
    ids = np.array([index.setdefault(word, len(index)) for words in sentences for word in words])
    return KneserNey.estimate(list(index), ids, offsets_of(list(map(len, sentences))), order)


def entries(text):
    rows = (line.split("\t") for line in text.splitlines() if "\t" in line)
    return {row[1]: (float(row[0]), float(row[2]) if len(row) > 2 else 0) for row in rows}


def reference_corpus():
    return (REFERENCE / "kneser-ney-corpus.txt").read_text(encoding="utf-8").splitlines()


@pytest.mark.parametrize("order", [3, 5])
def test_every_entry_equals_lmplz(tmp_path, order):
    write_arpa(estimate([line.split() for line in reference_corpus()], order), tmp_path / "ours.arpa")
    ours = entries((tmp_path / "ours.arpa").read_text(encoding="utf-8"))
    theirs = entries(gzip.decompress((REFERENCE / f"kneser-ney-order{order}.arpa.gz").read_bytes()).decode())
    assert ours.keys() == theirs.keys()
    assert np.abs(np.array([ours[key] for key in theirs]) - list(theirs.values())).max() < 1e-4


@pytest.mark.parametrize("order", [3, 5])
def test_a_file_of_lmplz_is_read_as_kenlm_reads_it(order):
    path, seen = REFERENCE / f"kneser-ney-order{order}.arpa.gz", reference_corpus()[:30]
    sentences = [*seen, *(" ".join(["zebra", *reversed(text.split())]) for text in seen)]
    expected = list(map(pytest.importorskip("kenlm").Model(str(path)).score, sentences))
    assert read_arpa(path).score([text.split() for text in sentences]) == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize("order", [2, 3, 5])
def test_kenlm_gives_the_same_steps_from_our_file(tmp_path, order):
    model = toy_corpus().derive(KneserNey, order=order)
    write_arpa(model, tmp_path / "toy.arpa")
    peer = pytest.importorskip("kenlm").Model(str(tmp_path / "toy.arpa"))
    for ours in (model, read_arpa(tmp_path / "toy.arpa")):
        for words, (log_probs, orders) in zip(PROBES, ours.trace(PROBES), strict=True):
            expected = list(peer.full_scores(" ".join(words)))
            assert log_probs == pytest.approx([step[0] for step in expected], abs=1e-5)
            assert orders.tolist() == [step[1] for step in expected]


@pytest.mark.parametrize("order", [1, 2, 4, 9])
def test_probabilities_sum_to_one_even_on_tiny_text(order):
    model = estimate([["a", "b", "a"], ["b"], []], order)
    for history in (["a", "b"], ["b", "zebra"], []):
        rows = [[*model.encode(history)[:-1], word] for word in range(len(model.vocabulary)) if word != START]
        assert (10 ** model.steps(np.array(rows))[0][:, -1]).sum() == pytest.approx(1, abs=1e-5)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("\\data\\\nngram 1=1\n\\1-grams:\n-1\ta\n", "cut off"),
        ("\\data\\\nngram 1=2\n\\1-grams:\n-1\ta\n\\end\\", ":5: the n-grams do not number"),
        ("\\data\\\nngram 1=1\n\\1-grams:\nlow\ta\n\\end\\", ":4: not an ARPA 1-gram"),
        ("\\data\\\nngram 1=1\nngram 2=1\n\\1-grams:\n-1\ta\n\\2-grams:\n-1\ta b\n\\end\\", ":7: .* not listed"),
    ],
)
def test_bad_arpa_files(tmp_path, text, message):
    (tmp_path / "a.arpa").write_text(text)
    with pytest.raises(InputError, match=message):
        read_arpa(tmp_path / "a.arpa")


@pytest.mark.parametrize("order", [1, 3, 4])
def test_rescoring_the_window_equals_rescoring_the_sentence(order):
    model, lexicon = toy_corpus().derive(KneserNey, order=order), training().lexicon
    sentences = [language().sentence(text) for text in ["Cake", "The cook bakes the warm lake near a goat", "cav ."]]
    suspects = Suspects.of_neighbours(sentences, lexicon)
    expected = []
    for suspect, word in zip(suspects.suspect_of_candidate, suspects.words, strict=True):
        forms, at = sentences[suspects.sentence[suspect]].forms, suspects.position[suspect]
        changed, typed = model.score([[*forms[:at], lexicon.forms[word], *forms[at + 1 :]], forms])
        expected.append((changed - typed) * math.log(10))
    assert len(expected) > 5
    assert NgramScorer(model, lexicon).gains(suspects) == pytest.approx(expected, abs=1e-4)


def test_trigram_changes_the_errors_and_nothing_else():
    template = "  {} cook\tbakes the WARM {} with a sweet bread today, doesn't 4lake (http://lake.org/teh)?  "
    assert corrected(fitted("trigram"), template.format("Teh", "LAKE")) == template.format("The", "CAKE")


def test_the_error_rate_follows_the_tuning_pairs():
    short, long = ("a lake", "a cake"), ("a lake " * 9, "a cake " * 9)
    assert fitted("trigram", training(pairs=[short[1:] * 2, long])).rate_per == "word"
    assert fitted("trigram", training(pairs=[short, long[1:] * 2])).rate_per == "sentence"


def test_the_paper_allows_one_real_word_edit_and_the_option_more():
    text = "The cook bakes the warm lake with a sweet floor today."
    assert len(findings(fitted("trigram"), text, threshold=0.1)) == 1
    for options in ({"max_edits": None}, {"max_edits": 2, "channel": "learned"}):
        assert corrected(fitted("trigram", **options), text) == text.replace("lake", "cake").replace("floor", "flour")


def test_a_pruned_model_with_an_upper_case_unknown_word_scores_as_in_kenlm(tmp_path):
    unigrams = "-1\t<UNK>\t0\n-99\t<s>\t-0.3\n-1\t</s>\t0\n-0.7\ta\t-0.2\n-0.6\tb\t-0.4\n"
    sections = f"\\1-grams:\n{unigrams}\n\\2-grams:\n-0.2\ta b\t-0.1\n\n\\3-grams:\n\n\\4-grams:\n\n"
    (path := tmp_path / "a.arpa").write_text(
        f"\\data\\\nngram 1=5\nngram 2=1\nngram 3=0\nngram 4=0\n\n{sections}\\end\\\n"
    )
    model, real = read_arpa(path), pytest.importorskip("kenlm").Model(str(path))
    assert model.score([["a", "zz", "b"]]) == pytest.approx([real.score("a zz b")])
    windows = model.windows([["a", "zz", "b"]], np.zeros(2, int), np.ones(2, int))
    typed, changed = model.score_windows(windows, np.array([0, model.index["b"]]))
    assert changed - typed == pytest.approx(real.score("a b b") - real.score("a zz b"), abs=1e-5)


def test_a_key_table_answers_alike_before_and_after_it_builds_its_slots():
    keys = np.arange(0, 3000, 3)
    table, wanted = KeyTable(keys), np.array([2997, -1, 0, 4, 3000, 6, 6])
    few = table.find(wanted)
    assert "_slots" not in vars(table)
    many = table.find(np.tile(wanted, 100))[: len(wanted)]
    assert "_slots" in vars(table)
    assert few.tolist() == many.tolist() == [999, -1, 0, -1, -1, 2, 2]
