"""The training loop of every network: schedule, progress, validation, checkpoints and resuming."""

import json
import logging
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import safetensors
import safetensors.torch
import torch

from spellbench.data.corpus import Corpus
from spellbench.exceptions import InputError
from spellbench.progress import progress_bar
from spellbench.storage.folders import drafted

log = logging.getLogger(__name__)
CHECKPOINT = "checkpoint.safetensors"
_FORMAT = 1
_WARM_UP, _COOL_DOWN = 0.02, 0.7  # shares of the training


class Trainable:
    """What is trained, and on what. All its chance comes from the generators that it is given."""

    network: Any
    tokenizer: Any
    optimiser: torch.optim.Optimizer
    tokens: int  # to train on
    drops_out = True  # whether the network's dropout is on

    def batches(self, rng: np.random.Generator) -> Iterator[tuple[Any, int]]:
        """Without end, each with its number of tokens."""
        raise NotImplementedError

    def loss(self, batch: Any, rng: np.random.Generator) -> torch.Tensor:
        raise NotImplementedError

    def validation_loss(self, corpus: Corpus) -> float:
        raise NotImplementedError


class Supervision(NamedTuple):
    """Every so many steps, the loss on `validation` is reported and a checkpoint is written to the folder."""

    folder: Path
    every: int
    validation: Corpus


class Trained(NamedTuple):
    history: list[dict[str, float]]  # the validation losses
    seconds: float  # over all the times that it was resumed


def train(trainable: Trainable, seed: int, supervision: Supervision | None = None) -> Trained:
    """Each step is seeded by its number, so a resumed run equals an unbroken one."""
    rates = [group["lr"] for group in trainable.optimiser.param_groups]
    history, earlier = _restore(trainable, supervision.folder) if supervision else Trained([], 0.0)
    first_step, seen, started = history[-1]["step"] if history else 0, 0, time.perf_counter() - earlier
    # The optimiser's averages for rare words decay into denormal numbers, which processors are slow on.
    torch.set_flush_denormal(True)
    try:
        with torch.random.fork_rng(devices=[]), progress_bar("training", trainable.tokens, "tokens") as bar:
            for step, (batch, size) in enumerate(trainable.batches(np.random.default_rng(seed))):
                done = seen / trainable.tokens
                if done >= 1:
                    break
                seen += size
                bar.update(size)
                if step < first_step:
                    continue
                for group, rate in zip(trainable.optimiser.param_groups, rates, strict=True):
                    group["lr"] = rate * min(1, done / _WARM_UP + 0.01, (1 - done) / _COOL_DOWN)
                _step(trainable, batch, np.random.default_rng([seed, step]))
                if supervision and ((step + 1) % supervision.every == 0 or seen >= trainable.tokens):
                    with torch.no_grad():
                        loss = trainable.validation_loss(supervision.validation)
                    history.append({"step": step + 1, "tokens": seen, "validation_loss": loss})
                    _save(trainable, supervision.folder, Trained(history, time.perf_counter() - started))
                    log.info("step %d, %s tokens: validation loss %.3f", step + 1, f"{seen:,}", loss)
    finally:
        torch.set_flush_denormal(False)
    return Trained(history, time.perf_counter() - started)


def _step(trainable: Trainable, batch: Any, rng: np.random.Generator) -> None:
    torch.manual_seed(int(rng.integers(1 << 62)))
    trainable.network.train(trainable.drops_out)
    trainable.optimiser.zero_grad()
    trainable.loss(batch, rng).backward()
    trainable.optimiser.step()
    trainable.network.eval()


def _save(trainable: Trainable, folder: Path, trained: Trained) -> None:
    tensors = {f"weights/{name}": weights.data for name, weights in trainable.network.named_parameters()}
    for number, state in trainable.optimiser.state_dict()["state"].items():
        tensors |= {f"optimiser/{number}/{name}": value for name, value in state.items()}
    facts = {"format": str(_FORMAT)} | {name: json.dumps(value) for name, value in trained._asdict().items()}
    with drafted(folder, old={}) as draft:
        safetensors.torch.save_file(tensors, draft / CHECKPOINT, facts)
        (draft / CHECKPOINT).replace(folder / CHECKPOINT)  # in one step, so that there is always a checkpoint


def _restore(trainable: Trainable, folder: Path) -> Trained:
    path = folder / CHECKPOINT
    if not path.exists():
        return Trained([], 0.0)
    try:
        with safetensors.safe_open(path, "pt") as file:
            history, seconds = json.loads(file.metadata()["history"]), float(file.metadata().get("seconds", 0))
        tensors = safetensors.torch.load_file(path)
        for name, weights in trainable.network.named_parameters():
            weights.data.copy_(tensors.pop(f"weights/{name}"))
    except (safetensors.SafetensorError, KeyError, RuntimeError) as error:
        raise InputError(f"{path}: cannot resume from this checkpoint ({error}); delete it to start again") from error
    state: dict[int, dict[str, torch.Tensor]] = {}
    for key, value in tensors.items():
        _, number, name = key.split("/")
        state.setdefault(int(number), {})[name] = value.clone()
    trainable.optimiser.load_state_dict(trainable.optimiser.state_dict() | {"state": state})
    log.info("resuming after step %d", history[-1]["step"])
    return Trained(history, seconds)
