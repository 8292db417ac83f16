"""`seq2seq`: any transformers model that rewrites a sentence."""

import re
from collections.abc import Iterator
from typing import Annotated, Any

from spellbench.exceptions import InputError
from spellbench.model import Training
from spellbench.settings import Count, Text, between, setting, with_default
from spellbench.storage.journal import journalled

from ..neural.loading.copies import CheckpointSettings
from ..neural.loading.for_run import load_for
from ..shared.forecast import forecast
from .lost_characters import restored
from .rewriting import Rewriter

_SPARE_TOKENS = 16
_LANGUAGE_TOKEN = re.compile(r"[a-z]{2,3}_[A-Z][A-Za-z]{1,3}")


class Seq2SeqSettings(CheckpointSettings):
    window: Annotated[int, between(8)] = with_default(CheckpointSettings, "window", 256)
    prefix: Text | None = setting("", "put before each sentence, where the model was trained with one")
    beams: Count = setting(1, "of the search")
    source_language: Text | None = setting(None, "for M2M100, mBART and NLLB, in their codes; null is the run's")
    target_language: Text | None = setting(None, "null is the source language")


class Seq2Seq(Rewriter):
    """A multilingual model (M2M100, mBART, NLLB) is told its two languages: by default, both are the run's."""

    settings: Seq2SeqSettings
    batch_size = 64

    def set_up(self) -> None:
        source, target = self.settings.source_language, self.settings.target_language
        self._languages = {"source_language": source, "target_language": target or source}

    def fit(self, training: Training) -> None:
        loaded = load_for(training, self.settings.source(self.settings.checkpoint), "seq2seq")
        self._network, self._tokenizer, self._identity = (
            loaded.network,
            loaded.tokenizer,
            [loaded.revision, loaded.device],
        )
        self._opening = self._set_languages(training.language.code)
        forecast(self.predict, training, 0, "model.beams=1" if self.settings.beams > 1 else None)

    def _set_languages(self, code: str) -> dict[str, int]:
        """Returns the arguments of `generate` that open its answer with the target language's token."""
        tokenizer, name = self._tokenizer, self.settings.checkpoint
        if not hasattr(tokenizer, "src_lang"):
            if any(self._languages.values()):
                raise InputError(f"{name}: its tokenizer has no languages; leave model.source_language unset")
            return {}
        ids = _language_ids(tokenizer)
        source, target = (
            _named_language(f"model.{key}", wanted or code, ids, name) for key, wanted in self._languages.items()
        )
        tokenizer.src_lang, tokenizer.tgt_lang = source, target
        # The first mBART ends its input with the language and opens its answer with it; the others open both.
        ends_with_language = tokenizer("a")["input_ids"][-1] == ids[source]
        return {"decoder_start_token_id" if ends_with_language else "forced_bos_token_id": ids[target]}

    def rewrite(self, texts: list[str]) -> list[str]:
        pieces = [list(self._pieces(text.split())) for text in texts]
        rows = [ids for of_text in pieces for _, ids in of_text]
        rewritten = iter(journalled([self._identity, rows], lambda: self._generate(rows)))
        return [
            " ".join(restored(piece, self._as_seen(piece), next(rewritten)) for piece, _ in of_text)
            for of_text in pieces
        ]

    def _as_seen(self, text: str) -> str:
        return self._decoded(self._tokenizer(text, add_special_tokens=False)["input_ids"])

    def _decoded(self, ids: list[int]) -> str:
        return str(self._tokenizer.decode(ids, skip_special_tokens=True, clean_up_tokenization_spaces=False))

    def _pieces(self, words: list[str]) -> Iterator[tuple[str, list[int]]]:
        """A sentence that is longer than the window is halved, so that none of it is cut off."""
        ids = self._tokenizer((self.settings.prefix or "") + " ".join(words))["input_ids"]
        if len(ids) > self.settings.window and len(words) > 1:
            yield from self._pieces(words[: len(words) // 2])
            yield from self._pieces(words[len(words) // 2 :])
        elif words:
            yield " ".join(words), ids[: self.settings.window]

    def _generate(self, rows: list[list[int]]) -> list[str]:
        import torch

        from ..neural.running.batching import attention_mask, length_batches

        positions = getattr(self._network.config, "max_position_embeddings", None) or 1 << 30
        texts: dict[int, str] = {}
        for members, ids, lengths in length_batches(
            rows, self.settings.batch_tokens, self._tokenizer.pad_token_id or 0
        ):
            most = [min(2 * length + _SPARE_TOKENS, positions - 2) for length in lengths.tolist()]
            with torch.inference_mode():
                written = self._network.generate(
                    input_ids=ids.to(self._network.device),
                    attention_mask=attention_mask(ids, lengths).to(self._network.device),
                    max_new_tokens=max(most),
                    num_beams=self.settings.beams,
                    num_return_sequences=1,
                    do_sample=False,
                    **self._opening,
                )
            # Each row has its own limit, or its answer would depend on the rest of the batch.
            for member, row, limit in zip(members, written.tolist(), most, strict=True):
                texts[member] = self._decoded([at for at in row[: 1 + limit] if at not in self._opening.values()])
        return [texts[row] for row in range(len(rows))]


def _language_ids(tokenizer: Any) -> dict[str, int]:
    listed = getattr(tokenizer, "lang_code_to_id", None)
    return dict(
        listed or {token: at for token, at in tokenizer.get_vocab().items() if _LANGUAGE_TOKEN.fullmatch(token)}
    )


def _named_language(key: str, wanted: str, ids: dict[str, int], checkpoint: str) -> str:
    """The tokenizer's own name for it, such as ru_RU for ru."""
    matches = [name for name in ids if wanted in (name, name.partition("_")[0])]
    if len(matches) != 1:
        some = ", ".join(sorted(matches or ids, key=lambda name: (name[:2] != wanted[:2], name))[:8])
        raise InputError(f"{checkpoint}: has no one language '{wanted}'; set {key} to one of its own, such as {some}")
    return matches[0]
