"""What each step of one-pass's recipe adds, on the train splits. No test split is scored.

    SPELLBENCH_DATA=... python -m benchmarks.one_pass_steps [TOKENS]

The errors and the pool come from every other repository of the mined sets' train splits, and the rest is scored. A
figure is the best correction F1 of the network beside the prior channel, so nothing else is fitted.
"""

import json
import sys
from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import torch

from spellbench.baselines.neural.loading.checkpoints import load
from spellbench.baselines.neural.settings import FineTuning, Pretrained
from spellbench.baselines.neural.training.loop import train
from spellbench.baselines.neural.training.one_pass import TrainableOnePass
from spellbench.config.composing import compose, configs, model_config, resolved
from spellbench.data.pair_sources import files
from spellbench.evaluation.schemes import SCHEMES
from spellbench.model import Example
from spellbench.pipeline.fitting import _unfitted, examples_of
from spellbench.pipeline.inputs import load_inputs
from spellbench.text.files import read_lines

_USUAL_TOKENS = 200_000


def _halves(folder: Path, scratch: Path) -> tuple[Path, Path]:
    """Of the train split. Both mined sets have the same repositories there."""
    lines = read_lines(folder / "train.jsonl")
    owners = [json.loads(line)["repository"] for line in lines]
    first = set(sorted(set(owners))[::2])
    paths = scratch / f"{folder.name}-learned.jsonl", scratch / f"{folder.name}-scored.jsonl"
    for path, is_first in zip(paths, (True, False), strict=True):
        kept = [line for line, owner in zip(lines, owners, strict=True) if (owner in first) == is_first]
        path.write_text("\n".join(kept), encoding="utf-8")
    return paths


@torch.no_grad()
def best_f1(trainable: TrainableOnePass, examples: Sequence[Example]) -> float:
    scores, is_right = [], []
    for batch in trainable.batched(examples):
        log_probs, marks = (table[:, 1:] for table in trainable.log_probs(batch))
        best, at = log_probs.max(dim=1)
        scores += best.tolist()
        is_right += marks.gather(1, at[:, None])[:, 0].tolist()
    right = np.cumsum(np.array(is_right)[np.argsort(scores)[::-1]])
    return float((2 * right / (sum(len(e.edits) for e in examples) + np.arange(1, len(right) + 1))).max())


def main(tokens: int, scratch: Path) -> None:
    torch.set_num_threads(1)
    with configs():
        plain = resolved(compose(["model=one-pass"]))["model"]["errors"]
        config = resolved(compose(["model=one-pass-mined", "dataset=en-zesch", "split.max_train=200000"]))
        sets = Path(config["data"]) / "errors"
        learned, scored = _halves(sets / "en-docs-realword", scratch)
        pool = [str(learned), str(_halves(sets / "en-docs-nonword", scratch)[0]), *config["pool"]["sets"][1:]]
        config["pool"]["sets"] = pool
        training = _unfitted(config, load_inputs(config), model_config).training
    pairs = {name: files(str(sets / name)).tuning for name in ("en-zesch", "en-web-realword")}
    pairs["en-docs-realword"] = files(str(scored)).test
    examples = {name: examples_of(listed, training.language, SCHEMES["spellrueval"]) for name, listed in pairs.items()}

    source, mined = Pretrained.among(config["model"]), config["model"]["errors"] | {"pairs": str(learned)}
    source = source.replaced(dtype="float32")
    steps = {
        "no training": FineTuning(errors=plain),
        "generated errors in Wikipedia": FineTuning(errors=plain, pool_share=0, natural_share=0),
        "errors fitted on mined pairs": FineTuning(errors=mined, pool_share=0, natural_share=0),
        "text of further genres": FineTuning(errors=mined, natural_share=0),
        "a last stage on natural pairs": FineTuning(errors=mined),
    }
    print("| | " + " | ".join(examples) + " |")
    for number, (step, settings) in enumerate(steps.items()):
        trainable = TrainableOnePass(
            load(source, "masked"), source, settings.replaced(training_tokens=tokens), training
        )
        if number:
            train(trainable, training.seed)
        figures = (f"{100 * best_f1(trainable, listed):.1f}" for listed in examples.values())
        print(f"| {step} | {' | '.join(figures)} |", flush=True)


if __name__ == "__main__":
    with TemporaryDirectory() as folder:
        main(int(float(sys.argv[1])) if sys.argv[1:] else _USUAL_TOKENS, Path(folder))
