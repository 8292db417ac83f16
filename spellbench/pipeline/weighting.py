"""Clean sentences that count more than once: a sample of them stands for all, or they thin the errors out."""

import random
from collections.abc import Sequence
from dataclasses import replace

from ..config.instantiating import Config
from ..data.pairs import ErrorSet, Pair
from ..evaluation.references import count_words
from ..evaluation.schemes import Scheme, scheme_named
from ..exceptions import InputError

MAX_CLEAN, RATE = "max_clean", "errors_per_1000_words"  # of `split`


def weighted(errors: ErrorSet, config: Config) -> ErrorSet:
    """The very same set if `split` asks for neither."""
    most, rate = config["split"].get(MAX_CLEAN), config["split"].get(RATE)
    for part in ("tuning", "test"):
        pairs, notes = getattr(errors, part), []
        clean = [at for at, pair in enumerate(pairs) if _is_clean(pair)]
        if most is not None and len(clean) > most:
            dropped = set(clean) - set(random.Random(config["split"]["seed"]).sample(clean, most))
            pairs = _with_weight([pair for at, pair in enumerate(pairs) if at not in dropped], len(clean) / most)
            notes.append(f"{most} of its {len(clean)} clean {part} sentences stand for them all (split.{MAX_CLEAN})")
        if rate is not None and pairs:
            pairs = _with_weight(pairs, weight := _weight_for(rate, pairs, scheme_named(config["scheme"]), part))
            notes.append(f"for {rate:g} errors in 1,000 words, each clean {part} sentence counts {weight:.3g} times")
        if notes:
            errors = replace(errors, **{part: pairs}, notes=[*errors.notes, *notes])
    return errors


def _is_clean(pair: Pair) -> bool:
    return all(target == pair.source for target in pair.references)


def _with_weight(pairs: Sequence[Pair], weight: float) -> list[Pair]:
    return [pair._replace(weight=weight) if _is_clean(pair) else pair for pair in pairs]


def _weight_for(rate: float, pairs: Sequence[Pair], scheme: Scheme, part: str) -> float:
    errors, words = 0, {False: 0, True: 0}  # by whether the sentence is clean
    for pair in pairs:
        errors += len(scheme.edits(pair.source, pair.target))
        words[_is_clean(pair)] += count_words(scheme.words(pair.source))
    if not (errors and words[True]):
        raise InputError(f"split.{RATE} needs errors and clean sentences, and the {part} pairs of this set lack one")
    if rate >= (densest := 1000 * errors / max(1, words[False])):
        raise InputError(
            f"split.{RATE} must be under {densest:.1f}, which the {part} pairs have with no clean sentence"
        )
    return (1000 * errors / rate - words[False]) / words[True]
