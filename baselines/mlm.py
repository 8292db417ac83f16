"""`mlm`: the noisy channel with a pretrained masked LM as its scorer. Torch is imported when it is fitted."""

from collections.abc import Callable, Sequence
from typing import Annotated, Literal

import numpy as np

from spellbench.data.lexicon import Lexicon
from spellbench.exceptions import InputError
from spellbench.model import Example, Training
from spellbench.progress import in_batches
from spellbench.settings import CountOrZero, between, setting
from spellbench.text.sentences import Sentence

from .neural.pieces import scripts_in
from .neural.pretrained import JournalledScorer, PretrainedChannelSettings, PretrainedCorrector, load_for, sample_of
from .neural.settings import AUTO
from .shared.channel.channels import AnyWordChannel, Channel
from .shared.channel.regression import Expert
from .shared.channel.remembering import RememberingScorer
from .shared.channel.screens import Screen
from .shared.channel.suspects import ContextScorer, Suspects
from .shared.channel.text_scoring import TextContextScorer, TextScorer, word_gaps
from .shared.listwise import half_best_f1
from .shared.parts import Parts

_USUAL_PIECE_COST = 3.0  # in natural logs, so that the count has the scale of a gain
_FAST_BATCH = 64  # sentences
# How far under the log odds of `doubt` the cheap screen lies, and the rough pass's for words of several pieces.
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


class MlmSettings(PretrainedChannelSettings):
    mode: Literal["fast", "slot", "pll", "unmasked"] = setting(
        "slot", "slot is exact; pll scores the whole sentence; unmasked leaves the typed word visible"
    )
    doubt: Annotated[float, between(1e-12, 0.5)] = setting(
        0.03, "the fast mode reads an edit closely if its rough pass gives it this probability"
    )
    proposals: CountOrZero = setting(0, "the model's own best words for each place, as further candidates")
    backend: Literal["auto", "torch", "onnx"] = setting("torch", "auto is ONNX Runtime on a CPU, and torch on a GPU")


class Mlm(PretrainedCorrector):
    """In the mode `fast`, a cheap scorer drops the hopeless candidates, one rough pass over the sentence scores the
    rest, and those that are then right with a probability of `doubt` are read closely. The other modes are exact.
    """

    settings: MlmSettings
    family = "masked LM"

    def set_up(self) -> None:
        super().set_up()
        settings = self.settings
        # Proposals mask every word alone anyway, and the screens would drop them for their spelling.
        self._mode = "slot" if settings.mode == "fast" and settings.proposals else settings.mode
        if settings.backend == "onnx" and settings.dtype in ("bfloat16", "float16"):
            raise InputError(f"model.backend=onnx runs in float32 or int8, not in dtype={settings.dtype}")
        if settings.backend == "onnx" and settings.device not in (AUTO, "cpu"):
            raise InputError(f"model.backend=onnx runs on the CPU, not on device={settings.device}")
        if self._mode == "fast":
            self.batch_size = _FAST_BATCH

    def fit(self, training: Training) -> None:
        super().fit(training)
        if self._mode == "fast" and self.settings.channel == "fitted":
            self.threshold = self._steady_threshold(training.tuning)

    def _steady_threshold(self, tuning: Sequence[Example]) -> float:
        normalise, scores, is_right = self.lexicon.language.normalise, [], []
        for batch in in_batches(tuning, _FAST_BATCH, "tuning"):
            for example, findings in zip(batch, self.predict([example.sentence for example in batch]), strict=True):
                gold = {(edit.start, edit.end, normalise(edit.replacement)) for edit in example.edits}
                scores += [found.score for found in findings]
                is_right += [(found.start, found.end, normalise(found.suggestions[0])) in gold for found in findings]
        return half_best_f1(np.array(scores), np.array(is_right, bool), sum(len(example.edits) for example in tuning))

    def make_scorer(self, parts: Parts) -> ContextScorer:
        from .neural.choosing import chosen_backend, source_for
        from .neural.fast_scoring import CloseScorer, RoughScorer
        from .neural.masked_scoring import MaskedScorer

        source, lexicon, training = self.settings, parts.lexicon, parts.training
        loaded = load_for(training, source_for(source, source.backend), "masked", records_device=False)
        backend = chosen_backend(loaded, source, source.backend, training.notes)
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
        if self.settings.proposals:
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
        scripts = parts.value("scripts", lambda training: scripts_in(training.language, sample_of(training)))
        backend.output.normalise_over(encoder.pieces_for(scripts))
        return in_context(CloseScorer(backend, encoder, source.window))

    def add_screens(self, parts: Parts) -> None:
        if self._mode != "fast":
            super().add_screens(parts)
            return
        least, counts = np.log(self.settings.doubt / (1 - self.settings.doubt)), self._piece_counts

        def least_after_rough(suspects: Suspects) -> np.ndarray:
            return np.asarray(least - _SEVERAL_PIECES_MARGIN * (np.maximum(*counts.of(suspects)) > 1))

        ngrams = self.cheap_scorer(parts)
        cheap_stage = self.cheap_stage(parts, ngrams)
        self.screens.append(Screen(cheap_stage.log_odds, None, lambda _: np.array(least - _NGRAM_MARGIN)))
        experts = {"n-gram": Expert(ngrams, 0.2, 0.2), "rough": Expert(RememberingScorer(self._rough), 0.55, 0.5)}
        experts["several-pieces"] = Expert(_PiecesSaved(counts, most=2), -0.4, -0.2)
        rough_stage = self.fitted_stage(parts, "rough-weights", experts, "reading the tuning sentences roughly")
        self.screens.append(Screen(rough_stage.log_odds, self.settings.shortlist, least_after_rough))

    def read(self, sentences: Sequence[Sentence]) -> None:
        super().read(sentences)
        # The screen remembers the rough pass of a tuning sentence, so it is made again here.
        if self._mode == "fast" and len(suspects := self.screens[0].passed(self.candidates(sentences))):
            self._rough.gains(suspects)

    def quicker_setting(self) -> str | None:
        if self._mode != "fast":
            return super().quicker_setting() if self.settings.proposals else "model.mode=fast"
        return "model.doubt=0.1" if self.settings.doubt < 0.1 else None

    def further_experts(self) -> dict[str, Expert]:
        usual = -0.4 if self._mode == "fast" else 0.0
        return {"pieces": Expert(_PiecesSaved(self._piece_counts), usual, usual / 2)}

    def make_channel(self, parts: Parts) -> Channel:
        channel = super().make_channel(parts)
        return AnyWordChannel(channel, parts.lexicon) if self.settings.proposals else channel

    def candidates(self, sentences: Sequence[Sentence]) -> Suspects:
        if not self.settings.proposals:
            return super().candidates(sentences)
        places, gaps = word_gaps(sentences)
        forms, lexicon = [sentences[row].forms[at] for row, at in places], self.lexicon
        proposed = self._whole_words[self._exact.likeliest(gaps, self._whole_pieces, self.settings.proposals)]
        others = self._generator.of(forms) if self._generator else lexicon.neighbours(forms)
        found = [
            np.union1d(near, words[words != lexicon.index.get(form, -1)])
            for form, near, words in zip(forms, others, proposed, strict=True)
        ]
        return Suspects.of_candidates(sentences, lexicon, places, found)
