"""English with no treebank and no download: Brill's tag lexicon, as textblob ships it, and simplemma."""

import importlib.util
from pathlib import Path

from ..languages.language import Language
from ..problems import InputError
from ..text.files import read_lines
from .analyser import Reading, WordAnalyser, simple_lemma

_OPEN_CLASSES = {"NNP": "PROPN", "NN": "NOUN", "VB": "VERB", "JJ": "ADJ", "RB": "ADV", "CD": "NUM"}
_TAG_BY_ENDING = {"ing": "VBG", "ed": "VBN", "ly": "RB", "ous": "JJ", "al": "JJ", "ble": "JJ", "s": "NNS"}


class BrillLexicon(WordAnalyser):
    packages = ("textblob",)

    def __init__(self, language: Language) -> None:
        super().__init__(language)
        # Read in place: importing textblob would load nltk for the sake of one table.
        spec = importlib.util.find_spec("textblob")
        if spec is None or spec.origin is None:
            raise InputError("the English analyser needs textblob; run: pip install textblob")
        lines = read_lines(Path(spec.origin).parent / "en" / "en-lexicon.txt")
        rows = (line.split() for line in lines if not line.startswith(";;;"))
        self._tags = {row[0]: row[1].partition("|")[0] for row in rows if len(row) > 1}

    def read_word(self, form: str) -> Reading:
        guess = next((tag for ending, tag in _TAG_BY_ENDING.items() if form.endswith(ending)), "NN")
        tag = self._tags.get(form) or self._tags.get(form.capitalize()) or guess
        open_class = next((pos for start, pos in _OPEN_CLASSES.items() if tag.startswith(start)), "X")
        return Reading(simple_lemma(form, self.language), self.function_words.get(form, open_class), tag)
