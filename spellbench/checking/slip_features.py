"""What tells a slip from a term: the shape of a non-word, how it differs from its suggestion, and how it is used."""

import math
from collections.abc import Callable
from functools import cached_property

from rapidfuzz.distance import OSA, Postfix, Prefix

from ..model import Finding
from .usage import Usage
from .word_sources import WordSources

# With these, writers coin words. Model-labelled.
_PREFIXES = ["un", "re", "de", "non", "pre", "post", "sub", "super", "co", "mis", "multi", "inter", "over", "under"]
_PREFIXES += ["auto", "meta", "micro", "mono", "poly", "semi", "anti", "hyper", "bi", "tri", "pseudo"]
_SUFFIXES = ["s", "es", "ed", "er", "ers", "or", "ors", "ing", "ings", "y", "ly", "able", "ability", "ness", "less"]
_SUFFIXES += ["ish", "ful", "ize", "ise", "ized", "ised", "ization", "ify", "al", "ally", "ity", "ee", "wise", "like"]
_VOWELS = set("aeiouy")
_SHORTEST_PART, _USUAL_PART = 3, 2e-6  # of the word behind a prefix
_RAREST = 1e-8
_NEAR = 60  # characters


class Doubt:
    """A non-word in its sentence, and its best suggestion. `typed` and `meant` are in lower case."""

    def __init__(self, text: str, finding: Finding, usage: Usage, sources: WordSources) -> None:
        self.before, written, self.after = text[: finding.start], text[finding.start : finding.end], text[finding.end :]
        self.score, self.usage, self.lexicon = finding.score, usage, sources.lexicon
        self.typed, self.meant = map(self.lexicon.language.normalise, (written, finding.suggestions[0]))
        self.sources = sources

    @property
    def is_on_non_word(self) -> bool:
        return not all(map(self.lexicon.knows, self.typed.split()))

    @cached_property
    def on_web(self) -> float:
        return self.sources.web_frequency(self.typed)

    def frequency(self, form: str) -> float:
        word = self.lexicon.index.get(form)
        return _RAREST if word is None else max(_RAREST, float(self.lexicon.frequencies[word]))

    @cached_property
    def meant_frequency(self) -> float:
        return min(map(self.frequency, self.meant.split()), default=_RAREST)

    @cached_property
    def difference(self) -> tuple[str, str, str, str]:
        """What both begin with, the part of each that differs, and what both end with."""
        typed, meant = self.typed, self.meant
        start = Prefix.similarity(typed, meant)
        end = Postfix.similarity(typed[start:], meant[start:])
        return (
            typed[:start],
            typed[start : len(typed) - end],
            meant[start : len(meant) - end],
            typed[len(typed) - end :],
        )

    @property
    def is_split(self) -> bool:
        return " " in self.meant

    @property
    def is_doubling(self) -> bool:
        before, typed, meant, _ = self.difference
        return typed + meant == before[-1:] != ""

    @property
    def is_swap(self) -> bool:
        _, typed, meant, _ = self.difference
        return len(typed) == 2 and typed == meant[::-1]

    @property
    def changes_only_vowels(self) -> bool:
        _, typed, meant, _ = self.difference
        return set(typed + meant) <= _VOWELS

    @property
    def is_among_english_words(self) -> bool:
        near = [*self.before[-_NEAR:].lower().split()[-3:], *self.after[:_NEAR].lower().split()[:3]]
        return any(word in self.lexicon.language.function_words for word in near)

    @property
    def is_unlikely_replacement(self) -> bool:
        """Of one letter by another that neither the hand nor the ear explains."""
        _, typed, meant, _ = self.difference
        is_near = self.lexicon.language.keyboard.adjacent(typed, meant)
        return len(typed) == len(meant) == 1 and not (is_near or self.changes_only_vowels or self.sounds_alike)

    @property
    def sounds_alike(self) -> bool:
        return len(set(map(self.lexicon.language.phonetic_code, (self.typed, self.meant)))) == 1

    @property
    def means_function_words(self) -> bool:
        return all(word in self.lexicon.language.function_words for word in self.meant.split())

    def _is_part(self, form: str) -> bool:
        return len(form) >= _SHORTEST_PART and self.frequency(form) >= _USUAL_PART

    @property
    def has_new_prefix(self) -> bool:
        """On a word, and the suggestion does more than respell that."""
        used = (prefix for prefix in _PREFIXES if self.typed.startswith(prefix))
        return not self.is_doubling and any(self._is_part(self.typed[len(prefix) :]) for prefix in used)

    @cached_property
    def _stems(self) -> list[tuple[str, str]]:
        """Each with its suffix."""
        bare = [(self.typed.removesuffix(suffix), suffix) for suffix in _SUFFIXES if self.typed.endswith(suffix)]
        return [(stem, suffix) for cut, suffix in bare for stem in (cut, f"{cut}e") if len(stem) >= _SHORTEST_PART]

    @property
    def has_new_suffix(self) -> bool:
        """On a word, and the suggestion is no other spelling of the two, as "transferred" is of "transfered"."""
        known = [(stem, suffix) for stem, suffix in self._stems if stem in self.lexicon]
        is_respelled = (self.meant.startswith(stem[:-1]) and self.meant.endswith(suffix) for stem, suffix in known)
        return bool(known) and not any(is_respelled)

    @property
    def has_relative(self) -> bool:
        """Another form of it is in the text, and is no word either."""
        relatives = [*(stem for stem, _ in self._stems), *(self.typed + suffix for suffix in _SUFFIXES)]
        return any(self.usage.anywhere[form] and form not in self.lexicon for form in relatives)


