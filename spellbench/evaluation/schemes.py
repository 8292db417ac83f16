"""Scoring schemes: what counts as a word, and when two words are the same."""

import re
from collections.abc import Iterable, Iterator, Sequence

import regex

from ..text.edits import Edit
from ..text.tidying import comparable
from ..text.tokenised import is_tokenised, with_clitics_attached
from ..text.tokens import token_texts, tokenise
from ..validation import check_choice
from .alignment import Change, align, join_to_cover
from .single_edits import join_within, single_edits

Span = tuple[int, int]
_NO_SPACES = r"\p{Han}\p{Hiragana}\p{Katakana}ー\p{Thai}\p{Lao}\p{Khmer}\p{Myanmar}\p{Tibetan}"
_UNSPACED_LETTER = regex.compile(f"[{_NO_SPACES}]")
_CHARACTER_OR_RUN = regex.compile(rf"[{_NO_SPACES}]\p{{M}}*|[^{_NO_SPACES}]+")


def has_unspaced_script(text: str) -> bool:
    """Whether it has letters of a script that puts no spaces between words."""
    return not text.isascii() and bool(_UNSPACED_LETTER.search(text))


def locate(text: str, words: list[Span], start: int, end: int) -> Span:
    """The characters of a range of words. An empty range lies before its word."""
    first = words[start][0] if start < len(words) else len(text)
    return first, words[end - 1][1] if end > start else first


class Scheme:
    name: str

    def words(self, text: str) -> list[str]:
        """As they are compared."""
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

    def words(self, text: str) -> list[str]:
        if has_unspaced_script(text):
            words = [text[start:end] for start, end in self.spans(text)]
        else:
            words = token_texts(text, hyphenated_words=True)
        return words if comparable(text) == text else list(map(comparable, words))

    def spans(self, text: str) -> list[Span]:
        return list(_token_spans(text, hyphenated_words=True))

    def suited_to(self, versions: Iterable[str]) -> Scheme:
        return _EXACT_BESIDE_TOKENISED if any(map(is_tokenised, versions)) else self


class ExactBesideTokenised(Exact):
    """The same tokens for tokenised and for plain text: a hyphen is always one, and a clitic never."""

    def words(self, text: str) -> list[str]:
        attached, _ = with_clitics_attached(text)
        return [comparable(attached[start:end]) for start, end in _token_spans(attached, hyphenated_words=False)]

    def spans(self, text: str) -> list[Span]:
        attached, places = with_clitics_attached(text)
        return [(places[start], places[end - 1] + 1) for start, end in _token_spans(attached, hyphenated_words=False)]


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

    def words(self, text: str) -> list[str]:
        return self._WORD.findall(comparable(text).lower().replace("ё", "е"))

    def spans(self, text: str) -> list[Span]:
        return [match.span() for match in self._WORD.finditer(text)]


_EXACT_BESIDE_TOKENISED = ExactBesideTokenised()
SCHEMES = {scheme.name: scheme for scheme in (Exact(), SpellRuEval())}


def scheme_named(name: str) -> Scheme:
    return SCHEMES[check_choice("scheme", name, SCHEMES)]
