"""The subwords of a word and of the text around it, under any transformers tokenizer."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
import regex

from spellbench.languages.language import Language
from spellbench.text.gaps import Gap

Subwords = tuple[int, ...]
FURTHER_SUBWORD_COST = 2.0  # in a rough score, the natural log that stands for each subword of a word that is not read
_VOWEL_MARKS = re.compile("[\u064b-\u0652\u0670\u0640]")  # of Arabic, and the tatweel
_VOWELLED = "\u0643\u064e\u062a\u064e\u0628\u064e"
_ANCHOR = "a"  # stands before a chunk, so that it gets the subwords that it has inside a sentence
_LARGE_VOCABULARY = 100_000
_COMMON_LETTER, _COMMON_SCRIPT = 0.001, 0.1  # shares of a text's letters
_SPACE = re.compile(r"\s")
_LONGEST_AFFIX = 40  # characters of a chunk beside the word


class Reading(NamedTuple):
    """One option of a gap. The context is in words, each a tuple of subwords."""

    left: list[Subwords]
    word: Subwords
    right: list[Subwords]


def joined(words: list[Subwords]) -> Subwords:
    return tuple([subword for word in words for subword in word])


def scripts_in(language: Language, texts: Iterable[str]) -> list[str]:
    """Those of the language's that these texts are written in."""
    letters = "".join(filter(str.isalpha, "".join(texts)))
    counts = {script: len(regex.findall(rf"\p{{{script}}}", letters)) for script in language.scripts}
    return [script for script, count in counts.items() if count > _COMMON_SCRIPT * len(letters)]


