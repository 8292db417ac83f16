"""`spellbench check`: any fitted system on a user's own text."""

import logging
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path

from ..checking.by_language import Judged, LanguageChecks
from ..checking.capitals import is_like_a_sentence_opening, lowered_positions, with_lowered
from ..checking.deliberate import Deliberate
from ..checking.doubles import doubled_words
from ..checking.findings import SureFinding, TextFinding, edit_of
from ..checking.guards import sure_only_if_safe, warn_of_unread
from ..checking.segments import Segment, segments_of
from ..checking.setup import fitted_model
from ..checking.slips import LEAST_SCORE, Slips
from ..checking.sureness import SURE_OF_REAL_WORD, SURE_OF_RESCORED_REAL_WORD, Sureness, is_mentioned
from ..checking.usage import Usage
from ..evaluation.findings import accepted
from ..markup.syntaxes import reading_of
from ..model import Finding
from ..pipeline.predicting import as_written, predict
from ..text.edits import apply_edits
from ..text.files import LINE_END, read_word_list
from ..text.sentences import Sentence
from ..validation import check_number

log = logging.getLogger(__name__)


class Checker:
    """Finds and mends the errors of a text, as `spellbench check` does. The first one made takes longest to fit.

    Args:
        model: any name that `spellbench list model` shows, or the folder of a saved model. The default is
            `cascade-everyday`, or `cascade-light` where the overrides name another language or corpus.
        overrides: as `spellbench run` takes them, such as `["language=ru", "corpus.path=prose.txt"]`.
        threshold: the least score to report, in place of the model's.
        config_dir: a folder with your configs and their modules.
        rescorer: a language model that reads the doubtful places: a hub id, a folder or a GGUF file.
        word_lists: files with a word on each line, which are never flagged.
        fix_threshold: the least score that `fix` applies, in place of the model's.
        pretrained: whether masked LMs judge the real words of English text. Their first use downloads 930 MB.
            If `model` is a saved one, such as a one-pass, that judges them instead.

    Raises:
        InputError: if a setting or a file is wrong.
    """

    def __init__(
        self,
        model: str | Path | None = None,
        overrides: Sequence[str] = (),
        threshold: float | None = None,
        config_dir: str | None = None,
        rescorer: str | None = None,
        word_lists: Sequence[str] = (),
        fix_threshold: float | None = None,
        pretrained: bool = False,
    ) -> None:
        check_number("threshold", threshold, -1e300, optional=True)
        check_number("fix_threshold", fix_threshold, -1e300, optional=True)
        paths = [word_lists] if isinstance(word_lists, str) else word_lists
        personal = [word for path in paths for word in read_word_list(path)]
        self._model, training = fitted_model(model, overrides, rescorer, config_dir, pretrained)
        self._training, self._language = training, training.language
        self._deliberate = Deliberate(training, personal)
        self._by_language = LanguageChecks(self._model, training, self._deliberate.is_off_limits)
        self._slips = Slips(training) if Slips.suits(self._model, training) else None
        self._openers = training.openers
        self._threshold = float(self._model.threshold or 0 if threshold is None else threshold)
        sure = self._model.sure_threshold if fix_threshold is None else fix_threshold
        least = self._threshold if sure is None else float(sure)
        usual = SURE_OF_RESCORED_REAL_WORD if rescorer else SURE_OF_REAL_WORD
        for_real_word = usual if fix_threshold is None and (model is None or self._slips) else least
        may_be_borrowed = None if self._slips else self._deliberate.may_be_borrowed
        self._sureness = Sureness(training.lexicon, may_be_borrowed, least, for_real_word)
        if threshold is None:
            self._threshold = min(self._threshold, least)

    def warn_of_other_script(self, text: str, name: str) -> None:
        if line := self._language.first_in_other_script(list(enumerate(LINE_END.split(text[:20_000]), 1))):
            log.warning("%s:%d: this text is not in the script of language=%s", name, line, self._language.code)

    def check(self, text: str, name: str = "text", syntax: str | None = None) -> list[TextFinding]:
        """Find the errors.

        Args:
            text: any number of paragraphs.
            name: what messages call the text. Its ending, such as `.md`, says which syntax the text has.
                If it may be that of a program, such as `.py`, no finding is sure unless a syntax is named.
            syntax: `plain`, `markdown`, `latex`, `html` or `rst`, whatever the name.

        Returns:
            The findings in the order of the text, each with its `line`, `column`, `start`, `end`, `word`,
            `suggestions`, `score` and `kind`. A finding's `is_sure` says whether `fix` applies it.
        """
        line_starts = [0, *(match.end() for match in LINE_END.finditer(text))]
        line_at = partial(bisect_right, line_starts)
        reading = reading_of(text, name, syntax)
        warn_of_unread(text, name, reading.passages, line_at)
        segments = list(
            segments_of(reading.passages, self._language, self._openers, lambda at: f"{name}:{line_at(at)}")
        )
        sentences = [self._for_model(segment.sentence) for segment in segments]
        apostrophe = "’" if text.count("’") > text.count("'") else "'"
        text_findings: list[TextFinding] = []
        answers = self._by_language.revised(sentences, predict(self._model, sentences, "checking"))
        usage = Usage(text, sentences)
        doubted = [self._doubted(*of_one, usage) for of_one in zip(segments, sentences, answers, strict=True)]
        if self._slips:
            doubted = self._slips.revised([segment.sentence.text for segment in segments], doubted, usage)
        habitual = self._by_language.findings([segment.sentence for segment in segments])
        for segment, seen, found, by_rule in zip(segments, sentences, doubted, habitual, strict=True):
            for finding, is_sure in self._judged(segment, seen, found, by_rule):
                if span := segment.in_file(finding.start, finding.end):
                    line, word = line_at(span[0]), text[slice(*span)]
                    suggestions = [self._spelled(suggestion, apostrophe) for suggestion in finding.suggestions]
                    column = span[0] - line_starts[line - 1] + 1
                    fields = line, column, *span, word, suggestions, finding.score, finding.kind
                    text_findings.append((SureFinding if is_sure else TextFinding)(*fields))
        text_findings.sort(key=lambda finding: (finding.start, finding.end))
        return sure_only_if_safe(text_findings, text, reading, name, syntax)

    def fix(self, text: str, name: str = "text", syntax: str | None = None) -> str:
        """Mend the errors that are sure.

        Args:
            text: any number of paragraphs.
            name: as for `check`.
            syntax: as for `check`.

        Returns:
            The text with the first suggestion of each sure finding put in, and nothing else changed.
        """
        return with_sure_fixes(text, self.check(text, name, syntax))

    def _spelled(self, suggestion: str, apostrophe: str) -> str:
        return self._language.rewrite("capitals.txt", suggestion).replace("'", apostrophe)

    def _for_model(self, sentence: Sentence) -> Sentence:
        positions = [] if self._model.verbatim else lowered_positions(sentence, self._deliberate.is_word)
        return with_lowered(sentence, positions, self._language)

    def _doubted(self, segment: Segment, seen: Sentence, found: list[Finding], usage: Usage) -> list[Finding]:
        """Without what the writer meant. The model has `found` them in the sentence `seen`."""
        text, least = segment.sentence.text, min(self._threshold, LEAST_SCORE) if self._slips else self._threshold
        return [
            finding
            for finding in as_written(self._model, self._language, text, [f for f in found if f.score >= least])
            if finding.suggestions[:1] != (text[finding.start : finding.end],)  # GROSS is groß in capitals
            and not self._deliberate.covers(seen, finding, usage.in_prose)
        ]

    def _judged(
        self, segment: Segment, seen: Sentence, doubted: list[Finding], by_rule: Judged
    ) -> Iterator[tuple[Finding, bool]]:
        """The findings to report, each with whether it is sure."""
        sentence, text = segment.sentence, segment.sentence.text
        doubles = [
            (finding, is_sure and not is_mentioned(text, finding))
            for finding, is_sure in doubled_words(sentence, self._language)
            if not self._deliberate.is_personal(self._language.normalise(text[finding.start : finding.end].split()[0]))
        ]
        doubles += [other for other in by_rule if not any(d.start <= other[0].start < d.end for d, _ in doubles)]
        yield from doubles
        if segment.lacks_space_after:
            yield Finding(len(text) - 1, len(text), 1.0, (f"{text[-1]} ",), "missing-space"), True
        doubted = [f for f in doubted if not any(d.start <= f.end and f.start <= d.end for d, _ in doubles)]
        for finding in accepted(doubted, self._threshold):
            typed, is_sure = text[finding.start : finding.end], self._sureness.holds(text, finding)
            is_sure = is_sure and self._by_language.may_change(typed)
            if typed == seen.text[finding.start : finding.end]:
                yield finding, is_sure
            elif finding.suggestions and self._deliberate.is_slip_of_common_word(typed, finding.suggestions[0]):
                yield finding, is_sure and is_like_a_sentence_opening(text, finding)


def with_sure_fixes(text: str, findings: Sequence[TextFinding]) -> str:
    return apply_edits(text, [edit_of(finding) for finding in findings if finding.is_sure])
