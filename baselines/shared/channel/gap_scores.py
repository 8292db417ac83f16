"""Answering gaps with a scorer that works from arrays, so that each score is computed in one way only."""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from spellbench.data.lexicon import Lexicon
from spellbench.data.suspects import ContextScorer, Suspects
from spellbench.text.gaps import Gap
from spellbench.text.sentences import Sentence

_ANY_WORD = 0  # the id of the word that options outside the lexicon are measured against


class _Question(NamedTuple):
    sentence: Sentence
    position: int
    candidates: list[int]
    scores: np.ndarray  # the part of a gap's scores that its gains go into
    sign: int


def scores_from_gains(scorer: ContextScorer, gaps: Sequence[Gap], lexicon: Lexicon) -> list[np.ndarray]:
    """An option that is not one token of its sentence gets -inf."""

    @cache
    def tokenised(text: str) -> tuple[Sentence, dict[tuple[int, int], int]]:
        sentence = lexicon.language.sentence(text)
        return sentence, {sentence.span(position): position for position in range(len(sentence.forms))}

    def place_of(gap: Gap, option: str) -> tuple[Sentence, int] | None:
        sentence, position_of_span = tokenised(gap.before + option + gap.after)
        position = position_of_span.get((len(gap.before), len(gap.before) + len(option)))
        return None if position is None else (sentence, position)

    scores = [np.full(len(gap.options), -np.inf) for gap in gaps]
    questions = []
    for gap, of_gap in zip(gaps, scores, strict=True):
        candidates = [lexicon.index.get(lexicon.language.normalise(option), -1) for option in gap.options[1:]]
        if candidates and -1 not in candidates and (place := place_of(gap, gap.options[0])):
            of_gap[0] = 0
            questions.append(_Question(*place, candidates, of_gap[1:], 1))
            continue
        # Only the typed word may lack an id, so each option takes its place in turn.
        for number, option in enumerate(gap.options):
            if place := place_of(gap, option):
                questions.append(_Question(*place, [_ANY_WORD], of_gap[number : number + 1], -1))
    if questions:
        sentences = [question.sentence for question in questions]
        places = list(enumerate(question.position for question in questions))
        suspects = Suspects.of_candidates(sentences, lexicon, places, [np.array(q.candidates) for q in questions])
        for question, gains in zip(questions, np.split(scorer.gains(suspects), suspects.offsets[1:-1]), strict=True):
            question.scores[:] = question.sign * gains
    return scores
