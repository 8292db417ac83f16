"""Features from which a channel learns what classes of word are typed for each other. None reads the context."""

import numpy as np

from spellbench.analysis.analyser import Analyser
from spellbench.data.lexicon import Lexicon
from spellbench.data.suspects import Suspects

from ..word_classes import Classes, WordClasses

_PARTS_OF_SPEECH = {"noun": "NOUN", "verb": "VERB", "adjective": "ADJ", "adverb": "ADV"}  # of the candidate
CLASS_FEATURES = (
    *("same tag", "same part of speech", "same lemma", "content words", "malapropism"),
    *_PARTS_OF_SPEECH,
    *("neighbours", "malapropism neighbours"),
)


class ClassFeatures:
    def __init__(self, analyser: Analyser, lexicon: Lexicon) -> None:
        self._classes, self._lexicon = WordClasses(analyser), lexicon
        # By lexicon id, and -1 until they are asked for.
        self._of_word = np.full((len(Classes._fields), len(lexicon)), -1)
        self._neighbour_counts = np.full((2, len(lexicon)), -1)

    def of(self, suspects: Suspects) -> dict[str, np.ndarray]:
        """By name, a value for each candidate. All are 0 where the typed word is no word."""
        owner = suspects.suspect_of_candidate
        candidate, typed = self._classes_of(suspects.words), self._classes.of(suspects.typed).take(owner)
        neighbours, malapropism_neighbours = np.log(self._count_neighbours(suspects.words).clip(min=1))

        same_tag, same_lemma = typed.tag == candidate.tag, typed.lemma == candidate.lemma
        content_words = typed.is_content & candidate.is_content > 0
        malapropism = same_tag & ~same_lemma & content_words
        columns = {
            "same tag": same_tag,
            "same part of speech": typed.pos == candidate.pos,
            "same lemma": same_lemma,
            "content words": content_words,
            "malapropism": malapropism,
            **{name: candidate.pos == self._classes.ids[pos] for name, pos in _PARTS_OF_SPEECH.items()},
            # A word with many neighbours goes wrong more often, but into each of them less often.
            "neighbours": neighbours,
            "malapropism neighbours": malapropism * malapropism_neighbours,
        }
        return {name: values * suspects.is_known[owner] for name, values in columns.items()}

    def _classes_of(self, words: np.ndarray) -> Classes:
        new = np.unique(words[self._of_word[0, words] < 0])
        self._of_word[:, new] = self._classes.of([self._lexicon.forms[word] for word in new.tolist()])
        return Classes(*self._of_word[:, words])

    def _count_neighbours(self, words: np.ndarray) -> np.ndarray:
        """A row for all of them, and one for those of the word's tag and another lemma."""
        if len(new := np.unique(words[self._neighbour_counts[0, words] < 0])):
            near = self._lexicon.neighbours([self._lexicon.forms[word] for word in new.tolist()])
            sizes = np.fromiter(map(len, near), np.int64, len(near))
            owner = np.repeat(np.arange(len(new)), sizes)
            own, other = self._classes_of(new[owner]), self._classes_of(np.concatenate(near))
            is_malapropism = (own.tag == other.tag) & (own.lemma != other.lemma)
            self._neighbour_counts[:, new] = sizes, np.bincount(owner, is_malapropism, len(new))
        return self._neighbour_counts[:, words]
