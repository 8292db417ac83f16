import json
import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from rapidfuzz.distance import OSA

from helpers import analyser, corpus, generated, language, toy_corpus, toy_documents, toy_pairs
from spellbench.data.vocabulary import Vocabulary
from spellbench.exceptions import InputError
from spellbench.generation.generator import ErrorGenerator
from spellbench.generation.learned import changed_stretches
from spellbench.generation.settings import ErrorSettings
from spellbench.text.edits import apply_edits
from spellbench.text.tokens import Kind

PIECES = ["the", "a", "cake", "Lake", "boat", "GOAT", "horse", "floor", "house", "today", "to", "day", "don't"]
PIECES += ["4lake", "lake.org/x", "Paris", "é", ",", ".", "(", "-", "\t"]
TEXTS = st.lists(st.lists(st.sampled_from(PIECES), min_size=1, max_size=12).map(" ".join), min_size=1, max_size=8)
MIXED = ["realword", "semantic", "nonword", "split", "merge", "same-class"]


def swaps(pairs):
    return [(pair.source[e.start : e.end].lower(), e.replacement.lower()) for pair in pairs for e in pair.edits]


def every_error(kind, texts, vocabulary, code="en", **options):
    pairs = generated([kind], texts * 40, corpus(vocabulary, code), clean_share=0, min_count=1, **options)
    return {pair.source for pair in pairs if pair.edits}


@settings(max_examples=30)
@given(TEXTS, st.integers(0, 99), st.integers(1, 3))
def test_edits_turn_source_into_target_and_touch_only_plain_words(texts, seed, gap):
    words = toy_corpus().derive(Vocabulary).index
    pairs = generated(MIXED, texts, seed=seed, per_sentence=3, clean_share=0, min_distance=gap)
    assert [pair.target for pair in pairs] == texts
    for pair in pairs:
        assert apply_edits(pair.source, pair.edits) == pair.target
        clean, shift, last = language().sentence(pair.target), 0, -math.inf
        for start, end, right, kind in pair.edits:
            wrong = pair.source[start:end]
            own = [at for at, token in enumerate(clean.tokens) if 0 <= token.start - start - shift < len(right)]
            assert " ".join(clean.tokens[at].text for at in own) == right != wrong
            assert all(clean.tokens[at].kind is Kind.WORD and not clean.looks_like_name(at) for at in own)
            assert "GOAT" not in right
            assert own[0] - last >= gap
            assert {piece in words for piece in wrong.lower().split()} == {kind not in ("nonword", "merge")}
            shift, last = shift + len(right) - len(wrong), own[-1]


@pytest.mark.parametrize(("kind", "distance"), [("realword", 1), ("semantic", 1), ("nonword", 1), ("realword", 2)])
def test_the_edit_distance(kind, distance):
    assert max(OSA.distance(*swap) for swap in swaps(toy_pairs([kind], edit_distance=distance))) == distance


@pytest.mark.parametrize(
    ("options", "errors", "clean"),
    [
        ({}, 1500, 1500),
        ({"clean_share": 0.2, "per_sentence": 1.5}, 3600, 600),
        ({"per_word": 0.005}, 165, None),
        ({"per_word": 0.02, "clean_share": 0.85}, 660, 2550),
        ({"per_word": 0.05, "max_per_sentence": 1}, 1650, 1350),
    ],
)
def test_density_is_within_sampling_error(options, errors, clean):
    pairs = toy_pairs(["realword", "nonword"], count=3000, **options)
    assert len(swaps(pairs)) == pytest.approx(errors, abs=math.sqrt(errors))
    if clean:
        assert sum(not pair.edits for pair in pairs) == pytest.approx(clean, abs=math.sqrt(clean) + 20)


def test_kinds_are_mixed_by_weight():
    pairs = generated({"realword": 3, "nonword": 1}, toy_documents(1, 1, 2000)[0].texts, clean_share=0)
    assert sum(edit.type == "nonword" for pair in pairs for edit in pair.edits) == pytest.approx(500, abs=60)


def test_a_density_out_of_reach_is_told_with_the_figure():
    wanted = ErrorSettings(kinds={"realword": 1}, clean_share=0)
    _, tally = ErrorGenerator(wanted, toy_corpus(), analyser, 1).pairs("test", corpus(["cake", "zzz", "qqq", "xxx"]))
    assert "0.25 a sentence were made, of the 1 asked for" in tally.shortfall(wanted)


