"""How far the baselines that read no context get on a generated set."""

from collections.abc import Callable, Mapping, Sequence

from ..analysis.lexicons import LexiconSources
from ..config.instantiating import Config
from ..data.pairs import Pair
from ..evaluation.schemes import SCHEMES
from ..generation.resources import Resources
from ..generation.settings import ErrorSettings
from ..model import Training
from .fitting import examples_of, fit_and_tune
from .measuring import total_counts

MOST_PAIRS = 10_000  # of each split, which bounds the time and memory that this takes
# The highest correction F1 that shows no shortcut.
FLOORS = {"memory": 0.05, "no-context": 0.15}
_GUARDED_KINDS = ("realword", "semantic", "nonword")  # each has a preset, such as guarded-realword
_NO_REAL_WORDS = ("nonword", "merge")


def floor_scores(
    tuning: Sequence[Pair], test: Sequence[Pair], resources: Resources, seed: int, model_config: Callable[[str], Config]
) -> dict[str, float]:
    """The correction F1 of each baseline. Word frequencies are those of the whole corpus, which is read only once."""
    language, scheme = resources.language, SCHEMES["exact"]
    training = Training(
        resources.corpus,
        examples_of(tuning, language, scheme),
        seed,
        resources.get_analyser,
        LexiconSources(min_count=resources.min_count),
        fit_member=lambda name: fit_and_tune(model_config(name), training, scheme),
    )
    training.lexicon = resources.corpus_lexicon
    counts = {name: total_counts(training.fit_member(name), test, language, scheme) for name in FLOORS}
    return {name: round(total.metric("correction.f1"), 3) for name, total in counts.items()}


def shortcut_warnings(
    scores: Mapping[str, float], errors_by_kind: Mapping[str, int], settings: ErrorSettings
) -> list[str]:
    return [
        f"a shortcut: {name} reads no context and scores {100 * scores[name]:.1f}; "
        + _advice(name, errors_by_kind, settings)
        for name, highest in FLOORS.items()
        if scores[name] > highest
    ]


def _advice(floor: str, errors_by_kind: Mapping[str, int], settings: ErrorSettings) -> str:
    if floor == "no-context" and any(map(errors_by_kind.get, _NO_REAL_WORDS)):
        return "that is to be expected where wrong words are no words"
    kind = max(errors_by_kind, key=errors_by_kind.__getitem__, default="")
    kind = kind if kind in _GUARDED_KINDS else "realword"
    overrides = [] if settings.max_per_pair and settings.pairs_apart else [f"errors=guarded-{kind}"]
    if floor == "no-context" and not (overrides and kind == "semantic"):  # that preset has both
        overrides += ["errors.difficulty=matched"] * bool(overrides or settings.difficulty != "matched")
        overrides += ["errors.clean_share=0.75"] * (len(overrides) > 1 or settings.share_left_clean < 0.75)
    return f"{' '.join(overrides)} is made to close it" if overrides else "a larger errors.clean_share narrows it"
