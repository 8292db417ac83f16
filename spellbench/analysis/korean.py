"""Korean through kiwipiepy. A word between spaces is its stem, classed by its last particle or ending."""

from collections.abc import Iterable, Sequence
from typing import Any

from ..extras import import_extra
from ..languages.language import Language
from ..text.sentences import Sentence
from .analyser import Analyser, Reading

# Sejong tags by their opening letters; the first that fits wins.
_UNIVERSAL = {
    "NNP": "PROPN",
    "NNB": "PART",
    "NN": "NOUN",
    "XR": "NOUN",
    "NP": "PRON",
    "NR": "NUM",
    "VV": "VERB",
    "VA": "ADJ",
    "V": "AUX",
    "MAG": "ADV",
    "MAJ": "CCONJ",
    "MM": "DET",
    "IC": "INTJ",
    "J": "ADP",
    "E": "PART",
}
_DERIVED = {"XSV": "VERB", "XSA": "ADJ"}


class Kiwi(Analyser):
    packages = ("kiwipiepy", "kiwipiepy-model")

    def __init__(self, language: Language) -> None:
        super().__init__(language)
        self._kiwi = import_extra("kiwipiepy", "ko").Kiwi(num_workers=1)

    def read(self, sentences: Sequence[Sentence]) -> Iterable[Sequence[Reading]]:
        for sentence in sentences:
            # Joining the forms ourselves gives offsets that hold for decomposed jamo too.
            owner = [position for position, form in enumerate(sentence.forms) for _ in range(len(form) + 1)]
            morphemes: list[list[Any]] = [[] for _ in sentence.forms]
            for morpheme in self._kiwi.tokenize(" ".join(sentence.forms)):
                morphemes[owner[morpheme.start]].append(morpheme)
            yield list(map(_reading, sentence.forms, morphemes))


def _reading(form: str, morphemes: list[Any]) -> Reading:
    stems = [morpheme for morpheme in morphemes if not morpheme.tag.startswith("XP")]
    if not stems:
        return Reading(form, "X", "X")
    tags = [morpheme.tag.partition("-")[0] for morpheme in stems]
    pos = next((pos for start, pos in _UNIVERSAL.items() if tags[0].startswith(start)), "X")
    pos = next((_DERIVED[tag] for tag in tags if tag in _DERIVED), pos)
    return Reading(stems[0].form, pos, f"{pos}|{tags[-1]}")
