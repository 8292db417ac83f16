"""Fits the weights of `cascade-everyday` or of `mlm-everyday`, and writes them into the model's file in baselines/.

    SPELLBENCH_DATA=... python -m benchmarks.everyday_weights [RESCORER | mlm-everyday]

With a rescorer, it fits the cascade's weights that go with one; those in the file are SmolLM2-135M-Instruct's.
The pairs are the train splits of natural sets, clean text, and errors generated in more of that text.
"""

import json
import re
import sys
from collections.abc import Iterator
from dataclasses import replace
from random import Random
from typing import Any

import wordfreq

from spellbench.analysis.bundled_dictionary import bundled_test
from spellbench.analysis.lexicons import LexiconSources
from spellbench.baselines.cascade.model import Cascade
from spellbench.baselines.cascade.weights import SHIPPED
from spellbench.baselines.mlm_everyday import WEIGHTS, EverydayMlm
from spellbench.config.composing import model_config
from spellbench.config.instantiating import Config
from spellbench.data.corpus import Corpus, Document
from spellbench.data.lexicon import Lexicon
from spellbench.data.pairs import ErrorSet, Pair
from spellbench.generation.generator import ErrorGenerator
from spellbench.generation.settings import ErrorSettings
from spellbench.languages.language import Language
from spellbench.pipeline.fitting import fit_model
from spellbench.pipeline.inputs import Inputs, untuned_inputs
from spellbench.reporting.console import log_to_terminal

from .samples import config_of, development_text, error_set, untokenised

_CLEAN_RUNS, _DAMAGED_RUNS, _LEARNERS_PAIRS = 70, 45, 250  # of each corpus, and of each learners' set
_FEWER_WITH_RESCORER = 6
_OF_CLEAN_WEB_TEXT = 12  # one sentence in so many
_LEAST_ON_WEB, _FAR_COMMONER = 5e-8, 30
_SLIP_SHARE, _REAL_WORD_SHARE, _JOINED_SHARE = 0.04, 0.04, 0.3  # of the places that could have such a slip
_ERRORS = ["errors.per_word=0.03", "errors.kinds.realword=0", "errors.kinds.homophone=1"]
_TWO_WORDS = re.compile(r"(?<![\w'])[a-z]+ [a-z]+(?![\w'])")
_LOWER_CASE_WORD = re.compile(r"(?<![\w'])[a-z]+(?![\w'])")
_CONTRACTION = re.compile(r"\b[A-Za-z]+(?:n't|'(?:re|ve|ll|m))\b|\b(?:[Ii]t|[Tt]hat|[Ww]hat|[Tt]here|[Ll]et)'s\b")


def natural_pairs(learners: int) -> Iterator[Pair]:
    for name, most in (("en-web-realword", None), ("en-zesch", None), ("en-jfleg", learners), ("en-bea", learners)):
        for pair in error_set(name).tuning[:most]:
            yield pair._replace(source=untokenised(pair.source), target=untokenised(pair.target))


def without_typos(runs: list[Document]) -> list[Document]:
    """Unedited text has typos, which must not be learned as right. So a sentence with an unlisted word goes."""
    knows = bundled_test(Language(wordfreq="en"))
    assert knows is not None
    return [
        Document(run.name, [text for text in run.texts if all(map(knows, _LOWER_CASE_WORD.findall(text)))])
        for run in runs
    ]


def clean_pairs(runs: list[Document]) -> list[Pair]:
    return [Pair(f"{run.name}:{at}", run.name, text, text) for run in runs for at, text in enumerate(run.texts)]


