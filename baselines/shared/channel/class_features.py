"""Features from which a channel learns what classes of word are typed for each other. None reads the context."""

from functools import cache

import numpy as np

from spellbench.analysis.analyser import Analyser
from spellbench.data.lexicon import Lexicon

from .candidates import Suspects
from .word_classes import WordClasses

_PARTS_OF_SPEECH = {"noun": "NOUN", "verb": "VERB", "adjective": "ADJ", "adverb": "ADV"}  # of the candidate
CLASS_FEATURES = (
    *("same tag", "same part of speech", "same lemma", "content words", "malapropism"),
    *_PARTS_OF_SPEECH,
    *("neighbours", "malapropism neighbours"),
)


class ClassFeatures:
    def __init__(self, analyser: Analyser, lexicon: Lexicon) -> None:
        self._classes, self._lexicon = WordClasses(analyser), lexicon
        self._neighbour_counts = cache(self._count_neighbours)

    def of(self, suspects: Suspects) -> dict[str, np.ndarray]:
        """By name, a value for each candidate. All are 0 where the typed word is no word."""
        owner = suspects.suspect_of_candidate
        words, word_of_candidate = np.unique(suspects.words, return_inverse=True)
        forms = [self._lexicon.forms[word] for word in words]
        candidate = self._classes.of(forms).take(word_of_candidate)
        typed = self._classes.of(suspects.typed).take(owner)
        counts = np.array(list(map(self._neighbour_counts, forms))).reshape(-1, 2)[word_of_candidate]
        neighbours, malapropism_neighbours = np.log(counts.clip(min=1)).T

        same_tag, same_lemma = typed.tag == candidate.tag, typed.lemma == candidate.lemma
        content_words = typed.is_content & candidate.is_content > 0
        malapropism = same_tag & ~same_lemma & content_words
        columns = {
            "same tag": same_tag,
            "same part of speech": typed.pos == candidate.pos,
            "same lemma": same_lemma,
            "content words": content_words,
            "malapropism": malapropism,
            **{name: candidate.pos == self._classes.id_of(pos) for name, pos in _PARTS_OF_SPEECH.items()},
            # A word with many neighbours goes wrong more often, but into each of them less often.
            "neighbours": neighbours,
            "malapropism neighbours": malapropism * malapropism_neighbours,
        }
        return {name: values * suspects.is_known[owner] for name, values in columns.items()}

    def _count_neighbours(self, form: str) -> tuple[int, int]:
        """All of them, and those of the word's tag and another lemma."""
        [near] = self._lexicon.neighbours([form])
        classes = self._classes.of([form, *(self._lexicon.forms[word] for word in near)])
        return len(near), int(np.sum((classes.tag == classes.tag[0]) & (classes.lemma != classes.lemma[0])))
