"""A small made-up corpus, and short ways to fit a model on it."""

import json
import math
import random
import sys
import time
from functools import cache
from pathlib import Path
from statistics import mean
from textwrap import dedent

from omegaconf import OmegaConf

from spellbench.analysis.lexicons import LexiconSources
from spellbench.cli.main import main
from spellbench.config.composing import compose, configs, resolved
from spellbench.config.instantiating import instantiate
from spellbench.data.corpus import Corpus, Document
from spellbench.evaluation.findings import accepted, apply_findings
from spellbench.evaluation.schemes import SCHEMES
from spellbench.generation.generator import ErrorGenerator
from spellbench.generation.settings import ErrorSettings
from spellbench.languages.language import Language
from spellbench.model import Example, Training
from spellbench.pipeline.predicting import as_written
from spellbench.pipeline.tuning import tuned_thresholds
from spellbench.results.record import COSTS

ROOT = Path(__file__).parents[1]
REFERENCE = ROOT / "tests" / "reference"
SPELLBENCH = [sys.executable, "-m", "spellbench"]
# Each topic's nouns are one edit from those of another, so only the context tells them apart.
TOPICS = [
    ("baker cook waiter", "bakes slices serves", "sweet fresh warm", "cake bread dessert flour"),
    ("sailor captain diver", "crosses maps reaches", "deep wide calm", "lake boat coast wave"),
    ("farmer shepherd rider", "feeds counts leads", "young tame hungry", "goat horse mule cow"),
    ("miner builder mason", "digs repairs inspects", "dark narrow dusty", "cave house floor desert"),
]
QUICK = {"embedding_size": 32, "hidden_size": 32, "batch_tokens": 256, "max_epochs": 3}
QUICK_NETWORK = [*(f"network.{key}={value}" for key, value in QUICK.items()), "checkpoint_every=20"]
# A value for each setting that a model's config leaves open with ???.
REQUIRED = {"command": "cat", "checkpoint": "some/model", "path": __file__}
REQUIRED |= {"base_url": "http://127.0.0.1:9/v1", "model": "some-model"}
_WHEN = ["today", "again", "often", "slowly", "gladly", "early"]


def toy_sentence(rng):
    who, does, how, what = (words.split() for words in rng.choice(TOPICS))
    pick = rng.choice
    return (
        f"The {pick(who)} {pick(does)} the {pick(how)} {pick(what)} "
        f"{pick(['and', 'near', 'with'])} a {pick(how)} {pick(what)} {pick(_WHEN)}."
    )


def toy_documents(seed=0, count=40, size=40):
    rng = random.Random(seed)
    return [Document(f"d{number}", [toy_sentence(rng) for _ in range(size)]) for number in range(count)]


def toy_text():
    return "\n\n".join("\n".join(document.texts) for document in toy_documents()) + "\n"


@cache
def config(*overrides):
    with configs():
        return resolved(compose(overrides))


@cache
def language(code="en"):
    return Language(**config(f"language={code}")["language"])


def corpus(texts, code="en"):
    return Corpus("test", [Document("d", list(texts))], language(code))


@cache
def toy_corpus():
    return Corpus("toy", toy_documents(), language())


@cache
def analyser(code="en"):
    return instantiate("analyser", config(f"language={code}")["analyser"], language(code))


def generated(kinds, texts, vocabulary=None, seed=1, **options):
    vocabulary = vocabulary or toy_corpus()
    code, weights = vocabulary.language.code, kinds if isinstance(kinds, dict) else dict.fromkeys(kinds, 1)
    generator = ErrorGenerator(ErrorSettings(kinds=weights, **options), vocabulary, lambda: analyser(code), seed)
    return generator.pairs("test", corpus(texts, code))[0]


def toy_pairs(kinds, seed=1, count=300, **options):
    return generated(kinds, toy_documents(seed, 1, count)[0].texts, seed=seed, **options)


def training(text=None, pairs=None, min_count=1):
    text = text or toy_corpus()
    if pairs is None:
        pairs = [(pair.source, pair.target) for pair in toy_pairs(["semantic", "nonword"])]
    tuning = [Example(text.language.sentence(s), t, SCHEMES["exact"].edits(s, t)) for s, t in pairs]
    made = Training(
        text,
        tuning,
        1,
        lambda: analyser(text.language.code),
        LexiconSources(min_count=min_count),
        lambda name: fitted(name, made),
    )
    return made


def fitted(name, on=None, **settings):
    on = on or training()
    model = instantiate("model", config(f"model={name}")["model"] | settings)
    model.fit(on)
    if model.threshold is None:
        model.threshold = tuned_thresholds(model, on.tuning, SCHEMES["exact"], on.language).best_f1
    return model


def findings(model, text, code="en", threshold=None):
    [found] = model.predict([language(code).sentence(text)])
    return accepted(found, model.threshold if threshold is None else threshold)


def corrected(model, text, code="en"):
    return apply_findings(text, as_written(model, language(code), text, findings(model, text, code))).text


def share_right(model, *kinds):
    """Of 60 toy sentences, with errors of these kinds, or clean if none is given.

    A training ends at other weights on another processor, so one sentence cannot judge a trained network.
    """
    pairs = [pair for pair in toy_pairs(kinds or ["nonword"], seed=7, count=120) if pair.edits]
    return mean(corrected(model, pair.source if kinds else pair.target) == pair.target for pair in pairs)


def most_suspect(model, text):
    best = findings(model, text, threshold=-math.inf)[0]
    return text[best.start : best.end]


def run_records(output, *overrides, status=0, isolate=False):
    """In this process unless asked, which spares each test a worker's imports."""
    assert main(["run", f"output={output}", f"isolate={isolate}", *overrides]) == status
    return records_in(output)


def records_in(output):
    return json.loads((output / "results.json").read_text(encoding="utf-8"))["results"]


def predictions(output, record):
    text = (output / record["cell"] / "predictions.jsonl").read_text(encoding="utf-8")
    return [json.loads(line) for line in text.split("\n") if line]


def outcome(output):
    """All that a run found, without what it cost and whether it was reused."""
    passing = {*COSTS, "reused"}
    return [({key: row[key] for key in row.keys() - passing}, predictions(output, row)) for row in records_in(output)]


def wait_until(is_so, process=None):
    """For as long as it takes, unless the process that should bring it about has ended."""
    while not is_so():
        assert process is None or process.poll() is None
        time.sleep(0.02)


def write_pairs(path, pairs):
    path.parent.mkdir(exist_ok=True)
    rows = [("source", "target"), *(pair if len(pair) == 2 else (pair.source, pair.target) for pair in pairs)]
    path.write_text("".join(f"{source}\t{target}\n" for source, target in rows), encoding="utf-8")
    return path


def write_files(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(dedent(content), encoding="utf-8")
    return folder


def conllu(*rows):
    """From rows of "id form lemma upos head", with any other line kept as it is."""
    lines = []
    for row in rows:
        if row and not row.startswith("#"):
            number, form, lemma, upos, head, *misc = row.split()
            row = "\t".join([number, form, lemma, upos, "_", "_", head, "_", "_", *(misc or ["_"])])
        lines.append(row)
    return "\n".join(lines) + "\n"


def shipped_config(group, name):
    """With a value for each setting that it requires."""
    with configs():
        written = OmegaConf.to_container(compose([f"{group}={name}"])[group])
    values = REQUIRED | {"path": ROOT / "tests" / "formats" / "models" / "trigram"} if name == "saved" else REQUIRED
    return config(f"{group}={name}", *(f"{group}.{key}={values[key]}" for key in written if written[key] == "???"))[
        group
    ]
