"""Fine-tuning a masked LM to choose between each typed word and its candidates."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import torch
from torch.nn import functional

from spellbench.data.corpus import Corpus
from spellbench.data.ragged import rank_in_group
from spellbench.exceptions import InputError
from spellbench.model import Example, Training

from ...shared.candidates import CandidateGenerator
from ...shared.channel.corrector import scorer_without_corpus
from ...shared.channel.gold import gold_of
from ...shared.channel.regression import EditRegression, Expert
from ...shared.channel.word_pairs import PairFacts
from ...shared.parts import Parts
from ..backends.interface import TorchBackend
from ..loading.checkpoints import Loaded
from ..running.devices import mixed_precision
from ..running.subwords import SubwordEncoder
from ..scoring.fast import OnePassScorer, Questions
from ..scoring.subword_counts import SubwordCounts, several_subwords
from ..settings import FineTuning, Pretrained
from .fresh_errors import FreshErrors
from .loop import Trainable

GAIN_WEIGHT = 0.55  # of the network's logits
_CHEAP_ALONE, _CHEAP_BESIDE = (0.6, 0.45), 0.2  # the cheap scorer's weights: for real words and non-words, and for both
_MOST_CANDIDATES = 8  # of a place, beside the right one
_KEEP_RATE = 10  # times the learning rate: the vector that keeps a word starts from nothing
_PADDED_TO = 4
_NEVER = -1e4


class _Lesson(NamedTuple):
    """One sentence. The arrays go by option, and each place's first option is the typed word."""

    questions: Questions
    log_priors: np.ndarray  # from all but the network
    is_right: np.ndarray

    @property
    def size(self) -> int:
        return sum(row.size for row in self.questions.rows)

    @property
    def width(self) -> int:
        """Batches have few shapes, since torch prepares each new one at a cost."""
        longest = max(row.size for row in self.questions.rows)
        return longest + -longest % _PADDED_TO


