"""Leaderboard records and results of earlier formats, as today's."""

from collections.abc import Mapping
from typing import Any

from ..evaluation.signature import LEAKED, NO_TEXT, Signature
from ..released import released

UNDECLARED = "any text, this set included, as nothing was declared"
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
    if record["format"] < 2:  # it did not name its columns of counts, nor the word lists that a system used
        record = record | {"columns": _COLUMNS_OF_FORMAT_1, "word_lists": undeclared_word_lists(record["settings"])}
    if record["format"] < 3:  # nor say how it was made
        weights_read = UNDECLARED if "pretrained:yes" in record["signature"] else None
        record = record | {
            "command": None,
            "preparation": [],
            "corpus": None,
            "weights_read": weights_read,
            "usage": {},
        }
    signature = Signature.parse(record["signature"])
    signature = as_it_read(signature, record["settings"]["model"])
    return record | {"signature": str(signature), "corpus": None} if signature.train == NO_TEXT else record


def as_it_read(signature: Signature, model: Mapping[str, Any]) -> Signature:
    """Earlier releases signed a result with the run's training text, even where the model read none."""
    when = released("without_corpus").get(str(model.get("_target_")))
    read_none = when == "always" or (when == "if pretrained" and signature.pretrained == "yes")
    return signature._replace(train=NO_TEXT) if read_none and not signature.train.startswith(LEAKED) else signature


def undeclared_word_lists(settings: Mapping[str, Any]) -> list[str]:
    """What the settings of a result without `word_lists` show that it used."""
    model, lexicon = settings["model"], settings["lexicon"]
    lists = ["the wide lexicon"] if any(map(lexicon.get, ("wordfreq", "hunspell", "word_lists"))) else []
    target = str(model.get("_target_"))
    reads_a_dictionary = target.endswith(_READ_A_DICTIONARY) or model.get("dictionary") or model.get("sets")
    return lists + (["a dictionary"] if target.startswith("spellbench.") and reads_a_dictionary else [])