FEATURES: dict[str, Callable[[Doubt], float]] = {
    "constant": lambda _: 1,
    "score": lambda d: math.log(min(d.score, 0.999) / (1 - min(d.score, 0.999))),
    "length": lambda d: math.log(len(d.typed) / 7),
    "beside-hyphen": lambda d: d.before.endswith("-") or d.after.startswith("-"),
    "set-off": lambda d: d.before.endswith(tuple("*_[(\"“‘'")) and not d.after.startswith(" "),
    "far": lambda d: OSA.distance(d.typed, d.meant) > 1,
    "opening-added": lambda d: d.typed.endswith(d.meant),
    "opening-changed": lambda d: d.typed[0] != d.meant[:1] and not d.is_swap and not d.typed.endswith(d.meant),
    "ending-added": lambda d: d.typed.startswith(d.meant) and not d.is_doubling,
    "ending-changed": lambda d: not d.difference[3] and bool(d.difference[2]) and not d.is_swap,
    "omission": lambda d: not d.difference[1] and not d.is_split,
    "doubling": lambda d: d.is_doubling,
    "swap": lambda d: d.is_swap,
    "vowels": lambda d: d.changes_only_vowels,
    "unlikely-replacement": lambda d: d.is_unlikely_replacement,
    "apostrophe": lambda d: d.typed.replace("'", "") == d.meant.replace("'", ""),
    "split": lambda d: d.is_split,
    "split-off-function-word": lambda d: d.is_split and d.meant.split()[0] in d.lexicon.language.function_words,
    "join": lambda d: " " in d.typed,
    "new-prefix": lambda d: d.has_new_prefix,
    "new-suffix": lambda d: d.has_new_suffix,
    "meant-frequency": lambda d: math.log10(d.meant_frequency) + 5,
    "on-web": lambda d: d.on_web > 0,
    "web-share": lambda d: d.on_web and math.log10(d.on_web / d.meant_frequency) + 3,
    "foreign": lambda d: d.sources.are_foreign([d.typed]),
    "among-english-words": lambda d: d.is_among_english_words,
    "in-dictionary": lambda d: d.sources.knows(d.typed),
    "function-word": lambda d: d.means_function_words,
    "function-word-swap": lambda d: d.means_function_words and d.is_swap,
    "function-word-split": lambda d: d.means_function_words and d.is_split,
    "repeated": lambda d: not d.means_function_words and math.log(max(1, d.usage.in_prose[d.typed])),
    "outside-prose": lambda d: d.usage.anywhere[d.typed] > d.usage.in_prose[d.typed],
    "relative": lambda d: d.has_relative,
}
