"""Fitted things that can be kept on disk, without pickle."""

import dataclasses
import json
from pathlib import Path
from typing import Any, Self

import numpy as np

from ..exceptions import ModelError


class Part:
    """Something built from a corpus and settings alone; `Corpus.derive` caches it.

    A dataclass of arrays, sparse matrices, lists of arrays and JSON values is saved as it stands.
    Any other subclass overrides `save` and `load`.
    """

    @classmethod
    def build(cls, *args: Any, **settings: Any) -> Self:
        """Make the part. `corpus.derive(MyPart, size=3)` calls this if the cache lacks it.

        Args:
            *args: the corpus.
            **settings: those given to `derive`. Nothing else may decide the result.

        Returns:
            The finished part.
        """
        raise NotImplementedError

    def save(self, folder: Path) -> None:
        """Write the part into `folder`, which exists and is empty."""
        layout: dict[str, Any] = {}
        arrays = {}
        for field in dataclasses.fields(self):  # type: ignore[arg-type]
            name, value = field.name, getattr(self, field.name)
            if isinstance(value, np.ndarray):
                layout[name], arrays[name] = {"array": None}, value
            elif hasattr(value, "tocsr"):
                import scipy.sparse

                layout[name] = {"sparse": None}
                scipy.sparse.save_npz(folder / f"{name}.npz", value, compressed=False)
            elif isinstance(value, list) and value and isinstance(value[0], np.ndarray):
                layout[name] = {"arrays": len(value)}
                arrays |= {f"{name}.{index}": item for index, item in enumerate(value)}
            elif isinstance(value, dict) and (type(value) is not dict or not all(isinstance(k, str) for k in value)):
                raise ModelError(
                    f"{type(self).__name__}.{name} would not load as it is; use a plain dict with str keys"
                )
            else:
                layout[name] = {"value": value}
        np.savez(folder / "arrays.npz", allow_pickle=False, **arrays)
        (folder / "layout.json").write_text(json.dumps(layout), encoding="utf-8")

    @classmethod
    def load(cls, folder: Path) -> Self:
        """Return the part that `save` wrote into `folder`."""
        layout = json.loads((folder / "layout.json").read_text(encoding="utf-8"))
        values: dict[str, Any] = {}
        with np.load(folder / "arrays.npz", allow_pickle=False) as arrays:
            for name, stored in layout.items():
                if "array" in stored:
                    values[name] = arrays[name]
                elif "sparse" in stored:
                    import scipy.sparse

                    values[name] = scipy.sparse.load_npz(folder / f"{name}.npz")
                elif "arrays" in stored:
                    values[name] = [arrays[f"{name}.{index}"] for index in range(stored["arrays"])]
                else:
                    values[name] = stored["value"]
        return cls(**values)
