"""The checks that `spellbench conform` makes of a scorer itself, before it tries the corrector around it."""

import copy
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from ..data.corpus import no_text
from ..data.suspects import Suspects, gap_in
from ..model import Training
from ..scorer import IMPOSSIBLE, Scorer, checked_gains, checked_scores, has_fast_path
from ..text.gaps import Gap

_SENTENCES, _MOST_CANDIDATES, _MOST_ERRORS = 6, 4, 100
_AWKWARD = [Gap("", ["a", "at"], ""), Gap("😀 «", ["teh", "the"], "»  12\t<b>"), Gap("so " * 400, ["be", "by"], " it.")]
# In natural logs. A network's scores move with the padding of its batch, by about this much in bfloat16.
_TOLERANCE = 0.5


class ScorerTrial:
    """Each check yields the faults that it finds. `make` returns a new scorer that is not fitted."""

    def __init__(self, make: Callable[[], Scorer], training: Training) -> None:
        self._make, self._training = make, training
        self._scorer = self._fitted()
        every = Suspects.of_neighbours([example.sentence for example in training.tuning[:_SENTENCES]], training.lexicon)
        rank = np.arange(len(every.words)) - every.offsets[every.suspect_of_candidate]
        self._suspects = every.keeping(np.flatnonzero(rank < _MOST_CANDIDATES))
        self._gaps = self._suspects.gaps()
        self._gains = self._ask(self._gaps)

    @property
    def checks(self) -> dict[str, Callable[[], Iterator[str]]]:
        """Those that apply, since `ok` would say that it has what it lacks."""
        checks = {
            "gaps": self._copes_with_gaps,
            "logs": self._gives_logs,
            "direction": self._favours_right_words,
            "repeatable": self._is_repeatable,
            "batches": self._ignores_the_batch,
        }
        if has_fast_path(self._scorer):
            checks["fast path"] = self._fast_path_agrees
        if self._has("save") or self._has("load"):
            checks["saving"] = self._survives_saving
        return checks

    def _has(self, method: str) -> bool:
        return getattr(type(self._scorer), method) is not getattr(Scorer, method)

    def _fitted(self) -> Scorer:
        scorer = self._make()
        scorer.fit(self._training)
        return scorer

    def _ask(self, gaps: Sequence[Gap], scorer: Scorer | None = None) -> list[np.ndarray]:
        """For each gap, how much higher each candidate scores than the first option."""
        scorer, gains = scorer or self._scorer, []
        for start in range(0, len(gaps), scorer.batch_size):
            for scores in checked_scores(scorer, copy.deepcopy(gaps[start : start + scorer.batch_size])):
                is_scored = np.isfinite(scores[0]) & np.isfinite(scores[1:])
                gains.append(np.subtract(scores[1:], scores[0], np.full(len(is_scored), IMPOSSIBLE), where=is_scored))
        return gains

    def _differing(self, others: Sequence[np.ndarray], when: str, tolerance: float = _TOLERANCE) -> Iterator[str]:
        for gap, first, other in zip(self._gaps, self._gains, others, strict=False):
            if not np.allclose(first.clip(IMPOSSIBLE), other.clip(IMPOSSIBLE), rtol=0, atol=tolerance):
                typed, *candidates = gap.options
                yield f"{when}, {candidates} gain {other.round(3)} over {typed!r}, and not {first.round(3)}"

    def _copes_with_gaps(self) -> Iterator[str]:
        given = copy.deepcopy(self._gaps[: self._scorer.batch_size])
        checked_scores(self._scorer, given)
        if given != self._gaps[: len(given)]:
            yield "log_scores changed the gaps that it was given"
        self._ask(_AWKWARD)

    def _gives_logs(self) -> Iterator[str]:
        answers = checked_scores(self._scorer, copy.deepcopy(self._gaps[: self._scorer.batch_size]))
        are_shares = all(scores.min() >= 0 and scores.sum() < 1.01 for scores in answers)
        if are_shares and any(scores.any() for scores in answers):
            yield "its scores look like probabilities; return their natural logs"

    def _favours_right_words(self) -> Iterator[str]:
        """On errors that made a non-word, which a scorer of any use can tell from the word that was meant."""
        language, lexicon, gaps = self._training.language, self._training.lexicon, []
        for sentence, _, edits in self._training.tuning:
            for start, end, meant, _ in edits:
                typed = sentence.text[start:end]
                if typed.isalpha() and meant.isalpha() and language.normalise(typed) not in lexicon:
                    gaps.append(gap_in(sentence.text, start, end, [typed, meant], language))
        gains = np.concatenate([np.empty(0), *self._ask(gaps[:_MOST_ERRORS])])
        mended, spoiled = np.count_nonzero(gains > 0), np.count_nonzero((gains < 0) & (gains > IMPOSSIBLE))
        if spoiled > 3 * (mended + 1):
            yield f"it prefers {spoiled} of {len(gains)} misspellings to the right word; a higher score is likelier"
        elif not gains.any() and not any(map(np.any, self._gains)):
            yield "it gives all options of a gap the same score"

    def _is_repeatable(self) -> Iterator[str]:
        yield from self._differing(self._ask(self._gaps), "asked twice", 1e-3)
        yield from self._differing(self._ask(self._gaps, self._fitted()), "fitted again (use training.seed)", 1e-3)

    def _ignores_the_batch(self) -> Iterator[str]:
        yield from self._differing(self._ask(self._gaps[::-1])[::-1], "with the gaps reversed")
        turned = [gap._replace(options=[gap.options[0], *gap.options[:0:-1]]) for gap in self._gaps]
        yield from self._differing([gains[::-1] for gains in self._ask(turned)], "with the candidates reversed")

    def _fast_path_agrees(self) -> Iterator[str]:
        if len(self._suspects):
            gains = checked_gains(self._scorer, self._suspects)
            yield from self._differing(np.split(gains, self._suspects.offsets[1:-1]), "by the method gains")

    def _survives_saving(self) -> Iterator[str]:
        if self._has("save") != self._has("load"):
            yield "it has only one of save and load"
        else:
            own = self._training
            without_text = replace(own, corpus=no_text(own.language), tuning=[], pooled=[])
            without_text.lexicon, without_text.vocabulary = own.lexicon, own.vocabulary.without_text()
            loaded = self._make()
            with TemporaryDirectory(prefix="spellbench-conform-") as folder:
                self._scorer.save(Path(folder))
                loaded.load(Path(folder), without_text)
                yield from self._differing(self._ask(self._gaps, loaded), "once it is saved and loaded", 1e-3)
