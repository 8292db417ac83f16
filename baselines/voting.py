"""`voting`: the supervisor of Ben Othmane Zribi and Ben Ahmed, a ranked-choice vote among experts."""

import math
from collections import Counter
from collections.abc import Hashable, Sequence
from concurrent.futures import ThreadPoolExecutor
from operator import attrgetter
from typing import Any, Literal, TypeVar

import numpy as np

from spellbench.exceptions import InputError
from spellbench.model import Finding, Model, Training
from spellbench.settings import REQUIRED, Count, Settings, setting
from spellbench.text.sentences import Sentence

from .shared.parts import Assembled, Parts
from .shared.topics.detector import ContextDetector

Choice = TypeVar("Choice", bound=Hashable)
_Ballot = list[tuple[int, int]]  # spans, the most suspect first
_span = attrgetter("start", "end")


def elect(ballots: Sequence[Sequence[Choice]], confidence: Sequence[int]) -> Choice | None:
    """Count first choices, then second ones too, until one leads with an absolute majority of the experts.

    In a deadlock the most trusted expert decides, which may be for no error.
    """
    votes: Counter[Choice] = Counter()
    for rank in range(max(map(len, ballots))):
        votes.update(ballot[rank] for ballot in ballots if rank < len(ballot))
        (leader, most), *rest = votes.most_common(2)
        if 2 * most > len(ballots) and not (rest and rest[0][1] == most):
            return leader
    trusted = ballots[max(range(len(ballots)), key=confidence.__getitem__)]
    return trusted[0] if trusted else None


class VotingSettings(Settings):
    experts: list[str] = setting(REQUIRED, "the models that vote", "a list of models, such as [cooccurrence,lsa]")
    ballot: Count | None = setting(None, "each expert names so many words; null for those above its threshold")
    reward: Literal["retained", "right"] = setting(
        "retained", "an expert's counter grows when its word wins; with right, only if that is a real error"
    )


class Voting(Assembled):
    """A finding's score is how extreme its experts find it, on average, against their tuning verdicts."""

    settings: VotingSettings
    corrects = False

    def set_up(self) -> None:
        self._names = list(dict.fromkeys(self.settings.experts))
        if len(self._names) < 2:
            raise InputError("model.experts must list two or more models, such as [cooccurrence,lsa]")

    def assemble(self, parts: Parts) -> None:
        self._experts = [parts.training.fit_member(name) for name in self._names]
        verdicts = parts.value("verdicts", self._on_tuning_pairs)
        self.confidence, self._tuning_scores = verdicts["confidence"], list(map(np.array, verdicts["scores"]))

    def _on_tuning_pairs(self, training: Training) -> dict[str, Any]:
        """The counters are settled here, so that a test result does not depend on the order of sentences."""
        rankings = self._consult([example.sentence for example in training.tuning])
        confidence = [0] * len(self._experts)
        for example, ballots in zip(training.tuning, map(self._ballots, rankings), strict=True):
            winner = elect(ballots, confidence)
            if winner and (self.settings.reward == "retained" or winner in map(_span, example.edits)):
                for expert, ballot in enumerate(ballots):
                    confidence[expert] += ballot[:1] == [winner]
        counters = ", ".join(f"{name} {count}" for name, count in zip(self._names, confidence, strict=True))
        training.notes.append(f"confidence counters: {counters}")
        scores = [sorted(float(f.score) for row in rankings for f in row[expert]) for expert in range(len(confidence))]
        return {"confidence": confidence, "scores": scores}

    def predict(self, sentences: Sequence[Sentence]) -> list[list[Finding]]:
        return [self._decide(rankings) for rankings in self._consult(sentences)]

    def _consult(self, sentences: Sequence[Sentence]) -> list[tuple[list[Finding], ...]]:
        """For each sentence, the ranking of each expert."""

        def ask(expert: Model) -> list[list[Finding]]:
            if isinstance(expert, ContextDetector):
                return expert.rankings(sentences)
            return [sorted(found, key=lambda finding: -finding.score) for found in expert.predict(sentences)]

        with ThreadPoolExecutor(len(self._experts)) as pool:
            return list(zip(*pool.map(ask, self._experts), strict=True))

    def _ballots(self, rankings: Sequence[list[Finding]]) -> list[_Ballot]:
        if self.settings.ballot:
            return [[_span(finding) for finding in ranking[: self.settings.ballot]] for ranking in rankings]
        thresholds = [-math.inf if expert.threshold is None else expert.threshold for expert in self._experts]
        return [
            [_span(finding) for finding in ranking if finding.score >= threshold]
            for ranking, threshold in zip(rankings, thresholds, strict=True)
        ]

    def _decide(self, rankings: Sequence[list[Finding]]) -> list[Finding]:
        winner = elect(self._ballots(rankings), self.confidence)
        if winner is None:
            return []
        shares = [
            np.searchsorted(scores, finding.score, side="right") / max(1, len(scores))
            for ranking, scores in zip(rankings, self._tuning_scores, strict=True)
            for finding in ranking
            if _span(finding) == winner
        ]
        return [Finding(*winner, float(sum(shares)) / len(rankings), kind="semantic")]
