"""`trigram`: the noisy channel of Mays, Damerau and Mercer."""

from spellbench.model import Training
from spellbench.validation import check_number, existing_path

from .shared.channel.candidates import ContextScorer
from .shared.channel.corrector import ChannelCorrector
from .shared.channel.ngram_scoring import NgramScorer, check_coverage
from .shared.ngram.arpa import read_arpa
from .shared.ngram.estimation import KneserNey


class NgramCorrector(ChannelCorrector):
    family = "n-gram"
    batch_size = 1024  # it is quick enough for numpy's cost of each call to show

    def __init__(
        self,
        order: int = 3,
        arpa: str | None = None,
        channel: str = "uniform",
        max_edits: int | str | None = 1,
        rate_per: str = "auto",
        candidates: str = "near",
        word_classes: bool = False,
    ) -> None:
        super().__init__(channel, max_edits, rate_per, candidates=candidates, word_classes=word_classes)
        check_number("model.order", order, 1, whole=True)
        self._order = order
        self._arpa = None if arpa is None else existing_path(arpa)

    def make_scorer(self, training: Training) -> ContextScorer:
        if self._arpa is None:
            return NgramScorer(training.corpus.derive(KneserNey, order=self._order), training.lexicon)
        model = read_arpa(self._arpa)
        check_coverage(model.index, training.lexicon, self._arpa)
        training.uses_weights(self._arpa)
        return NgramScorer(model, training.lexicon)
