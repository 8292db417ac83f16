"""Whether one word was typed by mistake for another, or is only another choice of word, form or fact."""

from collections.abc import Callable
from functools import cache
from itertools import permutations

import regex
from rapidfuzz.distance import OSA

from ..analysis.analyser import Analyser
from ..analysis.bundled_dictionary import bundled_test
from ..config.composing import composed_once
from ..config.instantiating import instantiate
from ..exceptions import InputError
from ..languages.language import Language
from ..text.sentences import is_capitalised

REAL_WORD, APOSTROPHE, NON_WORD = KINDS = "realword", "apostrophe", "nonword"
_SHORTEST_WORD, _SHORTEST_FOR_TWO_EDITS = 2, 4
_JARGON = 0.05  # a non-word that the web has this often, against the word that replaced it, is in use


def analyser_of(language: str, config_dir: str | None = None) -> Analyser:
    if not language.replace("-", "").replace("_", "").isalnum():
        raise InputError(f"--language takes a name from `spellbench list language`, not {language!r}")
    config = composed_once("generate", [f"language={language}", "output=."], config_dir)
    analyser: Analyser = instantiate("analyser", config["analyser"], Language(**config["language"]))
    return analyser


class Slips:
    """`knows` tests a word in lower case. It is needed only where the language has no dictionary."""

    def __init__(self, analyser: Analyser, knows: Callable[[str], bool] | None = None) -> None:
        self._analyser, self.knows = analyser, cache(knows or bundled_test(analyser.language) or self._is_in_dictionary)
        self.language = language = analyser.language
        sets = [line.split() for name in ("homophones.txt", "confusions.txt") for line in language.lines(name)]
        self._confused = {pair for words in sets for pair in permutations(words, 2)}
        self._confused |= {(typed, meant) for typed, words in language.table("slips.txt") for meant in words.split()}
        self._choices = [regex.compile(line) for line in language.lines("choices.txt")]
        self.kind_of = cache(self._kind_of)

    def _is_in_dictionary(self, word: str) -> bool:
        form = self.language.normalise(word)
        return form in self.language.function_words or self._analyser.knows(word) or self._analyser.knows(form)

    def _kind_of(self, typed: str, meant: str) -> str | None:
        """None if it is no slip."""
        if is_capitalised(typed) != is_capitalised(meant) or not all(map(_has_plain_case, (typed, meant))):
            return None
        language = self.language
        typed, meant = language.unfolded.normalise(typed), language.unfolded.normalise(meant)
        letters = language.writing.to_letters(typed), language.writing.to_letters(meant)
        shorter, distance = min(map(len, letters)), OSA.distance(*letters)
        if not distance or shorter < _SHORTEST_WORD or not self.knows(meant) or self._are_variants(typed, meant):
            return None
        if "'" in typed + meant and self.is_listed(typed, meant) and self.knows(typed):
            return APOSTROPHE
        if not self.knows(typed):
            is_near = distance == 1 or (distance == 2 and shorter >= _SHORTEST_FOR_TWO_EDITS)
            return NON_WORD if is_near and not self._is_in_use(typed, meant) else None
        if self.is_listed(typed, meant):
            return REAL_WORD if self._lemma(typed) != self._lemma(meant) else None
        sounds_alike = shorter > _SHORTEST_WORD and language.phonetic_code(typed) == language.phonetic_code(meant)
        is_near = distance == 1 or (distance == 2 and sounds_alike)
        return REAL_WORD if is_near and "'" not in typed + meant and not self._is_choice(typed, meant) else None

    def is_listed(self, typed: str, meant: str) -> bool:
        """Among the confusions that people are known to make."""
        return (self.language.normalise(typed), self.language.normalise(meant)) in self._confused

    def _are_variants(self, *words: str) -> bool:
        return len({self.language.rewrite("variants.txt", word) for word in words}) == 1

    def _is_in_use(self, typed: str, meant: str) -> bool:
        if not self._analyser.has_dictionary:  # a form that the documents lack may be right all the same
            return self._lemma(typed) == self._lemma(meant)
        if not self.language.wordfreq or "'" in meant:
            return False
        from wordfreq import get_frequency_dict

        on_web = get_frequency_dict(self.language.wordfreq)
        return bool(on_web.get(typed, 0) > _JARGON * on_web.get(meant, 0))

    def _is_choice(self, typed: str, meant: str) -> bool:
        """Two forms of one word, two function words of one class, or what the language's `choices.txt` matches."""
        classes = [self.language.function_words.get(self.language.refold(word)) for word in (typed, meant)]
        if (classes[0] and classes[0] == classes[1]) or self._lemma(typed) == self._lemma(meant):
            return True
        return any(rule.fullmatch(" ".join(pair)) for rule in self._choices for pair in permutations((typed, meant)))

    def _lemma(self, word: str) -> str:
        return self._analyser.analyse([self.language.sentence(word)])[0][0].lemma


def _has_plain_case(word: str) -> bool:
    """An acronym or a name in code has not."""
    return word[1:] == word[1:].lower()
