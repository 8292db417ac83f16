"""The network of one-pass as a part of a model: trained once, kept in the cache, and resumed after a kill."""

import json
import logging
import shutil
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from safetensors import SafetensorError

from spellbench.exceptions import InputError, first_line
from spellbench.generation.learned import natural_pairs
from spellbench.generation.settings import ErrorSettings
from spellbench.model import Training
from spellbench.storage.cache import cached, entry_folder, work_folder
from spellbench.storage.costs import charge
from spellbench.storage.digests import package_version
from spellbench.storage.parts import Part

from ..loading.for_run import load_for
from ..settings import FineTuning, Pretrained
from .loop import CHECKPOINT, Supervision, train
from .one_pass import TrainableOnePass

log = logging.getLogger(__name__)
_CHECKPOINT_EVERY = 250  # steps


@dataclass
class OnePassNetwork(Part):
    """A transformers folder."""

    folder: Path

    def save(self, folder: Path) -> None:
        shutil.copytree(self.folder, folder, dirs_exist_ok=True, ignore=shutil.ignore_patterns(f"{CHECKPOINT}*"))

    @classmethod
    def load(cls, folder: Path) -> Self:
        return cls(folder)


def fine_tuned(source: Pretrained, settings: FineTuning, training: Training) -> OnePassNetwork:
    loaded = load_for(training, source.replaced(dtype="float32"), "masked", records_device=False)
    inputs = [loaded.revision, source.window, package_version("torch"), *_learned_from(settings, training)]
    entry = entry_folder(OnePassNetwork, inputs)
    unfinished = work_folder(OnePassNetwork, inputs)

    def build() -> OnePassNetwork:
        log.info("training on %s tokens; after a kill, the same command goes on", f"{settings.training_tokens:,}")
        trainable, started = TrainableOnePass(loaded, source, settings, training), time.perf_counter()
        supervision = Supervision(unfinished, _CHECKPOINT_EVERY, trainable.errors.validation)
        try:
            unfinished.mkdir(exist_ok=True)
            trained = train(trainable, training.seed, supervision)
            trainable.finish(unfinished)
            (unfinished / "training.json").write_text(json.dumps(trained._asdict(), indent=1), encoding="utf-8")
        except (OSError, SafetensorError) as error:
            cause = first_line(error)
            raise InputError(f"{unfinished}: cannot write the network ({cause}); SPELLBENCH_CACHE moves it") from error
        charge({unfinished.name: trained.seconds}, waited=time.perf_counter() - started)
        return OnePassNetwork(unfinished)

    cached(OnePassNetwork, inputs, build, "fine-tuning the network")
    return OnePassNetwork(entry / "part")


def _learned_from(settings: FineTuning, training: Training) -> list[object]:
    """Not the tuning pairs, so the sets of one sweep can share a network."""
    errors = ErrorSettings(**settings.errors)
    natural = natural_pairs(errors.pairs, errors.encoding) if errors.pairs else []
    pairs = [(pair.source, pair.target) for pair in natural]
    pairs += [(example.sentence.text, example.target) for examples in training.pooled for example in examples]
    words = training.lexicon_sources, training.analyser
    return [settings.model_dump(exclude={"precision"}), training.corpus, pairs, *words, training.seed]
