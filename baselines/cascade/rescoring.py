"""The cascade's last stage: a pretrained LM reads only the edits that the cheap models are unsure of."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from spellbench.languages.language import Language
from spellbench.text.edits import Edit, apply_edits

from ..shared.channel.text_scoring import IMPOSSIBLE, Gap, TextScorer, gains_over_first
from ..shared.lattice.arcs import ARC_FEATURES, Arcs
from ..shared.lattice.lattices import Hypotheses
from ..shared.lattice.search import Paths

# What this stage adds to the first one's features: the LM's gain and the number of edits that it read, for real
# words and for non-words. These are their weights before any are learned.
PRIOR = np.array([-0.4, 0.0, -0.3, 0.0])
_IS_REAL_WORD = list(ARC_FEATURES).index("F7")
_LARGEST_GAIN = 15.0  # one piece that the LM has never seen should not overrule everything else


def arc_probabilities(paths: np.ndarray, probabilities: np.ndarray, arcs: int) -> np.ndarray:
    """Of each arc: the total of the hypotheses that have it."""
    return np.bincount(paths[paths >= 0], np.broadcast_to(probabilities[:, None], paths.shape)[paths >= 0], arcs)


class Rescorer(NamedTuple):
    scorer: TextScorer
    language: Language
    spelling: Callable[[Arcs, int], str]
    doubt: Sequence[float]  # an edit is read if its probability lies between these two
    shortlist: int  # edits for each edit of the sentence's best hypothesis, and one more

    def rescored(self, found: Hypotheses, costs: np.ndarray, probabilities: np.ndarray) -> Hypotheses:
        """The hypotheses that are still in question, with the features of `PRIOR` added."""
        arcs, paths = found.arcs, found.paths.arcs
        likely = arc_probabilities(paths, probabilities, len(arcs.candidates))
        changes = np.append(arcs.changes, False)  # the last item stands for padding
        is_sure = np.append(likely > self.doubt[1], False) & changes
        kept, asked = [], []
        for own in found.by_sentence():
            rows = np.arange(own.start, own.stop)[np.argsort(costs[own], kind="stable")]
            best = paths[rows[0]][changes[paths[rows[0]]]]
            edits = np.unique(paths[rows][changes[paths[rows]] & ~is_sure[paths[rows]]])
            edits = edits[likely[edits] >= self.doubt[0]]
            edits = edits[np.argsort(-likely[edits], kind="stable")][: self.shortlist * (1 + len(best))]
            is_allowed = ~changes[paths[rows]] | is_sure[paths[rows]] | np.isin(paths[rows], [*edits, *best])
            stays = is_allowed.all(axis=1) & (is_sure[paths[rows]].sum(axis=1) >= is_sure[best].sum())
            kept.append(rows := rows[stays])
            if len(rows) > 1:
                # Each edit is read within the best hypothesis that has it.
                open_edits = np.unique(paths[rows][changes[paths[rows]] & ~is_sure[paths[rows]]])
                asked += [(arc, paths[rows[(paths[rows] == arc).any(axis=1).argmax()]]) for arc in open_edits.tolist()]

        by_arc = np.zeros((len(changes), 4))
        scores = self.scorer.log_scores([self._gap(arcs, arc, path[changes[path]]) for arc, path in asked])
        for (arc, _), [gain] in zip(asked, map(gains_over_first, scores), strict=True):
            first = 0 if arcs.features[arc, _IS_REAL_WORD] else 2
            by_arc[arc, first : first + 2] = np.clip(gain, -_LARGEST_GAIN, _LARGEST_GAIN) * (gain > IMPOSSIBLE), 1
        rows = np.concatenate(kept)
        features = np.column_stack([found.features[rows], by_arc[paths[rows]].sum(axis=1)])
        return Hypotheses(arcs, Paths(*(column[rows] for column in found.paths)), features)

    def _gap(self, arcs: Arcs, arc: int, edits: np.ndarray) -> Gap:
        text = arcs.sentences[arcs.lattice.sentence[arc]].text

        def edit_of(other: int) -> Edit:
            start, end = arcs.span(other)
            return Edit(start, end, self.language.render(self.spelling(arcs, other), text[start:end]))

        start, end, replacement, _ = edit_of(arc)
        others = [edit_of(other) for other in edits.tolist() if other != arc]
        shift = sum(len(edit.replacement) - (edit.end - edit.start) for edit in others if edit.start < start)
        return Gap.in_text(apply_edits(text, others), start + shift, end + shift, [text[start:end], replacement])
