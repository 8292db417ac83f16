"""`spellbench check`: any fitted system on a user's own text."""

import logging
import re
from bisect import bisect_right
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from ..config.composing import compose, configs, model_config, resolved, single_choices
from ..evaluation.findings import accepted
from ..model import Finding
from ..pipeline.fitting import fit_model
from ..pipeline.inputs import forget_inputs, load_inputs
from ..pipeline.predicting import as_written, predict
from ..pipeline.preflight import check_cells
from ..text.edits import Edit, apply_edits
from ..text.files import LINE_END
from ..text.sentences import Sentence, sentence_spans
from ..text.tidying import check_length
from ..text.tokens import Kind, Token
from ..validation import check_number

log = logging.getLogger(__name__)
DEFAULT_MODEL = "cascade-light"
# A paragraph may be wrapped; it ends at an empty line, or before a line that opens an item or a heading.
_PARAGRAPH_END = re.compile(r"(?:\r\n?+|\n)(?:[ \t]*(?:\r\n?+|\n)|(?=[ \t]*(?:[-*+#>|]|\d+[.)])\s))")
# Text with no stops is read in runs of this many words: some models cost the square of a sentence's length.
_RUN_OF_WORDS = re.compile(r"\S++(?:\s++\S++){0,149}")
_CODE = re.compile(r"^```.*?^```|`[^`\n]+`", re.MULTILINE | re.DOTALL)
_BEFORE_CODE, _AFTER_CODE = re.compile(r"(?:[/\\=<$%&~^]|\w\.|--)\Z"), re.compile(r"[/\\=(>]|\.\w| n['’]t")
_SLIP_SHARE = 0.05  # even a common misspelling is rarer than this, against the right word
_TERM_USES = 3  # a word that no dictionary has is a term of the text's own, if it is there this often


class TextFinding(NamedTuple):
    """Lines and columns count from 1; `start` and `end` are offsets into the text."""

    line: int
    column: int
    start: int
    end: int
    word: str
    suggestions: list[str]
    score: float
    kind: str


class Checker:
    """Finds and mends the errors of a text, as `spellbench check` does. The first one made takes longest to fit.

    Args:
        model: any name that `spellbench list model` shows; by default `cascade-light`.
        overrides: as `spellbench run` takes them, such as `["language=ru", "corpus.path=prose.txt"]`.
        threshold: the least score to report, in place of the model's.
        config_dir: a folder with your configs and their modules.

    Raises:
        InputError: if a setting or a file is wrong.
    """

    def __init__(
        self,
        model: str | None = None,
        overrides: Sequence[str] = (),
        threshold: float | None = None,
        config_dir: str | None = None,
    ) -> None:
        check_number("threshold", threshold, -1e300, optional=True)
        forget_inputs()
        with configs(config_dir):
            config = resolved(
                compose(single_choices(["experiment=check", f"model={model or DEFAULT_MODEL}", *overrides]))
            )
            check_cells([config], config_dir)
            self._model, training = fit_model(config, load_inputs(config), model_config)
        self._language, self._lexicon = training.language, training.lexicon
        self._threshold = float(self._model.threshold or 0 if threshold is None else threshold)

    def warn_of_other_script(self, text: str, name: str) -> None:
        if line := self._language.first_in_other_script(list(enumerate(LINE_END.split(text[:20_000]), 1))):
            log.warning("%s:%d: this text is not in the script of language=%s", name, line, self._language.code)

    def check(self, text: str, name: str = "text") -> list[TextFinding]:
        """Find the errors.

        Args:
            text: any number of paragraphs.
            name: what messages call the text.

        Returns:
            The findings in the order of the text, each with its `line`, `column`, `start`, `end`, `word`,
            `suggestions`, `score` and `kind`.
        """
        spans = self._sentence_spans(text)
        line_starts = [0, *(match.end() for match in LINE_END.finditer(text))]
        for start, end in spans:
            check_length(text[start:end], f"{name}:{bisect_right(line_starts, start)}")
        spans = [run.span() for start, end in spans for run in _RUN_OF_WORDS.finditer(text, start, end)]
        sentences = [self._language.sentence(text[start:end], "text") for start, end in spans]
        uses = Counter(form for sentence in sentences for form in sentence.forms)
        text_findings = []
        for (offset, _), sentence, found in zip(
            spans, sentences, predict(self._model, sentences, "checking"), strict=True
        ):
            open_to_doubt = [
                f for f in found if f.score >= self._threshold and not self._is_deliberate(sentence, f, uses)
            ]
            kept = as_written(self._model, self._language, sentence.text, accepted(open_to_doubt, self._threshold))
            for start, end, score, suggestions, kind in sorted(kept):
                word, line = sentence.text[start:end], bisect_right(line_starts, offset + start)
                column = offset + start - line_starts[line - 1] + 1
                text_findings.append(
                    TextFinding(line, column, offset + start, offset + end, word, list(suggestions), score, kind)
                )
        return text_findings

    def fix(self, text: str, name: str = "text") -> str:
        """Mend the errors.

        Args:
            text: any number of paragraphs.
            name: what messages call the text.

        Returns:
            The text with each finding's first suggestion put in, and nothing else changed.
        """
        return apply_edits(
            text, [Edit(p.start, p.end, p.suggestions[0]) for p in self.check(text, name) if p.suggestions]
        )

    def _sentence_spans(self, text: str) -> list[tuple[int, int]]:
        """Of the prose: what stands between backquotes is code."""
        gaps = sorted([*(m.span() for m in _CODE.finditer(text)), *(m.span() for m in _PARAGRAPH_END.finditer(text))])
        spans, done = [], 0
        for start, end in [*gaps, (len(text), len(text))]:
            found = sentence_spans(text[done:start], self._language.abbreviations) if done < start else []
            spans += [(done + first, done + last) for first, last in found]
            done = max(done, end)
        return spans

    def _is_deliberate(self, sentence: Sentence, finding: Finding, uses: Counter[str]) -> bool:
        """Names, abbreviations, identifiers, single letters and new terms, which no model here knows enough about."""
        text, tokens = sentence.text, sentence.tokens
        typed = text[finding.start : finding.end]
        if LINE_END.search(typed) or (finding.suggestions and self._is_also_usual(typed, finding.suggestions[0])):
            return True
        position = bisect_right(tokens, finding.start, key=lambda token: token.end)
        while position < len(tokens) and tokens[position].start < finding.end:
            form = sentence.forms[position]
            is_term = form not in self._lexicon and uses[form] >= _TERM_USES
            if is_term or sentence.looks_like_name(position) or _looks_technical(text, tokens[position]):
                return True
            position += 1
        return False

    def _is_also_usual(self, typed: str, suggestion: str) -> bool:
        """An open compound ("drug store"), or a new word that the web has far too often for a slip."""
        language = self._language
        if all(language.normalise(word) in self._lexicon for word in typed.split()):
            return " " in typed
        if not language.wordfreq:
            return False
        import wordfreq

        seen, rival = (wordfreq.word_frequency(text, language.wordfreq) for text in (typed, suggestion))
        return " " not in typed and seen > _SLIP_SHARE * rival


def _looks_technical(text: str, token: Token) -> bool:
    before, word = text[max(0, token.start - 2) : token.start], token.text
    has_inner_capital = word[1:] != word[1:].lower() and not text[:200].isupper()
    touches_code = _BEFORE_CODE.search(before) or _AFTER_CODE.match(text, token.end)
    return token.kind is not Kind.WORD or len(word) == 1 or has_inner_capital or bool(touches_code)
