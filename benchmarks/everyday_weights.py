"""Fits the weights of `cascade-everyday`, and writes them into baselines/cascade/everyday.json.

    SPELLBENCH_DATA=... python -m benchmarks.everyday_weights [RESCORER]

With a rescorer, it fits the weights that go with one; those in the file are SmolLM2-135M-Instruct's.
The pairs are the train splits of four natural sets, clean text, and errors generated in more of that text.
"""

import json
import re
import sys
from collections.abc import Iterator
from dataclasses import replace
from random import Random

from spellbench.baselines.cascade.model import Cascade
from spellbench.baselines.cascade.weights import SHIPPED
from spellbench.config.composing import model_config
from spellbench.config.instantiating import Config
from spellbench.data.corpus import Corpus, Document
from spellbench.data.pairs import ErrorSet, Pair
from spellbench.generation.generator import ErrorGenerator
from spellbench.generation.settings import ErrorSettings
from spellbench.pipeline.fitting import fit_model
from spellbench.pipeline.inputs import Inputs, untuned_inputs
from spellbench.reporting.console import log_to_terminal

from .samples import config_of, development_text, error_set, untokenised

_CLEAN_RUNS, _DAMAGED_RUNS, _LEARNERS_PAIRS = 100, 40, 300  # of each corpus, and of each learners' set
_FEWER_WITH_RESCORER = 6
_CONTRACTION = re.compile(r"\b[A-Za-z]+(?:n't|'(?:re|ve|ll|m))\b|\b(?:[Ii]t|[Tt]hat|[Ww]hat|[Tt]here|[Ll]et)'s\b")


def natural_pairs(learners: int) -> Iterator[Pair]:
    for name, most in (("en-web-realword", None), ("en-zesch", None), ("en-jfleg", learners), ("en-bea", learners)):
        for pair in error_set(name).tuning[:most]:
            yield pair._replace(source=untokenised(pair.source), target=untokenised(pair.target))


def clean_pairs(runs: list[Document]) -> list[Pair]:
    return [Pair(f"{run.name}:{at}", run.name, text, text) for run in runs for at, text in enumerate(run.texts)]


def generated_pairs(runs: list[Document], config: Config, inputs: Inputs) -> Iterator[Pair]:
    generator = ErrorGenerator(ErrorSettings(**config["errors"]), inputs.train, inputs.get_analyser, seed=1)
    random = Random(1)

    def slip(contraction: re.Match[str]) -> str:
        """The generator leaves contractions alone, and people do not."""
        word = contraction[0]
        return random.choices([word, word.replace("'", ""), word.replace("n't", "'nt")], [4, 3, 1])[0]

    for pair in generator.pairs("train", Corpus("clean", runs, inputs.train.language))[0]:
        yield Pair(pair.id, pair.document, _CONTRACTION.sub(slip, pair.source), pair.target)


def main(rescorer: str | None = None) -> None:
    log_to_terminal()
    config = config_of("experiment=check", "model=cascade-everyday", "model.weights=null", "errors.per_word=0.03")
    config["model"]["rescorer"] = rescorer
    inputs, fewer = untuned_inputs(config), _FEWER_WITH_RESCORER if rescorer else 1
    pairs = list(natural_pairs(_LEARNERS_PAIRS // fewer))
    for runs in development_text().values():
        pairs += clean_pairs(runs[: _CLEAN_RUNS // fewer])
        pairs += generated_pairs(runs[_CLEAN_RUNS:][: _DAMAGED_RUNS // fewer], config, inputs)
    model, _ = fit_model(config, replace(inputs, errors=ErrorSet(pairs, [])), model_config)
    assert isinstance(model, Cascade)
    path = SHIPPED["everyday"]
    stored = json.loads(path.read_bytes()) if path.exists() else {}
    rounded = json.loads(json.dumps(model.all_weights.as_json()), parse_float=lambda text: round(float(text), 3))
    path.write_text(json.dumps(stored | {"rescored" if rescorer else "plain": rounded}, indent=1) + "\n")


if __name__ == "__main__":
    main(*sys.argv[1:])
