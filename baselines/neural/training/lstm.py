"""Training the network of `mlm-local`: every word of a batch is a target, under a sampled softmax."""

import logging
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

import numpy as np
import tokenizers
import torch
from torch import Tensor
from torch.nn import functional
from transformers import PreTrainedTokenizerFast

from spellbench.data.corpus import Corpus
from spellbench.data.encoded import EncodedText
from spellbench.data.lexicon import Lexicon, WordList
from spellbench.data.ragged import expand, offsets_of
from spellbench.storage.parts import Part

from ..lstm import END, PAD, SPECIAL_TOKENS, START, UNKNOWN, LstmConfig, LstmForMaskedLM, word_rows
from ..running.batching import attention_mask, length_batches
from ..running.devices import chosen_device, mixed_precision
from ..settings import LstmSettings
from .loop import Trainable, train
from .row_optimiser import RowAdam

log = logging.getLogger(__name__)
_LONGEST_ROW = 64
_NEGATIVES = 256  # the most frequent words in every batch, and as many drawn from the rest
_EMBEDDING_RATE = 2.5  # times the learning rate
_NEIGHBOUR_MARGIN = 2.0
_AFFIX_BUCKETS = 8192  # for a vocabulary of up to 75,000 words


@dataclass
class TrainedLstm(Part):
    """Saved as a transformers folder, with a tokenizer."""

    network: LstmForMaskedLM
    tokenizer: Any

    @classmethod
    def build(cls, corpus: Corpus, settings: LstmSettings, seed: int) -> Self:
        trainable = TrainableLstm(corpus, settings, seed)
        log.info("training mlm-local on %s tokens; it is cached afterwards", f"{trainable.tokens:,}")
        train(trainable, seed)
        return cls(trainable.network.cpu().eval(), trainable.tokenizer)

    def save(self, folder: Path) -> None:
        self.network.save_pretrained(folder)
        self.tokenizer.save_pretrained(folder)

    @classmethod
    def load(cls, folder: Path) -> Self:
        return cls(LstmForMaskedLM.from_pretrained(folder).eval(), PreTrainedTokenizerFast.from_pretrained(folder))