def test_semantic_errors_are_grammatical_and_unrelated():
    vocabulary = ["an owl hooted", "the owl flew", "the bowl broke", "a bowl fell", "the owls flew", "the own eggs"]
    vocabulary += ["the fowl flew"]
    assert every_error("semantic", ["the owl flew"], vocabulary) == {"the bowl flew"}
    assert every_error("semantic", ["an owl flew"], vocabulary) == set()
    assert {"the owls flew", "the own flew"} < every_error("realword", ["the owl flew"], vocabulary)


@pytest.mark.parametrize(
    ("kind", "text", "vocabulary", "expected"),
    [
        ("homophone", "Their", "there thief", {"There"}),
        ("inflection", "cakes", "cake cakes lakes", {"cake"}),
        ("split", "Into", "in to i nto", {"In to"}),
        ("merge", "a big cat, no", "x", {"abig cat, no", "a bigcat, no"}),
        ("realword", "colour", "color", set()),
        ("realword", "four", "for", {"for"}),
    ],
)
def test_each_kind(kind, text, vocabulary, expected):
    assert every_error(kind, [text], [vocabulary]) == expected


def test_non_words_come_from_neighbouring_keys():
    typed = every_error("nonword", ["qqq"], ["the quick brown fox jumps over a lazy dog"])
    assert set("".join(typed)) == set("qwa")


def test_names_and_numbers_change_only_when_asked():
    vocabulary = ["we saw Paris and pairs of mark and bark"]
    assert every_error("realword", ["Paris", "pairs", "we Mark"], vocabulary) == set()
    assert every_error("realword", ["we Mark"], vocabulary, also_change=["names"]) == {"we Bark"}
    assert every_error("nonword", ["1984"], vocabulary) == set()
    assert every_error("nonword", ["1984"], vocabulary, also_change=["numbers"])


@pytest.mark.parametrize(
    ("code", "kind", "text", "vocabulary", "expected"),
    [
        ("sr", "realword", "кућа", "kula", {"кула"}),
        ("sr", "realword", "mesto", "mjesto", set()),
        ("ko", "realword", "사과", "사고", {"사고"}),
        ("ru", "realword", "все счастье", "всё счастие", set()),
        ("ru", "homophone", "компания", "кампания", {"кампания"}),
        ("ar", "realword", "أمر مدرسة", "امر مدرسه", set()),
    ],
)
def test_other_scripts_and_their_spelling_variants(code, kind, text, vocabulary, expected):
    assert every_error(kind, [text], [vocabulary], code) == expected


@pytest.mark.parametrize(
    ("difficulty", "expected"),
    [
        ("easy", {"bat"}),
        ("matched", {"hat", "mat"}),
        ("hard", {"mat", "rat"}),
        ("uniform", {"bat", "hat", "mat", "rat"}),
    ],
)
def test_difficulty_is_the_wrong_words_frequency(difficulty, expected):
    vocabulary = ["cat " * 20 + "bat " + "hat " * 10 + "mat " * 30 + "rat " * 90]
    assert every_error("realword", ["cat"], vocabulary, difficulty=difficulty) == expected


def test_confusion_sets_from_a_file(tmp_path):
    (tmp_path / "sets.csv").write_text("among,Between\n")
    assert every_error("confusion-set", ["among"], ["between"], sets=str(tmp_path / "sets.csv")) == {"between"}


def test_learned_errors_follow_the_users(tmp_path):
    assert changed_stretches("address", "adres") == [("dd", "d"), ("ss", "s")]
    assert changed_stretches("believe", "beleive") == [("ie", "ei")]
    rows = [{"source": "we beleive it", "target": "we believe it"}, {"source": "a litle one", "target": "a little one"}]
    (tmp_path / "pairs.jsonl").write_text("\n".join(map(json.dumps, rows)))
    found = every_error("learned", ["we achieve it", "a bottle"], ["x"], pairs=str(tmp_path / "pairs.jsonl"))
    assert found == {"we acheive it", "a botle"}


def test_an_unknown_kind():
    with pytest.raises(InputError, match="did you mean realword"):
        toy_pairs(["real-word"])
