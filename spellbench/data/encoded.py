"""A corpus as integer arrays."""

from array import array
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Self

import numpy as np

from ..languages.language import Language
from .corpus import Corpus
from .ragged import offsets_of
from .vocabulary import Vocabulary


def chunk_encoder(vocabulary: Vocabulary, language: Language) -> Callable[[str], list[int]]:
    """From a stretch between spaces to the ids of its tokens."""
    return cache(lambda chunk: [vocabulary.index[form] for form in language.sentence(chunk).forms])


@dataclass
class EncodedText(Vocabulary):
    """Sentence `i` is `ids[offsets[i]:offsets[i + 1]]`; an id is an index into `forms`."""

    ids: np.ndarray
    offsets: np.ndarray

    @classmethod
    def build(cls, corpus: Corpus) -> Self:
        vocabulary = Vocabulary.build(corpus)
        fields = dict(vars(vocabulary))
        ids_of = chunk_encoder(vocabulary, corpus.language)
        stream, offsets = array("i"), [0]
        for text in corpus.texts():
            for ids in map(ids_of, text.split()):
                stream.extend(ids)
            offsets.append(len(stream))
        return cls(**fields, ids=np.array(stream, dtype=np.int32), offsets=np.array(offsets, dtype=np.int64))

    def sentence_of_token(self) -> np.ndarray:
        return np.repeat(np.arange(len(self.offsets) - 1), np.diff(self.offsets))

    def without_punctuation(self, values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Values by token and the sentences' offsets, with the punctuation marks left out."""
        kept = ~self.is_punctuation[self.ids]
        return values[kept], offsets_of(kept)[self.offsets]
