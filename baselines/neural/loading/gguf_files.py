"""A GGUF file as a transformers folder in the cache. Unpacking it takes far longer than loading that folder."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

from safetensors.torch import save_model

from spellbench.storage.cache import cached, entry_folder
from spellbench.storage.digests import file_digest, package_version
from spellbench.storage.parts import Part


@dataclass
class UnpackedGguf(Part):
    unsaved: list[Any]  # the tokenizer and the network, which the cache then need not keep in memory

    def save(self, folder: Path) -> None:
        tokenizer, network = self.unsaved
        tokenizer.save_pretrained(folder)
        # The weights are plain by now, but transformers refuses to save what it loaded from GGUF.
        vars(network.config).pop("quantization_config", None)
        network.config.save_pretrained(folder)
        save_model(network, str(folder / "model.safetensors"), {"format": "pt"})
        self.unsaved = []

    @classmethod
    def load(cls, folder: Path) -> Self:
        return cls([])


def unpacked_folder(path: Path, dtype: str, unpack: Callable[[], list[Any]]) -> Path:
    inputs = [file_digest(path), dtype, package_version("transformers")]
    cached(UnpackedGguf, inputs, lambda: UnpackedGguf(unpack()))
    return entry_folder(UnpackedGguf, inputs) / "part"
