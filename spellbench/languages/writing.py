"""Writing systems: what counts as one letter, and how a suggestion is written back."""

import unicodedata


class Alphabet:
    """One character is one letter, and there is one script."""

    def unify(self, word: str) -> str:
        """Bring a lower-case word into the script that models work in."""
        return word

    def to_letters(self, form: str) -> str:
        """The word with one character for each letter: edit distances are counted on this."""
        return form

    def from_letters(self, letters: str) -> str:
        return letters

    def in_script_of(self, word: str, original: str) -> str:
        return word


_CYRILLIC = "абвгдђежзијклљмнњопрстћуфхцчџш"
_LATIN = "a b v g d đ e ž z i j k l lj m n nj o p r s t ć u f h c č dž š".split()  # noqa: SIM905
_DIGRAPHS = {"lj": "ǉ", "nj": "ǌ", "dž": "ǆ"}


class Serbian(Alphabet):
    """Models work in Latin, because only that direction of transliteration is unambiguous."""

    _to_latin = str.maketrans(dict(zip(_CYRILLIC, _LATIN, strict=True)))
    _to_cyrillic = str.maketrans("".join(_DIGRAPHS.get(letter, letter) for letter in _LATIN), _CYRILLIC)
    _to_digraphs = str.maketrans({letter: digraph for digraph, letter in _DIGRAPHS.items()})

    def unify(self, word: str) -> str:
        return self.from_letters(word.translate(self._to_latin))

    def to_letters(self, form: str) -> str:
        for digraph, letter in _DIGRAPHS.items():
            form = form.replace(digraph, letter)
        return form

    def from_letters(self, letters: str) -> str:
        return letters.translate(self._to_digraphs)

    def in_script_of(self, word: str, original: str) -> str:
        wants_cyrillic = any(letter in _CYRILLIC for letter in original.lower())
        # A word that is in the right script already keeps spellings such as инјекција.
        if not original or wants_cyrillic == any(letter in _CYRILLIC for letter in word.lower()):
            return word
        latin = self.unify(word.lower())
        written = self.to_letters(latin).translate(self._to_cyrillic) if wants_cyrillic else latin
        return written.capitalize() if word[:1].isupper() else written


_INITIALS = "ㄱㄲㄴㄷㄸㄹㅁㅂㅃㅅㅆㅇㅈㅉㅊㅋㅌㅍㅎ"
_VOWELS = "ㅏㅐㅑㅒㅓㅔㅕㅖㅗㅘㅙㅚㅛㅜㅝㅞㅟㅠㅡㅢㅣ"
_FINALS = "ㄱㄲㄳㄴㄵㄶㄷㄹㄺㄻㄼㄽㄾㄿㅀㅁㅂㅄㅅㅆㅇㅈㅊㅋㅌㅍㅎ"


class Hangul(Alphabet):
    """Letters are jamo as they are typed: a consonant is the same letter at either end of a syllable."""

    _to_typed = str.maketrans(
        {
            chr(first + offset): letter
            for first, letters in ((0x1100, _INITIALS), (0x1161, _VOWELS), (0x11A8, _FINALS))
            for offset, letter in enumerate(letters)
        }
    )

    def to_letters(self, form: str) -> str:
        return unicodedata.normalize("NFC", unicodedata.normalize("NFD", form).translate(self._to_typed))

    def from_letters(self, letters: str) -> str:
        def opens_syllable(at: int) -> bool:
            return 0 <= at < len(letters) - 1 and letters[at] in _INITIALS and letters[at + 1] in _VOWELS

        placed = []
        for at, letter in enumerate(letters):
            if opens_syllable(at):
                letter = chr(0x1100 + _INITIALS.index(letter))
            elif opens_syllable(at - 1):
                letter = chr(0x1161 + _VOWELS.index(letter))
            elif opens_syllable(at - 2) and letter in _FINALS:
                letter = chr(0x11A8 + _FINALS.index(letter))
            placed.append(letter)
        return unicodedata.normalize("NFC", "".join(placed))


WRITING_SYSTEMS = {"alphabet": Alphabet, "serbian": Serbian, "hangul": Hangul}
