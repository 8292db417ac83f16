"""A tagger trained on the spot from any CoNLL-U file, with python-crfsuite."""

import logging
import tempfile
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Self

import numpy as np

from ..data.conllu import parse_rows, words_of_tokens
from ..data.corpus import Corpus, whole_documents
from ..data.corpus_sources import files
from ..data.splitting import sample, without_sentences
from ..exceptions import InputError
from ..extras import import_extra
from ..languages.language import PLACEHOLDERS
from ..settings import Count, OneOrMore, Settings, Text, setting
from ..storage.parts import Part
from ..text.sentences import Sentence
from ..text.tokens import Kind
from .affixes import AffixRules
from .analyser import ConfiguredAnalyser, Reading, morphological_class

log = logging.getLogger(__name__)
# Time grows with the square of the number of classes, so rarer ones fall back to their part of speech.
_MOST_CLASSES = 120


@dataclass
class TrainedTagger(Part):
    model: np.ndarray  # the bytes of crfsuite's file
    lemmas: dict[str, str]  # by "form pos"

    @classmethod
    def build(cls, corpus: Corpus, rules: AffixRules, iterations: int) -> Self:
        log.info("training a tagger on %d sentences of %s", len(corpus), corpus.name)
        examples = []
        lemmas: Counter[tuple[str, str]] = Counter()
        for sentence, rows in zip(corpus.sentences(), corpus.annotations(), strict=True):
            words = parse_rows(rows or "")[1]
            chosen = [words[index] for index in words_of_tokens(sentence, words)]
            examples.append((sentence, [morphological_class(w.upos, w.xpos, w.feats) for w in chosen]))
            for form, word in zip(sentence.forms, chosen, strict=True):
                if stem := word.lemma.partition("+")[0].strip("_"):  # Korean lemmas list every morpheme
                    stem = form if form in PLACEHOLDERS.values() else stem  # which keeps addresses out of a saved model
                    lemmas[f"{form} {word.upos}", corpus.language.normalise(stem)] += 1
        common = dict(Counter(tag for _, tags in examples for tag in tags).most_common(_MOST_CLASSES))

        trainer = import_extra("pycrfsuite", "crf").Trainer(verbose=False)
        trainer.set_params({"c1": 0.0, "c2": 0.1, "max_iterations": iterations})
        for sentence, tags in examples:
            kept = [tag if tag in common else tag.partition("|")[0] for tag in tags]
            trainer.append(_features(sentence, rules), kept)
        with tempfile.TemporaryDirectory() as folder:
            trainer.train(f"{folder}/model")
            model = np.fromfile(f"{folder}/model", dtype=np.uint8)
        return cls(model, dict(pair for pair, _ in reversed(lemmas.most_common())))


class CrfSettings(Settings):
    group = "analyser"
    treebank: Text | OneOrMore | None = setting(None, "CoNLL-U to learn from; null is the training corpus", "a path")
    iterations: Count = setting(40, "of the training")
    max_sentences: Count | None = setting(6000, "the most to learn from")


class CrfTagger(ConfiguredAnalyser):
    settings: CrfSettings
    packages = ("python-crfsuite",)

    def set_up(self) -> None:
        self._tagger = import_extra("pycrfsuite", "crf").Tagger()
        self._rules = AffixRules(self.language)

    def learn(self, corpus: Corpus, withheld: Collection[int]) -> None:
        super().learn(corpus, withheld)
        if self.settings.treebank is not None:
            name = Path(str(self.settings.treebank)).name
            corpus = Corpus(name, whole_documents(files(self.language, self.settings.treebank)), self.language)
            corpus = without_sentences(corpus, withheld)
        corpus = corpus.with_documents(
            whole_documents(document for document in corpus.documents if document.annotations)
        )
        if not len(corpus):
            raise InputError(f"{corpus.name}: no CoNLL-U to train a tagger on; set analyser.treebank=FILE.conllu")
        corpus = sample(corpus, self.settings.max_sentences, seed=0)
        self._use(corpus.derive(TrainedTagger, rules=self._rules, iterations=self.settings.iterations))
        self.inputs += [corpus, self.settings.iterations]

    def save(self, folder: Path) -> None:
        super().save(folder)
        self._trained.save(folder)

    def load(self, folder: Path) -> None:
        super().load(folder)
        self._use(TrainedTagger.load(folder))

    def _use(self, trained: TrainedTagger) -> None:
        self._trained, self._lemmas = trained, dict(trained.lemmas)
        self._model = trained.model.tobytes()  # crfsuite reads these bytes in place, so they must stay alive
        self._tagger.open_inmemory(self._model)

    def knows(self, form: str) -> bool:
        return self._rules.knows(form)

    def read(self, sentences: Sequence[Sentence]) -> Iterable[Sequence[Reading]]:
        for sentence in sentences:
            tags = self._tagger.tag(_features(sentence, self._rules))
            yield list(map(self._reading, sentence.forms, tags))

    def _reading(self, form: str, tag: str) -> Reading:
        pos = tag.partition("|")[0]
        key = f"{form} {pos}"
        if key not in self._lemmas:
            self._lemmas[key] = self._rules.lemma(form)
        return Reading(self._lemmas[key], pos, tag)


def _features(sentence: Sentence, rules: AffixRules) -> list[list[str]]:
    padded = ["<s>", *sentence.forms, "</s>"]
    [guesses] = rules.read([sentence])
    return [
        [
            f"word={form}",
            f"guess={guess.tag}",
            f"lemma-end={guess.lemma[-2:]}",
            f"shape={token.text[0].isupper()}" if token.kind is Kind.WORD else f"kind={token.kind}",
            *(f"end{size}={form[-size:]}" for size in (1, 2, 3, 4)),
            *(f"start{size}={form[:size]}" for size in (1, 2, 3)),
            f"before={before}",
            f"before-end={before[-2:]}",
            f"after={after}",
            f"after-end={after[-2:]}",
        ]
        for token, guess, before, form, after in zip(
            sentence.tokens, guesses, padded, sentence.forms, padded[2:], strict=False
        )
    ]
