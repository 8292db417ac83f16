"""Systems that answer with whole sentences."""

import re
from collections.abc import Iterator, Sequence

from rapidfuzz.distance import Prefix

from spellbench.evaluation.alignment import align
from spellbench.model import Finding, Model
from spellbench.settings import Configured, Settings, setting
from spellbench.text.sentences import Sentence

_CHUNK = re.compile(r"\S+")
_MARKS = re.compile(r"\W*")


class OutsideSystem(Settings):
    pretrained: bool = setting(True, "false declares that it learned from nothing but this run's training text")


class Rewriter(Configured, Model):
    """Its findings give back its own output, but for white space, so it scores as `spellbench score` would have it."""

    threshold = 0.0
    verbatim = True
    reads_corpus = False

    def rewrite(self, texts: list[str]) -> list[str]:
        raise NotImplementedError

    def predict(self, sentences: Sequence[Sentence]) -> list[list[Finding]]:
        texts = [sentence.text for sentence in sentences]
        return [list(changes(*pair)) for pair in zip(texts, self.rewrite(texts), strict=True)]


def changes(source: str, output: str) -> Iterator[Finding]:
    spans, words = [chunk.span() for chunk in _CHUNK.finditer(source)], output.split()
    for first, last, *replaced in align(source.split(), words):
        new = " ".join(words[slice(*replaced)])
        if first == last:
            at, new = (spans[first][0], f"{new} ") if first < len(spans) else (len(source), f" {new}")
            yield Finding(at, at, 1.0, (new,))
            continue
        start, end = spans[first][0], spans[last - 1][1]
        if not new:  # a space goes with the words
            yield Finding(start, spans[last][0] if last < len(spans) else end, 1.0, ("",))
            continue
        opening = _shared_marks(source[start:end], new)
        start, new = start + opening, new[opening:]
        closing = _shared_marks(source[start:end][::-1], new[::-1])
        yield Finding(start, end - closing, 1.0, (new[: len(new) - closing],))


def _shared_marks(first: str, second: str) -> int:
    """How much punctuation both open with."""
    marks = _MARKS.match(first[: Prefix.similarity(first, second)])
    return marks.end() if marks else 0
