"""The systems that a neural language model decides. Torch is imported when one is fitted, not before."""

import json
import logging
from collections.abc import Callable, Sequence, Sized
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from spellbench.data.lexicon import Lexicon
from spellbench.exceptions import InputError
from spellbench.model import Finding, Model, Training
from spellbench.text.sentences import Sentence
from spellbench.validation import check_choice, check_number, existing_path

from ..shared.channel.candidates import ContextScorer, Suspects, words_of
from ..shared.channel.channels import AnyWordChannel, Channel
from ..shared.channel.corrector import ChannelCorrector
from ..shared.channel.first_pass import Expert
from ..shared.channel.text_scoring import IMPOSSIBLE, Gap, TextContextScorer, TextScorer
from ..shared.forecast import FEWER_SENTENCES, forecast
from .settings import ClozeSettings, Pretrained, take

if TYPE_CHECKING:
    from .checkpoints import Loaded

log = logging.getLogger(__name__)
_SLOW_BATCH = 64  # sentences: progress moves once for each batch
_USUAL_PIECE_COST = 3.0  # in natural logs, so that the count has the scale of a gain
_SAMPLED_SENTENCES, _MANY_UNKNOWN = 200, 0.1


def load_for(training: Training, source: Pretrained, kind: str | None) -> "Loaded":
    """Load it, and put into the result which weights were used, and where."""
    from .checkpoints import load
    from .pieces import PieceEncoder

    loaded = load(source, kind)
    if _learned_from(Path(source.checkpoint)) != training.corpus.fingerprint:
        training.uses_weights(source.checkpoint, loaded.revision)
    training.uses_device(loaded.device)
    if loaded.tokenizer.is_fast and loaded.network.config.model_type != "spellbench-cloze":
        texts = [example.sentence.text for example in training.tuning[:_SAMPLED_SENTENCES]]
        share = PieceEncoder(loaded.tokenizer).unknown_share(
            texts or islice(training.corpus.texts(), _SAMPLED_SENTENCES)
        )
        if share > _MANY_UNKNOWN:
            training.notes.append(
                f"the vocabulary of {source.checkpoint} cannot write {share:.0%} of this text's words"
            )
            log.warning("%s; is it a model of language=%s?", training.notes[-1], training.language.code)
    return loaded


def _learned_from(folder: Path) -> str | None:
    """The fingerprint of the text, if `spellbench train` made this network from nothing else."""
    with suppress(OSError, ValueError, KeyError, TypeError):
        record = json.loads((folder / "training.json").read_bytes())
        if record["network"]["_target_"].endswith(".ClozeTrainer"):
            return str(record["corpus"])
    return None


def text_scorer(training: Training, source: Pretrained, lookahead: int | None, kind: str | None = None) -> TextScorer:
    from .scorers import scorer_for

    return scorer_for(load_for(training, source, kind), source, lookahead)


class _PretrainedCorrector(ChannelCorrector):
    batch_size = _SLOW_BATCH

    def announce_time(self, training: Training) -> None:
        def read(sentences: Sequence[Sentence]) -> None:
            if len(suspects := self._suspects(sentences)):
                self._scorer.gains(suspects)

        shorter = f"model.shortlist={max(1, self._shortlist // 3) if self._shortlist else 12}"
        forecast(read, training, 1, f"{shorter} is quicker, and so is {FEWER_SENTENCES}")


def _word_gaps(sentences: Sequence[Sentence]) -> tuple[list[tuple[int, int]], list[Gap]]:
    places = [(row, at) for row, at in words_of(sentences)[0].T.tolist()]
    tokens = ((sentences[row].text, sentences[row].tokens[at]) for row, at in places)
    return places, [Gap.in_text(text, token.start, token.end, [token.text]) for text, token in tokens]


class _PiecesSaved(ContextScorer):
    """A briefly trained head finds a word of several pieces too unlikely, by an amount that can be learned."""

    def __init__(self, pieces_of: Callable[[str], Sized], lexicon: Lexicon) -> None:
        self._pieces_of, self._lexicon = pieces_of, lexicon

    def gains(self, suspects: Suspects) -> np.ndarray:
        words = suspects.typed, self._lexicon.spell(suspects.words.tolist())
        typed, offered = (np.array([len(self._pieces_of(word)) for word in listed]) for listed in words)
        return np.asarray(_USUAL_PIECE_COST * (typed[suspects.suspect_of_candidate] - offered))


