"""wordfreq's lists in a form that opens at once: importing the package and building its dictionary take far longer."""

from bisect import bisect_left
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Self

import numpy as np

from ..data.ragged import offsets_of
from ..storage.cache import cached
from ..storage.digests import package_version
from ..storage.parts import Part


@dataclass
class WebWords(Part):
    """Word `i`, in sorted order, is `letters[offsets[i]:offsets[i + 1]]` in UTF-8."""

    letters: np.ndarray
    offsets: np.ndarray
    frequencies: np.ndarray

    @classmethod
    def of(cls, code: str, size: str = "best") -> Self:
        """The size `small` has common words only."""
        return cached(cls, [code, size, package_version("wordfreq")], lambda: cls._read(code, size))

    @classmethod
    def _read(cls, code: str, size: str) -> Self:
        import wordfreq

        listed = wordfreq.get_frequency_dict(code, size)
        words = sorted(word.encode() for word in listed)
        frequencies = np.array([listed[word.decode()] for word in words])
        return cls(np.frombuffer(b"".join(words), np.uint8), offsets_of(list(map(len, words))), frequencies)

    @cached_property
    def frequency(self) -> Callable[[str], float]:
        """Gives the share of any string in the language's text on the web, or 0."""
        letters, offsets, count = self.letters.tobytes(), self.offsets.data, len(self.frequencies)

        def word(at: int) -> bytes:
            return letters[offsets[at] : offsets[at + 1]]

        def frequency(form: str) -> float:
            wanted = form.encode(errors="surrogatepass")
            at = bisect_left(range(count), wanted, key=word)
            return float(self.frequencies[at]) if at < count and word(at) == wanted else 0.0

        return frequency


@cache
def web_frequencies(code: str, size: str = "best") -> Callable[[str], float]:
    return WebWords.of(code, size).frequency
