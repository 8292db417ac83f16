"""`seq2seq`: any transformers model that rewrites a sentence."""

from collections.abc import Iterator
from typing import Any

from spellbench.model import Training
from spellbench.validation import check_number

from ..neural.correctors import load_for
from ..neural.settings import Pretrained
from .rewriting import Rewriter

_SPARE_TOKENS = 16


class Seq2Seq(Rewriter):
    def __init__(self, prefix: str = "", beams: int = 1, **options: Any) -> None:
        check_number("model.beams", beams, 1, whole=True)
        self._source, self._prefix, self._beams = Pretrained(**options), str(prefix or ""), beams

    def fit(self, training: Training) -> None:
        self._network, self._tokenizer, *_ = load_for(training, self._source, "seq2seq")

    def rewrite(self, texts: list[str]) -> list[str]:
        pieces = [list(self._pieces(text.split())) for text in texts]
        rewritten = iter(self._generate([ids for of_text in pieces for ids in of_text]))
        return [" ".join(next(rewritten) for _ in of_text) for of_text in pieces]

    def _pieces(self, words: list[str]) -> Iterator[list[int]]:
        """A sentence that is longer than the window is halved, so that none of it is cut off."""
        ids = self._tokenizer(self._prefix + " ".join(words))["input_ids"]
        if len(ids) > self._source.window and len(words) > 1:
            yield from self._pieces(words[: len(words) // 2])
            yield from self._pieces(words[len(words) // 2 :])
        elif words:
            yield ids[: self._source.window]

    def _generate(self, rows: list[list[int]]) -> list[str]:
        import torch

        from ..neural.batching import attention_mask, length_batches

        positions = getattr(self._network.config, "max_position_embeddings", None) or 1 << 30
        texts: dict[int, str] = {}
        for members, ids, lengths in length_batches(rows, self._source.batch_tokens, self._tokenizer.pad_token_id or 0):
            most = [min(2 * length + _SPARE_TOKENS, positions - 2) for length in lengths.tolist()]
            with torch.inference_mode():
                written = self._network.generate(
                    input_ids=ids.to(self._network.device),
                    attention_mask=attention_mask(ids, lengths).to(self._network.device),
                    max_new_tokens=max(most),
                    num_beams=self._beams,
                    num_return_sequences=1,
                    do_sample=False,
                )
            # Each row has its own limit, or its answer would depend on the rest of the batch.
            for member, row, limit in zip(members, written.tolist(), most, strict=True):
                texts[member] = self._tokenizer.decode(
                    row[: 1 + limit], skip_special_tokens=True, clean_up_tokenization_spaces=False
                )
        return [texts[row] for row in range(len(rows))]
