"""The guards against finding errors without context, and the floors that show whether they hold."""

import json
from collections import Counter
from statistics import mean

import pytest

import spellbench
from helpers import (
    analyser,
    corpus,
    corrected,
    findings,
    fitted,
    generated,
    language,
    toy_corpus,
    toy_documents,
    training,
    write_files,
    write_pairs,
)
from spellbench.cli.main import main
from spellbench.data import pair_sources
from spellbench.generation.generator import BATCH, ErrorGenerator
from spellbench.generation.offensive import offensive_words
from spellbench.generation.settings import ErrorSettings
from spellbench.pipeline.shortcuts import shortcut_warnings

TEXTS = toy_documents(4, 1, BATCH + 200)[0].texts


def word_pairs(pairs):
    return Counter((pair.source[e.start : e.end].lower(), e.replacement.lower()) for pair in pairs for e in pair.edits)


@pytest.mark.parametrize("clean_alike", [False, True])
def test_a_pair_is_capped_across_batches_and_kept_to_one_split(clean_alike):
    settings = ErrorSettings(kinds={"realword": 1}, max_per_pair=4, pairs_apart=True, clean_alike=clean_alike)
    generator = ErrorGenerator(settings, toy_corpus(), analyser, seed=1)
    tuning, test = (word_pairs(generator.pairs(part, corpus(TEXTS))[0]) for part in ("train", "test"))
    assert max(tuning.values()) == max(test.values()) == 4
    assert set(map(frozenset, tuning)).isdisjoint(map(frozenset, test))


def test_clean_sentences_are_like_the_others():
    texts = ["the cake", "today " * 9 + "again", "the cake" + " today" * 9] * 300

    def clean_and_damaged(**options):
        pairs = generated(["realword"], texts, clean_share=0.5, **options)
        return [[len(pair.target.split()) for pair in pairs if bool(pair.edits) == has] for has in (False, True)]

    clean, damaged = clean_and_damaged()
    assert mean(clean) > mean(damaged) + 2
    clean, damaged = clean_and_damaged(clean_alike=True)
    assert (len(clean + damaged), len(clean)) == (600, pytest.approx(300, abs=40))
    assert mean(clean) == pytest.approx(mean(damaged), abs=1)


def test_wrong_words_may_come_from_a_dictionary(tmp_path):
    def wrong_words(kind, **options):
        return {wrong for wrong, _ in word_pairs(generated([kind], ["The cook slices the cake."] * 99, **options))}

    words = write_files(tmp_path, {"words.txt": "cape\nspices\ncaked"}) / "words.txt"
    assert wrong_words("realword") == {"lake", "cave"}
    assert wrong_words("realword", word_lists=[str(words)]) == {"lake", "cave", "cape", "spices", "caked"}
    semantic = wrong_words("semantic", word_lists=[str(words)])
    assert ("spices" in semantic or "cape" in semantic, "caked" in semantic) == (True, False)


def test_natural_errors_follow_the_kind_that_was_seen_and_not_the_test_split(tmp_path):
    words = "write right writ wrote sea see set peace piece place meet meat melt the we of"
    vocabulary = corpus([words] * 3)

    def commonest(*errors):
        write_pairs(tmp_path / "train.tsv", [*errors, (words, words)] * 20)
        write_pairs(tmp_path / "test.tsv", [("we melt", "we meet")] * 999)
        pairs = generated(["natural"], ["we meet"] * 200, vocabulary, pairs=[str(tmp_path)], clean_share=0)
        return word_pairs(pairs).most_common(1)[0][0]

    assert commonest(("we sea", "we see"), ("peace of", "piece of")) == ("meat", "meet")
    assert commonest(("we set", "we see"), ("place of", "peace of")) == ("melt", "meet")


def test_memory_by_hand():
    pairs = [
        ("a lake", "a cake"),
        ("a lake", "a lake"),
        ("a lake", "a cake"),
        ("a lake", "a bake"),
        ("a goat", "a boat"),
    ]
    model = fitted("memory", training(pairs=pairs))
    assert [found[2:4] for found in findings(model, "Goat near lake or cave")] == [
        (1, ("boat",)),
        (0.5, ("cake", "bake")),
    ]


def test_no_context_learns_that_the_rarer_word_is_wrong_and_reads_nothing_else():
    stems = [first + rest for first in "bdfgklmp" for rest in ("aram", "olon", "isit", "umuk", "epez", "yvyw")]
    text = corpus([f"{stem}{stem[0] * 2}a" for stem in stems] * 30 + [f"{stem}{stem[0] * 2}o" for stem in stems])
    words = [f"{stem}{stem[0] * 2}" for stem in stems]
    pairs = [(f"{word}{typed}", f"{word}a") for word in words[1:] for typed in "oa"] * 3
    model = fitted("no-context", training(text, pairs * 2))
    unseen = words[0]
    assert [corrected(model, f"{unseen}{typed}") for typed in "oa"] == [f"{unseen}a"] * 2
    assert len({findings(model, f"{before} {unseen}o")[0].score for before in ("", "1 ,", f"{unseen}a")}) == 1


