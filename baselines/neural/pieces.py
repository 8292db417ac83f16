"""The pieces of a word and of the text around it, under any transformers tokenizer."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import Any, NamedTuple

from ..shared.channel.text_scoring import Gap

Pieces = tuple[int, ...]
FURTHER_PIECE_COST = 2.0  # in a glance, the natural log that stands for each piece of a word that is not read
_VOWEL_MARKS = re.compile("[\u064b-\u0652\u0670\u0640]")  # of Arabic, and the tatweel
_VOWELLED = "\u0643\u064e\u062a\u064e\u0628\u064e"
_ANCHOR = "a"  # stands before a chunk, so that it gets the pieces that it has inside a sentence
_LONGEST_AFFIX = 40  # characters of a chunk beside the word


class Reading(NamedTuple):
    """One option of a gap. The context is in words, each a tuple of pieces."""

    left: list[Pieces]
    word: Pieces
    right: list[Pieces]


def joined(words: list[Pieces]) -> Pieces:
    return tuple([piece for word in words for piece in word])


class PieceEncoder:
    """Encodes the chunks between spaces one by one, which gives the pieces of the whole with all usual tokenizers."""

    def __init__(self, tokenizer: Any) -> None:
        self._tokenizer = tokenizer
        self._encode = lru_cache(maxsize=1 << 17)(self._encode_chunk)
        framed = tokenizer(_ANCHOR, return_special_tokens_mask=True)
        special = framed["special_tokens_mask"]
        first, last = special.index(0), len(special) - special[::-1].index(0)
        self.opening, self.closing = tuple(framed["input_ids"][:first]), tuple(framed["input_ids"][last:])
        self._anchor_length = last - first
        # A WordPiece vocabulary without them takes each vowelled word for one unknown piece.
        self._drops_vowel_marks = self._unknown_pieces(_VOWELLED) > self._unknown_pieces(
            _VOWEL_MARKS.sub("", _VOWELLED)
        )

    def _unknown_pieces(self, text: str) -> int:
        return sum(piece == self._tokenizer.unk_token_id for piece in self._encode(text, False)[0])

    def readable(self, text: str) -> str:
        return _VOWEL_MARKS.sub("", text) if self._drops_vowel_marks else text

    def unknown_share(self, texts: Iterable[str]) -> float:
        """Of the words, those with a piece that the vocabulary lacks."""
        words = [word for text in texts for word in self.readable(text).split()]
        return sum(map(bool, map(self._unknown_pieces, words))) / max(1, len(words))

    def of_word(self, word: str) -> Pieces:
        """After a space."""
        return self._encode(self.readable(word), False)[0]

    def readings(self, gap: Gap, chunks_before: int, chunks_after: int) -> list[Reading]:
        if self._drops_vowel_marks:
            gap = Gap(self.readable(gap.before), list(map(self.readable, gap.options)), self.readable(gap.after))
        prefix = re.split(r"\s", gap.before[-_LONGEST_AFFIX:])[-1]
        suffix = re.split(r"\s", gap.after[:_LONGEST_AFFIX])[0]
        before = gap.before.removesuffix(prefix).split()[-chunks_before:]
        left = [word for at, chunk in enumerate(before) for word in self._encode(chunk, at == 0)[2]]
        after = gap.after.removeprefix(suffix).split()[:chunks_after]
        right = [word for chunk in after for word in self._encode(chunk, False)[2]]
        readings = []
        for option in gap.options:
            pieces, spans, _ = self._encode(prefix + option + suffix, not before)
            # A piece that only marks the space belongs to the word, unless punctuation comes between.
            first = sum(end <= len(prefix) for _, end in spans) if prefix else 0
            last = sum(start < len(prefix) + len(option) for start, _ in spans)
            readings.append(Reading([*left, *zip(pieces[:first])], pieces[first:last], [*zip(pieces[last:]), *right]))
        return readings

    def _encode_chunk(self, chunk: str, is_first: bool) -> tuple[Pieces, list[tuple[int, int]], list[Pieces]]:
        """Its pieces, their spans, and the pieces again by word."""
        lead, skipped = ("", 0) if is_first else (f"{_ANCHOR} ", self._anchor_length)
        # A "[MASK]" in the user's text is text.
        encoded = self._tokenizer(
            lead + chunk, add_special_tokens=False, return_offsets_mapping=True, split_special_tokens=True
        )
        pieces = tuple(encoded["input_ids"][skipped:])
        spans = [(start - len(lead), end - len(lead)) for start, end in encoded["offset_mapping"][skipped:]]
        words: dict[int, Pieces] = {}
        for piece, word in zip(pieces, encoded.word_ids()[skipped:], strict=True):
            words[word] = (*words.get(word, ()), piece)
        return pieces, spans, list(words.values())
