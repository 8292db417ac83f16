"""The interface of a scorer, the one part of the corrector that `model=channel` lets you change."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from .data.suspects import Suspects
from .exceptions import ModelError
from .model import Training
from .text.gaps import Gap
from .validation import one_answer_each

IMPOSSIBLE = -1e3  # the gain of a candidate that a scorer cannot judge; it is finite so that it can be weighted


class Scorer:
    """Says how well words fit a place. The keys of its config are the arguments of its constructor.

    Only `log_scores` is needed. The corrector proposes the candidates, weighs the scores against its error model, and
    decides. Keep the constructor cheap: the runner makes every scorer of a sweep once, to check its settings.

    Attributes:
        batch_size: the most gaps in one call of `log_scores`.
        family: the kind of evidence that it uses, such as "n-gram".
        reads_corpus: False if `fit` reads no training text. It can then run in a language that has no corpus.
    """

    batch_size = 256
    family: str | None = None
    reads_corpus = True

    def log_scores(self, gaps: Sequence[Gap]) -> Sequence[Sequence[float] | np.ndarray]:
        """Score the options of each gap.

        Args:
            gaps: each has `before`, `options` and `after`. The first option is the word as typed.

        Returns:
            For each gap, the natural log of how likely each option is there. Only differences within a gap count.
            An option that cannot be scored gets `-inf`, and if that is the typed word, the word is left alone.
        """
        raise NotImplementedError

    def fit(self, training: Training) -> None:
        """Optional: learn or load what the scorer needs.

        Args:
            training: the corpus, the tuning pairs and the rest. Declare outside weights with `uses_weights`.
        """

    def save(self, folder: Path) -> None:
        """Optional, with `load`: write what `fit` has learned, so that `spellbench train` can save the corrector.

        Args:
            folder: it exists and is empty. A scorer with no `fit` needs neither method.
        """
        raise NotImplementedError

    def load(self, folder: Path, training: Training) -> None:
        """Optional, with `save`: called in place of `fit`, on a new scorer with the same settings.

        Args:
            folder: as `save` left it.
            training: has the language, lexicon, vocabulary, analyser and seed that `fit` had, and no text.
        """
        raise NotImplementedError

    def gains(self, suspects: Suspects) -> np.ndarray:
        """Optional: give the same scores faster, from arrays of word ids in place of strings.

        Args:
            suspects: the words of a batch of sentences, and their candidates.

        Returns:
            For each item of `suspects.words`, its log score less that of the word as typed.
        """
        gaps = suspects.gaps()
        gains = [np.empty(0)]
        for start in range(0, len(gaps), self.batch_size):
            for scores in checked_scores(self, gaps[start : start + self.batch_size]):
                gains.append(scores[1:] - scores[0] if scores[0] > -np.inf else np.full(len(scores) - 1, -np.inf))
        return np.concatenate(gains)


def has_fast_path(scorer: Scorer) -> bool:
    """Whether `gains` speaks for this scorer. One that it inherited knows nothing of a newer `log_scores`."""
    nearest = next(base for base in type(scorer).__mro__ if vars(base).keys() & {"gains", "log_scores"})
    return nearest is not Scorer and "gains" in vars(nearest)


def checked_gains(scorer: Scorer, suspects: Suspects) -> np.ndarray:
    """A finite gain for each candidate, by the fast path if there is one."""
    if has_fast_path(scorer):
        gains = _checked_numbers(scorer.gains(suspects), len(suspects.words), "gains", "candidates")
    else:
        gains = Scorer.gains(scorer, suspects)
    return np.maximum(gains, IMPOSSIBLE)


def checked_scores(scorer: Scorer, gaps: Sequence[Gap]) -> list[np.ndarray]:
    """What `log_scores` returns, once it is known to keep to the interface."""
    answers = one_answer_each(scorer.log_scores(gaps), len(gaps), "log_scores", "scores", "gap")
    return [
        _checked_numbers(scores, len(gap.options), "log_scores", "options of a gap")
        for gap, scores in zip(gaps, answers, strict=True)
    ]


def _checked_numbers(answer: object, count: int, method: str, items: str) -> np.ndarray:
    try:
        numbers = np.asarray(answer, dtype=np.float64)
    except (TypeError, ValueError, RuntimeError) as error:
        raise ModelError(f"{method} must return plain numbers, not {answer!r:.60}") from error
    if numbers.shape != (count,):
        given = f"an array of shape {numbers.shape}" if numbers.ndim > 1 else f"{numbers.size} in all"
        raise ModelError(f"{method} must give one number each for the {count} {items}, and gave {given}")
    if not (numbers < np.inf).all():
        raise ModelError(f"{method} returned nan or inf; give -inf to a word that cannot be scored")
    return numbers
