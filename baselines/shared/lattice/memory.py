"""What the tuning pairs say of words: how they were mistyped, and how often they were right."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple, Self

from spellbench.data.lexicon import Lexicon
from spellbench.data.vocabulary import looks_private
from spellbench.languages.language import Language
from spellbench.model import Example

from ..channel.channels import mistyped_words
from .brill_moore import BrillMoore


class Observed(NamedTuple):
    """Counts of words alone, so that a saved model holds no sentence."""

    errors: list[tuple[str, str, int]]  # typed, intended, and how often
    right: dict[str, int]

    @classmethod
    def of(cls, tuning: Sequence[Example], lexicon: Lexicon) -> Self:
        pairs = mistyped_words(tuning, lexicon)
        errors = Counter(pair for pair in pairs if all(pair) and not any(map(looks_private, pair)))
        right = (e.sentence.forms[at] for e in tuning for at in e.sentence.checked_positions if not e.is_wrong(at))
        return cls([(*pair, count) for pair, count in errors.items()], dict(sorted(Counter(right).items())))


class PairMemory:
    def __init__(self, observed: Observed, language: Language, learns_list: bool, distance_cap: float) -> None:
        errors = [(typed, intended) for typed, intended, count in observed.errors for _ in range(count)]
        right = list(Counter(observed.right).elements())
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
