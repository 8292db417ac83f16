"""A language model judges the real words of a text, and a model without one the non-words."""

from collections.abc import Sequence

from ..data.lexicon import Lexicon
from ..model import Finding, Model
from ..text.sentences import Sentence


def on_non_words(model: Model, sentences: Sequence[Sentence], lexicon: Lexicon) -> list[list[Finding]]:
    """Its answers to the sentences that have one, which are few."""
    wanted = [at for at, s in enumerate(sentences) if not all(lexicon.knows(s.forms[p]) for p in s.checked_positions)]
    found = dict(zip(wanted, model.predict([sentences[at] for at in wanted]) if wanted else (), strict=True))
    return [found.get(at, []) for at in range(len(sentences))]


class RescoredRealWords(Model):
    """A language model has read the common misspellings, and expects more of them once a text has had one."""

    def __init__(self, plain: Model, rescored: Model, lexicon: Lexicon) -> None:
        self._plain, self._rescored, self._lexicon = plain, rescored, lexicon
        self.threshold, self.sure_threshold = plain.threshold, plain.sure_threshold
        self.batch_size = rescored.batch_size

    def predict(self, sentences: Sequence[Sentence]) -> list[list[Finding]]:
        plainly = on_non_words(self._plain, sentences, self._lexicon)
        answers = zip(sentences, plainly, self._rescored.predict(sentences), strict=True)
        return [
            [finding for finding in plain if not self._is_on_real_words(sentence, finding)]
            + [finding for finding in rescored if self._is_on_real_words(sentence, finding)]
            for sentence, plain, rescored in answers
        ]

    def _is_on_real_words(self, sentence: Sentence, finding: Finding) -> bool:
        typed = self._lexicon.language.normalise(sentence.text[finding.start : finding.end])
        return all(map(self._lexicon.knows, typed.split()))
