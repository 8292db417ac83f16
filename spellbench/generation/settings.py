"""The keys of `conf/errors/*.yaml`."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal

from ..analysis.lexicons import LexiconSources
from ..exceptions import InputError
from ..settings import REQUIRED, Count, OneOrMore, Settings, Share, Text, between, setting
from ..validation import check_choice, check_number

GUARDED = ("names", "numbers", "urls", "punctuation")


class ErrorSettings(Settings):
    group = "errors"
    kinds: dict[str, Any] = setting(REQUIRED, "the weight of each; for your own, `weight`, `_target_` and its options")
    name: Text = setting("", "of the set")
    per_sentence: Annotated[float, between(1, 1000)] = setting(1, "the mean errors of a sentence that has any")
    per_word: Share | None = setting(None, "the share of words that are errors, in place of per_sentence")
    clean_share: Share | None = setting(None, "of sentences with no error; null is 0.5, or 0 with per_word")
    max_per_sentence: Count | None = setting(None, "the most errors of one sentence")
    min_distance: Count = setting(2, "between two errors, in tokens: 2 keeps them from being adjacent")
    edit_distance: Annotated[int, between(1, 2)] = setting(1, "of a wrong word from the right one")
    difficulty: Literal["easy", "uniform", "matched", "hard"] = setting(
        "uniform",
        "the wrong word's frequency against the right one's: easy is at most a tenth, uniform any, matched a third to "
        "three times, and hard at least as high",
    )
    min_count: Count = setting(3, "in the corpus, of a wrong real word")
    also_change: OneOrMore = setting([], f"any of {', '.join(GUARDED)}")
    sets: Text | None = setting(None, "the file of the kind confusion-set")
    pairs: Text | OneOrMore | None = setting(None, "the sets that the kinds learned, natural and mined learn from")
    encoding: Text | None = setting(None, "of all the files that are named here")
    filter: dict[str, Any] | None = setting(None, "a language model that drops the errors which still make sense")
    max_per_pair: Count | None = setting(None, "how often one wrong word may stand for one right word, in each split")
    pairs_apart: bool = setting(False, "whether no such pair of words is in both the tuning and the test split")
    clean_alike: bool = setting(False, "whether a sentence is left clean only if it could have had an error")
    use_dictionary: bool = setting(False, "whether wrong words may be wordfreq's, where a dictionary has them")
    word_lists: OneOrMore | None = setting(None, "files of further wrong words: lists, or a Hunspell .dic")
    avoid_offensive: bool = setting(False, "whether no wrong word is one of the language's obscene or insulting words")

    def model_post_init(self, _context: Any) -> None:
        if not self.weights:
            raise InputError("errors.kinds gives no kind a weight above 0")
        if self.clean_alike and self.per_word is not None:
            raise InputError("errors.clean_alike cannot go with errors.per_word, under which length decides")
        for guard in self.also_change:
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
        files = self.word_lists or []
        if not (files or self.use_dictionary):
            return None
        hunspell = [file for file in files if str(file).endswith(".dic")]
        if len(hunspell) > 1:
            raise InputError("errors.word_lists may name one Hunspell dictionary at most")
        lists = [file for file in files if file not in hunspell]
        # No frequency is trusted, since a web list's frequent misspellings would pass as real words.
        return LexiconSources(
            min_count=self.min_count,
            wordfreq=self.use_dictionary,
            trusted_frequency=1,
            hunspell=next(iter(hunspell), None),
            word_lists=lists,
            encoding=self.encoding,
        )

    @property
    def share_left_clean(self) -> float:
        """A density per word leaves sentences clean by itself."""
        return self.clean_share if self.clean_share is not None else 0.5 * (self.per_word is None)
