"""The folder of a set, which `generate` and `mine` write whole or not at all."""

import json
import shutil
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from tempfile import mkdtemp
from typing import Any

from ..data.pair_sources import CARD
from ..exceptions import InputError
from ..generation.exports import FORMATS

_README = "README.md"


def set_files(folder: Path) -> list[Path]:
    endings = [ending for files in FORMATS.values() for ending in files]
    names = [CARD, _README, *(f"{part}.{ending}" for part in ("train", "test") for ending in endings)]
    return [folder / name for name in names if (folder / name).exists()]


@contextmanager
def drafted(folder: Path) -> Iterator[Path]:
    """A folder to write into. Its files take the place of the old set's when the block ends well."""
    draft = None
    try:
        folder.mkdir(parents=True, exist_ok=True)
        yield (draft := Path(mkdtemp(prefix=".draft-", dir=folder)))
        for file in set_files(folder):
            file.unlink()
        for file in sorted(draft.iterdir()):
            file.replace(folder / file.name)
    except OSError as error:
        raise InputError(f"{folder}: cannot write the set here ({error.strerror})") from error
    finally:
        if draft:
            shutil.rmtree(draft)


def write_card(folder: Path, card: Mapping[str, Any], readme: str) -> None:
    (folder / CARD).write_bytes(json.dumps(card, ensure_ascii=False, indent=1).encode() + b"\n")
    (folder / _README).write_bytes(readme.encode())
