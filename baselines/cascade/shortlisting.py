"""The cascade's first stage: of the wide candidates, those that are worth a place in the lattice."""

from collections.abc import Sequence

import numpy as np

from spellbench.data.ragged import rank_in_group
from spellbench.text.sentences import Sentence

from ..shared.channel.candidates import Suspects
from ..shared.channel.first_pass import FirstPass
from ..shared.channel.wide_candidates import WideCandidates
from ..shared.channel.word_pairs import PairFacts, WordPairs
from ..shared.lattice.arcs import Offers
from ..shared.lattice.candidates import Candidate, Source
from .glancing import Glancer

_GLANCED_BELOW = 4.0  # the rescorer glances at edits with log odds so much lower than the shortlist's least
_NON_WORD_SLACK = 3.0  # in log odds: the search often likes a correction of a non-word better than the first pass
_GLANCE_WEIGHT = 0.5


class Shortlister:
    """Keeps those candidates of a word whose log odds are above `least_log_odds`, and `most` of them at most."""

    def __init__(
        self,
        facts: PairFacts,
        wide: WideCandidates,
        first_pass: FirstPass,
        most: int,
        least_log_odds: float,
        glancer: Glancer | None,
    ) -> None:
        self._facts, self._wide, self._first_pass = facts, wide, first_pass
        self._most, self._least, self._glancer = most, least_log_odds, glancer

    def offers(self, sentences: Sequence[Sentence]) -> Offers:
        suspects = self._wide.suspects(sentences)
        if not len(suspects):
            return {}
        odds = self._first_pass.scores(suspects).log_odds
        if self._glancer is not None:
            glanced = self._best(suspects, odds, _GLANCED_BELOW)
            suspects, odds = suspects.keeping(glanced), odds[glanced]
            # So the rescorer can add an edit that the cheap models overlook, and takes none of theirs away.
            odds = odds + _GLANCE_WEIGHT * self._glancer.glance_at(suspects).clip(min=0)
        return self._as_offers(suspects.keeping(self._best(suspects, odds))) if len(suspects) else {}

    def _best(self, suspects: Suspects, odds: np.ndarray, slack: float = 0.0) -> np.ndarray:
        """Ascending indices of candidates."""
        suspect = suspects.suspect_of_candidate
        # A non-word's candidates compete with each other as much as with the word as typed.
        of_non_word = np.maximum(suspects.best(odds), -_NON_WORD_SLACK) + self._least
        least = np.where(suspects.is_known, self._least - slack, of_non_word)
        likely = np.flatnonzero(odds > least[suspect])
        ranked = likely[np.lexsort((-odds[likely], suspect[likely]))]
        return np.sort(ranked[rank_in_group(suspect[ranked]) < self._most])

    def _as_offers(self, suspects: Suspects) -> Offers:
        pairs = WordPairs(self._facts, self._facts.typed(suspects.typed), suspects.suspect_of_candidate, suspects.words)
        sources = np.select(
            [pairs.is_one_edit, pairs.sounds_alike], [Source.ONE_EDIT, Source.PHONETIC], Source.TWO_EDITS
        )
        forms = pairs.of_intended("forms").tolist()
        found = [Candidate((form,), Source(source)) for form, source in zip(forms, sources.tolist(), strict=True)]
        places = zip(suspects.sentence.tolist(), suspects.position.tolist(), strict=True)
        return {place: found[suspects.candidates(at)] for at, place in enumerate(places)}
