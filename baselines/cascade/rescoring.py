"""The cascade's last stage: a pretrained LM reads only the edits that the cheap models are unsure of."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from spellbench.data.suspects import gap_in
from spellbench.languages.language import Language
from spellbench.scorer import IMPOSSIBLE
from spellbench.text.edits import Edit, apply_edits
from spellbench.text.gaps import Gap

from ..neural.scoring.choosing import text_scorer
from ..neural.scoring.masked_lms import masked_network
from ..neural.settings import AUTO
from ..shared.channel.text_scoring import TextScorer, gains_over_first
from ..shared.lattice.arcs import CandidateLattice
from ..shared.lattice.lattices import Hypotheses
from ..shared.lattice.search import Paths
from ..shared.parts import Parts
from .context import Contexts, following
from .settings import CascadeSettings

_LARGEST_GAIN = 15.0  # one subword that the LM has never seen should not overrule everything else
_SubwordsOf = Callable[[str], Sequence[int]]


def loaded_rescorer(parts: Parts, settings: CascadeSettings) -> tuple[TextScorer, _SubwordsOf | None]:
    source = settings.source(str(settings.rescorer))
    if not settings.fast_rescorer:
        return text_scorer(parts.training, source, settings.lookahead), None
    from ..neural.scoring.fast import CloseScorer

    network = masked_network(parts, AUTO, source)
    network.normalise_over_scripts(parts)
    return network.journalled(CloseScorer(network.backend, network.encoder, source.window)), network.encoder.of_word


def arc_probabilities(paths: np.ndarray, probabilities: np.ndarray, arcs: int) -> np.ndarray:
    """Of each arc: the total of the hypotheses that have it."""
    return np.bincount(paths[paths >= 0], np.broadcast_to(probabilities[:, None], paths.shape)[paths >= 0], arcs)


class Readings(NamedTuple):
    """By arc, with a last item for the padding."""

    gains: np.ndarray  # how much likelier the LM finds the text with this edit
    behind_best: np.ndarray  # how much less it gains than the best edit of its place
    subwords_added: np.ndarray
    was_read: np.ndarray
    is_real_word: np.ndarray  # whether the typed word is


class Rescorer(NamedTuple):
    scorer: TextScorer
    language: Language
    spelling: Callable[[CandidateLattice, int], str]
    contexts: Contexts
    doubt: Sequence[float]  # an edit is read if its probability lies between these two
    shortlist: int  # edits for each edit of the sentence's best hypothesis, and one more
    subwords_of: _SubwordsOf | None = None

    def in_question(
        self, found: Hypotheses, costs: np.ndarray, probabilities: np.ndarray
    ) -> tuple[Hypotheses, dict[int, np.ndarray]]:
        """The hypotheses that are left, and the edits that set them apart, each with those of its best hypothesis."""
        lattice, paths = found.lattice, found.paths.arcs
        likelihoods = np.append(arc_probabilities(paths, probabilities, len(lattice.candidates)), 0)
        is_edit = np.append(lattice.changes, False)
        is_sure = is_edit & (likelihoods > self.doubt[1])
        is_open = is_edit & ~is_sure
        kept, asked = [], {}
        for of_sentence in found.by_sentence():
            rows = of_sentence.start + np.argsort(costs[of_sentence], kind="stable")
            rows = rows[self._stay_in_question(paths[rows], likelihoods, is_open, is_sure)]
            kept.append(rows)
            remaining = paths[rows]
            for arc in np.unique(remaining[is_open[remaining]]).tolist() if len(rows) > 1 else ():
                best_with_it = remaining[(remaining == arc).any(axis=1).argmax()]
                asked[arc] = best_with_it[is_edit[best_with_it]]
        rows = np.concatenate(kept)
        return Hypotheses(
            lattice, Paths(*(column[rows] for column in found.paths)), found.features.of_rows(rows)
        ), asked

    def read(self, lattice: CandidateLattice, asked: dict[int, np.ndarray]) -> Readings:
        places: dict[tuple[str, str, str], dict[int, str]] = {}  # the edits of one place share its reading
        for arc, edits in asked.items():
            before, (typed, written), after = self._gap(lattice, arc, edits)
            places.setdefault((before, typed, after), {})[arc] = written
        gaps = [Gap(before, [typed, *words.values()], after) for (before, typed, after), words in places.items()]
        gains, behind_best, subwords_added, was_read = np.zeros((4, len(lattice.candidates) + 1))
        for gap, arcs, scores in zip(gaps, map(list, places.values()), self.scorer.log_scores(gaps), strict=True):
            found = gains_over_first(scores)
            gains[arcs], was_read[arcs] = (found > IMPOSSIBLE) * found.clip(-_LARGEST_GAIN, _LARGEST_GAIN), 1
            behind_best[arcs] = (found > IMPOSSIBLE) * (found.max() - found).clip(max=_LARGEST_GAIN)
            if self.subwords_of:
                counts = np.array([sum(len(self.subwords_of(word)) for word in text.split()) for text in gap.options])
                subwords_added[arcs] = counts[1:] - counts[0]
        is_real_word = np.append(lattice.features.column("real-word-changes") > 0, False)
        return Readings(gains, behind_best, subwords_added, was_read, is_real_word)

    def _stay_in_question(
        self, paths: np.ndarray, likelihoods: np.ndarray, is_open: np.ndarray, is_sure: np.ndarray
    ) -> np.ndarray:
        """Of one sentence's paths, the best first: those with its sure edits, and no open one off the shortlist."""
        best = paths[0][is_open[paths[0]] | is_sure[paths[0]]]
        doubted = np.unique(paths[is_open[paths]])
        doubted = doubted[likelihoods[doubted] >= self.doubt[0]]
        shortlist = doubted[np.argsort(-likelihoods[doubted], kind="stable")][: self.shortlist * (1 + len(best))]
        is_allowed = ~is_open[paths] | np.isin(paths, [*shortlist, *best])
        return is_allowed.all(axis=1) & (is_sure[paths].sum(axis=1) >= is_sure[best].sum())

    def _gap(self, lattice: CandidateLattice, arc: int, edits: np.ndarray) -> Gap:
        """The arc's place, in its sentence with the other edits made."""
        sentence = lattice.sentences[lattice.graph.sentence[arc]]
        text = sentence.text

        def edit_of(other: int) -> Edit:
            start, end = lattice.span(other)
            return Edit(start, end, self.language.render(self.spelling(lattice, other), text[start:end]))

        start, end, replacement, _ = edit_of(arc)
        others = [edit_of(other) for other in edits.tolist() if other != arc]
        shift = sum(len(edit.replacement) - (edit.end - edit.start) for edit in others if edit.start < start)
        options = [text[start:end], replacement]
        gap = gap_in(apply_edits(text, others), start + shift, end + shift, options, self.language).as_prose()
        return following(self.contexts.before(sentence), gap, self.language)
