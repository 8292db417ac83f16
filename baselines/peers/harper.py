"""`harper`: Automattic's rule-based checker of English, through the package harper-py."""

from collections.abc import Sequence
from typing import Any

from spellbench.exceptions import InputError
from spellbench.extras import import_extra, require_extra
from spellbench.model import Finding, Model, Training
from spellbench.storage.digests import package_version
from spellbench.text.sentences import Sentence
from spellbench.text.tidying import comparable
from spellbench.validation import check_choice, check_names

from .word_checker import MOST_SUGGESTIONS

_DIALECTS = ["american", "british", "australian", "canadian", "indian"]
_SCORE_IF_HIDDEN = 0.5
_OF_STYLE = ("Capitalization", "Enhancement", "Formatting", "Punctuation", "Style")


class Harper(Model):
    threshold = 0.0
    verbatim = True

    def __init__(self, dialect: str = "american", ignore: Sequence[str] = ()) -> None:
        self._dialect = check_choice("model.dialect", dialect, _DIALECTS)
        self._ignored = set(check_names("model.ignore", ignore))
        require_extra("harper", "harper")

    def fit(self, training: Training) -> None:
        if training.language.code != "en":
            raise InputError(f"model=harper checks English only, not language={training.language.code}")
        self._harper = import_extra("harper", "harper")
        self._linter = self._harper.Linter(self._harper.Dialect[self._dialect.upper()])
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
            if (kind := self._kind_of(lint)) not in self._ignored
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
