"""The interface of lemmatisers, taggers and parsers."""

import json
from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import cache, cached_property
from pathlib import Path
from typing import Any, NamedTuple

from ..data.conllu import CONTENT_POS
from ..data.corpus import Corpus
from ..data.vocabulary import Vocabulary
from ..exceptions import InputError
from ..languages.language import Language
from ..settings import Configured
from ..storage.digests import code_digest, digest, package_version
from ..text.sentences import Piece, Sentence
from ..text.tokens import Kind

UNTAGGED = "WORD"  # the part of speech that an analyser with no tagger gives to open-class words
_FREQUENT_AS_FUNCTION_WORDS = 100
_CLASS_FEATURES = ("Case", "Number", "Gender", "Person", "Tense", "VerbForm", "Degree")


class Reading(NamedTuple):
    """`pos` is a Universal Dependencies tag; `tag` is the morphological class, which refines it."""

    lemma: str
    pos: str
    tag: str


class Analysis(NamedTuple):
    lemma: str
    pos: str
    tag: str
    is_content: bool


class Analyser:
    """Sees sentences as they stand, errors and all. A subclass implements `read`."""

    packages: tuple[str, ...] = ()  # whose versions decide the output
    has_tagger = True
    has_parser = False

    def __init__(self, language: Language) -> None:
        self.language = language
        self.function_words = language.function_words
        self.inputs: list[object] = []  # whatever else decides the output: models, training text

    def learn(self, corpus: Corpus, withheld: Collection[int]) -> None:
        """Called once, with the training text and the keys of the sentences that nothing may learn from."""
        if not self.function_words:
            text = corpus.derive(Vocabulary)
            words = [form for form, is_word in zip(text.forms, text.is_word, strict=True) if is_word]
            frequent = words[: min(_FREQUENT_AS_FUNCTION_WORDS, len(words) // 10)]
            self.function_words = dict.fromkeys(frequent, "PART")
            self.inputs.append(frequent)

    def save(self, folder: Path) -> None:
        """Writes what `learn` has found, for a saved model."""
        (folder / "function-words.json").write_text(json.dumps(self.function_words), encoding="utf-8")

    def load(self, folder: Path) -> None:
        """Called in place of `learn`."""
        self.function_words = json.loads((folder / "function-words.json").read_bytes())

    @classmethod
    def check_savable(cls, settings: Mapping[str, Any]) -> None:
        """Refuses settings that a stranger's saved model must not be able to choose."""

    def read(self, sentences: Sequence[Sentence]) -> Iterable[Sequence[Reading]]:
        """One reading for each token."""
        raise NotImplementedError

    def parse(self, sentences: Sequence[Sentence]) -> list[list[int]]:
        """The head of each token, or -1 for a root. Only where `has_parser` is set."""
        raise NotImplementedError

    @property
    def has_dictionary(self) -> bool:
        return bool(self.language.simplemma)

    def knows(self, form: str) -> bool:
        """Whether the word is in the analyser's dictionary."""
        if not self.language.simplemma:
            return False
        import simplemma

        return simplemma.is_known(form, lang=self.language.simplemma)

    def roles(self, form: str, analysis: Analysis) -> frozenset[str]:
        """Every grammatical role that the form may have, or none if unsure. A word with them all can stand in."""
        shape = self.language.rewrite("shapes.txt", form) if self.language.rules("shapes.txt") else "any"
        return frozenset([f"{analysis.pos} {analysis.tag} {shape}"] if shape else [])

    def analyse(self, sentences: Sequence[Sentence]) -> list[list[Analysis]]:
        return [
            list(map(self._complete, sentence.pieces, readings))
            for sentence, readings in zip(sentences, self.read(sentences), strict=True)
        ]

    def _complete(self, piece: Piece, reading: Reading) -> Analysis:
        _, kind, form, _ = piece
        if kind is Kind.PUNCTUATION:
            return Analysis(form, "PUNCT", form, False)
        if kind in (Kind.NUMBER, Kind.URL):
            return Analysis(form, "NUM" if kind is Kind.NUMBER else "X", form, False)
        is_open = reading.pos in CONTENT_POS or reading.pos == UNTAGGED
        return Analysis(*reading, is_open and kind is Kind.WORD and form not in self.function_words)

    def require_tagger(self, user: str) -> None:
        if not self.has_tagger:
            raise InputError(
                f"{user} needs parts of speech, which language={self.language.code} lacks; "
                "add analyser=crf analyser.treebank=FILE.conllu, analyser=udpipe or analyser=spacy"
            )

    @cached_property
    def fingerprint(self) -> str:
        versions = [package_version(name) for name in ("simplemma", *self.packages)]
        kind = type(self)
        return digest([kind.__name__, code_digest(kind.__module__), self.language, versions, self.inputs])


class ConfiguredAnalyser(Analyser, Configured):
    def __init__(self, language: Language, **settings: Any) -> None:
        Analyser.__init__(self, language)
        Configured.__init__(self, **settings)


class WordAnalyser(Analyser):
    """Gives a word its most likely reading, whatever the context. A subclass implements `read_word`."""

    def __init__(self, language: Language) -> None:
        super().__init__(language)
        self._analysis_of = cache(self.analyse_piece)
        self._reading_of = cache(self.read_word)

    def read_word(self, form: str) -> Reading:
        raise NotImplementedError

    def tag_of(self, form: str) -> str:
        return self.read_word(form).tag

    def read(self, sentences: Sequence[Sentence]) -> Iterable[Sequence[Reading]]:
        for sentence in sentences:
            names = set(sentence.name_positions())
            yield [self._reading(form, at in names) for at, form in enumerate(sentence.forms)]

    def analyse(self, sentences: Sequence[Sentence]) -> list[list[Analysis]]:
        """The same as from `read`, but a token that is no name is analysed only once."""
        found = [list(map(self._analysis_of, sentence.pieces)) for sentence in sentences]
        for sentence, analyses in zip(sentences, found, strict=True):
            for at in sentence.name_positions():
                analyses[at] = self.analyse_piece(sentence.pieces[at], is_name=True)
        return found

    def analyse_piece(self, piece: Piece, is_name: bool = False) -> Analysis:
        return self._complete(piece, self._reading(piece.form, is_name))

    def _reading(self, form: str, is_name: bool) -> Reading:
        reading = self._reading_of(form)
        return Reading(reading.lemma, "PROPN", "PROPN") if is_name and form not in self.function_words else reading


def simple_lemma(form: str, language: Language) -> str:
    if not language.simplemma:
        return form
    import simplemma

    return language.normalise(simplemma.lemmatize(form, lang=language.simplemma))


def morphological_class(upos: str, xpos: str, feats: str) -> str:
    """From CoNLL-U columns: the inflectional features, or without any the last part of XPOS."""
    features = [feature for feature in feats.split("|") if feature.partition("=")[0] in _CLASS_FEATURES]
    if feats in ("_", "") and xpos not in ("_", ""):
        features = [xpos.rpartition("+")[2]]
    return "|".join([upos, *features])
