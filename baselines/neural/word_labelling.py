"""Loading a token classifier, and reading words with it as Hugging Face's `run_ner.py` trains it to."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import torch
import transformers

from spellbench.exceptions import InputError, first_line
from spellbench.progress import long_step
from spellbench.storage.journal import journalled

from .batching import unpadded_batches
from .checkpoints import Loaded, _dtype, _Files, quantise, weights_digest
from .devices import chosen_device
from .hub import commit_of, download_progress
from .pieces import PieceEncoder
from .settings import Pretrained

# Their tokenizers mark the start of a word by a space, which separate words have only if it is added.
_NEED_PREFIX_SPACE = ("bloom", "deberta", "gpt2", "longformer", "roberta")
_RESERVED_POSITIONS = 2  # RoBERTa counts from after its padding id


class _ClassifierFiles(_Files):
    def read(self, part: str, auto_class: Any, **options: Any) -> Any:
        chosen = transformers.AutoModelForTokenClassification if part == "weights" else auto_class
        return super().read(part, chosen, **options)


def load_classifier(source: Pretrained, add_prefix_space: bool | None) -> Loaded:
    files, name = _ClassifierFiles(source), source.checkpoint
    if source.dtype == "int8" and source.device not in ("auto", "cpu"):
        raise InputError(f"dtype=int8 runs on the CPU, not on device={source.device}")
    device = chosen_device("cpu" if source.dtype == "int8" else source.device)
    with long_step(f"loading {files.path.name}") if files.is_local else download_progress(source):
        config = files.read("config", transformers.AutoConfig)
        # A classifier of sentences has a head of the same name and shape, and would load without a word.
        if config.architectures and not config.architectures[0].endswith("ForTokenClassification"):
            raise InputError(f"{name}: not a token classifier, but a {config.architectures[0]}")
        if add_prefix_space is None and config.model_type in _NEED_PREFIX_SPACE:
            add_prefix_space = True
        spacing = {} if add_prefix_space is None else {"add_prefix_space": add_prefix_space}
        tokenizer = files.read("tokenizer", transformers.AutoTokenizer, **spacing)
        network, report = files.weights("masked", _dtype(source.dtype, device))
    if report["missing_keys"]:
        raise InputError(f"{name}: not a trained token classifier (it lacks {min(report['missing_keys'])})")
    if config.num_labels < 2:
        raise InputError(f"{name}: has one label, and needs one for right words and one for wrong words")
    if not tokenizer.is_fast or len(tokenizer) <= len(tokenizer.all_special_ids):
        raise InputError(f"{name}: has no tokenizer.json; save the tokenizer beside the weights")
    try:
        network.eval().to(device)
    except RuntimeError as error:
        raise InputError(f"device={source.device}: {first_line(error)}") from error
    if source.dtype == "int8":
        quantise(network)
    revision = f"sha256:{weights_digest(files.path)}" if files.is_local else commit_of(source)
    return Loaded(network, tokenizer, "token classifier", revision)


class WordLabeller:
    """A word is judged at its first piece. A long sentence is read in windows that overlap by half."""

    def __init__(self, loaded: Loaded, source: Pretrained) -> None:
        self._loaded, self._batch_tokens, config = loaded, source.batch_tokens, loaded.network.config
        self.labels = [str(config.id2label[number]) for number in range(config.num_labels)]
        self._frame = PieceEncoder(loaded.tokenizer)
        positions = getattr(config, "max_position_embeddings", 0) - _RESERVED_POSITIONS
        self._room = self._frame.room(min(source.window, positions) if positions > 0 else source.window)

    def logits(self, sentences: Sequence[list[str]]) -> list[dict[int, np.ndarray]]:
        """By the word's position. A word that the tokenizer drops has none."""
        rows: list[list[int]] = []
        places = []
        for words in sentences:
            encoded = self._loaded.tokenizer(words, is_split_into_words=True, add_special_tokens=False, verbose=False)
            pieces, owners = encoded["input_ids"], encoded.word_ids()
            last = max(0, len(pieces) - self._room)
            starts = np.array([*range(0, last, self._room // 2), last] if pieces else [])
            of_sentence = {}
            for piece, word in enumerate(owners):
                if word not in of_sentence:
                    window = int(np.abs(starts + (self._room - 1) / 2 - piece).argmin())  # the most context
                    of_sentence[word] = len(rows) + window, len(self._frame.opening) + piece - starts[window]
            places.append(of_sentence)
            rows += [[*self._frame.opening, *pieces[at : at + self._room], *self._frame.closing] for at in starts]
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
