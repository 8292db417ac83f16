import pytest

from helpers import conllu, corpus, findings, fitted, language, training
from spellbench.baselines.dependency_cooccurrence import abstract_relations
from spellbench.data.corpus import Corpus
from spellbench.data.corpus_sources import files


def test_the_example_of_section_3_1():
    words = ["this", "is", "an", "example", "of", "dependency", "grammar"]
    found = abstract_relations([1, -1, 3, 1, 3, 6, 4], [word not in ("this", "an", "of") for word in words])
    immediate, skipping = ({(words[head], words[dependent]) for head, dependent in pairs} for pairs in found)
    assert immediate == {("is", "example"), ("example", "grammar"), ("grammar", "dependency")}
    assert skipping == {("is", "grammar"), ("example", "dependency")}


@pytest.fixture
def treebank(tmp_path):
    rows = ["1 cooks _ _ 2", "2 eat _ _ 0", "3 the _ _ 5", "4 sweet _ _ 5", "5 cake _ _ 2", ""]
    rows += ["1 divers _ _ 2", "2 like _ _ 0", "3 deep _ _ 4", "4 lake _ _ 2", ""]
    (tmp_path / "a.conllu").write_text(conllu(*rows))
    return training(Corpus("a", list(files(language(), str(tmp_path / "a.conllu"))), language()), [])


@pytest.mark.parametrize(
    ("directed", "skip", "related"),
    [(True, False, [1, 0, 1]), (True, True, [2, 0, 1]), (False, False, [1, 1, 2]), (False, True, [2, 2, 2])],
)
def test_nv_of_the_four_variants(treebank, directed, skip, related):
    options = {"directed": directed, "skip_relations": skip, "relative_to": "corpus", "max_findings": None}
    found = sorted(findings(fitted("dependency-cooccurrence", treebank, **options), "eat sweet cake"))
    # "like" is a function word, so the second tree has one relation and the first has three.
    pairs = (3 + 1 + skip) * (1 if directed else 2)
    assert [-finding.score for finding in found] == pytest.approx([count / pairs / 3 for count in related], abs=1e-9)
    assert treebank.notes == ["trees from: treebank (2 sentences)"]


def test_both_correctors(treebank):
    texts = [("A lime here.", "other"), ("The lady came.", "own"), ("Cooks eat sweet lake.", "own")]
    sentences = [language().sentence(*text) for text in texts]
    for corrector, expected in (("lexicon", "cake"), ("window", "lady")):
        [found] = fitted("dependency-cooccurrence", treebank, corrector=corrector).predict(sentences)[-1]
        assert (found.start, expected in found.suggestions, "lime" in found.suggestions) == (16, True, False)


def test_text_without_trees_is_named_as_an_approximation():
    on = training(corpus(["Cooks eat cake."]), [])
    fitted("dependency-cooccurrence", on)
    assert on.notes == ["trees from: adjacency approximation (1 sentences)"]
