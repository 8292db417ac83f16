"""Non-words whose capitals need not mark a name or an abbreviation. Models get them in lower case."""

import re
from collections.abc import Callable

from ..languages.language import Language
from ..model import Finding
from ..text.sentences import Sentence

# After a colon, a dash, an opening quotation mark or bracket, or with no word before it.
_OPENING = re.compile(r"""(?:[:–—]\s+|\s-+\s|(?<!\w)["“„«‘'(]\s?|\A[\W\d_]*(?:\w[.)]\s+)?)\Z""")
_REACH = 12  # characters
_LONGEST_ABBREVIATION = 4
_LONGEST_SMALL_WORD = 4  # that a title leaves in lower case
_SHORTEST_TITLE = 3  # words


def _opens_clause(text: str, start: int) -> bool:
    return bool(_OPENING.search(text, max(0, start - _REACH), start))


def lowered_positions(sentence: Sentence, is_word: Callable[[str], bool]) -> list[int]:
    if sentence.text.isupper() or sentence.text[1:].islower():
        return []
    words = {at: sentence.pieces[at].text for at in sentence.checked_positions}
    is_title = len(words) >= _SHORTEST_TITLE and all(
        word[0].isupper() for word in words.values() if len(word) > _LONGEST_SMALL_WORD
    )
    is_title = is_title and not sentence.text.endswith((".", "!"))

    def may_be_plain(at: int, word: str) -> bool:
        if word.isupper():
            is_among_capitals = any(words.get(other, "").isupper() for other in (at - 1, at + 1))
            return len(word) > _LONGEST_ABBREVIATION or (is_among_capitals and len(word) > 2)
        is_usual_there = is_title or _opens_clause(sentence.text, sentence.span(at)[0])
        return is_usual_there and sentence.looks_like_name(at) and word[1:].islower()

    return [at for at, word in words.items() if may_be_plain(at, word) and not is_word(word)]


def with_lowered(sentence: Sentence, positions: list[int], language: Language) -> Sentence:
    """Every token keeps its offsets."""
    text = sentence.text
    for start, end in map(sentence.span, positions):
        lower = language.casing.lower(text[start:end])
        text = text[:start] + lower + text[end:] if len(lower) == end - start else text
    return language.sentence(text, sentence.document) if positions else sentence


def is_like_a_sentence_opening(text: str, finding: Finding) -> bool:
    """Only there is a change as safe as one to a sentence's first word: a lone word or a title may well be a name."""
    following = text[finding.end : finding.end + _REACH]
    return _opens_clause(text, finding.start) and following[:1].isspace() and following.lstrip()[:1].islower()
