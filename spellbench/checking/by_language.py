"""What `check` does in some languages only, whatever the model."""

from collections.abc import Callable, Sequence

from ..analysis.korean import Kiwi
from ..languages.writing import Hangul
from ..model import Finding, Model, Training
from ..text.sentences import Sentence
from .elisions import Elisions
from .korean_stems import KoreanStems
from .respelling_rules import MARKS, accent_rules, read_rules
from .respellings import Respellings
from .sureness import is_mentioned

Judged = list[tuple[Finding, bool]]  # each with whether it is sure


class LanguageChecks:
    """`is_off_limits` tells of a token of a sentence whether it is code or a word of the user's."""

    def __init__(self, model: Model, training: Training, is_off_limits: Callable[[Sentence, int], bool]) -> None:
        self._training, self._language, self._is_off_limits = training, training.language, is_off_limits
        language = training.language
        self._is_english = "en" in (language.code, language.wordfreq)  # for which the models are made
        rules = read_rules(language) or ([] if self._is_english else accent_rules(training.lexicon.alphabet))
        self._respellings = Respellings(training, rules, is_off_limits) if rules else None
        self._elisions = Elisions(model, training)
        is_korean = isinstance(language.writing, Hangul) and isinstance(training.analyser, Kiwi)
        self._stems = KoreanStems(training) if is_korean else None

    def revised(self, sentences: Sequence[Sentence], answers: list[list[Finding]]) -> list[list[Finding]]:
        """The model's answers to these sentences, mended where it cannot know the language's ways."""
        if self._is_english:
            return answers
        answers = self._elisions.revised(sentences, answers)
        return [
            [self._respelled(f) for f in found if not self._is_listed_with_ss(sentence.text[f.start : f.end])]
            for sentence, found in zip(sentences, answers, strict=True)
        ]

    def findings(self, sentences: Sequence[Sentence]) -> list[Judged]:
        """For all the sentences of one text. They replace any of the model's at the same place."""
        found = self._respellings.findings(sentences) if self._respellings else [[] for _ in sentences]
        for sentence, judged in zip(sentences, found, strict=True):
            judged[:] = [(finding, sure and not is_mentioned(sentence.text, finding)) for finding, sure in judged]
            stems = self._stems.findings(sentence) if self._stems else ()
            judged += [(finding, False) for at, finding in stems if not self._is_off_limits(sentence, at)]
        return found

    def may_change(self, typed: str) -> bool:
        """Not a form that only the dictionary has: a rich morphology has many that are right and in no word list."""
        form = self._language.normalise(typed)
        return self._is_english or form in self._training.lexicon or not self._training.analyser.knows(form)

    def _is_listed_with_ss(self, typed: str) -> bool:
        """wordfreq writes ß so, and a model then takes "Grüßen" for rare."""
        return "ß" in typed and typed.casefold() in self._training.lexicon

    def _respelled(self, finding: Finding) -> Finding:
        """A corpus may have a word in an old spelling, or with the vowel marks of one of its cases."""
        words = [MARKS.sub(lambda mark: self._if_counted(mark[0]), word) for word in finding.suggestions]
        spelled = map(self._respellings.as_required, words) if self._respellings else words
        return finding._replace(suggestions=tuple(dict.fromkeys(spelled)))

    def _if_counted(self, mark: str) -> str:
        return self._language.normalise(f" {mark}")[1:]  # a word is never normalised to nothing
