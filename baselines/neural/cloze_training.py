"""Training the cloze network: every word of a batch is a target, under a sampled softmax."""

import logging
from collections import defaultdict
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
from spellbench.data.ragged import offsets_of
from spellbench.storage.parts import Part

from .batching import attention_mask, length_batches
from .cloze import END, PAD, SPECIAL_TOKENS, START, UNKNOWN, ClozeConfig, ClozeForMaskedLM, word_rows
from .loop import Trainable, train
from .settings import ClozeSettings

log = logging.getLogger(__name__)
_LONGEST_ROW = 64
_NEGATIVES = 256  # the most frequent words in every batch, and as many drawn from the rest
_EMBEDDING_RATE = 2.5  # times the learning rate
_NEIGHBOUR_MARGIN = 2.0


@dataclass
class TrainedCloze(Part):
    """Saved as a transformers folder, with a tokenizer."""

    network: ClozeForMaskedLM
    tokenizer: Any

    @classmethod
    def build(cls, corpus: Corpus, settings: ClozeSettings, seed: int) -> Self:
        trainable = TrainableCloze(corpus, settings, seed)
        log.info("training mlm-local on %s tokens; it is cached afterwards", f"{trainable.tokens:,}")
        train(trainable, seed)
        return cls(trainable.network.eval(), trainable.tokenizer)

    def save(self, folder: Path) -> None:
        self.network.save_pretrained(folder)
        self.tokenizer.save_pretrained(folder)

    @classmethod
    def load(cls, folder: Path) -> Self:
        return cls(ClozeForMaskedLM.from_pretrained(folder).eval(), PreTrainedTokenizerFast.from_pretrained(folder))