class MaskedLm(_PretrainedCorrector):
    """With `proposals`, the model's own best words for each place are candidates beside the neighbours."""

    def __init__(self, mode: str = "slot", proposals: int = 0, **options: Any) -> None:
        self._source = take(options, Pretrained)
        super().__init__(**options)
        self._mode = check_choice("model.mode", mode, ["slot", "pll", "unmasked"])
        check_number("model.proposals", proposals, 0, whole=True)
        self._proposals = proposals

    def make_scorer(self, training: Training) -> ContextScorer:
        from .masked_scoring import MaskedScorer

        network, tokenizer, *_ = load_for(training, self._source, "masked")
        source, lexicon = self._source, training.lexicon
        self._masked = MaskedScorer(
            network, tokenizer, source.window, source.batch_tokens, self._mode == "pll", self._mode == "unmasked"
        )
        if self._proposals:
            # Only whole words of the lexicon may be proposed, never a piece such as ##ts.
            encoded = enumerate(map(self._masked.encoder.of_word, lexicon.spellings))
            whole = {ids[0]: word for word, ids in reversed(list(encoded)) if len(ids) == 1}
            whole.pop(tokenizer.unk_token_id, None)
            self._whole_pieces, self._whole_words = np.array(list(whole.items()), dtype=np.int64).reshape(-1, 2).T
        return TextContextScorer(self._masked, lexicon)

    def further_experts(self) -> dict[str, Expert]:
        return {"pieces": Expert(_PiecesSaved(self._masked.encoder.of_word, self.lexicon), 0.0, 0.0)}

    def make_channel(self, training: Training) -> Channel:
        channel = super().make_channel(training)
        return AnyWordChannel(channel, training.lexicon) if self._proposals else channel

    def candidates(self, sentences: Sequence[Sentence]) -> Suspects:
        if not self._proposals:
            return super().candidates(sentences)
        places, gaps = _word_gaps(sentences)
        forms, lexicon = [sentences[row].forms[at] for row, at in places], self.lexicon
        proposed = self._whole_words[self._masked.likeliest(gaps, self._whole_pieces, self._proposals)]
        others = self._wide.of(forms) if self._wide else lexicon.neighbours(forms)
        found = [
            np.union1d(near, words[words != lexicon.index.get(form, -1)])
            for form, near, words in zip(forms, others, proposed, strict=True)
        ]
        return Suspects.of_candidates(sentences, lexicon, places, found)


class Surprisal(Model):
    """Flags the word that a masked LM expects least, less `frequency_weight` times what its rarity explains."""

    corrects = False
    batch_size = _SLOW_BATCH

    def __init__(self, frequency_weight: float = 0.0, **options: Any) -> None:
        check_number("model.frequency_weight", frequency_weight, 0, 1)
        self._source, self._frequency_weight = Pretrained(**options), frequency_weight

    def fit(self, training: Training) -> None:
        self._scorer = text_scorer(training, self._source, None, "masked")
        lexicon = training.lexicon
        self._log_frequencies = dict(zip(lexicon.forms, np.log(lexicon.frequencies).tolist(), strict=True))
        self._rarest = min(self._log_frequencies.values(), default=0.0)
        forecast(self.predict, training, 1, f"{FEWER_SENTENCES} is quicker")

    def predict(self, sentences: Sequence[Sentence]) -> list[list[Finding]]:
        places, gaps = _word_gaps(sentences)
        surprisals: list[dict[int, float]] = [{} for _ in sentences]
        for (row, at), [log_prob] in zip(places, self._scorer.log_scores(gaps), strict=True):
            if log_prob > IMPOSSIBLE:
                expected = self._log_frequencies.get(sentences[row].forms[at], self._rarest)
                surprisals[row][at] = self._frequency_weight * expected - log_prob
        # An error makes its neighbours surprising too, so only the peaks are reported.
        return [
            [
                Finding.at(sentence, at, value)
                for at, value in by_position.items()
                if all(value >= by_position.get(other, value) for other in range(at - 2, at + 3))
            ]
            for sentence, by_position in zip(sentences, surprisals, strict=True)
        ]


class CausalLm(_PretrainedCorrector):
    def __init__(self, lookahead: int | None = None, **options: Any) -> None:
        self._source = take(options, Pretrained)
        super().__init__(**options)
        check_number("model.lookahead", lookahead, 0, whole=True, optional=True)
        self._lookahead = lookahead

    def make_scorer(self, training: Training) -> ContextScorer:
        return TextContextScorer(text_scorer(training, self._source, self._lookahead, "causal"), training.lexicon)


class LocalMaskedLm(ChannelCorrector):
    def __init__(self, checkpoint: str | None = None, **options: Any) -> None:
        self._settings = take(options, ClozeSettings)
        super().__init__(**options)
        self._checkpoint = None if checkpoint is None else str(existing_path(checkpoint))

    def make_scorer(self, training: Training) -> ContextScorer:
        return cloze_scorer(training, self._settings, self._checkpoint)


def cloze_scorer(training: Training, settings: ClozeSettings, checkpoint: str | None) -> ContextScorer:
    """Trained on the run's corpus, or loaded from what `spellbench train` saved."""
    from . import checkpoints  # noqa: F401 - silences transformers' own progress bars
    from .cloze import ClozeForMaskedLM
    from .cloze_scoring import ClozeScorer
    from .cloze_training import TrainedCloze
    from .devices import chosen_device

    if checkpoint is None:
        training.uses_device(chosen_device(settings.device))
        return ClozeScorer(
            training.corpus.derive(TrainedCloze, settings=settings, seed=training.seed), training.lexicon
        )
    network, tokenizer, *_ = load_for(training, Pretrained(checkpoint, device="cpu"), "masked")
    if not isinstance(network, ClozeForMaskedLM):
        raise InputError(f"{checkpoint}: not an mlm-local network; use model=mlm for other masked LMs")
    return ClozeScorer(TrainedCloze(network, tokenizer), training.lexicon)
