"""An n-gram model over morphological classes or parts of speech, without punctuation."""

from typing import Self

from spellbench.analysis.analysed import AnalysedText
from spellbench.analysis.analyser import Analyser
from spellbench.data.corpus import Corpus
from spellbench.data.encoded import EncodedText

from .estimation import KneserNey


class ClassNgrams(KneserNey):
    @classmethod
    def build(cls, corpus: Corpus, analyser: Analyser, order: int, coarse: bool = False) -> Self:  # type: ignore[override]
        text = corpus.derive(AnalysedText, analyser=analyser)
        names, ids = (text.parts_of_speech, text.pos_ids) if coarse else (text.tags, text.tag_ids)
        return cls.estimate(names, *corpus.derive(EncodedText).without_punctuation(ids), order)