class WebSlips:
    """The generator's errors are random, while people repeat the same ones, so that the web has them."""

    def __init__(self, lexicon: Lexicon) -> None:
        on_web = wordfreq.get_frequency_dict("en")
        self._strings = {form: often for form, often in on_web.items() if form.isalpha() and not lexicon.knows(form)}
        typed = [form for form, often in self._strings.items() if len(form) > 2 and often >= _LEAST_ON_WEB]
        self._for_word: dict[str, list[str]] = {}
        for form, near in zip(typed, lexicon.neighbours(typed), strict=True):
            meant = near[lexicon.frequencies[near].argmax()] if len(near) else None
            if meant is not None and lexicon.frequencies[meant] >= _FAR_COMMONER * on_web[form]:
                self._for_word.setdefault(lexicon.forms[meant], []).append(form)
        self._real_words: dict[str, list[str]] = {}
        for slip, meant_words in lexicon.language.table("slips.txt"):
            for word in meant_words.split():
                self._real_words.setdefault(word, []).append(slip)
        self._random = Random(1)

    def put_into(self, text: str) -> str:
        text = _CONTRACTION.sub(self._contraction, text)
        return _LOWER_CASE_WORD.sub(self._word, _TWO_WORDS.sub(self._two_words, text))

    def _contraction(self, found: re.Match[str]) -> str:
        word = found[0]
        return self._random.choices([word, word.replace("'", ""), word.replace("n't", "'nt")], [4, 3, 1])[0]

    def _two_words(self, found: re.Match[str]) -> str:
        joined = found[0].replace(" ", "")
        return joined if joined in self._strings and self._random.random() < _JOINED_SHARE else found[0]

    def _word(self, found: re.Match[str]) -> str:
        if found[0] in self._real_words and self._random.random() < _REAL_WORD_SHARE:
            return self._random.choice(self._real_words[found[0]])
        slips = self._for_word.get(found[0])
        if not slips or self._random.random() >= _SLIP_SHARE:
            return found[0]
        return self._random.choices(slips, [self._strings[slip] for slip in slips])[0]


def generated_pairs(runs: list[Document], config: Config, inputs: Inputs, slips: WebSlips) -> Iterator[Pair]:
    """Half of the runs get the generator's errors, and half the web's."""
    generator = ErrorGenerator(ErrorSettings(**config["errors"]), inputs.train, inputs.get_analyser, seed=1)
    yield from generator.pairs("train", Corpus("clean", runs[::2], inputs.train.language))[0]
    yield from (pair._replace(source=slips.put_into(pair.source)) for pair in clean_pairs(runs[1::2]))


def rounded(weights: dict[str, Any]) -> dict[str, Any]:
    return dict(json.loads(json.dumps(weights), parse_float=lambda text: round(float(text), 3)))


def fit_masked_lm() -> None:
    """Learners' sets bring the homophones, which are rare in the others."""
    config = config_of("experiment=check", "model=mlm-everyday", "model.weights=null", "model.doubt=0.03")
    web = error_set("en-cweb-realword").tuning
    pairs = [*natural_pairs(_LEARNERS_PAIRS), *error_set("en-docs-realword").tuning]
    pairs += [pair for at, pair in enumerate(web) if pair.source != pair.target or at % _OF_CLEAN_WEB_TEXT == 0]
    model, _ = fit_model(config, replace(untuned_inputs(config), errors=ErrorSet(pairs, [])), model_config)
    assert isinstance(model, EverydayMlm)
    WEIGHTS.write_text(json.dumps(rounded(model.all_weights), indent=1) + "\n")


def fit_cascade(rescorer: str | None = None) -> None:
    config = config_of("experiment=check", "model=cascade-everyday", "model.weights=null", *_ERRORS)
    config["model"]["rescorer"] = rescorer
    inputs, fewer = untuned_inputs(config), _FEWER_WITH_RESCORER if rescorer else 1
    slips = WebSlips(LexiconSources(**config["lexicon"]).lexicon(inputs.train, inputs.get_analyser))
    pairs = list(natural_pairs(_LEARNERS_PAIRS // fewer))
    # These are the errors that `check` is for, and there are few of them.
    pairs += [pair for pair in error_set("en-web-realword").tuning if pair.source != pair.target] * (
        0 if rescorer else 2
    )
    for name, runs in development_text().items():
        runs = without_typos(runs[: _CLEAN_RUNS + _DAMAGED_RUNS]) if name == "en-masc" else runs
        pairs += clean_pairs(runs[: _CLEAN_RUNS // fewer])
        pairs += generated_pairs(runs[_CLEAN_RUNS:][: _DAMAGED_RUNS // fewer], config, inputs, slips)
    model, _ = fit_model(config, replace(inputs, errors=ErrorSet(pairs, [])), model_config)
    assert isinstance(model, Cascade)
    path = SHIPPED["everyday"]
    stored = json.loads(path.read_bytes()) if path.exists() else {}
    stored["rescored" if rescorer else "plain"] = rounded(model.all_weights.as_json())
    path.write_text(json.dumps(stored, indent=1) + "\n")


if __name__ == "__main__":
    log_to_terminal()
    if sys.argv[1:] == ["mlm-everyday"]:
        fit_masked_lm()
    else:
        fit_cascade(*sys.argv[1:])
