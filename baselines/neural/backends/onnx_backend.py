"""The back end in ONNX Runtime. A network is exported once, into the cache, and checked against torch."""

import shutil
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import torch

from spellbench.exceptions import first_line
from spellbench.storage.cache import cached, entry_folder, work_folder
from spellbench.storage.digests import package_version
from spellbench.storage.parts import Part

from ..running.rows import Branch, Row
from .interface import HIDDEN, Backend, TorchBackend
from .onnx_export import Feed, export, quantise, session_of

_GRAPH = "network.onnx"
# By how much log odds may differ from torch's on average. docs/systems/neural.md has the F1 behind that of int8.
_TOLERANCES = {"float32": 0.01, "int8": 0.5}
_COMPARED_SUBWORDS, _COMMON_SUBWORDS = 20, 50_000  # the likeliest of each place, among the first of the vocabulary
# Every other sentence sets the scales of int8, and the rest check the export.
_SAMPLES = (
    "The committee met on Tuesday, but nobody could agree on who should pay for the new bridge.",
    "She had walked for an hour before she noticed that the map was upside down.",
    "If you don't hear from us by Friday (or earlier), please call the office at 9:30.",
    "Most of these species live in shallow water, where they feed on small fish and crabs.",
    "In 1912 the town had about 4,000 inhabitants, two schools and a railway station.",
    "I think it's a good phone for the price, although the battery could be better!",
    "Why would anyone want to read the whole file into memory when one line is enough?",
    "The war ended with a treaty that gave the northern provinces to Sweden.",
    "Он долго стоял у окна и думал о том, что скажет ей завтра утром.",
    "В прошлом году в нашем городе открыли новую библиотеку и две школы.",
    "Кад су стигли у село, већ је пао мрак и нико их није чекао.",
    "Sutra ćemo otići na pijacu i kupiti sve što nam treba za ručak.",
    "أعلنت الوزارة أمس عن خطة جديدة لتطوير المدارس في المناطق الريفية.",
    "وصل الوفد إلى العاصمة صباح اليوم لحضور المؤتمر السنوي.",
    "이 도시는 강을 따라 발전했으며 지금도 많은 사람들이 그곳에 살고 있다.",
    "그는 대학을 졸업한 뒤 고향으로 돌아가 학생들을 가르쳤다.",
)
_ENGLISH_SAMPLES = 8


class ExportError(Exception):
    """Says why this network cannot run so."""


class OnnxBackend(Backend):
    """Each row is read alone, so no padding is computed, and the number of threads changes no score."""

    def __init__(self, original: TorchBackend, graph: Path, dtype: str) -> None:
        self.name, self.output, self.positions = f"cpu (ONNX Runtime, {dtype})", original.output, original.positions
        self._embeddings, self._first_position = original.network.get_input_embeddings(), original.first_position
        self._graph = graph

    @cached_property
    def _session(self) -> Any:
        return session_of(self._graph)

    @torch.inference_mode()
    def feed(self, row: Row) -> Feed:
        subwords, positions, visible, asked = row.laid_out()
        return {
            "embedded": self._embeddings(torch.from_numpy(subwords)[None]).numpy(),
            "positions": positions[None] + self._first_position,
            "mask": np.where(visible, np.float32(0), np.float32(HIDDEN))[None, None],
            "asked": asked,
        }

    def vectors(self, rows: Iterable[Row]) -> torch.Tensor:
        session = self._session
        with ThreadPoolExecutor(torch.get_num_threads()) as threads:
            found = list(threads.map(lambda row: session.run(None, self.feed(row))[0], rows))
        return torch.from_numpy(np.concatenate(found))


@dataclass
class OnnxExport(Part):
    failure: str | None  # is kept too, so that it is not tried on every run
    draft: str | None = None  # where the graph lies until it is saved

    def save(self, folder: Path) -> None:
        if self.draft:
            shutil.move(self.draft, folder / _GRAPH)
        self.draft = None
        super().save(folder)


def onnx_backend(original: TorchBackend, tokenizer: Any, revision: str, dtype: str) -> OnnxBackend:
    if not (original.reads_branches and original.output.is_linear):
        raise ExportError("its architecture takes no position ids and mask, or its head ends in no linear layer")
    versions = list(map(package_version, ["torch", "transformers", "onnx", "onnxruntime"]))
    inputs = [revision, original.network.config.to_json_string(), dtype, versions]

    def build() -> OnnxExport:
        scratch = work_folder(OnnxExport, inputs)
        shutil.rmtree(scratch, ignore_errors=True)  # half a graph from an export that was killed
        scratch.mkdir()
        return _exported(original, tokenizer, dtype, scratch / _GRAPH)

    made = cached(OnnxExport, inputs, build, f"exporting the network to ONNX in {dtype}, once")
    if made.failure:
        raise ExportError(made.failure)
    return OnnxBackend(original, entry_folder(OnnxExport, inputs) / "part" / _GRAPH, dtype)


def _exported(original: TorchBackend, tokenizer: Any, dtype: str, graph: Path) -> OnnxExport:
    rows, trial = _sample_rows(tokenizer, original.positions), OnnxBackend(original, graph, dtype)
    try:
        export(original.network, trial.feed(rows[0]), graph)
        if dtype == "int8":
            quantise(graph, list(map(trial.feed, rows[::2])))
        drift = _drift(original, trial, rows[1::2])
    except (OSError, MemoryError):  # these say nothing of the network
        raise
    except Exception as error:  # torch, onnx and the runtime each have their own types
        return OnnxExport(f"its export failed: {first_line(error)}")
    if not drift <= _TOLERANCES[dtype]:
        return OnnxExport(f"its log odds would move by {drift:.2f} on average")
    return OnnxExport(None, str(graph))


def _sample_rows(tokenizer: Any, longest: int) -> list[Row]:
    """In English, and in the other languages that the vocabulary is made for."""
    rows, mask = [], tokenizer.mask_token_id
    for number, text in enumerate(_SAMPLES):
        ids = tokenizer(text)["input_ids"]
        if number < _ENGLISH_SAMPLES or (len(ids) < 0.7 * len(text) and tokenizer.unk_token_id not in ids):
            subwords = (*ids[:2], mask, *ids[3:])[:longest]
            rows.append(Row(subwords, [2], [Branch(at, at + 1, (mask,), 0) for at in range(3, len(subwords) - 1, 2)]))
    return rows


def _drift(reference: Backend, other: Backend, rows: list[Row]) -> float:
    expected, found = reference.vectors(rows), other.vectors(rows)
    best = reference.output.likeliest(expected, _COMPARED_SUBWORDS, slice(_COMMON_SUBWORDS))
    asked = np.repeat(np.arange(len(best)), best.shape[1]), best.ravel()
    moved = (other.output.logits(found, *asked) - reference.output.logits(expected, *asked)).reshape(best.shape)
    return float(np.abs(moved[:, 1:] - moved[:, :1]).mean())
