"""The words of a lexicon that sound alike."""

import zlib
from dataclasses import dataclass

import numpy as np

from spellbench.data.lexicon import Lexicon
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

    def words_with(self, sound: int) -> np.ndarray:
        return self.order[slice(*np.searchsorted(self.sounds, [sound, sound + 1], sorter=self.order))]


def sound_of(form: str, language: Language) -> int:
    code = (language.phonetic_code(form) or form).encode()
    return zlib.crc32(code) << 16 | zlib.adler32(code) & 0xFFFF