def test_generate_reports_the_floors_and_warns_until_the_shortcut_is_closed(toy_file, tmp_path, capsys):
    def made(name, *overrides):
        arguments = [f"corpus.path={toy_file}", "floors=true", f"output={tmp_path / name}", *overrides]
        assert main(["generate", *arguments]) == 0
        return json.loads((tmp_path / name / "card.json").read_text()), *capsys.readouterr()

    card, out, err = made("open", "errors=semantic", "errors.clean_share=0")
    assert card["floors"]["memory"] > 0.15
    assert f"memory {100 * card['floors']['memory']:.1f}, no-context {100 * card['floors']['no-context']:.1f}" in out
    assert "warning: a shortcut: memory" in err
    assert "a shortcut: memory" in (tmp_path / "open" / "README.md").read_text()
    card, _, err = made("closed", "errors=guarded-semantic")
    assert (card["floors"]["memory"], "a shortcut: memory" in err) == (0, False)


def test_a_cap_gives_the_same_set_whatever_the_workers(tmp_path):
    write_files(tmp_path, {"text.txt": "\n".join(toy_documents(3, 1, 2 * BATCH)[0].texts)})
    arguments = [f"corpus.path={tmp_path}/text.txt", "errors.max_per_pair=9", "split.test=0.8", "split.tuning=0"]
    cards = [spellbench.generate([*arguments, f"workers={n}", f"output={tmp_path / str(n)}"]) for n in (1, 2)]
    assert cards[0] == cards[1]
    assert max(word_pairs(pair_sources.files(str(tmp_path / "2")).test).values()) == 9


def test_mined_errors_repeat_the_pairs_that_people_confuse_and_reach_contractions(tmp_path):
    words = "it its is more than that then we see sea meet meat"
    errors = [("more that we", "more than we")] * 30 + [("its more", "it's more")] * 9 + [("we sea", "we see")]
    write_pairs(tmp_path / "train.tsv", [*errors, *[("more than we see , it's more",) * 2] * 300])
    write_pairs(tmp_path / "test.tsv", [("more then we", "more than we")] * 999)
    texts, vocabulary = ["it's more than we meet"] * 600, corpus([words] * 3)
    made = word_pairs(generated(["mined"], texts, vocabulary, pairs=str(tmp_path), clean_share=0))
    assert [pair for pair, _ in made.most_common(2)] == [("that", "than"), ("its", "it's")]
    assert made["its", "it's"] / made["that", "than"] == pytest.approx((9 / 309) / (30 / 330), rel=0.35)
    assert made["meat", "meet"] > 0


def test_the_screen_keeps_offensive_words_out_and_changes_nothing_while_it_is_off():
    texts, vocabulary = ["the sea god"] * 200, corpus(["the sea see sex god"] * 3)
    assert {wrong for wrong, _ in word_pairs(generated(["realword"], texts, vocabulary))} == {"see", "sex"}
    assert {wrong for wrong, _ in word_pairs(generated(["realword"], texts, vocabulary, avoid_offensive=True))} == {
        "see"
    }


@pytest.mark.parametrize(
    ("code", "rude", "plain"),
    [
        ("en", "raped", "grape rapid class assess"),
        ("de", "Huren", "Uhren Analyse Schwan sauer"),
        ("ru", "жопу", "хуже рубля себе сукно жидкий небо"),
        ("sr", "Курва", "kurs sistem serija"),
        ("ar", "والاغتصاب", "كسب جنسيات زبون"),
        ("ko", "병신이", "병원 시간 보지만"),
    ],
)
def test_each_language_has_a_screen_that_spares_plain_words(code, rude, plain):
    forms = language(code).sentence(f"{rude} {plain}").forms
    assert [form for form in forms if offensive_words(language(code)).fullmatch(form)] == forms[:1]


def test_a_warning_names_the_preset_that_is_made_to_close_the_shortcut():
    def advice(floor, kind, **settings):
        scores = {"memory": 0, "no-context": 0, floor: 0.5}
        [warning] = shortcut_warnings(scores, {kind: 9, "split": 1}, ErrorSettings(kinds={kind: 1}, **settings))
        return warning.partition("; ")[2].removesuffix(" is made to close it")

    assert advice("memory", "nonword") == "errors=guarded-nonword"
    assert advice("no-context", "semantic") == "errors=guarded-semantic"
    matching = "errors.difficulty=matched errors.clean_share=0.75"
    assert advice("no-context", "realword") == f"errors=guarded-realword {matching}"
    assert advice("no-context", "realword", max_per_pair=3, pairs_apart=True) == matching
