"""The one interface that a system implements."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from .storage.digests import digest, file_digest

if TYPE_CHECKING:
    from .analysis.analyser import Analyser
    from .analysis.lexicons import LexiconSources
    from .data.corpus import Corpus
    from .data.lexicon import Lexicon
    from .languages.language import Language
    from .text.edits import Edit
    from .text.sentences import Sentence


class Finding(NamedTuple):
    """A character span of the sentence's text. A higher score is more surely an error.

    Suggestions are ranked, best first; the runner gives them the case and script of the span.
    """

    start: int
    end: int
    score: float
    suggestions: tuple[str, ...] = ()
    kind: str = ""

    @classmethod
    def at(
        cls, sentence: Sentence, position: int, score: float, suggestions: Sequence[str] = (), kind: str = ""
    ) -> Finding:
        """A finding on one token."""
        return cls(*sentence.span(position), float(score), tuple(suggestions), kind)


class Example(NamedTuple):
    """A tuning pair: the sentence with its errors, and the edits that mend it under the run's scheme."""

    sentence: Sentence
    target: str
    edits: list[Edit]

    def is_wrong(self, position: int) -> bool:
        token = self.sentence.tokens[position]
        return any(edit.start <= token.start and token.end <= edit.end for edit in self.edits)


@dataclass
class Training:
    """All that a model may learn from. Notes that it appends go into its result."""

    corpus: Corpus
    tuning: list[Example]
    seed: int
    get_analyser: Callable[[], Analyser]
    lexicon_sources: LexiconSources
    fit_member: Callable[[str], Model]  # any registered model by name, fitted and tuned on the same data
    notes: list[str] = field(default_factory=list)
    pretrained: list[dict[str, str]] = field(default_factory=list)  # the checkpoint and revision of outside weights
    word_lists: list[str] = field(default_factory=list)  # the names of outside dictionaries and word lists

    def uses_weights(self, checkpoint: str | Path, revision: str | None = None) -> None:
        """Declare what was learned outside this run. Such rows are ranked apart. A `Path`'s revision is its digest."""
        if revision is None and isinstance(checkpoint, Path):
            revision = f"sha256:{file_digest(checkpoint)[:12]}"
        self.pretrained.append({"checkpoint": str(checkpoint), "revision": revision or "an unknown revision"})

    def uses_word_list(self, name: str) -> None:
        """Declare a dictionary or word list from outside the training text. The leaderboard marks such rows `+`.

        Args:
            name: what the result calls it, such as "Hunspell's en_US". A wide `lexicon` declares itself.
        """
        if name not in self.word_lists:
            self.word_lists.append(name)

    @property
    def language(self) -> Language:
        return self.corpus.language

    @property
    def analyser(self) -> Analyser:
        return self.get_analyser()

    @property
    def fingerprint(self) -> str:
        """Of all that is here, for the cache key of something learned from the tuning pairs."""
        tuning = [(example.sentence.text, example.edits) for example in self.tuning]
        return digest([self.corpus, tuning, self.seed, self.analyser, self.lexicon_sources, self.pretrained])

    @cached_property
    def lexicon(self) -> Lexicon:
        if self.lexicon_sources.is_wide:
            self.uses_word_list("the wide lexicon")
        return self.lexicon_sources.lexicon(self.corpus, self.get_analyser)


class Model:
    """Keep `__init__` cheap: the runner makes every model of a sweep once, to check its settings."""

    corrects = True  # False for a detector, which gets no correction scores
    threshold: float | None = None  # the least score that counts; None lets the runner choose it
    verbatim = False  # True if suggestions already have the case and script that they should
    batch_size: int | None = 256  # sentences for each call of `predict`; None for all at once

    def fit(self, training: Training) -> None:
        """Learn what the model needs. `training.corpus.derive` caches the expensive parts."""

    def predict(self, sentences: Sequence[Sentence]) -> list[list[Finding]]:
        """The findings of each sentence. Batches come in document order."""
        raise NotImplementedError