class TrainableLstm(Trainable):
    """Works on all the corpus's forms. One too rare for a row of its own is [UNK] plus its affixes."""

    def __init__(self, corpus: Corpus, settings: LstmSettings, seed: int) -> None:
        self.text = text = corpus.derive(EncodedText)
        self.settings, self.size = settings, settings.size_for(len(text.ids))
        self.device = device = chosen_device(settings.device)
        forms = [*SPECIAL_TOKENS, *text.forms]
        size = len(SPECIAL_TOKENS) + min(self.size.max_vocabulary, int(np.count_nonzero(text.counts >= 2)))
        self.tokenizer = _word_tokenizer(forms[:size])
        self.tokens = self.size.training_tokens
        counts = np.concatenate([np.full(len(SPECIAL_TOKENS), 1e-6), text.counts])
        config = LstmConfig(
            vocab_size=size,
            embedding_size=self.size.embedding_size,
            hidden_size=self.size.hidden_size,
            affix_buckets=_AFFIX_BUCKETS * max(1, size // 25_000 - 1),
            unseen_log_prior=float(np.log(0.5 / counts.sum())),
        )
        self.rows = np.array([word_rows(f, at if at < size else UNKNOWN, config) for at, f in enumerate(forms)])
        self.log_prior = np.log(counts / counts.sum()).astype(np.float32)
        with torch.random.fork_rng(devices=[]):  # leaves the random state of the calling program as it was
            torch.manual_seed(seed)
            self.network = LstmForMaskedLM(config)
        self.network.rows.copy_(torch.from_numpy(self.rows[:size]))
        self.network.log_prior.copy_(torch.from_numpy(self.log_prior[:size]))
        self.network.log_prior[UNKNOWN] = float(np.log(max(counts[size:].sum(), 0.5) / counts.sum()))
        table = self.network.to(device).embeddings.weight
        others = [weights for weights in self.network.parameters() if weights is not table]
        self.optimiser: RowAdam = RowAdam(
            table, _EMBEDDING_RATE * settings.learning_rate, others, settings.learning_rate
        )

        self.frequent = np.arange(min(_NEGATIVES, len(forms)))
        chances = counts**0.75
        chances[self.frequent] = 0
        self.drawn = _NEGATIVES if chances.any() else 0
        chances /= max(chances.sum(), 1)
        self.cumulative = np.cumsum(chances)
        self.log_expected = np.log(np.where(chances > 0, chances * _NEGATIVES, 1)).astype(np.float32)

        lexicon = Lexicon(WordList.from_text(text, min_count=3, contractions=True), corpus.language)
        ids = lexicon.ids_in(text.index, 0) + len(SPECIAL_TOKENS)
        is_word = [False] * len(SPECIAL_TOKENS) + (text.is_word | text.is_contraction).tolist()
        near = lexicon.neighbours([form if wanted else "" for form, wanted in zip(forms, is_word, strict=True)])
        self.neighbour_counts = np.array([len(words) for words in near])
        self.neighbour_offsets = offsets_of(self.neighbour_counts)
        self.neighbours = np.concatenate([*(ids[words] for words in near), [0]])

    def validation_loss(self, corpus: Corpus) -> float:
        """The mean cross-entropy of a word given the rest of its sentence, over the whole vocabulary."""
        ids = self.tokenizer.get_vocab()
        rows = [[START, *(ids.get(form, UNKNOWN) for form in s.forms), END] for s in corpus.sentences()]
        total = count = 0.0
        for _, batch, lengths in length_batches(rows, self.size.batch_tokens, pad=PAD):
            labels = batch.masked_fill(batch < UNKNOWN, -100)
            attended = attention_mask(batch, lengths)
            words = int((labels >= 0).sum())
            loss = self.network(*(values.to(self.device) for values in (batch, attended, labels))).loss
            total, count = total + words * loss.item(), count + words
        return total / count

    def batches(self, rng: np.random.Generator) -> Iterator[tuple[np.ndarray, int]]:
        """Rows of one length, so that nothing is spent on padding. A long sentence makes several rows."""
        tables = _rows_by_length(self.text)
        while True:
            batches = [
                batch
                for table in tables
                for batch in np.array_split(
                    rng.permutation(table), min(len(table), -(-table.size // self.size.batch_tokens))
                )
            ]
            yield from ((batches[at], batches[at][:, 2:].size) for at in rng.permutation(len(batches)))

    def loss(self, batch: np.ndarray, rng: np.random.Generator) -> Tensor:
        network, targets, placed = self.network, batch[:, 1:-1].ravel(), self._placed
        drawn = np.searchsorted(self.cumulative, rng.random(self.drawn)).clip(max=len(self.rows) - 1)
        negatives = np.concatenate([self.frequent, drawn])
        first, count = self.neighbour_offsets[targets], self.neighbour_counts[targets]
        picks = rng.random((len(targets), self.settings.neighbour_negatives)) * count[:, None]
        rivals = self.neighbours[first[:, None] + picks.astype(np.int64)]

        # Each distinct word is embedded once. `embedding` adds up gradients in a fixed order; indexing does not.
        used = np.unique(np.concatenate([batch.ravel(), negatives, rivals.ravel()]))
        rows, place_of_row = np.unique(self.rows[used], return_inverse=True)
        vectors = network.embed(placed(place_of_row), self.optimiser.take(placed(rows)))
        biases = network.word_bias(placed(self.rows[used, 0])) + placed(self.log_prior[used, None])

        def look_up(words: np.ndarray) -> tuple[Tensor, Tensor]:
            places = placed(np.searchsorted(used, words))
            return functional.embedding(places, vectors), functional.embedding(places, biases)[..., 0]

        inputs, input_biases = look_up(batch)
        negative_vectors, negative_biases = look_up(negatives)
        with mixed_precision(self.device, self.settings.precision):
            contexts = network.contexts(inputs, placed(np.full(len(batch), batch.shape[1]))).flatten(0, 1)
            wrong = contexts @ negative_vectors.T
        contexts = contexts.float()
        right = (contexts * inputs[:, 1:-1].flatten(0, 1)).sum(dim=-1) + input_biases[:, 1:-1].flatten()
        wrong = wrong + (negative_biases - placed(self.log_expected[negatives]))
        wrong.masked_fill_(placed(negatives == targets[:, None]), -1e4)
        loss = functional.softplus(_log_total(wrong) - right).sum()
        if rivals.size:
            rival_vectors, rival_biases = look_up(rivals)
            sampled = ((rival_vectors * contexts[:, None]).sum(dim=-1) + rival_biases).logsumexp(dim=-1)
            all_rivals = sampled + placed(np.log(count.clip(min=1) / rivals.shape[1], dtype=np.float32))
            lost = functional.softplus(all_rivals - right + _NEIGHBOUR_MARGIN)
            loss = loss + (lost * placed(count > 0)).sum()
        return loss / self.size.batch_tokens

    def _placed(self, values: np.ndarray) -> Tensor:
        return torch.from_numpy(values).to(self.device)


def _log_total(scores: Tensor) -> Tensor:
    """`logsumexp` of each row, with a gradient that needs one product and no second exponential."""
    with torch.no_grad():
        shares = scores.softmax(dim=-1)
        total = scores.amax(dim=-1) - shares.amax(dim=-1).log()
    mean = torch.linalg.vecdot(shares, scores)
    return total + (mean - mean.detach())


def _rows_by_length(text: EncodedText) -> list[np.ndarray]:
    """A table for each length. A row has up to `_LONGEST_ROW` targets, and the token or marker on either side."""
    lengths = np.diff(text.offsets)
    boundaries = np.repeat(text.offsets, 2)[1:-1]
    stream = np.insert(text.ids + len(SPECIAL_TOKENS), boundaries, np.tile([START, END], len(lengths)))
    sentence, part = expand(np.zeros_like(lengths), -(-lengths // _LONGEST_ROW))
    starts = text.offsets[sentence] + 2 * sentence + part * _LONGEST_ROW
    widths = np.minimum(lengths[sentence] - part * _LONGEST_ROW, _LONGEST_ROW) + 2
    return [stream[starts[widths == width, None] + np.arange(width)] for width in np.unique(widths)]


def _word_tokenizer(vocabulary: list[str]) -> Any:
    """For use outside spellbench, where the language's own tokens and normalising are not at hand."""
    ids = {word: number for number, word in enumerate(vocabulary)}
    words = tokenizers.Tokenizer(tokenizers.models.WordLevel(ids, "[UNK]"))
    steps = tokenizers.normalizers
    numbers = steps.Replace(tokenizers.Regex(r"\w*\d(?:\w|[.,:/](?=\d))*"), "<num>")
    words.normalizer = steps.Sequence([steps.NFC(), steps.Lowercase(), steps.Replace("’", "'"), numbers])
    token = tokenizers.Regex(r"<num>|\w+(?:'\w+)*|\S")
    words.pre_tokenizer = tokenizers.pre_tokenizers.Split(token, "removed", invert=True)
    words.post_processor = tokenizers.processors.BertProcessing(("[SEP]", END), ("[CLS]", START))
    names = ["pad_token", "cls_token", "sep_token", "unk_token", "mask_token"]
    return PreTrainedTokenizerFast(tokenizer_object=words, **dict(zip(names, SPECIAL_TOKENS, strict=True)))
