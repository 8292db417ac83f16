"""Copying a network into the folder of a saved model."""

from pathlib import Path

from ..settings import Pretrained


def copy_of(source: Pretrained, folder: Path, kind: str | None = None) -> Path:
    """Whatever form its weights have, the copy has safetensors."""
    from .checkpoints import load

    loaded = load(source.replaced(device="cpu", dtype="float32"), kind)
    loaded.network.save_pretrained(folder)
    loaded.tokenizer.save_pretrained(folder)
    return folder


class CheckpointSettings(Pretrained):
    """Of a system whose saved folder holds its checkpoint."""

    def copy_files(self, folder: Path) -> dict[str, Path]:
        return {"checkpoint": copy_of(self, folder / "checkpoint")}
