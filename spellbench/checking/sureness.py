"""Which findings `check` only reports, whatever their score."""

from collections.abc import Callable

from ..data.lexicon import Lexicon
from ..model import Finding
from .negation import Negations

# Models are fitted where real-word errors are tens of times as common as in documents, so lower scores are often wrong.
SURE_OF_REAL_WORD, SURE_OF_RESCORED_REAL_WORD = 0.995, 0.99
# These were always right from a lower score, in the documents of the train split.
_SURE_OF_PLAIN_SLIP, _PLAIN_SLIPS = 0.9, {("then", "than"), ("it's", "its"), ("its", "it's")}
_OPENING_QUOTES, _CLOSING_QUOTES = ('"', "“", "‘", "«"), ('"', "”", "’", "»")
_SHORTEST_STEM = 4


def is_mentioned(text: str, finding: Finding) -> bool:
    """Alone between quotation marks, as when a text gives an example of an error."""
    return text[: finding.start].endswith(_OPENING_QUOTES) and text.startswith(_CLOSING_QUOTES, finding.end)


class Sureness:
    """`may_be_borrowed` takes a non-word and its suggestion, and is None where the scores allow for loan words."""

    def __init__(
        self,
        lexicon: Lexicon,
        may_be_borrowed: Callable[[str, str], bool] | None,
        least: float,
        least_for_real_word: float,
    ) -> None:
        self._lexicon, self._language, self._may_be_borrowed = lexicon, lexicon.language, may_be_borrowed
        self._least, self._least_for_real_word = least, least_for_real_word
        self._negations = Negations(lexicon.language)
        self._endings = " ".join(self._language.lines("endings.txt")).split()

    def holds(self, text: str, finding: Finding) -> bool:
        if finding.score < self._least or not finding.suggestions or is_mentioned(text, finding):
            return False
        typed, suggestion = map(self._language.normalise, (text[finding.start : finding.end], finding.suggestions[0]))
        is_known = all(map(self._lexicon.knows, typed.split()))
        if self._negations.may_change_sense(typed, suggestion, is_known):
            return False
        if is_known:
            # The models have seen few compounds, and few possessives of any one noun.
            is_in_compound = "-" in (text[finding.start - 1 : finding.start], text[finding.end : finding.end + 1])
            is_possessive = typed.endswith("'s") and typed[:-2] not in self._language.function_words
            is_plain_slip = (typed, suggestion) in _PLAIN_SLIPS and finding.score >= _SURE_OF_PLAIN_SLIP
            is_clear = is_plain_slip or finding.score >= self._least_for_real_word
            return is_clear and not (is_in_compound or is_possessive)
        may_be_borrowed = self._may_be_borrowed and self._may_be_borrowed(typed, suggestion)
        return not (may_be_borrowed or self._is_derived(typed, suggestion) or " " in typed)

    def _is_derived(self, typed: str, stem: str) -> bool:
        """Made from the suggested word by a living ending, as "cartoony" is."""
        is_stem = len(stem) >= _SHORTEST_STEM and stem not in self._language.function_words
        return is_stem and any(typed in (stem + ending, stem.removesuffix("e") + ending) for ending in self._endings)
