"""A user's own UDPipe or spaCy model, run on our tokens."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from ..data.conllu import ROOT
from ..exceptions import InputError, first_line
from ..extras import import_extra
from ..languages.language import Language
from ..settings import REQUIRED, File, Settings, Text, setting
from ..storage.digests import file_digest
from ..text.sentences import Sentence
from .analyser import ConfiguredAnalyser, Reading, morphological_class, simple_lemma


def _reading(language: Language, form: str, lemma: str, upos: str, xpos: str, feats: str) -> Reading:
    stem = lemma.partition("+")[0].strip("_")
    pos = upos or "X"
    lemma = language.normalise(stem) if stem else simple_lemma(form, language)
    return Reading(lemma, pos, morphological_class(pos, xpos, feats))


class UDPipeSettings(Settings):
    group = "analyser"
    path: File = setting(REQUIRED, "a UDPipe 1 model")


class UDPipe(ConfiguredAnalyser):
    settings: UDPipeSettings
    packages = ("ufal.udpipe",)

    def set_up(self) -> None:
        self._udpipe, path = import_extra("ufal.udpipe", "udpipe"), self.settings.path
        self._model = self._udpipe.Model.load(path)
        if self._model is None:
            raise InputError(f"{path}: not a UDPipe 1 model")
        self.inputs.append(file_digest(Path(path)))
        probe = self._udpipe.Sentence()
        probe.addWord("a")
        self.has_tagger = bool(self._model.tag(probe, ""))
        self.has_parser = bool(self._model.parse(probe, ""))
        if not self.has_tagger:
            raise InputError(f"{path}: this UDPipe model has no tagger")

    def _tagged(self, sentence: Sentence) -> Any:
        tagged = self._udpipe.Sentence()
        for token in sentence.tokens:
            tagged.addWord(token.text)
        self._model.tag(tagged, "")
        return tagged

    def read(self, sentences: Sequence[Sentence]) -> Iterable[Sequence[Reading]]:
        for sentence in sentences:
            tagged = self._tagged(sentence)  # owns the words' memory
            yield [
                _reading(self.language, form, word.lemma, word.upostag, word.xpostag, word.feats)
                for form, word in zip(sentence.forms, list(tagged.words)[1:], strict=True)
            ]

    def parse(self, sentences: Sequence[Sentence]) -> list[list[int]]:
        trees = []
        for tagged in map(self._tagged, sentences):
            self._model.parse(tagged, "")
            trees.append([word.head - 1 for word in list(tagged.words)[1:]])
        return trees


class SpacySettings(Settings):
    group = "analyser"
    model: Text = setting(REQUIRED, "the name of its package, or its folder")


class Spacy(ConfiguredAnalyser):
    settings: SpacySettings
    packages = ("spacy",)

    @classmethod
    def check_savable(cls, settings: Mapping[str, Any]) -> None:
        """A spaCy folder chooses code to run, so it must be the user who has installed it."""
        if settings.get("model") not in import_extra("spacy", "spacy").util.get_installed_models():
            raise InputError(
                f"a saved model takes spaCy only as an installed package, which {settings.get('model')} is not"
            )

    def set_up(self) -> None:
        self._spacy, model = import_extra("spacy", "spacy"), self.settings.model
        try:
            self._pipeline = self._spacy.load(model, disable=["ner"])
        except (OSError, ValueError) as error:
            raise InputError(f"{model}: cannot load this spaCy model ({first_line(error)})") from error
        self.inputs.append(file_digest(Path(self._pipeline.path)))
        self.has_parser = self._pipeline.has_pipe("parser")
        self.has_tagger = any(map(self._pipeline.has_pipe, ("tagger", "morphologizer", "attribute_ruler")))

    def _documents(self, sentences: Sequence[Sentence]) -> Iterator[Any]:
        words = ([token.text for token in sentence.tokens] for sentence in sentences)
        return self._pipeline.pipe(self._spacy.tokens.Doc(self._pipeline.vocab, words=row) for row in words)

    def read(self, sentences: Sequence[Sentence]) -> Iterable[Sequence[Reading]]:
        for sentence, document in zip(sentences, self._documents(sentences), strict=True):
            yield [
                _reading(self.language, form, word.lemma_, word.pos_, word.tag_, str(word.morph))
                for form, word in zip(sentence.forms, document, strict=True)
            ]

    def parse(self, sentences: Sequence[Sentence]) -> list[list[int]]:
        return [
            [ROOT if word.head.i == word.i else word.head.i for word in document]
            for document in self._documents(sentences)
        ]
