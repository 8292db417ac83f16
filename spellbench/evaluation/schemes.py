"""Scoring schemes: what counts as a word, and when two words are the same."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import reduce
from operator import iadd

import regex

from ..text.edits import Edit
from ..text.tidying import comparable, tidy, with_plain_apostrophes
from ..text.tokenised import clitics_attached, is_tokenised, with_clitics_attached
from ..text.tokens import plain_token_texts, token_kinds, tokenise
from ..validation import check_choice
from .alignment import Change, align, join_to_cover
from .single_edits import join_within, single_edits

Span = tuple[int, int]
_MOST_CHUNKS = 1 << 18
_NO_SPACES = r"\p{Han}\p{Hiragana}\p{Katakana}ー\p{Thai}\p{Lao}\p{Khmer}\p{Myanmar}\p{Tibetan}"
_UNSPACED_LETTER = regex.compile(f"[{_NO_SPACES}]")
_FROM_THAI_ON = re.compile("[^\0-\u0dff]")  # a far quicker search, which finds them all
_CHARACTER_OR_RUN = regex.compile(rf"[{_NO_SPACES}]\p{{M}}*|[^{_NO_SPACES}]+")


def has_unspaced_script(text: str) -> bool:
    """Whether it has letters of a script that puts no spaces between words."""
    return not text.isascii() and bool(_FROM_THAI_ON.search(text) and _UNSPACED_LETTER.search(text))


def locate(text: str, words: list[Span], start: int, end: int) -> Span:
    """The characters of a range of words. An empty range lies before its word."""
    first = words[start][0] if start < len(words) else len(text)
    return first, words[end - 1][1] if end > start else first


class _WordsOfChunks(dict[str, tuple[str, ...]]):
    """No word holds white space, and the chunks between spaces repeat so often that each is cut once."""

    def __init__(self, cut: Callable[[str], Sequence[str]]) -> None:
        self._cut = cut

    def __missing__(self, chunk: str) -> tuple[str, ...]:
        if len(self) == _MOST_CHUNKS:
            self.clear()
        self[chunk] = words = tuple(self._cut(with_plain_apostrophes(chunk)))
        return words


class Scheme:
    name: str

    def __init__(self) -> None:
        self._words_of = _WordsOfChunks(self._cut).__getitem__

    def words(self, text: str) -> list[str]:
        """As they are compared."""
        return reduce(iadd, map(self._words_of, text.split()), [])

    def _cut(self, chunk: str) -> Sequence[str]:
        """The words of a text with no white space and only plain apostrophes."""
        raise NotImplementedError

    def spans(self, text: str) -> list[Span]:
        """Where each of `words` lies in the text."""
        raise NotImplementedError

    def changes(self, source: Sequence[str], other: Sequence[str]) -> list[Change]:
        """The edits that turn one list of words into the other."""
        raise NotImplementedError

    def joined(self, proposed: list[Change], gold: Sequence[Change]) -> list[Change]:
        """The proposed edits, with those joined that together cover one gold edit."""
        raise NotImplementedError

    def suited_to(self, versions: Iterable[str]) -> "Scheme":
        """The variant of this scheme under which these versions of a sentence are compared."""
        return self

    def edits(self, source: str, target: str) -> list[Edit]:
        """The gold edits as character spans of the source."""
        if source == target:
            return []
        scheme = self.suited_to([source, target])
        spans, target_spans = scheme.spans(source), scheme.spans(target)
        edits = []
        for start, end, target_start, target_end in scheme.changes(scheme.words(source), scheme.words(target)):
            first, last = locate(target, target_spans, target_start, target_end)
            edits.append(Edit(*locate(source, spans, start, end), target[first:last]))
        return edits


class Exact(Scheme):
    """Every token counts, punctuation and case too. In a script with no spaces, each character is a token."""

    name = "exact"
    changes = staticmethod(single_edits)
    joined = staticmethod(join_within)  # type: ignore[assignment]
    _hyphenated_words = True

    def _cut(self, chunk: str) -> Sequence[str]:
        if chunk.isalpha() and not has_unspaced_script(chunk):
            return [tidy(chunk)]
        words = plain_token_texts(chunk) or [word for word, _ in token_kinds(chunk, self._hyphenated_words)]
        if chunk.isascii():
            return words
        if has_unspaced_script(chunk):
            words = [piece for word in words for piece in _CHARACTER_OR_RUN.findall(word)]
        return list(map(comparable, words))

    def spans(self, text: str) -> list[Span]:
        return list(_token_spans(with_plain_apostrophes(text), self._hyphenated_words))

    def suited_to(self, versions: Iterable[str]) -> Scheme:
        return _EXACT_BESIDE_TOKENISED if any(map(is_tokenised, versions)) else self


class ExactBesideTokenised(Exact):
    """The same tokens for tokenised and for plain text: a hyphen is always one, and a clitic or elision never."""

    _hyphenated_words = False

    def words(self, text: str) -> list[str]:
        return super().words(clitics_attached(text))

    def suited_to(self, versions: Iterable[str]) -> Scheme:
        return self

    def spans(self, text: str) -> list[Span]:
        attached, places = with_clitics_attached(text)
        return [(places[start], places[end - 1] + 1) for start, end in super().spans(attached)]


def _token_spans(text: str, hyphenated_words: bool) -> Iterator[Span]:
    by_character = has_unspaced_script(text)
    for _, start, end, _ in tokenise(text, hyphenated_words):
        if by_character:
            yield from (piece.span() for piece in _CHARACTER_OR_RUN.finditer(text, start, end))
        else:
            yield start, end


class SpellRuEval(Scheme):
    """Words between white space, from their first letter or digit to their last, without case or ё."""

    name = "spellrueval"
    changes = staticmethod(align)
    joined = staticmethod(join_to_cover)  # type: ignore[assignment]
    _WORD = re.compile(r"[^\W_](?:\S*[^\W_])?")

    def _cut(self, chunk: str) -> Sequence[str]:
        folded = comparable(chunk).lower().replace("ё", "е")
        return (folded,) if folded.isalpha() else self._WORD.findall(folded)

    def spans(self, text: str) -> list[Span]:
        return [match.span() for match in self._WORD.finditer(with_plain_apostrophes(text))]


_EXACT_BESIDE_TOKENISED = ExactBesideTokenised()
SCHEMES = {scheme.name: scheme for scheme in (Exact(), SpellRuEval())}


def scheme_named(name: str) -> Scheme:
    return SCHEMES[check_choice("scheme", name, SCHEMES)]
