"""Which findings `check` only reports, whatever their score."""

from ..data.lexicon import Lexicon
from ..model import Finding
from .deliberate import Deliberate
from .negation import Negations

# A wrong change to a real word is the commoner kind, and the harder for a reader to notice.
SURE_OF_REAL_WORD, SURE_OF_RESCORED_REAL_WORD = 0.8, 0.75
_OPENING_QUOTES, _CLOSING_QUOTES = ('"', "“", "‘", "«"), ('"', "”", "’", "»")
_SHORTEST_STEM = 4


def is_mentioned(text: str, finding: Finding) -> bool:
    """Alone between quotation marks, as when a text gives an example of an error."""
    return text[: finding.start].endswith(_OPENING_QUOTES) and text.startswith(_CLOSING_QUOTES, finding.end)


class Sureness:
    def __init__(self, lexicon: Lexicon, deliberate: Deliberate, least: float, least_for_real_word: float) -> None:
        self._lexicon, self._language, self._deliberate = lexicon, lexicon.language, deliberate
        self._least, self._least_for_real_word = least, least_for_real_word
        self._negations = Negations(lexicon.language)
        self._endings = " ".join(self._language.lines("endings.txt")).split()

    def holds(self, text: str, finding: Finding) -> bool:
        if not finding.suggestions or is_mentioned(text, finding):
            return False
        typed, suggestion = map(self._language.normalise, (text[finding.start : finding.end], finding.suggestions[0]))
        is_known = all(map(self._lexicon.knows, typed.split()))
        if self._negations.may_change_sense(typed, suggestion, is_known):
            return False
        if is_known:
            # The models have seen few compounds, and few possessives of any one noun.
            is_in_compound = "-" in (text[finding.start - 1 : finding.start], text[finding.end : finding.end + 1])
            is_possessive = typed.endswith("'s") and typed[:-2] not in self._language.function_words
            return finding.score >= self._least_for_real_word and not (is_in_compound or is_possessive)
        is_own_word = self._deliberate.may_be_borrowed(typed, suggestion) or self._is_derived(typed, suggestion)
        return finding.score >= self._least and not is_own_word

    def _is_derived(self, typed: str, stem: str) -> bool:
        """Made from the suggested word by a living ending, as "cartoony" is."""
        is_stem = len(stem) >= _SHORTEST_STEM and stem not in self._language.function_words
        return is_stem and any(typed in (stem + ending, stem.removesuffix("e") + ending) for ending in self._endings)
