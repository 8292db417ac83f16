"""The keys of `conf/errors/*.yaml`."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ..analysis.lexicons import LexiconSources
from ..exceptions import InputError
from ..validation import check_choice, check_flag, check_number
from .resources import DIFFICULTIES

GUARDED = ("names", "numbers", "urls", "punctuation")


@dataclass(frozen=True)
class ErrorSettings:
    """A value of `kinds` is a weight, or for a user's kind a mapping with `weight`, `_target_` and options."""

    kinds: Mapping[str, Any]
    name: str = ""
    per_sentence: float = 1
    per_word: float | None = None
    clean_share: float | None = None
    max_per_sentence: int | None = None
    min_distance: int = 2
    edit_distance: int = 1
    difficulty: str = "uniform"
    min_count: int = 3
    also_change: Sequence[str] = ()
    sets: str | None = None
    pairs: str | Sequence[str] | None = None
    encoding: str | None = None
    filter: Mapping[str, Any] | None = None
    max_per_pair: int | None = None
    pairs_apart: bool = False
    clean_alike: bool = False
    use_dictionary: bool = False
    word_lists: Sequence[str] | None = None
    avoid_offensive: bool = False

    def __post_init__(self) -> None:
        if not self.weights:
            raise InputError("errors.kinds gives no kind a weight above 0")
        check_number("errors.per_sentence", self.per_sentence, 1, 1000)
        for name in ("per_word", "clean_share"):
            check_number(f"errors.{name}", getattr(self, name), 0, 1, optional=True)
        for name, value in (("min_distance", self.min_distance), ("min_count", self.min_count)):
            check_number(f"errors.{name}", value, 1, whole=True)
        check_number("errors.max_per_sentence", self.max_per_sentence, 1, whole=True, optional=True)
        check_number("errors.max_per_pair", self.max_per_pair, 1, whole=True, optional=True)
        for flag in ("pairs_apart", "clean_alike", "use_dictionary", "avoid_offensive"):
            check_flag(f"errors.{flag}", getattr(self, flag))
        if self.clean_alike and self.per_word is not None:
            raise InputError("errors.clean_alike cannot go with errors.per_word, under which length decides")
        check_number("errors.edit_distance", self.edit_distance, 1, 2, whole=True)
        check_choice("errors.difficulty", self.difficulty, DIFFICULTIES)
        for guard in [self.also_change] if isinstance(self.also_change, str) else self.also_change:
            check_choice("errors.also_change", guard, GUARDED)

    @property
    def weights(self) -> dict[str, float]:
        """Of the kinds in use, in an order that does not depend on how the config lists them."""
        weights = {
            name: kind.get("weight", 1) if isinstance(kind, Mapping) else kind for name, kind in self.kinds.items()
        }
        for name, weight in weights.items():
            check_number(f"errors.kinds.{name}", weight, 0)
        return {name: weights[name] for name in sorted(weights) if weights[name]}

    @property
    def dictionary(self) -> LexiconSources | None:
        """Where wrong words come from, if not from the corpus alone."""
        files = [self.word_lists] if isinstance(self.word_lists, str) else list(self.word_lists or ())
        if not (files or self.use_dictionary):
            return None
        hunspell = [file for file in files if str(file).endswith(".dic")]
        if len(hunspell) > 1:
            raise InputError("errors.word_lists may name one Hunspell dictionary at most")
        lists = [file for file in files if file not in hunspell]
        # No frequency is trusted, since a web list's frequent misspellings would pass as real words.
        return LexiconSources(self.min_count, self.use_dictionary, 1, next(iter(hunspell), None), lists, self.encoding)

    @property
    def share_left_clean(self) -> float:
        """A density per word leaves sentences clean by itself."""
        return self.clean_share if self.clean_share is not None else 0.5 * (self.per_word is None)