class TrainableCloze(Trainable):
    """Works on all the corpus's forms. One too rare for a row of its own is [UNK] plus its affixes."""

    def __init__(self, corpus: Corpus, settings: ClozeSettings, seed: int) -> None:
        self.settings = settings
        self.text = text = corpus.derive(EncodedText)
        forms = [*SPECIAL_TOKENS, *text.forms]
        size = len(SPECIAL_TOKENS) + min(settings.max_vocabulary, int(np.count_nonzero(text.counts >= 2)))
        self.tokenizer = _word_tokenizer(forms[:size])
        self.tokens = min(settings.training_tokens, settings.max_epochs * len(text.ids))
        counts = np.concatenate([np.full(len(SPECIAL_TOKENS), 1e-6), text.counts])
        config = ClozeConfig(
            vocab_size=size,
            embedding_size=settings.embedding_size,
            hidden_size=settings.hidden_size,
            unseen_log_prior=float(np.log(0.5 / counts.sum())),
        )
        self.rows = torch.tensor([word_rows(f, at if at < size else UNKNOWN, config) for at, f in enumerate(forms)])
        self.log_prior = torch.tensor(np.log(counts / counts.sum()), dtype=torch.float32)
        with torch.random.fork_rng(devices=[]):  # leaves the random state of the calling program as it was
            torch.manual_seed(seed)
            self.network = ClozeForMaskedLM(config)
        embeddings = self.network.embeddings.weight
        groups: list[dict[str, Any]] = [
            {"params": [embeddings], "lr": _EMBEDDING_RATE * settings.learning_rate},
            {"params": [weights for weights in self.network.parameters() if weights is not embeddings]},
        ]
        self.optimiser = torch.optim.Adam(groups, settings.learning_rate, betas=(0.9, 0.99), fused=True)
        self.network.rows.copy_(self.rows[:size])
        self.network.log_prior.copy_(self.log_prior[:size])
        self.network.log_prior[UNKNOWN] = float(np.log(max(counts[size:].sum(), 0.5) / counts.sum()))

        self.frequent = np.arange(min(_NEGATIVES, len(forms)))
        chances = counts**0.75
        chances[self.frequent] = 0
        self.drawn = _NEGATIVES if chances.any() else 0
        chances /= max(chances.sum(), 1)
        self.cumulative = np.cumsum(chances)
        self.log_expected = torch.tensor(np.log(np.where(chances > 0, chances * _NEGATIVES, 1)), dtype=torch.float32)

        lexicon = Lexicon(WordList.from_text(text, min_count=3), corpus.language)
        ids = lexicon.ids_in(text.index, 0) + len(SPECIAL_TOKENS)
        is_word = [False] * len(SPECIAL_TOKENS) + text.is_word.tolist()
        near = lexicon.neighbours([form if wanted else "" for form, wanted in zip(forms, is_word, strict=True)])
        self.neighbour_counts = np.array([len(words) for words in near])
        self.neighbour_offsets = offsets_of(self.neighbour_counts)
        self.neighbours = np.concatenate([*(ids[words] for words in near), [0]])

    def validation_loss(self, corpus: Corpus) -> float:
        """The mean cross-entropy of a word given the rest of its sentence, over the whole vocabulary."""
        ids = self.tokenizer.get_vocab()
        rows = [[START, *(ids.get(form, UNKNOWN) for form in s.forms), END] for s in corpus.sentences()]
        total = count = 0.0
        for _, batch, lengths in length_batches(rows, self.settings.batch_tokens, pad=PAD):
            labels = batch.masked_fill(batch < UNKNOWN, -100)
            attended = attention_mask(batch, lengths)
            words = int((labels >= 0).sum())
            total, count = total + words * self.network(batch, attended, labels).loss.item(), count + words
        return total / count

    def batches(self, rng: np.random.Generator) -> Iterator[tuple[np.ndarray, int]]:
        """Rows of one length, so that nothing is spent on padding. A long sentence makes several rows."""
        by_length = defaultdict(list)
        for ids in np.split(self.text.ids + len(SPECIAL_TOKENS), self.text.offsets[1:-1]):
            marked = np.concatenate([[START], ids, [END]])
            for start in range(0, len(ids), _LONGEST_ROW):
                row = marked[start : start + _LONGEST_ROW + 2]
                by_length[len(row)].append(row)
        tables = [np.array(rows) for rows in by_length.values()]
        while True:
            batches = [
                batch
                for table in tables
                for batch in np.array_split(
                    rng.permutation(table), min(len(table), -(-table.size // self.settings.batch_tokens))
                )
            ]
            yield from ((batches[at], batches[at][:, 2:].size) for at in rng.permutation(len(batches)))

    def loss(self, batch: np.ndarray, rng: np.random.Generator) -> Tensor:
        network, targets = self.network, batch[:, 1:-1].ravel()
        drawn = np.searchsorted(self.cumulative, rng.random(self.drawn)).clip(max=len(self.rows) - 1)
        negatives = np.concatenate([self.frequent, drawn])
        first, count = self.neighbour_offsets[targets], self.neighbour_counts[targets]
        picks = rng.random((len(targets), self.settings.neighbour_negatives)) * count[:, None]
        rivals = self.neighbours[first[:, None] + picks.astype(np.int64)]

        # Each distinct word is embedded once. `embedding` adds up gradients in a fixed order; indexing does not.
        used = np.unique(np.concatenate([batch.ravel(), negatives, rivals.ravel()]))
        rows = self.rows[used]
        vectors = network.embed(rows)
        biases = network.word_bias(rows[:, 0]) + self.log_prior[used, None]

        def look_up(words: np.ndarray) -> tuple[Tensor, Tensor]:
            places = torch.from_numpy(np.searchsorted(used, words))
            return functional.embedding(places, vectors), functional.embedding(places, biases)[..., 0]

        inputs, input_biases = look_up(batch)
        contexts = network.contexts(inputs, torch.full((len(batch),), batch.shape[1])).flatten(0, 1)
        right = (contexts * inputs[:, 1:-1].flatten(0, 1)).sum(dim=-1) + input_biases[:, 1:-1].flatten()
        negative_vectors, negative_biases = look_up(negatives)
        wrong = torch.addmm(negative_biases - self.log_expected[negatives], contexts, negative_vectors.T)
        wrong = wrong.masked_fill(torch.from_numpy(negatives == targets[:, None]), -1e4)
        loss = functional.softplus(wrong.logsumexp(dim=-1) - right).sum()
        if rivals.size:
            rival_vectors, rival_biases = look_up(rivals)
            sampled = ((rival_vectors * contexts[:, None]).sum(dim=-1) + rival_biases).logsumexp(dim=-1)
            all_rivals = sampled + torch.from_numpy(np.log(count.clip(min=1) / rivals.shape[1], dtype=np.float32))
            lost = functional.softplus(all_rivals - right + _NEIGHBOUR_MARGIN)
            loss = loss + (lost * torch.from_numpy(count > 0)).sum()
        return loss / self.settings.batch_tokens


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
