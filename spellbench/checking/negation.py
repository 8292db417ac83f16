"""A wrong fix usually reads as a slip, but one that drops or adds a negation reads as the opposite."""

from rapidfuzz.distance import OSA

from ..languages.language import Language

_SHORTEST_STEM = 4


class Negations:
    def __init__(self, language: Language) -> None:
        self._normalise = language.normalise
        listed = {
            kind: tuple(map(language.normalise, words.split())) for kind, words in language.table("negations.txt")
        }
        self._words, self._endings, self._openings = (listed.get(kind, ()) for kind in ("words", "endings", "openings"))
        # "hasnt" and "does'nt" are negations too. "want" is then taken for one, which only makes `fix` careful.
        self._bare_endings = tuple(ending.replace("'", "") for ending in self._endings if "'" in ending)

    def may_change_sense(self, typed: str, suggestion: str, is_known: bool) -> bool:
        typed, suggestion = self._normalise(typed), self._normalise(suggestion)
        if _letters(typed) == _letters(suggestion):  # only apostrophes and spaces change
            return False
        if self._differ_by_opening(typed, suggestion) or self._differ_by_opening(suggestion, typed):
            return True
        had, has = self._has_negation(typed), self._has_negation(suggestion)
        if had or is_known:
            return had != has
        # A non-word may be a mistyped negation, and must then stay one.
        return not has and self._may_be_negation(typed, suggestion)

    def _has_negation(self, text: str) -> bool:
        return any(word in self._words or word.endswith(self._endings) for word in text.split())

    def _may_be_negation(self, typed: str, suggestion: str) -> bool:
        bare = _letters(typed)
        rivals = [*self._words, *(_letters(suggestion) + ending for ending in self._bare_endings)]
        loses_ending = bare.endswith(self._bare_endings) and not suggestion.endswith(self._bare_endings)
        return loses_ending or any(OSA.distance(bare, word) <= 1 for word in rivals)

    def _differ_by_opening(self, longer: str, shorter: str) -> bool:
        return len(shorter) >= _SHORTEST_STEM and any(longer == opening + shorter for opening in self._openings)


def _letters(text: str) -> str:
    return text.replace("'", "").replace(" ", "")
