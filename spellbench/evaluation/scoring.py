"""Scoring the corrected sentences of one system."""

from collections.abc import Iterable, Sequence
from typing import Any

from ..exceptions import InputError
from ..text.tokenised import detached_joints, is_tokenised
from .counts import Counts
from .references import References, untouched_counts
from .schemes import Scheme, has_unspaced_script, scheme_named
from .signature import Signature

VERSION = 4  # raise it whenever the same output would get another score
# For each scheme, the earlier versions that differ from this one only on elisions and on apostrophes such as U+02BC.
_ALIKE = {"exact": ("3",), "spellrueval": ("2", "3")}
_LANGUAGES_WITHOUT_THOSE = ("ar", "de", "en", "ko", "ru", "sr")
Targets = str | Sequence[str]  # one reference, or several


def is_current(version: str) -> bool:
    """Whether a scorer of this version counted every text as today's does. Other runs are scored again."""
    return version == str(VERSION)


def ranks_with_current(signature: Signature) -> bool:
    """Whether a record, which has no text to score again, stands in one ranking with those of today's scorer."""
    is_alike = signature.scorer in _ALIKE.get(signature.scheme, ()) and signature.language in _LANGUAGES_WITHOUT_THOSE
    return is_alike or is_current(signature.scorer)


def identifying(signature: str) -> str:
    """The signature as it names a record, so that a new record replaces one of scorer 3 that it would rank with."""
    earlier = signature.replace(f"|scorer:{VERSION}|", "|scorer:3|")
    return earlier if ranks_with_current(Signature.parse(earlier)) else signature


def sentence_counts(
    sources: Sequence[str], references: Sequence[Sequence[str]], predictions: Sequence[str], scheme: Scheme
) -> list[Counts]:
    counts, so_far = [], Counts()
    needs_totals = any(len(targets) > 1 for targets in references)
    for source, targets, prediction in zip(sources, references, predictions, strict=True):
        if len(targets) == 1 and source == targets[0] == prediction:
            counts.append(untouched_counts(source, scheme))
        else:
            counts.append(References(source, targets, scheme).judge(prediction, so_far=so_far).counts)
        if needs_totals:
            so_far = Counts.total([so_far, counts[-1]])
    return counts


def scoring_notes(
    sources: Sequence[str], references: Sequence[Sequence[str]], predictions: Sequence[str], scheme: Scheme
) -> list[str]:
    """What a reader of the figures should know of how these sentences were compared."""
    notes = []
    if several := sum(len(targets) > 1 for targets in references):
        notes.append(f"{several} sentences have several references, and each counts against its best one")
    is_exact = scheme.name == "exact"
    rows = zip(sources, references, predictions, strict=True)
    versions = ({source, *targets, output} for source, targets, output in rows)
    if mixed := sum(_mixes_tokenised_and_plain(texts) for texts in versions if len(texts) > 1):
        how = "make no edit there" if is_exact else "count as edits, unless the scheme is exact"
        notes.append(
            f"{mixed} sentences are tokenised on one side only; spaces around clitics, hyphens and punctuation {how}"
        )
    if 2 * sum(map(has_unspaced_script, sources)) > len(sources):
        how = (
            "each character counts as a word" if is_exact else "a whole clause is one word, unless the scheme is exact"
        )
        notes.append(f"this script has no spaces, so {how}")
    return notes


def _mixes_tokenised_and_plain(versions: set[str]) -> bool:
    """Only where that moves the ends of words, and so could matter."""
    if len(set(map(detached_joints, versions))) == 1:
        return False
    return len(set(map(is_tokenised, versions))) > 1


def score(
    sources: Iterable[str], targets: Iterable[Targets], predictions: Iterable[str], scheme: str = "exact"
) -> dict[str, Any]:
    """Score a system's corrected sentences, as `spellbench score` does.

    Args:
        sources: the sentences with errors.
        targets: for each source its right version, or a list of right versions. A sentence counts against its best.
        predictions: what the system made of each source.
        scheme: "exact" compares all tokens as they are; "spellrueval" ignores case and punctuation.

    Returns:
        The metrics as fractions, such as `result["correction"]["f1"]`, and the counts behind them, such as
        `result["gold_edits"]`. If there is something to know of how the sentences were compared, `notes` lists it.

    Raises:
        InputError: if the three differ in length, or hold anything but text.
    """
    sources, predictions = _texts(sources, "sources"), _texts(predictions, "predictions")
    references = [[item] if isinstance(item, str) else _texts(item, "targets") for item in _items(targets, "targets")]
    if not len(sources) == len(references) == len(predictions):
        raise InputError(
            f"{len(sources)} sources, {len(references)} targets and {len(predictions)} predictions: "
            "each needs the others"
        )
    if [] in references:
        raise InputError(f"targets[{references.index([])}] is an empty list; a sentence needs at least one reference")
    rules = scheme_named(scheme)
    notes = scoring_notes(sources, references, predictions, rules)
    metrics = Counts.total(sentence_counts(sources, references, predictions, rules)).metrics()
    return metrics | {"notes": notes} if notes else metrics


def _items(values: Iterable[Any], name: str) -> list[Any]:
    if isinstance(values, str) or not isinstance(values, Iterable):
        raise InputError(f"{name} must be a list of sentences, not {values!r:.60}")
    return list(values)


def _texts(values: Iterable[str], name: str) -> list[str]:
    texts = _items(values, name)
    for text in texts:
        if not isinstance(text, str):
            raise InputError(f"{name} must hold text, not {text!r:.60}")
    return texts
