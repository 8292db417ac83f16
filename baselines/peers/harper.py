"""`harper`: Automattic's rule-based checker of English, through the package harper-py."""

from collections.abc import Sequence
from typing import Any, Literal

from spellbench.exceptions import InputError
from spellbench.extras import import_extra, require_extra
from spellbench.model import Finding, Model, Training
from spellbench.settings import Configured, Settings, setting
from spellbench.storage.digests import package_version
from spellbench.text.sentences import Sentence
from spellbench.text.tidying import comparable

from .word_checker import MOST_SUGGESTIONS

_SCORE_IF_HIDDEN = 0.5
_OF_STYLE = ("Capitalization", "Enhancement", "Formatting", "Punctuation", "Style")
# No set of ours counts these as errors.
_NOT_ERRORS = [
    "Capitalization",
    "Enhancement",
    "Formatting",
    "Punctuation",
    "Readability",
    "Redundancy",
    "Regionalism",
    "Style",
]


class HarperSettings(Settings):
    dialect: Literal["american", "british", "australian", "canadian", "indian"] = setting("american", "of English")
    ignore: list[str] = setting(_NOT_ERRORS, "the kinds of lint that are not counted as errors; [] counts all")


class Harper(Configured, Model):
    settings: HarperSettings
    threshold = 0.0
    verbatim = True
    reads_corpus = False

    def set_up(self) -> None:
        require_extra("harper", "harper")

    def fit(self, training: Training) -> None:
        if training.language.code != "en":
            raise InputError(f"model=harper checks English only, not language={training.language.code}")
        self._harper = import_extra("harper", "harper")
        self._linter = self._harper.Linter(self._harper.Dialect[self.settings.dialect.upper()])
        training.uses_word_list("Harper's dictionary and rules")
        training.notes.append(f"harper-py {package_version('harper-py')}")

    def predict(self, sentences: Sequence[Sentence]) -> list[list[Finding]]:
        return [self._findings(sentence.text) for sentence in sentences]

    def _findings(self, text: str) -> list[Finding]:
        """Harper shows one of two lints that overlap. The other counts here if the one shown is ignored."""
        shown = {lint.to_json() for lint in self._linter.lint(text, language="plaintext")}
        return [
            Finding(
                lint.span.start,
                lint.span.end,
                1.0 if lint.to_json() in shown else _SCORE_IF_HIDDEN,
                tuple(self._written(lint, suggestion) for suggestion in lint.suggestions[:MOST_SUGGESTIONS]),
                kind,
            )
            for lint in self._linter.lint(text, language="plaintext", dedup=False)
            if (kind := self._kind_of(lint)) not in self.settings.ignore
        ]

    def _kind_of(self, lint: Any) -> str:
        """Harper files "its" for "it's" under punctuation, and "cant" under enhancements. Both are misspellings."""
        if lint.lint_kind in _OF_STYLE and lint.suggestions:
            sides = (lint.problem_text, self._written(lint, lint.suggestions[0]))
            typed, meant = (comparable(text).casefold() for text in sides)
            if typed != meant and typed.replace("'", "") == meant.replace("'", "") != "":
                return "Apostrophe"
        return str(lint.lint_kind)

    def _written(self, lint: Any, suggestion: Any) -> str:
        is_added = suggestion.kind == self._harper.SuggestionKind.INSERT_AFTER
        return str((lint.problem_text if is_added else "") + suggestion.replacement_text)
