"""`trigram` on en-sotu-realword, beside a Python loop over `kenlm` with the same model and candidates."""

import math
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from statistics import median

import kenlm

from spellbench.baselines.shared.ngram.arpa import write_arpa
from spellbench.baselines.shared.ngram.estimation import KneserNey
from spellbench.config.composing import model_config
from spellbench.pipeline.fitting import fit_model
from spellbench.pipeline.inputs import load_inputs
from spellbench.pipeline.predicting import predict

from ..samples import config_of

_ROUNDS = 9


def _seconds(work: Callable[[], object]) -> float:
    started = time.perf_counter()
    work()
    return time.perf_counter() - started


def measure(folder: Path) -> Iterator[str]:
    config = config_of("model=trigram", "dataset=en-sotu-realword")
    inputs = load_inputs(config)
    model, training = fit_model(config, inputs, model_config)
    language, lexicon, texts = training.language, training.lexicon, [pair.source for pair in inputs.errors.test]
    write_arpa(inputs.train.derive(KneserNey, order=3), folder / "model.arpa")
    quiet = kenlm.Config()
    quiet.show_progress, quiet.arpa_complain = False, kenlm.ARPALoadComplain.NONE
    score = kenlm.Model(str(folder / "model.arpa"), quiet).score

    # The loop gets its candidates and their channel costs ready made.
    costs = [math.log10(max(1, len(near))) for near in lexicon.neighbours(lexicon.forms)]
    forms = list({form for text in texts for form in language.sentence(text).forms})
    candidates = {
        form: [(lexicon.forms[word], costs[word]) for word in near.tolist()]
        for form, near in zip(forms, lexicon.neighbours(forms), strict=True)
    }

    def best_edit(text: str) -> tuple[float, int, str] | None:
        sentence = language.sentence(text)
        words, typed = sentence.forms, score(" ".join(sentence.forms))
        edits = (
            (score(" ".join([*words[:at], word, *words[at + 1 :]])) - typed - cost, sentence.span(at)[0], word)
            for at in sentence.word_positions
            for word, cost in candidates[words[at]]
        )
        return max(edits, default=None)

    def ours() -> list:
        return predict(model, [language.sentence(text) for text in texts], "")

    def theirs() -> list:
        return list(map(best_edit, texts))

    rounds = [(_seconds(ours), _seconds(theirs)) for _ in range(_ROUNDS)]
    speed, peer = (len(texts) / median(seconds) for seconds in zip(*rounds, strict=True))
    both = [(max(found, key=lambda f: f.score), edit) for found, edit in zip(ours(), theirs(), strict=True) if found]
    same = sum((found.start, found.suggestions[0]) == edit[1:] for found, edit in both)
    yield f"ours {speed:,.0f} sentences a second; the loop {peer:,.0f}: {speed / peer:.1f} times as fast (target: 5)"
    yield f"the best edit is the same in {same} of {len(both)} sentences"