class SubwordEncoder:
    """Encodes the chunks between spaces one by one, which gives the subwords of the whole with all usual tokenizers."""

    def __init__(self, tokenizer: Any) -> None:
        self._tokenizer, self.mask, self.unknown = tokenizer, tokenizer.mask_token_id, tokenizer.unk_token_id
        self.padding = tokenizer.pad_token_id
        self._encode = lru_cache(maxsize=1 << 17)(self._encode_chunk)
        framed = tokenizer(_ANCHOR, return_special_tokens_mask=True)
        special = framed["special_tokens_mask"]
        first, last = special.index(0), len(special) - special[::-1].index(0)
        self.opening, self.closing = tuple(framed["input_ids"][:first]), tuple(framed["input_ids"][last:])
        self._anchor_length = last - first
        # A WordPiece vocabulary without them takes each vowelled word for one unknown subword.
        self._drops_vowel_marks = self._unknown_subwords(_VOWELLED) > self._unknown_subwords(
            _VOWEL_MARKS.sub("", _VOWELLED)
        )

    def _unknown_subwords(self, text: str) -> int:
        return sum(subword == self.unknown for subword in self._encode(text, False)[0])

    def readable(self, text: str) -> str:
        return _VOWEL_MARKS.sub("", text) if self._drops_vowel_marks else text

    def unknown_share(self, texts: Iterable[str]) -> float:
        """Of the words, those with a subword that the vocabulary lacks."""
        words = [word for text in texts for word in self.readable(text).split()]
        return sum(map(bool, map(self._unknown_subwords, words))) / max(1, len(words))

    def subwords_per_byte(self, texts: Iterable[str]) -> float:
        words = [word for text in texts for word in text.split()]
        size = sum(len(word.encode(errors="replace")) + 1 for word in words)
        return sum(len(self.of_word(word)) for word in words) / max(1, size)

    def folded_letters(self, language: Language, texts: Iterable[str]) -> dict[str, str]:
        """The common letters that the tokenizer reads as others, as uncased ones read й as и, and č as c."""
        normaliser = self._tokenizer.backend_tokenizer.normalizer
        letters = Counter(filter(str.isalpha, unicodedata.normalize("NFC", "".join(texts).lower())))
        common = [letter for letter, count in letters.most_common() if count >= _COMMON_LETTER * letters.total()]
        read = {letter: normaliser.normalize_str(letter).strip(" \u2581") for letter in common if normaliser}
        read = {letter: unicodedata.normalize("NFC", other) for letter, other in read.items()}
        return {a: b for a, b in read.items() if language.normalise(a) != language.normalise(b)}

    def subwords_for(self, scripts: Sequence[str]) -> np.ndarray | None:
        """Of a multilingual vocabulary, the subwords with no letter of another script."""
        used = "".join(rf"\p{{{script}}}" for script in scripts)
        if len(self._tokenizer) < _LARGE_VOCABULARY or not used:
            return None
        is_foreign = regex.compile(rf"[\p{{L}}--[{used}]]", regex.V1).search
        decode = self._tokenizer.backend_tokenizer.decode
        return np.array([subword for subword in range(len(self._tokenizer)) if not is_foreign(decode([subword]))])

    def room(self, window: int) -> int:
        """For the text's own subwords."""
        return int(min(window, self._tokenizer.model_max_length)) - len(self.opening) - len(self.closing)

    def of_word(self, word: str) -> Subwords:
        """After a space."""
        return self._encode(self.readable(word), False)[0]

    def readings(self, gap: Gap, chunks_before: int, chunks_after: int) -> list[Reading]:
        left, chunks, right = self._parts(gap, chunks_before, chunks_after)
        return [Reading([*left, *zip(before)], word, [*zip(after), *right]) for before, word, after in chunks]

    def in_context(self, gap: Gap, chunks_around: int) -> tuple[Subwords, Subwords, list[Subwords]]:
        """The subwords before the first option, those after it, and the subwords of each option."""
        left, chunks, right = self._parts(gap, chunks_around, chunks_around)
        return joined(left) + chunks[0][0], chunks[0][2] + joined(right), [word for _, word, _ in chunks]

    def _parts(
        self, gap: Gap, chunks_before: int, chunks_after: int
    ) -> tuple[list[Subwords], list[tuple[Subwords, Subwords, Subwords]], list[Subwords]]:
        """The words before the gap's chunk, that chunk with each option (before, in and after it), and the rest."""
        if self._drops_vowel_marks:
            gap = Gap(self.readable(gap.before), list(map(self.readable, gap.options)), self.readable(gap.after))
        prefix = _SPACE.split(gap.before[-_LONGEST_AFFIX:])[-1]
        suffix = _SPACE.split(gap.after[:_LONGEST_AFFIX])[0]
        before = gap.before.removesuffix(prefix).split()[-chunks_before:]
        left = [word for at, chunk in enumerate(before) for word in self._encode(chunk, at == 0)[2]]
        after = gap.after.removeprefix(suffix).split()[:chunks_after]
        right = [word for chunk in after for word in self._encode(chunk, False)[2]]
        chunks = []
        for option in gap.options:
            subwords, spans, _ = self._encode(prefix + option + suffix, not before)
            # A subword that only marks the space belongs to the word, unless punctuation comes between.
            first = sum(end <= len(prefix) for _, end in spans) if prefix else 0
            last = sum(start < len(prefix) + len(option) for start, _ in spans)
            chunks.append((subwords[:first], subwords[first:last], subwords[last:]))
        return left, chunks, right

    def _encode_chunk(self, chunk: str, is_first: bool) -> tuple[Subwords, list[tuple[int, int]], list[Subwords]]:
        """Its subwords, their spans, and the subwords again by word."""
        lead, skipped = ("", 0) if is_first else (f"{_ANCHOR} ", self._anchor_length)
        core = self._tokenizer.backend_tokenizer  # its wrapper takes several times as long as it does
        core.encode_special_tokens = True  # a "[MASK]" in the user's text is text
        encoded = core.encode(lead + chunk, add_special_tokens=False)
        core.encode_special_tokens = False
        subwords = tuple(encoded.ids[skipped:])
        spans = [(start - len(lead), end - len(lead)) for start, end in encoded.offsets[skipped:]]
        words: dict[int, Subwords] = {}
        for subword, word in zip(subwords, encoded.word_ids[skipped:], strict=True):
            words[word] = (*words.get(word, ()), subword)
        return subwords, spans, list(words.values())
