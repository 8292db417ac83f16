"""Reading words with a token classifier, as Hugging Face's `run_ner.py` trains it to."""

from collections.abc import Sequence

import numpy as np
import torch

from spellbench.storage.journal import journalled

from ..loading.checkpoints import Loaded
from ..running.batching import unpadded_batches
from ..running.subwords import SubwordEncoder
from ..settings import Pretrained

_RESERVED_POSITIONS = 2  # RoBERTa counts from after its padding id


class WordLabeller:
    """A word is judged at its first subword. A long sentence is read in windows that overlap by half."""

    def __init__(self, loaded: Loaded, source: Pretrained) -> None:
        self._loaded, self._batch_tokens, config = loaded, source.batch_tokens, loaded.network.config
        self.labels = [str(config.id2label[number]) for number in range(config.num_labels)]
        self._frame = SubwordEncoder(loaded.tokenizer)
        positions = getattr(config, "max_position_embeddings", 0) - _RESERVED_POSITIONS
        self._room = self._frame.room(min(source.window, positions) if positions > 0 else source.window)

    def logits(self, sentences: Sequence[list[str]]) -> list[dict[int, np.ndarray]]:
        """By the word's position. A word that the tokenizer drops has none."""
        rows: list[list[int]] = []
        places = []
        for words in sentences:
            encoded = self._loaded.tokenizer(words, is_split_into_words=True, add_special_tokens=False, verbose=False)
            subwords, owners = encoded["input_ids"], encoded.word_ids()
            last = max(0, len(subwords) - self._room)
            starts = np.array([*range(0, last, self._room // 2), last] if subwords else [])
            of_sentence = {}
            for subword, word in enumerate(owners):
                if word not in of_sentence:
                    window = int(np.abs(starts + (self._room - 1) / 2 - subword).argmin())  # the most context
                    of_sentence[word] = len(rows) + window, len(self._frame.opening) + subword - starts[window]
            places.append(of_sentence)
            rows += [[*self._frame.opening, *subwords[at : at + self._room], *self._frame.closing] for at in starts]
        read = journalled([self._loaded.revision, self._loaded.device, rows], lambda: self._read(rows))
        return [{word: np.array(read[row][at]) for word, (row, at) in of_sentence.items()} for of_sentence in places]

    def _read(self, rows: list[list[int]]) -> list[list[list[float]]]:
        network = self._loaded.network
        read: dict[int, list[list[float]]] = {}
        for members in unpadded_batches(list(map(len, rows)), self._batch_tokens):
            ids = torch.tensor([rows[member] for member in members], device=network.device)
            with torch.inference_mode():
                logits = network(input_ids=ids, attention_mask=torch.ones_like(ids)).logits
            read.update(zip(members, logits.float().tolist(), strict=True))
        return [read[row] for row in range(len(rows))]
