"""The words of a lexicon that sound alike."""

import zlib
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from spellbench.data.lexicon import Lexicon
from spellbench.data.ragged import expand
from spellbench.languages.language import Language
from spellbench.storage.cache import cached
from spellbench.storage.parts import Part


@dataclass
class PhoneticIndex(Part):
    sounds: np.ndarray  # a hash of each word's code
    order: np.ndarray  # that sorts them

    @classmethod
    def of(cls, lexicon: Lexicon) -> "PhoneticIndex":
        def build() -> "PhoneticIndex":
            sounds = np.array([sound_of(form, lexicon.language) for form in lexicon.forms], dtype=np.int64)
            return cls(sounds, np.argsort(sounds, kind="stable"))

        return cached(PhoneticIndex, [lexicon.forms, lexicon.language], build)

    def words_with(self, sounds: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Pairs of an index into `sounds` and a lexicon id."""
        first, last = (np.searchsorted(self._sorted_sounds, sounds, side) for side in ("left", "right"))
        owner, places = expand(first, last - first)
        return owner, self.order[places]

    @cached_property
    def _sorted_sounds(self) -> np.ndarray:
        return np.asarray(self.sounds[self.order])


def sound_of(form: str, language: Language) -> int:
    code = (language.phonetic_code(form) or form).encode()
    return zlib.crc32(code) << 16 | zlib.adler32(code) & 0xFFFF
