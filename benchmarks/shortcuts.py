"""How much of a generated set can be found from a word's place, its tag and its sentence's length.

python benchmarks/shortcuts.py dataset=spellbench-v2-en-semantic
"""

import sys
import tempfile
from collections import defaultdict
from collections.abc import Sequence
from itertools import count

import numpy as np
from sklearn.ensemble import HistGradientBoostingClassifier

import spellbench
from spellbench import Finding, Model, Sentence, Training
from spellbench.results.record import figure

CUES = ("chance", "position", "length", "tag", "all")


class Surface(Model):
    """Gradient-boosted trees on one cue, or on all of them. It never sees a word itself."""

    corrects = False

    def __init__(self, cue: str) -> None:
        self._cue, self._random = cue, np.random.default_rng(0)
        self._tag_ids: dict[str, int] = defaultdict(count().__next__)

    def fit(self, training: Training) -> None:
        self._analyser = training.analyser
        rows = self._rows([example.sentence for example in training.tuning])
        is_wrong = [example.is_wrong(at) for example in training.tuning for at in example.sentence.word_positions]
        self._trees = HistGradientBoostingClassifier(max_iter=60, min_samples_leaf=50, random_state=0)
        self._trees.fit(rows, is_wrong)

    def _rows(self, sentences: Sequence[Sentence]) -> np.ndarray:
        rows = []
        for sentence, analyses in zip(sentences, self._analyser.analyse(sentences), strict=True):
            length = len(sentence.word_positions)
            for place, at in enumerate(sentence.word_positions):
                cues: dict[str, list[float]] = {
                    "chance": [0],
                    "position": [place, place / length],
                    "length": [length],
                    "tag": [self._tag_ids[analyses[at].pos], self._tag_ids[analyses[at].tag]],
                }
                rows.append(cues.get(self._cue) or [value for values in cues.values() for value in values])
        return np.array(rows)

    def predict(self, sentences: Sequence[Sentence]) -> list[list[Finding]]:
        scores = self._trees.predict_proba(self._rows(sentences))[:, 1]
        untied = iter((scores + self._random.random(len(scores)) * 1e-9).tolist())
        return [[Finding.at(sentence, at, next(untied)) for at in sentence.word_positions] for sentence in sentences]


def main() -> None:
    model = ["model=identity", "model._target_=__main__.Surface", f"+model.cue={','.join(CUES)}"]
    with tempfile.TemporaryDirectory() as folder:
        run = spellbench.run([*model, *sys.argv[1:], "isolate=false", f"output={folder}/run"])
    for cue, record in zip(CUES, run.records, strict=True):
        print(f"{cue:10} detection F1 {100 * (figure(record, 'detection.f1') or 0):.1f}")


if __name__ == "__main__":
    main()
