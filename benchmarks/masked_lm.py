"""`mlm` beside a loop over transformers' fill-mask pipeline. Nothing else should be running.

    SPELLBENCH_DATA=... [ONE_PASS=DIR] python -m benchmarks.masked_lm [SET ...]

With a saved `one-pass`, that is timed too on the English set, alone and with a rescorer.

Each side is a process of its own, on one thread. The loop is slow, so each reads the same even sample of the test
sentences.
"""

import json
import os
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

from spellbench.storage.cache import cache_folder

from .speed.processes import Workspace


class Trial(NamedTuple):
    checkpoint: str
    tuning: int  # the pairs that the model is fitted on; they set how much it doubts, and so its speed
    sampled: int  # test sentences
    loop_target: int | None = None  # times the speed of the loop


TRIALS = {
    "en-web-realword": Trial("distilbert/distilroberta-base", 440, 48, 50),
    "spellbench-v2-ru-semantic": Trial("FacebookAI/xlm-roberta-base", 128, 12),
    "spellbench-v2-ko-semantic": Trial("FacebookAI/xlm-roberta-base", 128, 12),
}
_RESCORERS = ("null", "FacebookAI/roberta-base")  # of one-pass
# A generated set is written to files first, so that the memory of its generator is not taken for the model's.
_WRITING = """import json, sys
from pathlib import Path
from spellbench.config.composing import compose, configs, resolved
from spellbench.pipeline.inputs import is_generated, load_inputs
name = sys.argv[1]
with configs():
    config = resolved(compose([f"dataset={name}"]))
if not is_generated(config):
    sys.exit(print(json.dumps([f"dataset={name}"])))
inputs, folder = load_inputs(config), Path(name).absolute()
folder.mkdir()
for split, pairs in (("train", inputs.errors.tuning), ("test", inputs.errors.test)):
    lines = (json.dumps({"source": pair.source, "target": pair.target}) for pair in pairs)
    (folder / f"{split}.jsonl").write_text("\\n".join(lines))
print(json.dumps([f"corpus={config['corpus']['name']}", "dataset=file", f"dataset.path={folder}", "lexicon=corpus"]))"""
_MODEL = """import json, resource, sys, time
from dataclasses import replace
from spellbench.config.composing import compose, configs, model_config, resolved
from spellbench.pipeline.corpus_use import with_corpus_use
from spellbench.pipeline.fitting import fit_model
from spellbench.pipeline.inputs import load_inputs
checkpoint, tuning, sampled, overrides = sys.argv[1], int(sys.argv[2]), int(sys.argv[3]), sys.argv[4:]
with configs():
    config = resolved(compose([f"model.checkpoint={checkpoint}", *overrides]))
config = with_corpus_use(config)
inputs = load_inputs(config)
pairs, test = inputs.errors.tuning, inputs.errors.test
pairs = pairs[:: max(1, len(pairs) // tuning)][:tuning]
model, training = fit_model(config, replace(inputs, errors=replace(inputs.errors, tuning=pairs)), model_config)
test = sorted(test, key=lambda pair: len(pair.source))
texts = [test[(2 * at + 1) * len(test) // (2 * sampled)].source for at in range(sampled)]
model.predict([training.language.sentence(pair.source) for pair in test[:2]])
started = time.perf_counter()
model.predict(list(map(training.language.sentence, texts)))
seconds, peak = time.perf_counter() - started, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20
print(json.dumps({"speed": sampled / seconds, "gigabytes": peak, "device": training.devices[0], "texts": texts}))"""
_LOOP = """import json, re, sys, time, transformers
fill = transformers.pipeline("fill-mask", model=sys.argv[1], device="cpu", dtype="float32")
texts = json.loads(sys.argv[2])
fill(fill.tokenizer.mask_token)
started = time.perf_counter()
for text in texts:
    for word in re.finditer(r"[^\\W\\d]+(?:['’]\\w+)?", text):
        fill(text[: word.start()] + fill.tokenizer.mask_token + text[word.end() :])
print(len(texts) / (time.perf_counter() - started))"""


def measure(name: str, trial: Trial, workspace: Workspace) -> None:
    overrides = json.loads(workspace.python("-c", _WRITING, name))

    def timed(checkpoint: str, *model: str) -> Any:
        arguments = [checkpoint, str(trial.tuning), str(trial.sampled), *model, *overrides]
        return json.loads(workspace.python("-c", _MODEL, *arguments))

    mlm = timed(trial.checkpoint, "model=mlm")
    print(f"{name}, {trial.checkpoint}, {trial.sampled} sentences")
    print(f"  mlm, on {mlm['device']}: {mlm['speed']:.3g} a second, with a peak of {mlm['gigabytes']:.1f} GB")
    if trial.loop_target:
        speed = float(workspace.python("-c", _LOOP, trial.checkpoint, json.dumps(mlm["texts"])))
        print(f"  a fill-mask loop over every word, in float32: {speed:.3g} a second")
        print(f"  mlm is {mlm['speed'] / speed:.1f} times as fast (target: {trial.loop_target})")
    if name.startswith("en-") and "ONE_PASS" in os.environ:
        saved = str(Path(os.environ["ONE_PASS"]).resolve())
        for rescorer in _RESCORERS:
            one_pass = timed(saved, "model=one-pass", f"model.rescorer={rescorer}")
            print(f"  one-pass, rescorer={rescorer}: {one_pass['speed']:.3g} a second")
    sys.stdout.flush()


def main(names: list[str]) -> None:
    if not set(names) <= TRIALS.keys() or "SPELLBENCH_DATA" not in os.environ:
        sys.exit(f"{__doc__}\nThe sets are {', '.join(TRIALS)}.")
    with TemporaryDirectory() as folder:
        # Fitting is not timed, so its parts are kept in the usual cache.
        workspace = Workspace(Path(folder), cache_folder())
        for name in names or TRIALS:
            measure(name, TRIALS[name], workspace)


if __name__ == "__main__":
    main(sys.argv[1:])
