"""English with no treebank and no download: Brill's tag lexicon from textblob, simplemma and lemminflect."""

from collections import defaultdict
from functools import cached_property

from ..languages.language import Language
from ..text.files import package_file, read_lines
from .analyser import Analysis, Reading, WordAnalyser, simple_lemma

_OPEN_CLASSES = {"NNP": "PROPN", "NN": "NOUN", "VB": "VERB", "JJ": "ADJ", "RB": "ADV", "CD": "NUM"}
_COLUMNS = {
    "noun": ("NN", "NNS"),
    "verb": ("VB", "VBD", "VBN", "VBG", "VBZ"),
    "adj": ("JJ", "JJR", "JJS"),
    "adv": ("RB", "RBR", "RBS"),
}
_TAG_BY_ENDING = {"ing": "VBG", "ed": "VBN", "ly": "RB", "ous": "JJ", "al": "JJ", "ble": "JJ", "s": "NNS"}


class BrillLexicon(WordAnalyser):
    packages = ("textblob", "lemminflect")

    def __init__(self, language: Language) -> None:
        super().__init__(language)
        lines = read_lines(package_file("textblob", "en/en-lexicon.txt"))
        rows = (line.split() for line in lines if not line.startswith(";;;"))
        self._tags = {row[0]: row[1].partition("|")[0] for row in rows if len(row) > 1}

    def roles(self, form: str, analysis: Analysis) -> frozenset[str]:
        """From lemminflect's tables. The commonest tag is a role of its own, so that it must match too."""
        return frozenset([f"mostly {analysis.pos} {analysis.tag}", *self._inflections.get(form, ())])

    @cached_property
    def _inflections(self) -> dict[str, set[str]]:
        tags = defaultdict(set)
        for line in read_lines(package_file("lemminflect", "resources/infl_lu.csv.gz")):
            lemma, category, *columns = line.split(",")
            for tag, forms in zip(_COLUMNS.get(category, ()), [lemma, *columns], strict=False):
                # A regular verb leaves its participle empty.
                for form in (forms or (columns[0] if tag == "VBN" else "")).split("/"):
                    if not (tag == "NNS" and form == lemma):
                        tags[form].add(tag)
        return tags

    def tag_of(self, form: str) -> str:
        listed = self._tags.get(form) or self._tags.get(form.capitalize())
        return listed or next((tag for ending, tag in _TAG_BY_ENDING.items() if form.endswith(ending)), "NN")

    def read_word(self, form: str) -> Reading:
        tag = self.tag_of(form)
        open_class = next((pos for start, pos in _OPEN_CLASSES.items() if tag.startswith(start)), "X")
        return Reading(simple_lemma(form, self.language), self.function_words.get(form, open_class), tag)
