"""An objective that learns from every position: some visible words are mistyped, and all must be told as they were."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import torch
from torch.nn import functional

from spellbench.analysis.affixes import AffixRules
from spellbench.data.corpus import Corpus
from spellbench.exceptions import InputError
from spellbench.generation.generator import Batch, ErrorGenerator
from spellbench.generation.settings import ErrorSettings

from ..running.heads import logits_at, without_decoder
from ..running.subwords import SubwordEncoder

_ERRORS = ErrorSettings(kinds={"realword": 1}, per_word=0.1, min_distance=1)
_RIVALS = 16  # of each subword: its most frequent neighbours
_WEIGHT = 5.0  # against the masked words' loss, as most visible words are easy


class CorrectiveObjective:
    """The all-tokens objective of Clark et al. (ELECTRA), with real-word errors in place of a small network's words."""

    def __init__(self, network: Any, tokenizer: Any, corpus: Corpus, name: str, seed: int) -> None:
        self._network, self._decoder = network, network.get_output_embeddings()
        if not isinstance(self._decoder, torch.nn.Linear):
            raise InputError(f"{name}: objective=every-position needs a head that ends in a linear layer")
        self._generator = ErrorGenerator(_ERRORS, corpus, lambda: AffixRules(corpus.language), seed)
        self._subwords_of, lexicon = SubwordEncoder(tokenizer).of_word, self._generator.resources.lexicon
        encoded = enumerate(map(self._subwords_of, lexicon.spellings))
        whole = {word: ids[0] for word, ids in encoded if len(ids) == 1 and ids[0] != tokenizer.unk_token_id}
        self._rivals = np.full((network.config.vocab_size, _RIVALS), -1)
        for subword, near in zip(whole.values(), lexicon.neighbours([lexicon.forms[w] for w in whole]), strict=True):
            rivals = [whole[word] for word in near.tolist() if word in whole][:_RIVALS]
            self._rivals[subword, : len(rivals)] = rivals

    def mistyped(self, texts: Sequence[str], encoded: Any, rng: np.random.Generator) -> list[list[int]]:
        """The subwords of each text with the generator's errors, where a word of one subword becomes another."""
        pairs, _ = self._generator.corrupt(Batch("train", int(rng.integers(1 << 31)), [(text, "") for text in texts]))
        rows = [list(ids) for ids in encoded["input_ids"]]
        for number, (row, pair) in enumerate(zip(rows, pairs, strict=True)):
            growth = 0  # of the text with errors over the clean one
            for start, end, right, _ in pair.edits:
                place, wrong = encoded.char_to_token(number, start - growth), self._subwords_of(pair.source[start:end])
                if place is not None and len(wrong) == 1 and self._subwords_of(right) == (row[place],):
                    row[place] = wrong[0]
                growth += end - start - len(right)
        return rows

    def loss(
        self, ids: np.ndarray, typed: np.ndarray, masked: np.ndarray, is_target: np.ndarray, is_whole: np.ndarray
    ) -> torch.Tensor:
        """Of the masked words over the whole vocabulary, and of each visible word against its rivals."""
        is_asked = is_whole & (self._rivals[ids, 0] >= 0)
        right, shown = ids[is_asked], typed[is_asked]
        masked[is_asked] = shown
        options = np.column_stack([right, shown, self._rivals[shown]])
        is_spare = (options < 0) | (options == right[:, None])
        is_spare[:, 0] = False

        rows, places = map(torch.from_numpy, np.hstack([np.nonzero(is_target), np.nonzero(is_asked)]))
        with without_decoder(self._network):
            states = logits_at(self._network, rows, places, input_ids=torch.from_numpy(masked))
        of_masked, of_visible = states.split([int(is_target.sum()), len(right)])
        targets, subwords, spare = (
            torch.from_numpy(values).to(states.device) for values in (ids[is_target], options.clip(min=0), is_spare)
        )
        logits = (functional.embedding(subwords, self._decoder.weight) * of_visible[:, None]).sum(dim=-1)
        if self._decoder.bias is not None:
            logits = logits + functional.embedding(subwords, self._decoder.bias[:, None])[..., 0]
        visible_loss = -logits.masked_fill(spare, -1e4).log_softmax(dim=-1)[:, 0].sum() / max(1, len(right))
        return functional.cross_entropy(self._decoder(of_masked).float(), targets) + _WEIGHT * visible_loss
