"""How a language changes case."""

from collections.abc import Mapping

from ..exceptions import InputError
from ..text.edits import match_case


class Casing:
    """`pairs` has each capital whose small letter is not Unicode's usual one, as Turkish has I and ı."""

    def __init__(self, pairs: Mapping[str, str]) -> None:
        if not isinstance(pairs, Mapping) or any(len(str(letter)) != 1 for pair in pairs.items() for letter in pair):
            raise InputError(f"language.case must map single capitals to single small letters, not {pairs!r}")
        self.pairs = {str(capital): str(small) for capital, small in pairs.items()}
        self._to_small = str.maketrans(self.pairs)
        self._to_capital = str.maketrans({small: capital for capital, small in self.pairs.items()})

    def lower(self, text: str) -> str:
        return (text.translate(self._to_small) if self.pairs else text).lower()

    def like(self, word: str, original: str) -> str:
        """The word with the capitals of the original."""
        if self.pairs and original[:1].isupper():
            changed = len(word) if len(original) > 1 and original.isupper() else 1
            word = word[:changed].translate(self._to_capital) + word[changed:]
        # With no rule of its own, İ is lowered to i and a combining dot, and i is raised to a plain I.
        cased = match_case(word, original).replace("I\u0307", "İ")
        return f"İ{cased[1:]}" if original[:1] == "İ" and word[:1] == "i" else cased
