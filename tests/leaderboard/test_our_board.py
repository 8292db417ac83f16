"""What docs/leaderboard.md promises of the records that come with spellbench."""

import re
from itertools import product

import pytest
import yaml

from helpers import ROOT
from spellbench.leaderboard.answer import FAMILIES
from spellbench.leaderboard.entries import read_entries

KINDS = yaml.safe_load((ROOT / "spellbench" / "leaderboard" / "sets.yaml").read_text(encoding="utf-8"))
BASELINES = ["identity", "random", "rare-word", "memory", "no-context"]
PAPERS = {
    "ar": ["cooccurrence", "collocation", "vocabulary-vector", "lsa", "voting"],
    "en": ["bigram-channel"],
    "ko": ["dependency-cooccurrence"],
    "ru": ["reranker"],
    "sr": ["class-lm"],
}
ENGLISH_SYSTEMS = [
    *("mlm-bert", "mlm-distilroberta", "mlm-roberta", "mlm-modernbert", "causal-lm-smollm2-135m"),
    *("one-pass", "seq2seq-flan-t5-small", "kenlm"),
]
ENGLISH_SETS = [name for name in KINDS["people's real-word errors"] if name[:3] == "en-"] + [
    "spellbench-v2-en-realword"
]


@pytest.fixture(scope="module")
def entries():
    return [entry for entry in read_entries([ROOT / "outputs" / "leaderboard"]) if not entry.is_archived]


def empty_cells(entries, cells):
    """Of pairs of a set and a pattern of systems' names."""
    filled = [(entry.record["dataset"], entry.record["model"]) for entry in entries]
    return [cell for cell in cells if not any(name == cell[0] and re.fullmatch(cell[1], m) for name, m in filled)]


def test_the_core_has_no_empty_cell(entries):
    natural = {name for kind, names in KINDS.items() for name in names if kind.startswith("people's")}
    suite = {path.stem for path in (ROOT / "conf" / "dataset").glob("spellbench-v2-*.yaml")}
    assert len(suite) == 7
    sets = natural | suite | {entry.record["dataset"] for entry in entries}
    core = [*BASELINES, *("|".join(names) for names in FAMILIES.values()), "cascade-counts"]
    assert empty_cells(entries, product(sets, core)) == []


def test_each_papers_system_has_a_row_on_every_set_of_its_language(entries):
    cells = {(e.record["dataset"], model) for e in entries for model in PAPERS.get(e.signature.language, [])}
    assert empty_cells(entries, cells) == []


def test_the_english_real_word_sets_compare_the_checkpoints(entries):
    assert empty_cells(entries, product(ENGLISH_SETS, ENGLISH_SYSTEMS)) == []


def test_multilingual_bert_meets_xlm_r_on_equal_terms(entries):
    def terms(model):
        return {(e.signature, str(e.record["settings"]["lexicon"])) for e in entries if e.record["model"] == model}

    assert terms("mlm-mbert") <= terms("mlm-xlm-r")
    assert len({signature.language for signature, _ in terms("mlm-mbert")}) >= 2


def test_outside_weights_are_their_makers_at_the_commit_that_the_configs_pin(entries):
    pinned = yaml.safe_load((ROOT / "conf" / "checkpoints.yaml").read_text(encoding="utf-8"))
    for entry in entries:
        for weights in entry.record["pretrained"]:
            name = weights["checkpoint"]
            is_ours = name.startswith("spellbench's") or (name == "network" and entry.record["preparation"])
            assert is_ours or weights["revision"] == pinned[name]["revision"], entry.path


def test_kenlm_confirms_the_scores_of_trigram(entries):
    by_cell = {(e.record["dataset"], e.record["model"]): e for e in entries}
    for name in ENGLISH_SETS:
        kenlm, trigram = by_cell[name, "kenlm"], by_cell[name, "trigram"]
        assert kenlm.record["correction"] == pytest.approx(trigram.record["correction"], abs=0.002)
