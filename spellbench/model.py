"""The one interface that a system implements."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from .storage.digests import digest, file_digest

if TYPE_CHECKING:
    from .analysis.analyser import Analyser
    from .analysis.lexicons import LexiconSources
    from .data.corpus import Corpus
    from .data.lexicon import Lexicon
    from .data.vocabulary import Vocabulary
    from .languages.language import Language
    from .text.edits import Edit
    from .text.sentences import Sentence


class Finding(NamedTuple):
    """Something that a model takes for an error.

    Args:
        start: where it begins, in characters of the sentence's text.
        end: where it ends. For a missing word this equals `start`.
        score: a higher one is more surely an error.
        suggestions: what should stand there, the best first. The runner gives them the case and script of the span.
        kind: the model's name for this sort of error, which is only reported.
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
        """Make a finding on one token.

        Args:
            sentence: the sentence that has the token.
            position: the token's index in `sentence.tokens`.
            score: a higher one is more surely an error.
            suggestions: what should stand there, the best first.
            kind: the model's name for this sort of error.

        Returns:
            A finding whose span is that token.
        """
        return cls(*sentence.span(position), float(score), tuple(suggestions), kind)


class Candidates(NamedTuple):
    """What a corrector weighed for one place, for the report of where errors are lost.

    Args:
        start: where the place begins, in characters of the sentence's text.
        end: where it ends.
        proposed: every replacement that was thought of.
        shortlisted: those of them that the last stage scored.
    """

    start: int
    end: int
    proposed: Sequence[str]
    shortlisted: Sequence[str]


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
    """All that a model may learn from. The runner passes one to `Model.fit`.

    Attributes:
        corpus: the clean training text, with `texts()`, `sentences()` and `derive()`. It is empty for a model that
            reads none, and in `Model.load`.
        tuning: pairs with errors, each with its `sentence`, its `target` and the `edits` between them.
        seed: for every random choice of the model.
        fit_member: takes the name of any model, and returns it fitted and tuned on the same data.
        notes: lines that the model appends here are printed with its result.
        pooled: further lists of pairs to learn from, one for each set of the run's `pool`. They are not like the test
            pairs, so choose no error rate or threshold by them.
        test_size: how many sentences the model will be tested on, to tell the user how long that takes.
        usage: counts that the model keeps here as it works, such as tokens or requests, are stored with its result.
        pairs_apart: whether the set was made so that no error of `tuning` recurs in the test split.
    """

    corpus: Corpus
    tuning: list[Example]
    seed: int
    get_analyser: Callable[[], Analyser]
    lexicon_sources: LexiconSources
    fit_member: Callable[[str], Model]
    notes: list[str] = field(default_factory=list)
    pretrained: list[dict[str, str]] = field(default_factory=list)  # the checkpoint and revision of outside weights
    word_lists: list[str] = field(default_factory=list)  # the names of outside dictionaries and word lists
    pooled: list[list[Example]] = field(default_factory=list)
    test_size: int = 0
    devices: list[str] = field(default_factory=list)  # on which networks ran
    usage: dict[str, int] = field(default_factory=dict)
    pairs_apart: bool = False

    def uses_weights(self, checkpoint: str | Path, revision: str | None = None) -> None:
        """Declare weights that were learned outside this run. The leaderboard ranks such rows apart.

        Args:
            checkpoint: their name, or the `Path` of their file.
            revision: their version. Without one, a `Path` gets the digest of its content.
        """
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

    def uses_device(self, device: object) -> None:
        """Record where a network runs, since speed and the last digits depend on it.

        Args:
            device: such as "cuda:0", or a torch device. A result with none says "cpu".
        """
        if str(device) not in self.devices:
            self.devices.append(str(device))

    def unfolded(self) -> Training:
        """The same with the forms of `language.unfolded`, which tell apart the spellings that a corrector restores.

        Returns:
            A training that shares this one's notes. Predict on `training.language.sentence(sentence.text)` with it.
        """
        language = self.language.unfolded
        if language is self.language:
            return self

        def again(examples: list[Example]) -> list[Example]:
            return [e._replace(sentence=language.sentence(e.sentence.text, e.sentence.document)) for e in examples]

        corpus = replace(self.corpus, language=language)
        return replace(self, corpus=corpus, tuning=again(self.tuning), pooled=list(map(again, self.pooled)))

    def dictionary(self) -> Callable[[str], bool]:
        """A test of whether the analyser's dictionary has a form. This declares it, where the language has one."""
        if self.analyser.has_dictionary:
            self.uses_word_list("the analyser's dictionary")
        return self.analyser.knows

    @property
    def language(self) -> Language:
        """That of the corpus. `language.sentence(text)` tokenises a text, and `normalise(word)` gives a form."""
        return self.corpus.language

    @property
    def analyser(self) -> Analyser:
        """The run's tagger. `analyser.analyse(sentences)` gives each token a lemma and a part of speech."""
        return self.get_analyser()

    @property
    def fingerprint(self) -> str:
        """Of all that is here, for the cache key of something learned from the tuning pairs."""
        tuning = [
            [(example.sentence.text, example.sentence.document, example.edits) for example in examples]
            for examples in (self.tuning, *self.pooled)
        ]
        facts = [self.corpus, tuning, self.seed, self.analyser, self.lexicon_sources, self.pretrained]
        return digest([*facts, "pairs apart"] if self.pairs_apart else facts)

    @cached_property
    def vocabulary(self) -> Vocabulary:
        """Every form of the training text, with its `count(form)`."""
        from .data.encoded import EncodedText

        return self.corpus.derive(EncodedText)

    @cached_property
    def openers(self) -> set[str]:
        """The function words, and the words that often open a sentence of the training text."""
        from .data.encoded import EncodedText

        return {*self.language.function_words, *self.corpus.derive(EncodedText).openers()}

    @cached_property
    def lexicon(self) -> Lexicon:
        """The words that count as correct: their `forms`, `frequencies` and `neighbours(forms)`."""
        if self.lexicon_sources.is_wide:
            self.uses_word_list("the wide lexicon")
        return self.lexicon_sources.lexicon(self.corpus, self.get_analyser)


