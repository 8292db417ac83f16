"""`mlm`: the noisy channel with a pretrained masked LM as its scorer. Torch is imported when it is fitted."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from spellbench.data.lexicon import Lexicon
from spellbench.exceptions import InputError
from spellbench.model import Example, Training
from spellbench.progress import in_batches
from spellbench.text.sentences import Sentence
from spellbench.validation import check_choice, check_number

from ..shared.channel.candidates import ContextScorer, Suspects
from ..shared.channel.channels import AnyWordChannel, Channel
from ..shared.channel.first_pass import Expert
from ..shared.channel.remembering import RememberingScorer
from ..shared.channel.screens import Screen
from ..shared.channel.text_scoring import TextContextScorer, TextScorer, word_gaps
from ..shared.listwise import half_best_f1
from .pretrained import JournalledScorer, PretrainedCorrector, load_for, sample_of
from .settings import AUTO, Pretrained, take

_USUAL_PIECE_COST = 3.0  # in natural logs, so that the count has the scale of a gain
_FAST_BATCH = 64  # sentences
# How far under the log odds of `doubt` the trigram's screen lies, and the rough pass's for words of several pieces.
_NGRAM_MARGIN, _SEVERAL_PIECES_MARGIN = 4.5, 1.0


class _PieceCounts:
    """By candidate, the pieces of the typed word and its own."""

    def __init__(self, pieces_of: Callable[[str], Sequence[int]], lexicon: Lexicon) -> None:
        self._pieces_of, self._lexicon = pieces_of, lexicon

    def of(self, suspects: Suspects) -> tuple[np.ndarray, np.ndarray]:
        words = suspects.typed, self._lexicon.spell(suspects.words.tolist())
        typed, offered = (np.array([len(self._pieces_of(word)) for word in listed]) for listed in words)
        return typed[suspects.suspect_of_candidate], offered


class _PiecesSaved(ContextScorer):
    """A masked LM finds a word of several pieces too unlikely, by an amount that can be learned."""

    def __init__(self, counts: _PieceCounts, most: int | None = None) -> None:
        self._counts, self._most = counts, most

    def gains(self, suspects: Suspects) -> np.ndarray:
        typed, offered = (count.clip(0, self._most) for count in self._counts.of(suspects))
        return np.asarray(_USUAL_PIECE_COST * (typed - offered))


class MaskedLm(PretrainedCorrector):
    """In the mode `fast`, a trigram model drops the hopeless candidates, one rough pass over the sentence scores the
    rest, and those that are then right with a probability of `doubt` are read closely. The other modes are exact.

    With `proposals`, the model's own best words for each place are candidates beside the neighbours.
    """

    family = "masked LM"

    def __init__(
        self, mode: str = "slot", proposals: int = 0, backend: str = "torch", doubt: float = 0.03, **options: Any
    ) -> None:
        self._source = take(options, Pretrained)
        super().__init__(**options)
        check_choice("model.mode", mode, ["fast", "slot", "pll", "unmasked"])
        # Proposals mask every word alone anyway, and the screens would drop them for their spelling.
        self._mode = "slot" if mode == "fast" and proposals else mode
        self._backend_name = check_choice("model.backend", backend, [AUTO, "torch", "onnx"])
        check_number("model.proposals", proposals, 0, whole=True)
        check_number("model.doubt", doubt, 1e-12, 0.5)
        self._proposals, self._doubt = proposals, doubt
        if backend == "onnx" and self._source.dtype in ("bfloat16", "float16"):
            raise InputError(f"model.backend=onnx runs in float32 or int8, not in dtype={self._source.dtype}")
        if backend == "onnx" and self._source.device not in (AUTO, "cpu"):
            raise InputError(f"model.backend=onnx runs on the CPU, not on device={self._source.device}")
        if self._mode == "fast":
            self.batch_size = _FAST_BATCH

    def fit(self, training: Training) -> None:
        super().fit(training)
        if self._mode == "fast" and self._channel_name == "fitted":
            self.threshold = self._steady_threshold(training.tuning)

    def _steady_threshold(self, tuning: Sequence[Example]) -> float:
        normalise, scores, is_right = self.lexicon.language.normalise, [], []
        for batch in in_batches(tuning, _FAST_BATCH, "tuning"):
            for example, findings in zip(batch, self.predict([example.sentence for example in batch]), strict=True):
                gold = {(edit.start, edit.end, normalise(edit.replacement)) for edit in example.edits}
                scores += [found.score for found in findings]
                is_right += [(found.start, found.end, normalise(found.suggestions[0])) in gold for found in findings]
        return half_best_f1(np.array(scores), np.array(is_right, bool), sum(len(example.edits) for example in tuning))

    def make_scorer(self, training: Training) -> ContextScorer:
        from .choosing import chosen_backend, source_for
        from .fast_scoring import CloseScorer, RoughScorer
        from .masked_scoring import MaskedScorer

        source, lexicon = self._source, training.lexicon
        loaded = load_for(training, source_for(source, self._backend_name), "masked", records_device=False)
        backend = chosen_backend(loaded, source, self._backend_name, training.notes)
        training.uses_device(backend.name)
        self._exact = MaskedScorer(
            backend,
            loaded.tokenizer,
            source.window,
            whole_sentence=self._mode == "pll",
            unmasked=self._mode == "unmasked",
        )
        encoder = self._exact.encoder
        self._piece_counts = _PieceCounts(encoder.of_word, lexicon)
        if self._proposals:
            # Only whole words of the lexicon may be proposed, never a piece such as ##ts.
            encoded = enumerate(map(encoder.of_word, lexicon.spellings))
            whole = {ids[0]: word for word, ids in reversed(list(encoded)) if len(ids) == 1}
            whole.pop(encoder.unknown, None)
            self._whole_pieces, self._whole_words = np.array(list(whole.items()), dtype=np.int64).reshape(-1, 2).T

        def in_context(scorer: TextScorer) -> ContextScorer:
            return TextContextScorer(JournalledScorer(scorer, [loaded.revision, backend.name]), lexicon)

        if self._mode != "fast":
            return in_context(self._exact)
        self._rough = in_context(RoughScorer(backend, encoder, source.window))
        backend.output.normalise_over(encoder.pieces_for(training.language, sample_of(training)))
        return in_context(CloseScorer(backend, encoder, source.window))

    def fit_screens(self, training: Training) -> None:
        if self._mode != "fast":
            super().fit_screens(training)
            return
        least, counts = np.log(self._doubt / (1 - self._doubt)), self._piece_counts

        def least_after_rough(suspects: Suspects) -> np.ndarray:
            return np.asarray(least - _SEVERAL_PIECES_MARGIN * (np.maximum(*counts.of(suspects)) > 1))

        ngrams = self.ngram_scorer(training)
        self._first_pass = self.fitted_pass(training, {"n-gram": Expert(ngrams, 0.6, 0.45)}, with_pool=True)
        self.screens.append(Screen(self._first_pass.log_odds, None, lambda _: np.array(least - _NGRAM_MARGIN)))
        experts = {"n-gram": Expert(ngrams, 0.2, 0.2), "rough": Expert(RememberingScorer(self._rough), 0.55, 0.5)}
        experts["several-pieces"] = Expert(_PiecesSaved(counts, most=2), -0.4, -0.2)
        rough_pass = self.fitted_pass(training, experts, "reading the tuning sentences roughly")
        self.screens.append(Screen(rough_pass.log_odds, self._shortlist, least_after_rough))

    def read(self, sentences: Sequence[Sentence]) -> None:
        super().read(sentences)
        # The screen remembers the rough pass of a tuning sentence, so it is made again here.
        if self._mode == "fast" and len(suspects := self.screens[0].passed(self.candidates(sentences))):
            self._rough.gains(suspects)

    def quicker_setting(self) -> str | None:
        if self._mode != "fast":
            return super().quicker_setting() if self._proposals else "model.mode=fast"
        return "model.doubt=0.1" if self._doubt < 0.1 else None

    def further_experts(self) -> dict[str, Expert]:
        usual = -0.4 if self._mode == "fast" else 0.0
        return {"pieces": Expert(_PiecesSaved(self._piece_counts), usual, usual / 2)}

    def make_channel(self, training: Training) -> Channel:
        channel = super().make_channel(training)
        return AnyWordChannel(channel, training.lexicon) if self._proposals else channel

    def candidates(self, sentences: Sequence[Sentence]) -> Suspects:
        if not self._proposals:
            return super().candidates(sentences)
        places, gaps = word_gaps(sentences)
        forms, lexicon = [sentences[row].forms[at] for row, at in places], self.lexicon
        proposed = self._whole_words[self._exact.likeliest(gaps, self._whole_pieces, self._proposals)]
        others = self._wide.of(forms) if self._wide else lexicon.neighbours(forms)
        found = [
            np.union1d(near, words[words != lexicon.index.get(form, -1)])
            for form, near, words in zip(forms, others, proposed, strict=True)
        ]
        return Suspects.of_candidates(sentences, lexicon, places, found)
