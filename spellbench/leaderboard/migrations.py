"""Leaderboard records and results of earlier formats, as today's."""

from collections.abc import Mapping
from typing import Any

_COLUMNS_OF_FORMAT_1 = [
    *("sentences", "right_sentences", "clean_sentences", "false_alarms", "gold_edits", "proposed_edits"),
    *("correct_edits", "flagged_spans", "detected_edits", "right_in_3", "right_in_5"),
]
# Of the systems that there were before they declared their word lists.
_READ_A_DICTIONARY = (
    "hunspell.Hunspell",
    "ostrogonac.model.ClassLm",
    "sorokin.model.Reranker",
    "cascade.model.Cascade",
)


def migrated(record: dict[str, Any]) -> dict[str, Any]:
    """Format 1 did not name its columns of counts, nor the word lists that a system used."""
    if record["format"] > 1:
        return record
    return record | {"columns": _COLUMNS_OF_FORMAT_1, "word_lists": undeclared_word_lists(record["settings"])}


def undeclared_word_lists(settings: Mapping[str, Any]) -> list[str]:
    """What the settings of a result without `word_lists` show that it used."""
    model, lexicon = settings["model"], settings["lexicon"]
    lists = ["the wide lexicon"] if any(map(lexicon.get, ("wordfreq", "hunspell", "word_lists"))) else []
    target = str(model.get("_target_"))
    reads_a_dictionary = target.endswith(_READ_A_DICTIONARY) or model.get("dictionary") or model.get("sets")
    return lists + (["a dictionary"] if target.startswith("spellbench.") and reads_a_dictionary else [])
