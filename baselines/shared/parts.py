"""How every built-in model is fitted, saved and loaded: it is assembled from named parts."""

import json
from collections.abc import Callable
from functools import cached_property
from pathlib import Path
from typing import Any, TypeVar, cast

from spellbench.analysis.analysed import LemmaTable
from spellbench.analysis.analyser import Analyser
from spellbench.data.lexicon import Lexicon, WordList
from spellbench.data.vocabulary import Vocabulary
from spellbench.model import Model, Training
from spellbench.scorer import Scorer
from spellbench.settings import Configured
from spellbench.storage.parts import Part

from .ngram.estimation import KneserNey

P = TypeVar("P", bound=Part)


class Parts:
    """Each part is learned from `training`, or read from the `folder` of a saved model.

    The names are those of its files, so they are a stored format. Only a function that learns a part may read the
    text and the pairs of `training`, since that of a saved model has none.
    """

    def __init__(self, training: Training, folder: Path | None = None) -> None:
        self.training, self.language, self._folder = training, training.language, folder
        self._parts: dict[str, Part] = {}
        self._values: dict[str, str] = {}
        self._adopted: dict[str, Scorer] = {}

    @property
    def values(self) -> dict[str, Any]:
        return {name: json.loads(text) for name, text in self._values.items()}

    def take(self, values: dict[str, Any]) -> None:
        """Those that were learned elsewhere, and so are not learned again."""
        self._values |= {name: json.dumps(value, indent=1) for name, value in values.items()}

    def get(self, name: str, kind: type[P], learn: Callable[[Training], P]) -> P:
        if name not in self._parts:
            self._parts[name] = kind.load(self._folder / name) if self._folder else learn(self.training)
        return cast(P, self._parts[name])

    def derive(self, name: str, kind: type[P], **settings: Any) -> P:
        """One that follows from the corpus and these settings alone, and so is cached."""
        return self.get(name, kind, lambda training: training.corpus.derive(kind, **settings))

    def value(self, name: str, learn: Callable[[Training], Any]) -> Any:
        """Anything that JSON can hold. It passes through JSON when it is learned too, so both ways give the same."""
        if self._folder:
            return json.loads((self._folder / f"{name}.json").read_bytes())
        if name not in self._values:
            self.take({name: learn(self.training)})
        return json.loads(self._values[name])

    def adopt(self, name: str, scorer: Scorer) -> None:
        """Fit or load a user's scorer, which has its own methods for that and for saving."""
        self._adopted[name] = scorer
        if self._folder:
            scorer.load(self._folder / name, self.training)
        else:
            scorer.fit(self.training)

    def save(self, folder: Path) -> None:
        for name, part in (self._parts | self._adopted).items():
            (folder / name).mkdir()
            part.save(folder / name)
        for name, text in self._values.items():
            (folder / f"{name}.json").write_text(text, encoding="utf-8")

    def unfold(self) -> None:
        """From here on, forms are those of `Training.unfolded`."""
        if (unfolded := self.training.unfolded()) is not self.training:
            self.training, self.language = unfolded, unfolded.language
            unfolded.vocabulary = self.get("unfolded-vocabulary", Vocabulary, lambda t: t.vocabulary.without_text())
            unfolded.lexicon = Lexicon(self.get("unfolded-lexicon", WordList, lambda t: t.lexicon.words), self.language)

    @property
    def lexicon(self) -> Lexicon:
        return self.training.lexicon

    @property
    def vocabulary(self) -> Vocabulary:
        return self.training.vocabulary

    @property
    def analyser(self) -> Analyser:
        return self.training.analyser

    @cached_property
    def lemmas(self) -> LemmaTable:
        return self.derive("lemmas", LemmaTable, analyser=self.analyser)

    def ngrams(self, order: int, **settings: Any) -> KneserNey:
        return self.derive(f"{order}-grams", KneserNey, order=order, **settings)


class Assembled(Configured, Model):
    """Fitting and loading are the same steps, in `assemble`, so they cannot drift apart."""

    def assemble(self, parts: Parts) -> None:
        raise NotImplementedError

    def fit(self, training: Training) -> None:
        self._parts = Parts(training)
        self.assemble(self._parts)

    def save(self, folder: Path) -> None:
        self._parts.save(folder)

    def load(self, folder: Path, training: Training) -> None:
        self.assemble(Parts(training, folder))
