import pytest
from rapidfuzz.distance import OSA

from helpers import analyser, corpus, language, toy_corpus, toy_pairs
from spellbench.data.encoded import EncodedText
from spellbench.generation.generator import ErrorGenerator
from spellbench.problems import InputError
from spellbench.text.edits import apply_edits


def swaps(pairs):
    return [(pair.source[e.start : e.end].lower(), e.replacement.lower()) for pair in pairs for e in pair.edits]


def generate(kind, texts, vocabulary, code="en"):
    sentences = [language(code).sentence(text) for text in texts]
    generator = ErrorGenerator({kind: 1}, clean_share=0, min_count=1)
    return generator.generate(sentences, corpus(vocabulary, code), lambda: analyser(code), 1)


@pytest.mark.parametrize("kind", ["realword", "semantic", "nonword", "same-class"])
def test_errors_are_what_their_kind_says(kind):
    pairs = toy_pairs([kind], per_sentence=2)
    words = toy_corpus().derive(EncodedText).index
    assert all(apply_edits(pair.source, pair.edits) == pair.target for pair in pairs)
    assert 0.4 < sum(pair.source == pair.target for pair in pairs) / len(pairs) < 0.7
    assert {edit.type for pair in pairs for edit in pair.edits} == {kind}
    assert {wrong in words for wrong, _ in swaps(pairs)} == {kind != "nonword"}
    assert ({OSA.distance(*swap) for swap in swaps(pairs)} == {1}) == (kind != "same-class")


def test_semantic_errors_keep_the_class_and_change_the_lemma():
    vocabulary = ["the cat sat on a mat", "cats eat fat", "then they can"]
    pairs = generate("semantic", [f"the cat {number}" for number in range(30)], vocabulary)
    assert set(swaps(pairs)) == {("mat", "cat")}
    assert {"cats", "eat", "then"} < {
        wrong for wrong, _ in swaps(generate("realword", [p.target for p in pairs], vocabulary))
    }


def test_names_numbers_urls_and_contractions_are_left_alone():
    text = "I Cat CAT cat's cat.com 4cat"
    assert generate("realword", [text], ["cut cat"])[0].source == text
    assert generate("realword", ["Cat!"], ["cut cat"])[0].source == "Cut!"


@pytest.mark.parametrize(
    ("code", "text", "vocabulary", "expected"),
    [
        ("sr", "кућа", "kula", "кула"),
        ("ko", "사과", "사고", "사고"),
        ("ru", "все", "всё", "все"),
        ("ar", "أمر", "امر", "أمر"),
    ],
)
def test_other_scripts_and_no_spelling_variants(code, text, vocabulary, expected):
    assert generate("realword", [text], [vocabulary], code)[0].source == expected


def test_the_seed_decides():
    sentences = list(toy_corpus().sentences())[:100]
    sets = [ErrorGenerator({"realword": 1}).generate(sentences, toy_corpus(), analyser, seed) for seed in (1, 1, 2)]
    assert sets[0] == sets[1] != sets[2]


def test_density_per_word(caplog):
    assert len(swaps(toy_pairs(["realword"], count=1000, per_word=0.005))) == 55
    toy_pairs(["realword"], per_word=0.5)
    assert "this text has room for" in caplog.text


def test_an_unknown_kind():
    with pytest.raises(InputError, match="did you mean realword"):
        ErrorGenerator({"real-word": 1})
