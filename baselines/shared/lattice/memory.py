"""What the tuning pairs say of words: how they were mistyped, and how often they were right."""

from collections import Counter
from collections.abc import Sequence

from spellbench.data.lexicon import Lexicon
from spellbench.model import Example

from ..channel.channels import mistyped_words
from .brill_moore import BrillMoore


class PairMemory:
    def __init__(self, tuning: Sequence[Example], lexicon: Lexicon, learns_list: bool, distance_cap: float) -> None:
        language = lexicon.language
        errors = [(typed, intended) for typed, intended in mistyped_words(tuning, lexicon) if typed and intended]
        right = [e.sentence.forms[at] for e in tuning for at in e.sentence.checked_positions if not e.is_wrong(at)]
        to_letters = language.writing.to_letters
        pairs = [(intended, typed) for typed, intended in errors] + list(zip(right, right, strict=True))
        self.channel = BrillMoore(((to_letters(a), to_letters(b)) for a, b in pairs), distance_cap)
        self.listed: dict[str, list[str]] = {}
        for typed, intended in dict.fromkeys(language.table("replacements.txt") + (errors if learns_list else [])):
            self.listed.setdefault(language.normalise(typed), []).append(language.normalise(intended))
        self.corrected = Counter(errors if learns_list else [])
        self.kept = Counter(right)
        self.meant = self.kept + Counter(word for _, intended in errors for word in intended.split())
        self.words = self.meant.total()
