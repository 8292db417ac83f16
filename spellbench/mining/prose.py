"""The sentences around some lines of a document. Only an excerpt is parsed, as a history has many versions."""

import re
from bisect import bisect_right
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cached_property
from random import Random

from ..exceptions import InputError
from ..languages.language import Language
from ..markup.passages import OPAQUE
from ..markup.syntaxes import core_passages_of, syntax_of
from ..text.sentences import Sentence, sentence_spans
from ..text.tidying import tidy

_FENCE = re.compile(r"\s*(`{3,}|~{3,})(?!.*`)|\s*\{%-?\s*(?:end)?(?:highlight|raw)\b")
_SENTENCE = re.compile(r"[\"“„«(]?[^\W\d_][^`{}<>=|\\*#$\[\]~^\ufffd\x00-\x1f]*[.!?:؟][\"”“»)]?")
_NOT_PROSE = re.compile(r"::|//|--\w|\(\)|\w_|_\w{2}|_\W*_\W*_|:\w+:|&\w+;")
_WORDS = range(6, 61)
_LEAST_KNOWN = 0.8  # of the words in lower case; a repository may hold translations


class Document:
    def __init__(self, name: str, text: str, language: Language, knows: Callable[[str], bool]) -> None:
        self._name, self._lines, self._language, self._knows = name, text.split("\n"), language, knows

    def sentences_at(self, lines: range) -> list[Sentence]:
        """Those of the blocks that hold these lines."""
        first = bisect_right(self._starts, lines.start) - 1
        return list(self._sentences(first, max(first + 1, bisect_right(self._starts, lines.stop - 1))))

    def some_sentences(self, rng: Random) -> Iterator[Sentence]:
        """One of each block, in random order."""
        is_whole = len(self._starts) == 1
        for block in rng.sample(range(len(self._starts)), len(self._starts)):
            found = list(self._sentences(block, block + 1))
            yield from rng.sample(found, len(found) if is_whole else min(1, len(found)))

    @cached_property
    def _starts(self) -> list[int]:
        """The lines from which a reader can begin: not indented, after an empty line, and outside fenced code."""
        syntax, starts, fence = syntax_of(self._name), [0], None
        for number, line in enumerate(self._lines) if syntax in ("markdown", "rst", "plain") else ():
            if number and fence is None and line[:1].strip() and not self._lines[number - 1].strip():
                starts.append(number)
            if syntax == "markdown" and (found := _FENCE.match(line)):
                mark = found[1] or "{%"
                fence = mark if fence is None else None if mark.startswith(fence) else fence
        return starts

    def _sentences(self, first_block: int, end_block: int) -> Iterator[Sentence]:
        end = self._starts[end_block] if end_block < len(self._starts) else None
        excerpt = "\n".join(self._lines[self._starts[first_block] : end])
        with suppress(InputError):  # some version of some document is always broken
            for passage in core_passages_of(excerpt, self._name):
                text = " ".join(tidy(passage.text).split())
                for span in sentence_spans(text, self._language.abbreviations):
                    if self._is_prose(sentence := self._language.sentence(text[slice(*span)])):
                        yield sentence

    def _is_prose(self, sentence: Sentence) -> bool:
        text, words = sentence.text, [sentence.pieces[at].text for at in sentence.checked_positions]
        if (
            len(words) not in _WORDS
            or words[0][0].islower()
            or not _SENTENCE.fullmatch(text)
            or _NOT_PROSE.search(text)
        ):
            return False
        plain = [word.replace("’", "'") for word in words if word == word.lower()]
        unknown = sum(not self._knows(word) for word in plain)
        return (
            bool(plain) and 4 * text.count(OPAQUE) < len(words) and unknown <= max(1, (1 - _LEAST_KNOWN) * len(plain))
        )
