"""The supervisor: experts rank the suspect words of a sentence, and a ranked-choice vote picks one."""

import math
from collections import Counter
from collections.abc import Hashable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

import numpy as np

from spellbench.exceptions import InputError
from spellbench.model import Finding, Model, Training
from spellbench.text.sentences import Sentence
from spellbench.validation import check_choice, check_number

from .detector import ContextDetector

Choice = TypeVar("Choice", bound=Hashable)
_Ballot = list[tuple[int, int]]  # spans, the most suspect first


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


class Voting(Model):
    """A finding's score is how extreme its experts find it, on average, against their tuning verdicts.

    A ballot holds what passes its expert's threshold, or with `ballot` that many of its most suspect words.
    """

    corrects = False

    def __init__(self, experts: Sequence[str], ballot: int | None = None, reward: str = "retained") -> None:
        if not isinstance(experts, list | tuple) or len(set(experts)) < 2:
            raise InputError("model.experts must list two or more models, such as [cooccurrence,lsa]")
        check_number("model.ballot", ballot, 1, whole=True, optional=True)
        self._ballot, self._reward = ballot, check_choice("model.reward", reward, ["retained", "right"])
        self._names = list(dict.fromkeys(experts))

    def fit(self, training: Training) -> None:
        self._experts = [training.fit_member(name) for name in self._names]
        rankings = self._consult([example.sentence for example in training.tuning])
        self._tuning_scores = [
            np.sort([finding.score for row in rankings for finding in row[expert]])
            for expert in range(len(self._experts))
        ]
        # The counters are settled here, so that a test result does not depend on the order of sentences.
        self.confidence = [0] * len(self._experts)
        for example, ballots in zip(training.tuning, map(self._ballots, rankings), strict=True):
            winner = elect(ballots, self.confidence)
            if winner and (self._reward == "retained" or winner in [edit[:2] for edit in example.edits]):
                for expert, ballot in enumerate(ballots):
                    self.confidence[expert] += ballot[:1] == [winner]
        counters = ", ".join(f"{name} {count}" for name, count in zip(self._names, self.confidence, strict=True))
        training.notes.append(f"confidence counters: {counters}")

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
        if self._ballot:
            return [[finding[:2] for finding in ranking[: self._ballot]] for ranking in rankings]
        thresholds = [-math.inf if expert.threshold is None else expert.threshold for expert in self._experts]
        return [
            [finding[:2] for finding in ranking if finding.score >= threshold]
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
            if finding[:2] == winner
        ]
        return [Finding(*winner, float(sum(shares)) / len(rankings), kind="semantic")]
