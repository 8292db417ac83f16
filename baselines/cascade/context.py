"""The sentence before each one, which the rescorer reads first."""

from collections.abc import Sequence
from itertools import pairwise

from spellbench.data.suspects import gap_in
from spellbench.languages.language import Language
from spellbench.text.gaps import Gap
from spellbench.text.sentences import Sentence

_LONGEST = 30  # words


class Contexts:
    """Only sentences of one named document follow each other: the lines of a set with no documents are unrelated."""

    def __init__(self, is_used: bool) -> None:
        self._is_used = is_used
        self._before: dict[int, str] = {}
        self._sentences: Sequence[Sentence] = ()  # held, so that their ids stay theirs

    def take_from(self, sentences: Sequence[Sentence]) -> None:
        """These are in the order of their documents. Tuning then takes them in folds, and not in order."""
        self._sentences = sentences
        self._before = {
            id(sentence): " ".join(previous.text.split()[-_LONGEST:])
            for previous, sentence in pairwise(sentences)
            if self._is_used and sentence.document and sentence.document == previous.document
        }

    def before(self, sentence: Sentence) -> str:
        return self._before.get(id(sentence), "")


def following(context: str, gap: Gap, language: Language) -> Gap:
    """The gap with this sentence before its own."""
    if not context:
        return gap
    earlier = gap_in(context, len(context), len(context), [], language).as_prose().before
    return gap._replace(before=f"{earlier} {gap.before}")
