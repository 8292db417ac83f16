"""A saved model knows its training text again."""

import random

import spellbench
from helpers import ROOT, run_records, toy_corpus, toy_pairs, write_pairs
from spellbench.cli.main import main
from spellbench.data.copies import copies_in
from spellbench.data.corpus import Corpus, Document
from spellbench.languages.language import Language
from spellbench.saving import text_digests
from spellbench.saving.text_digests import TextDigests

LANGUAGE = Language()


def corpus_of(sentences):
    return Corpus("text", [Document("text", [" ".join(words) for words in sentences])], LANGUAGE)


def words(rng, count):
    return ["".join(rng.choices("abcdefgh", k=5)) for _ in range(count)]


def test_they_agree_with_the_check_of_a_run(tmp_path):
    rng = random.Random(0)
    originals = [words(rng, length) for length in range(3, 26)]
    TextDigests.build(corpus_of(originals)).save(tmp_path)
    digests, texts = TextDigests.load(tmp_path), []
    for one in originals:
        at, other = rng.randrange(len(one)), words(rng, 1)
        variants = [one, one[:at] + other + one[at + 1 :], one[:at] + other + one[at:], one[:at] + one[at + 1 :]]
        variants += [words(rng, 8) + one[-shared:] + words(rng, 8) for shared in (9, 10)]
        texts += [", ".join(variant).upper() + "!" for variant in variants]
    expected = [bool(copies_in(corpus_of(originals), [text]).any()) for text in texts]
    assert [digests.has_any([text], LANGUAGE) for text in texts] == expected
    assert 0.3 < sum(expected) / len(expected) < 0.8


def test_a_large_corpus_keeps_every_sentence_and_a_sample_of_the_rest(monkeypatch):
    rng = random.Random(0)
    corpus = corpus_of([words(rng, 15) for _ in range(200)])
    whole = TextDigests.build(corpus)
    monkeypatch.setattr(text_digests, "_MOST_PARTS", 100)
    monkeypatch.setattr(text_digests, "_BLOCK", 20)
    sampled = TextDigests.build(corpus)
    assert sampled.parts.tolist() == whole.parts[:100].tolist()
    assert all(sampled.has_any([text], LANGUAGE) for text in corpus.texts())


def test_a_row_on_its_training_text_is_marked_and_never_ranked(tmp_path, toy_file, capsys):
    for name, seed in (("train", 5), ("test", 6)):
        write_pairs(tmp_path / "pairs" / f"{name}.tsv", toy_pairs(["realword", "nonword"], seed=seed, count=90))
    own = "The quiet lighthouse keeper counted seven grey ships before dawn."
    (text := tmp_path / "text.txt").write_text("\n".join([*toy_corpus().texts(), own]))
    given = [f"corpus.path={text}", f"dataset.path={tmp_path / 'pairs'}", f"output={tmp_path / 'saved'}"]
    saved = ["model=saved", f"model.path={spellbench.train(['model=trigram', *given])}", "isolate=false"]
    for name, target in (("seen", own.lower().replace("grey", "red")), ("new", "Nobody has written these words yet.")):
        pairs = write_pairs(tmp_path / f"{name}.tsv", [(target.replace("s ", "z ", 1), target)])
        [row] = run_records(tmp_path / name, *saved, f"dataset.path={pairs}")
        assert row["model"] == ("trigram (test text in training)" if name == "seen" else "trigram")
        assert main(["leaderboard", "add", str(tmp_path / name), f"--board={tmp_path / 'board'}"]) == 2 * (
            name == "seen"
        )
    assert "had the test text in training" in capsys.readouterr().err


def test_a_model_without_digests_says_that_it_cannot_be_checked(tmp_path):
    pairs = write_pairs(tmp_path / "pairs.tsv", [("Nobody has writen these words.", "Nobody has written these words.")])
    folder = ROOT / "tests" / "formats" / "models" / "trigram"
    [row] = run_records(
        tmp_path / "out", "model=saved", f"model.path={folder}", f"dataset.path={pairs}", "isolate=false"
    )
    assert "no digests of its training text" in row["model_notes"][-1]


def test_stored_digests_still_match():
    digests = TextDigests.load(ROOT / "tests" / "formats" / "text-digests")
    known = ["one two three four five six seven", "one two three 4 five six seven", "b c d e f g h i j k x y z"]
    assert [digests.has_any([text], LANGUAGE) for text in [*known, "one two 3 4 five six seven"]] == [True] * 3 + [
        False
    ]