class TrainableOnePass(Trainable):
    """The network learns only what the cheap scorer and the channel miss, as their odds are added to its own.

    The vectors of the subwords are frozen, since a short training sees few of them.
    """

    drops_out = False

    def __init__(self, loaded: Loaded, source: Pretrained, settings: FineTuning, training: Training) -> None:
        self.network, self.tokenizer, self._settings = loaded.network, loaded.tokenizer, settings
        self.tokens, self.errors = settings.training_tokens, FreshErrors(training, settings)
        if self.network.device.type == "cpu":  # where the backward pass of fused attention is ten times as slow
            self.network.set_attn_implementation("eager")
        self._backend, encoder = TorchBackend(self.network), SubwordEncoder(self.tokenizer)
        if not self._backend.output.is_linear or self.tokenizer.pad_token_id is None:
            raise InputError(f"{source.checkpoint}: one-pass needs a padding subword, and a head with a linear end")
        self._scorer = OnePassScorer(self._backend, encoder, source.window)

        parts = Parts(training)
        facts, self._lexicon = PairFacts(parts), parts.lexicon
        self._candidates = CandidateGenerator(facts).suspects
        cheap = Expert(scorer_without_corpus(parts), *_CHEAP_ALONE)
        self._cheap = EditRegression(facts, self._candidates, {"n-gram": cheap})
        self._subwords = several_subwords(SubwordCounts(encoder.of_word))

        self._decoder = self.network.get_output_embeddings()
        self._decoder.requires_grad_(False)
        self.network.get_input_embeddings().requires_grad_(False)
        body = [weights for weights in self.network.parameters() if weights.requires_grad]
        self.network.keep = torch.nn.Parameter(torch.zeros_like(self._decoder.weight[0]))
        groups: list[dict[str, Any]] = [{"params": body}]
        groups.append({"params": [self.network.keep], "lr": _KEEP_RATE * settings.learning_rate})
        self.optimiser = torch.optim.Adam(groups, settings.learning_rate, betas=(0.9, 0.98), fused=True)

    def lessons(self, examples: Sequence[Example]) -> list[_Lesson]:
        """Of the words with a likely candidate, but not of a wrong word whose correction is no candidate."""
        suspects = self._candidates([example.sentence for example in examples])
        if not len(suspects):
            return []
        scores, suspect = self._cheap.scores(suspects), suspects.suspect_of_candidate
        is_wrong, is_meant = gold_of(suspects, examples, self._lexicon)
        order = np.lexsort((-scores.log_odds, suspect))
        is_rival = scores.log_odds > self._settings.least_log_odds
        is_rival[order] &= rank_in_group(suspect[order]) < _MOST_CANDIDATES
        kept = np.flatnonzero((is_rival | is_meant) & (~is_wrong | suspects.best(is_meant))[suspect])
        if not len(kept):
            return []
        suspects, is_meant = suspects.keeping(kept), is_meant[kept]
        is_known = suspects.is_known[suspects.suspect_of_candidate]
        excess = (np.where(is_known, *_CHEAP_ALONE) - _CHEAP_BESIDE) * scores.gains["n-gram"][kept]
        log_priors = scores.log_odds[kept] - excess
        log_priors += np.where(is_known, *self._subwords[1:]) * self._subwords.scorer.gains(suspects)

        starts = suspects.offsets[:-1]
        log_priors, is_right = np.insert(log_priors, starts, 0), np.insert(is_meant, starts, ~suspects.best(is_meant))
        gaps = [gap.as_prose() for gap in suspects.gaps()]
        first_option = suspects.offsets + np.arange(len(suspects) + 1)
        edges = [*np.unique(suspects.sentence, return_index=True)[1].tolist(), len(suspects)]
        lessons = []
        for first, last in pairwise(edges):
            options = slice(first_option[first], first_option[last])
            lessons.append(_Lesson(self._scorer.questions(gaps[first:last]), log_priors[options], is_right[options]))
        return [lesson for lesson in lessons if lesson.questions.rows]

    def batched(self, examples: Sequence[Example]) -> list[list[_Lesson]]:
        """Sentences of about one size go together."""
        batches: list[list[_Lesson]] = []
        for lesson in sorted(self.lessons(examples), key=lambda lesson: -lesson.size):
            if not batches or batches[-1][0].width * (len(batches[-1]) + 0.5) > self._settings.step_tokens:
                batches.append([])
            batches[-1].append(lesson)
        return batches

    def batches(self, rng: np.random.Generator) -> Iterator[tuple[Any, int]]:
        seen, last_stage = 0, (1 - self._settings.natural_share) * self.tokens
        for batch in self._shuffled(rng, is_last_stage=False):
            if seen >= last_stage:
                break
            seen += batch[1]
            yield batch
        yield from self._shuffled(rng, is_last_stage=True)

    def _shuffled(self, rng: np.random.Generator, is_last_stage: bool) -> Iterator[tuple[list[_Lesson], int]]:
        for examples in self.errors.rounds(rng, is_last_stage):
            if not (batches := self.batched(examples)):
                raise InputError("one-pass has nothing to learn, as no word of the corpus has a likely candidate")
            for at in rng.permutation(len(batches)):
                yield batches[at], sum(lesson.size for lesson in batches[at])

    def log_probs(self, batch: Sequence[_Lesson]) -> tuple[torch.Tensor, torch.Tensor]:
        """A row for each place and a column for each of its options, and whether each is the right one."""
        wanted, ends, vectors_before, options_before = [], [], 0, 0
        for lesson in batch:
            wanted.append(np.array(lesson.questions.wanted) + np.array([vectors_before, 0, options_before]))
            ends.append(lesson.questions.ends + options_before)
            vectors_before, options_before = wanted[-1][-1, 0] + 1, ends[-1][-1]
        vector, subword, option = np.concatenate(wanted).T
        is_asked = np.bincount(option, minlength=options_before) > 0
        place = np.searchsorted(np.concatenate(ends), np.arange(options_before), "right")

        def tensor(values: np.ndarray) -> torch.Tensor:
            is_real = values.dtype == np.float64
            return torch.from_numpy(values.astype(np.float32) if is_real else values).to(self.network.device)

        rows = [row for lesson in batch for row in lesson.questions.rows]
        with mixed_precision(self.network.device, self._settings.precision):
            vectors = self._backend.vectors_to_train(rows, batch[0].width)
        is_keep, subwords = tensor(subword == self.tokenizer.pad_token_id), tensor(subword)
        weights = torch.where(is_keep[:, None], self.network.keep, self._decoder.weight[subwords])
        logits = (functional.embedding(tensor(vector), vectors) * weights).sum(dim=1)
        if self._decoder.bias is not None:
            logits = logits + self._decoder.bias[subwords] * ~is_keep
        logits = logits * tensor(GAIN_WEIGHT / self._scorer.divisors(subword, option))
        log_priors = np.where(is_asked, np.concatenate([lesson.log_priors for lesson in batch]), _NEVER)
        totals = tensor(log_priors).index_add(0, tensor(option), logits)

        cell = tensor(place), tensor(rank_in_group(place))
        table = totals.new_full((int(place[-1]) + 1, int(cell[1].max()) + 1), _NEVER).index_put(cell, totals)
        is_right = tensor(np.concatenate([lesson.is_right for lesson in batch]) & is_asked)
        return table.log_softmax(dim=1), torch.zeros_like(table, dtype=torch.bool).index_put(cell, is_right)

    def loss(self, batch: Sequence[_Lesson], rng: np.random.Generator | None = None) -> torch.Tensor:
        log_probs, is_right = self.log_probs(batch)
        return -log_probs[is_right].sum() / self._settings.step_tokens

    def validation_loss(self, corpus: Corpus) -> float:
        """For each sentence."""
        batches = self.batched(self.errors.spoiled(list(corpus.texts()), 0))
        return sum(self.loss(batch).item() for batch in batches) * self._settings.step_tokens / len(corpus)

    def finish(self, folder: Path) -> None:
        """No text has the padding subword, so its vector can be the one that keeps a word. The rest is a masked LM."""
        self._decoder.weight.data[self.tokenizer.pad_token_id] = self.network.keep.data
        if self._decoder.bias is not None:
            self._decoder.bias.data[self.tokenizer.pad_token_id] = 0
        del self.network.keep
        self.network.save_pretrained(folder)
        self.tokenizer.save_pretrained(folder)