class Model:
    """The base class of every system. The keys of its config are the arguments of its constructor.

    Keep the constructor cheap: the runner makes every model of a sweep once, to check its settings.

    Attributes:
        corrects: False for a detector, which gets no correction scores.
        threshold: the least score that counts; None lets the runner choose it on the tuning pairs.
        sure_threshold: the least score that `check --fix` applies; None is `threshold`.
        verbatim: True if suggestions already have the case and script that they should.
        batch_size: the sentences for each call of `predict`; None for all at once.
        reads_documents: False if a batch may end inside a document, which keeps it to `batch_size`.
        reads_corpus: False if it reads no training text. It then runs without one, and is ranked beside any.
            None if it needs only a lexicon, which the wide one is where the user names no corpus.
        needs_tuning_pairs: False if it brings its weights and its threshold, so that `check` generates no pairs.
        learns_from_errors: True if `fit` needs errors among the tuning pairs, so that the runner refuses too few.
        family: the kind of evidence that it uses, such as "n-gram". A run says which family won on each set.
    """

    corrects = True
    threshold: float | None = None
    sure_threshold: float | None = None
    verbatim = False
    batch_size: int | None = 256
    reads_documents = True
    reads_corpus: bool | None = True
    needs_tuning_pairs = True
    learns_from_errors = False
    family: str | None = None

    def fit(self, training: Training) -> None:
        """Learn what the model needs.

        Args:
            training: the corpus, the tuning pairs and the rest. `training.corpus.derive` caches expensive parts.
        """

    def predict(self, sentences: Sequence[Sentence]) -> list[list[Finding]]:
        """Find the errors in a batch.

        Args:
            sentences: in the order of their documents.

        Returns:
            A list of findings for each sentence, doubtful ones too: the runner applies the threshold.
        """
        raise NotImplementedError

    def save(self, folder: Path) -> None:
        """Optional, with `load`: write what `fit` has learned, so that `spellbench train` can save the model.

        Args:
            folder: it exists and is empty. The settings, thresholds, lexicon and analyser are saved for you.
        """
        raise NotImplementedError

    def load(self, folder: Path, training: Training) -> None:
        """Optional, with `save`: called in place of `fit`, on a new model with the same settings.

        Args:
            folder: as `save` left it.
            training: has the language, lexicon, vocabulary, analyser, seed and members that `fit` had, and no text.
        """
        raise NotImplementedError

    def why_unavailable(self) -> str | None:
        """Optional: say why it cannot run here, such as weights that cannot be had. An experiment may have a stand-in.

        Returns:
            The cause, or None if it can run.
        """
        return None

    def trace_candidates(self, sentences: Sequence[Sentence]) -> list[list[Candidates]] | None:
        """Optional: say what `predict` chose from, so that the report can tell where errors are lost.

        Args:
            sentences: some that were predicted before.

        Returns:
            The candidates of each sentence. With None, the suggestions of the findings are taken for them.
        """
        return None
