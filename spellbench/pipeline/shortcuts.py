"""How far the floors that read no context get on a generated set."""

from collections.abc import Callable, Mapping, Sequence

from ..analysis.lexicons import LexiconSources
from ..config.instantiating import Config
from ..data.pairs import Pair
from ..evaluation.schemes import SCHEMES
from ..generation.resources import Resources
from ..model import Training
from .fitting import examples_of, fit_and_tune
from .measuring import total_counts

MOST_PAIRS = 10_000  # of each split, which bounds the time and memory that this takes
# The highest correction F1 that shows no shortcut, and what closes one.
FLOORS = {
    "memory": (0.05, "errors.max_per_pair and errors.pairs_apart"),
    "no-context": (0.15, "errors.difficulty=matched and a larger errors.clean_share"),
}
_NO_REAL_WORDS = ("nonword", "merge")


def floor_scores(
    tuning: Sequence[Pair], test: Sequence[Pair], resources: Resources, seed: int, model_config: Callable[[str], Config]
) -> dict[str, float]:
    """The correction F1 of each floor. Word frequencies are those of the whole corpus, which is not read again."""
    language, scheme = resources.language, SCHEMES["exact"]
    training = Training(
        resources.corpus,
        examples_of(tuning, language, scheme),
        seed,
        resources.get_analyser,
        LexiconSources(resources.min_count),
        fit_member=lambda name: fit_and_tune(model_config(name), training, scheme),
    )
    training.lexicon = resources.corpus_lexicon
    counts = {name: total_counts(training.fit_member(name), test, language, scheme) for name in FLOORS}
    return {name: round(total.metric("correction.f1"), 3) for name, total in counts.items()}


def shortcut_warnings(scores: Mapping[str, float], errors_by_kind: Mapping[str, int]) -> list[str]:
    warnings = []
    for name, (highest, remedy) in FLOORS.items():
        if scores[name] > highest:
            is_plain = name == "no-context" and any(map(errors_by_kind.get, _NO_REAL_WORDS))
            advice = "that is to be expected where wrong words are no words" if is_plain else f"{remedy} narrow it"
            warnings.append(f"a shortcut: {name} reads no context and scores {100 * scores[name]:.1f}; {advice}")
    return warnings
