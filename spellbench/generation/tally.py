"""What a generated set holds, and how far a detector gets on it without reading any context."""

from collections import Counter
from dataclasses import dataclass, field

from ..data.pairs import Pair
from ..evaluation.counts import Counts, ratio
from ..evaluation.threshold import best_threshold
from .resources import Resources
from .settings import ErrorSettings

_NOTICEABLE_SHORTFALL = 0.02


@dataclass
class Tally:
    asked: int = 0
    sentences: int = 0
    clean: int = 0
    words: int = 0
    kinds: Counter[str] = field(default_factory=Counter)
    rarest: Counter[int] = field(default_factory=Counter)  # sentences, by the corpus count of their rarest word
    rarest_is_wrong: Counter[int] = field(default_factory=Counter)
    random_hits: float = 0.0  # to be expected from flagging one word of each sentence

    def __add__(self, other: "Tally") -> "Tally":
        return Tally(*(mine + theirs for mine, theirs in zip(vars(self).values(), vars(other).values(), strict=True)))

    def add(self, pair: Pair, resources: Resources) -> None:
        counts_of = resources.word_counts
        counts = counts_of(pair.source)
        self.sentences += 1
        self.clean += not pair.edits
        self.words += len(counts)
        least = min(counts, default=None)
        if least is not None:
            self.rarest[least] += 1
            self.random_hits += len(pair.edits) / len(counts)
        for start, end, right, kind in pair.edits:
            wrong = counts_of(pair.source[start:end])
            self.kinds[kind] += 1
            self.words += len(counts_of(right)) - len(wrong)
            if least is not None and least in wrong and least not in counts_of(pair.source[:start]):
                self.rarest_is_wrong[least] += 1

    @property
    def errors(self) -> int:
        return self.kinds.total()

    def context_free_f1(self, tuning: "Tally") -> dict[str, float]:
        """Detection F1 of flagging a sentence's rarest word, below a count chosen on `tuning`, and of any word."""
        gains = [
            (-float(count), Counts(detected_edits=tuning.rarest_is_wrong[count], flagged_spans=size))
            for count, size in tuning.rarest.items()
        ]
        threshold = best_threshold(gains, tuning.errors, "detection.f1")
        counts = [count for count in self.rarest if -count >= threshold]
        hits, flagged = (sum(table[count] for count in counts) for table in (self.rarest_is_wrong, self.rarest))
        return {
            "rare-word": ratio(2 * hits, flagged + self.errors),
            "random": ratio(2 * self.random_hits, self.rarest.total() + self.errors),
        }

    def shortfall(self, settings: ErrorSettings) -> str | None:
        if self.errors >= (1 - _NOTICEABLE_SHORTFALL) * self.asked:
            return None
        unit, size = ("sentence", self.sentences) if settings.per_word is None else ("word", self.words)
        return (
            f"the text has too few places for these errors: {self.errors / size:.3g} a {unit} were made, "
            f"of the {self.asked / size:.3g} asked for"
        )
