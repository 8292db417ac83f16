"""What a system has to beat before its score means anything."""

import random
from collections import Counter, defaultdict
from collections.abc import Sequence

from spellbench.data.vocabulary import looks_private
from spellbench.model import Finding, Model, Training
from spellbench.text.sentences import Sentence

from .shared.parts import Assembled, Parts


class Identity(Model):
    """Changes nothing."""

    threshold = 0.0
    reads_corpus = False

    def predict(self, sentences: Sequence[Sentence]) -> list[list[Finding]]:
        return [[] for _ in sentences]


class RandomWord(Assembled):
    """Flags one word of a sentence at random."""

    corrects = False
    reads_corpus = False

    def assemble(self, parts: Parts) -> None:
        self._seed = parts.training.seed

    def predict(self, sentences: Sequence[Sentence]) -> list[list[Finding]]:
        return [self._draw(sentence) if sentence.word_positions else [] for sentence in sentences]

    def _draw(self, sentence: Sentence) -> list[Finding]:
        rng = random.Random(f"floor {self._seed} {sentence.text}")
        return [Finding.at(sentence, rng.choice(sentence.word_positions), rng.random())]


class RareWord(Assembled):
    """Flags the word of a sentence that the corpus has least often."""

    corrects = False

    def assemble(self, parts: Parts) -> None:
        self._text = parts.vocabulary

    def predict(self, sentences: Sequence[Sentence]) -> list[list[Finding]]:
        return [self._rarest(sentence) if sentence.word_positions else [] for sentence in sentences]

    def _rarest(self, sentence: Sentence) -> list[Finding]:
        count, position = min((self._text.count(sentence.forms[at]), at) for at in sentence.word_positions)
        return [Finding.at(sentence, position, -count)]


class Memory(Assembled):
    """Looks each word up among the errors of the tuning pairs. Its score is how often that word was that error."""

    reads_corpus = False

    def assemble(self, parts: Parts) -> None:
        self._answers = parts.value("errors", self._errors_of)

    @staticmethod
    def _errors_of(training: Training) -> dict[str, tuple[float, list[str]]]:
        normalise = training.language.normalise
        seen = Counter(form for example in training.tuning for form in example.sentence.forms)
        corrections: dict[str, Counter[str]] = defaultdict(Counter)
        for sentence, _, edits in training.tuning:
            for edit in (edit for edit in edits if not looks_private(edit.replacement)):
                corrections[normalise(sentence.text[edit.start : edit.end])][edit.replacement.lower()] += 1
        return {
            typed: (max(meant.values()) / seen[typed], [word for word, _ in meant.most_common()])
            for typed, meant in corrections.items()
            if typed in seen
        }

    def predict(self, sentences: Sequence[Sentence]) -> list[list[Finding]]:
        return [
            [
                Finding.at(sentence, at, *answer)
                for at, form in enumerate(sentence.forms)
                if (answer := self._answers.get(form))
            ]
            for sentence in sentences
        ]
