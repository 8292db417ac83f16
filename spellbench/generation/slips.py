"""Slips of the fingers: wrong letters, and spaces in the wrong place."""

from functools import cache
from random import Random

import regex

from ..text.sentences import Sentence
from .kind import ErrorKind

_SHORTEST_WORD = 3
_TRIES = 10
_LOOSE_JAMO = regex.compile("[ㄱ-ㅣ]")


class NonWord(ErrorKind):
    """Edits with neighbouring keys, giving what neither the corpus nor the analyser's dictionary has."""

    def prepare(self) -> None:
        alphabet, keyboard = self.resources.lexicon.alphabet, self.resources.language.keyboard
        self._near = cache(lambda letter: [key for key in keyboard.around(letter) if key in alphabet] or alphabet)
        self._knows = self.resources.analyser.knows

    def wrong_text(self, sentence: Sentence, position: int, rng: Random) -> str | None:
        resources, language = self.resources, self.resources.language
        right = language.normalise(sentence.tokens[position].text)
        letters = language.writing.to_letters(right)
        if len(letters) < _SHORTEST_WORD + resources.distance - 1 or "-" in letters or not resources.lexicon.alphabet:
            return None
        for _ in range(_TRIES):
            typed = letters
            for _ in range(rng.randint(1, resources.distance)):
                typed = self._mistype(typed, rng)
            form = language.writing.from_letters(typed)
            is_word = form == right or form in resources.vocabulary.index or self._knows(form)
            if not (is_word or _LOOSE_JAMO.search(form) or resources.are_variants(right, form)):
                return form
        return None

    def _mistype(self, letters: str, rng: Random) -> str:
        at, left = rng.randrange(len(letters)), rng.randrange(len(letters) - 1)
        key, gap = rng.choice(self._near(letters[at])), at + rng.randrange(2)
        return rng.choice(
            [
                letters[:gap] + rng.choice([key, letters[at]]) + letters[gap:],
                letters[:at] + letters[at + 1 :],
                letters[:at] + key + letters[at + 1 :],
                letters[:left] + letters[left + 1] + letters[left] + letters[left + 2 :],
            ]
        )


class Split(ErrorKind):
    """A space that cuts a word into two words."""

    def wrong_text(self, sentence: Sentence, position: int, rng: Random) -> str | None:
        text, resources = sentence.tokens[position].text, self.resources

        def is_word(piece: str) -> bool:
            form = resources.language.normalise(piece)
            return form in resources.lexicon and (
                len(resources.language.writing.to_letters(form)) > 2 or is_function(form)
            )

        def is_function(form: str) -> bool:
            return len(form) > 1 and form in resources.language.function_words

        cuts = [cut for cut in range(1, len(text)) if is_word(text[:cut]) and is_word(text[cut:])]
        return f"{text[: (cut := rng.choice(cuts))]} {text[cut:]}" if cuts else None


class Merge(ErrorKind):
    """A space left out, where that gives no word."""

    tokens = 2

    def wrong_text(self, sentence: Sentence, position: int, rng: Random) -> str | None:
        resources = self.resources
        joined = sentence.tokens[position].text + sentence.tokens[position + 1].text
        form = resources.language.normalise(joined)
        return None if form in resources.vocabulary.index or resources.analyser.knows(form) else joined
