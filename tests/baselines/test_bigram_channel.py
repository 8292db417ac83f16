import math
from collections import Counter
from itertools import pairwise, product

import pytest

from helpers import corpus, corrected, findings, fitted, training
from spellbench.baselines.shared.channel.channels import confusions, learn_confusions, read_confusions
from spellbench.exceptions import InputError

TEXTS = ["a piece of cake"] * 300 + ["the peace talks", "a place of rest", "the pace of work", "a pace ahead"] * 20


@pytest.mark.parametrize(
    ("typed", "intended", "expected"),
    [
        ("acress", "actress", {("c", "ct")}),
        ("acress", "cress", {(">a", ">")}),
        ("acress", "caress", {("ac", "ca")}),
        ("acress", "across", {("e", "o")}),
        ("acress", "acres", {("es", "e"), ("ss", "s")}),
        ("acress", "address", set()),
    ],
)
def test_the_confusions_of_kernighans_example(typed, intended, expected):
    assert set(confusions(typed, intended)) == expected


def test_counts_from_a_table_or_from_pairs(tmp_path):
    (tmp_path / "t").write_text("e|i 917\n>|>s 61\nn | n 1\n")
    assert read_confusions(tmp_path / "t") == {("e", "i"): 917, (">", ">s"): 61, ("n ", " n"): 1}
    on = training(corpus(TEXTS), [("A Peece of cak", "A Piece of cake")])
    assert learn_confusions(on.tuning, on.lexicon) == {("e", "i"): 1, ("k", "ke"): 1}
    (tmp_path / "t").write_text("e|i 917\ne i\n")
    with pytest.raises(InputError, match="t:2: expected"):
        read_confusions(tmp_path / "t")


@pytest.mark.parametrize("typo_score", ["outside", "inside"])
def test_the_score_is_the_papers_formula(tmp_path, typo_score):
    (tmp_path / "t").write_text("p|pl 30\n")
    texts = ["a place of rest"] * 300 + ["the pace ahead"] * 5
    texts += map("".join, product("xyz", repeat=6))  # makes the share kept for unknown words negligible
    words = Counter(word for text in texts for word in text.split())
    bigrams = Counter(pair for text in texts for pair in pairwise(["<s>", *text.split(), "</s>"]))

    def kneser_ney(first, second):
        following = [count for (left, _), count in bigrams.items() if left == first]
        continuation = sum(right == second for _, right in bigrams) / len(bigrams)
        return (max(bigrams[first, second] - 0.75, 0) + 0.75 * len(following) * continuation) / sum(following)

    def value(word, typo):
        score = -1 / (0.8 * math.log(typo)) if typo_score == "outside" else -1 / math.log(0.8 * typo)
        return score * (words[word] / words.total()) ** 0.3 * kneser_ney("a", word) * kneser_ney(word, "of")

    model = fitted(
        "bigram-channel", training(corpus(texts), []), table=str(tmp_path / "t"), smoothing=0, typo_score=typo_score
    )
    [found] = findings(model, "a pace of rest")
    assert found.suggestions == ("place",)
    assert found.score == pytest.approx(math.log(value("place", 30 / 305) / value("pace", 0.8)), abs=0.01)


def test_the_neighbour_rule_and_the_limit_of_two_errors():
    on = training(corpus(TEXTS), [])
    model = fitted("bigram-channel", on)
    assert corrected(model, "a peice of caek") == "a piece of cake"
    assert corrected(model, "a peice fo cake") == "a peice of cake"
    three = "teh peace takls of caek"
    assert len(findings(model, three)) == 2
    assert corrected(fitted("bigram-channel", on, max_errors=None), three) == "the peace talks of cake"
