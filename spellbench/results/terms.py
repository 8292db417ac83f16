"""What differs between results apart from the systems themselves. Tables and `compare` all ask `unequal_terms`."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from pathlib import PurePath
from typing import Any

from ..evaluation.signature import NO_TEXT
from .overrides import chooses_system, grouped, swept_keys
from .result import Result, as_typed

# The settings that belong to the corrector and not to its scorer, by the name of their term.
CORRECTOR_KEYS = {
    "corrector": ("candidates", "channel", "max_edits", "rate_per"),
    "word classes": ("word_classes", "own_classes"),
    "prefilter": ("least_log_odds", "shortlist", "doubt"),
    "threshold": ("steady_threshold",),
}
_OFF = {"least_log_odds": None, "shortlist": None, "steady_threshold": False}  # where absent
READING, TEXT, WEIGHTS = "use of training text", "training text", "pretrained weights"
TUNING, LANGUAGE = "tuning pairs", "language"
LEXICON, WORD_LISTS = "lexicon", "word lists"
NONE = "none"
Terms = dict[str, dict[str, list[Result]]]  # by the name of a term, and then by its value


def unequal_terms(results: Sequence[Result], without: Collection[str] = ()) -> Terms:
    """Return each term that is not the same for all of `results`. One that a result lacks is not held against it."""
    values = {
        READING: {result: NONE if result.signature.train == NO_TEXT else "read" for result in results},
        WEIGHTS: {result: _weights(result) for result in results},
        TEXT: _texts([result for result in results if result.signature.train != NO_TEXT]),
        TUNING: {result: result.signature.set for result in results},
        LANGUAGE: {result: result.signature.language for result in results},
        LEXICON: _differing_settings({result: _node(result, "lexicon") for result in results}),
        WORD_LISTS: {result: ", ".join(sorted(result.record.get("word_lists") or [])) or NONE for result in results},
    }
    for term, keys in CORRECTOR_KEYS.items():
        values[term] = _differing_settings({result: _corrector(result, keys) for result in results})
    terms = {term: grouped(value_of, value_of.__getitem__) for term, value_of in values.items() if term not in without}
    return {term: by_value for term, by_value in terms.items() if len(by_value) > 1}


def like_for_like(results: Iterable[Result]) -> list[list[Result]]:
    """Group results by their test, seeds and swept conditions, since a table shows those already."""

    def conditions(result: Result) -> object:
        overrides = result.record.get("overrides", {})
        return result.test, result.seeds, tuple(overrides.get(key) for key in swept)

    results = list(results)
    cells = [result.record for result in results if "overrides" in result.record]
    swept = [key for key in swept_keys(cells) if not chooses_system(key)]
    return [alike for alike in grouped(results, conditions).values() if len(alike) > 1]


def notes_on(results: Sequence[Result], name_of: Callable[[Result], str], without: Collection[str] = ()) -> list[str]:
    """Return a sentence for each unequal term, to stand under a table whose rows `name_of` names."""
    notes = []
    for term, by_value in unequal_terms(results, without).items():
        named = {value: list(dict.fromkeys(map(name_of, alike))) for value, alike in by_value.items()}
        commonest = max(named, key=lambda value: len(named[value]))
        all_have_it = sum(map(len, by_value.values())) == len(results)
        if all_have_it and len(named[commonest]) > 2:
            del named[commonest]
            named[commonest] = ["the others"]  # now the last
        parts = [f"{value} ({', '.join(names)})" for value, names in named.items()]
        notes.append(f"Unequal {term}: {'; '.join(parts)}.")
    return notes


def _weights(result: Result) -> str:
    names = [f"{used['checkpoint']} at {str(used['revision'])[:12]}" for used in result.record.get("pretrained", [])]
    return ", ".join(names) or ("undeclared" if result.signature.pretrained == "yes" else NONE)


def _texts(results: Sequence[Result]) -> dict[Result, str]:
    """Two texts may have the same name, so they go by their fingerprints."""
    name_of = {result.signature.train: name for result in results if (name := result.record.get("corpus"))}
    return {result: f"{name_of.get(result.signature.train, 'text')} {result.signature.train}" for result in results}


def _node(result: Result, group: str) -> Mapping[str, Any]:
    """A saved model keeps the settings that it was fitted with."""
    settings = result.record["saved_model"]["settings"] if "saved_model" in result.record else result.config
    return settings.get(group) or {}


def _corrector(result: Result, keys: Iterable[str]) -> dict[str, Any]:
    """Systems without a `channel` are not the corrector, and mean other things by some of its keys."""
    model = _node(result, "model")
    if "channel" not in model:
        return {}
    # A masked LM's fast mode is a further prefilter, which drops the candidates under its `doubt`.
    scorer = model.get("scorer") or model
    doubt = scorer.get("doubt") if scorer.get("mode") == "fast" else None
    settings = _OFF | dict(model) | {"doubt": doubt, "own_classes": scorer.get("own_classes", False)}
    return {key: settings[key] for key in keys if key in settings}


def _differing_settings(nodes: Mapping[Result, Mapping[str, Any]]) -> dict[Result, str]:
    """Spell out each result's values of the keys that differ among the results that have them."""
    shown = {result: {key: _shown(value) for key, value in node.items()} for result, node in nodes.items()}
    keys = dict.fromkeys(key for node in shown.values() for key in node)
    differing = [key for key in keys if len({node[key] for node in shown.values() if key in node}) > 1]
    spelled = {result: [f"{key}={node[key]}" for key in differing if key in node] for result, node in shown.items()}
    return {result: " ".join(settings) for result, settings in spelled.items() if settings}


def _shown(value: Any) -> str:
    """A file goes by its name, as it does in a leaderboard record, so that a shared table names no folder."""
    if isinstance(value, list):
        return f"[{','.join(map(_shown, value))}]"
    return PurePath(value).name if isinstance(value, str) else as_typed(value)
