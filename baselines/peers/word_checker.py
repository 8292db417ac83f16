"""Checkers that judge each word alone."""

from collections.abc import Sequence

from spellbench.model import Finding, Model
from spellbench.text.sentences import Sentence
from spellbench.text.tidying import tidy

Suggestions = tuple[str, ...] | None  # None for a word that is right
MOST_SUGGESTIONS = 5


class WordChecker(Model):
    threshold = 0.0  # they flag a word or do not

    def forget_answers(self) -> None:
        """Whenever it gets its dictionary."""
        self._answers: dict[str, Suggestions] = {}

    def look_up(self, words: list[str]) -> list[Suggestions]:
        raise NotImplementedError

    def predict(self, sentences: Sequence[Sentence]) -> list[list[Finding]]:
        words = [{at: tidy(sentence.tokens[at].text) for at in sentence.word_positions} for sentence in sentences]
        new = sorted({word for by_position in words for word in by_position.values()} - self._answers.keys())
        self._answers.update(zip(new, self.look_up(new), strict=True))
        return [
            [
                Finding.at(sentence, at, 1.0, answer[:MOST_SUGGESTIONS], "non-word")
                for at, word in by_position.items()
                if (answer := self._answers[word]) is not None
            ]
            for sentence, by_position in zip(sentences, words, strict=True)
        ]
