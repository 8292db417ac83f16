"""`spellbench conform`: what a model or a scorer does wrong, in its author's terms."""

import copy
import traceback
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from ..config.composing import compose, configs, group_options, model_config, resolved, single_choices
from ..config.instantiating import instantiate
from ..exceptions import InputError, ModelError, first_line
from ..model import Finding, Model
from ..pipeline.corpus_use import with_corpus_use
from ..pipeline.fitting import fit_model
from ..pipeline.inputs import forget_inputs, is_generated, load_inputs
from ..pipeline.predicting import checked_answers
from ..pipeline.preflight import check_cells
from ..pipeline.rounding import are_alike, differ_by_rounding
from ..text.sentences import Sentence
from .conform_scorer import ScorerTrial

_SMALL = ["split.max_train=5000", "split.max_tuning=200", "split.max_test=100"]
_AWKWARD = ["", " ", "!?", "word", "  two  spaces\tand a tab ", "12 345 <b>"]
# Put before a sentence, this moves offsets in bytes or in UTF-16 away from those in characters.
_WIDE_OPENING = "😀 « — » "
Answers = list[list[Finding]]


class _Trial:
    def __init__(
        self, model: Model, fit: Callable[[], Model], sentences: list[Sentence], make: Callable[[str, str], Sentence]
    ) -> None:
        self._fit, self._make = fit, make
        self._model, self._sentences = model, sentences

    def _ask(self, sentences: Sequence[Sentence], model: Model | None = None) -> Answers:
        return checked_answers(model or self._model, copy.deepcopy(sentences))

    def spans(self) -> Iterator[str]:
        for opening in ("", _WIDE_OPENING):
            sentences = [self._make(opening + sentence.text, sentence.document) for sentence in self._sentences]
            for sentence, findings in zip(sentences, self._ask(sentences), strict=True):
                text = sentence.text
                for start, end, _, suggestions, _ in findings:
                    typed = text[start:end]
                    cuts = any(0 < at < len(text) and text[at - 1 : at + 1].isalpha() for at in (start, end))
                    if cuts or (typed != typed.strip() and not (self._model.verbatim or "" in suggestions)):
                        advice = "offsets count characters, not bytes" if opening else "a span is text[start:end]"
                        yield f"{start}-{end} is {typed!r}, not whole words, in {text!r:.120}; {advice}"

    def suggestions(self) -> Iterator[str]:
        pairs = zip(self._sentences, self._ask(self._sentences), strict=True)
        found = [(sentence.text[f.start : f.end], f.suggestions) for sentence, findings in pairs for f in findings]
        if self._model.corrects and found and not any(words for _, words in found):
            yield "no finding has a suggestion; a detector sets `corrects = False`"
        for typed, words in found:
            if words[:1] == (typed,):
                yield f"the first suggestion for {typed!r} is that very text, which changes nothing"

    def determinism(self) -> Iterator[str]:
        first = self._ask(self._sentences)
        yield from self._differing(first, self._ask(self._sentences), "asked twice")
        yield from self._differing(first, self._ask(self._sentences, self._fit()), "fitted again (use training.seed)")

    def order(self) -> Iterator[str]:
        first = self._ask(self._sentences)
        if any(self._differing(first, self._ask(self._sentences), "")):
            return  # determinism says so, and nothing can be told here
        other_batches = {
            "with the batch reversed": self._ask(self._sentences[::-1])[::-1],
            "asked alone": [self._ask([one])[0] for one in self._sentences[:10]],
        }
        for when, answers in other_batches.items():
            if not differ_by_rounding(first[: len(answers)], answers):
                yield from self._differing(first, answers, when)

    def input(self) -> Iterator[str]:
        given = copy.deepcopy(self._sentences)
        checked_answers(self._model, given)
        if given != self._sentences:
            yield "predict changed the sentences that it was given"
        for text in _AWKWARD:
            try:
                self._ask([self._make(text, "")])
            except Exception as error:
                yield f"on the sentence {text!r}: {_told(error)}"

    def _differing(self, first: Answers, second: Answers, when: str) -> Iterator[str]:
        for sentence, earlier, other in zip(self._sentences, map(sorted, first), map(sorted, second), strict=False):
            if not are_alike(earlier, other):
                yield f"{when}, it answers {sentence.text!r:.80} with {_brief(other)} and not {_brief(earlier)}"

    def finds_anything(self) -> bool:
        return any(self._ask(self._sentences))


def _brief(findings: Sequence[Finding]) -> str:
    return ", ".join(f"{found.start}-{found.end} ({found.score:.3g})" for found in findings[:3]) or "nothing"


def _told(error: Exception) -> str:
    if isinstance(error, ModelError | InputError):
        return str(error)
    frame = traceback.extract_tb(error.__traceback__)[-1]
    return f"{type(error).__name__}: {first_line(error)} ({Path(frame.filename).name}:{frame.lineno})"


def conform(name: str, overrides: Sequence[str] = (), config_dir: str | None = None) -> dict[str, str | None]:
    """For each check, the first fault that it found. `name` is that of a model or a scorer, or is `scorer=NAME`."""
    forget_inputs()
    with configs(config_dir):
        is_scorer = name in group_options("scorer") and name not in group_options("model")
        choice = name if name.startswith(("model=", "scorer=")) else f"{'scorer' if is_scorer else 'model'}={name}"
        chosen = single_choices([choice, *overrides])
        config = resolved(compose(["experiment=single", "dataset=generated", *_SMALL, *chosen]))
        check_cells([config], config_dir)
        inputs = load_inputs(config := with_corpus_use(config))
        if is_generated(config) and not inputs.train.survey.is_in_script:  # nothing would be found in it
            code = inputs.train.language.code
            raise InputError(f"conform needs some text in language={code}; add --set corpus.path=TEXT")
        make = inputs.train.language.sentence
        # Each is its own document, so that a model which reads beyond the sentence is not blamed for that.
        sentences = [make(pair.source, str(number)) for number, pair in enumerate(inputs.errors.test)]
        checks: dict[str, Callable[[], Iterator[str]]] = {}
        try:
            model, training = fit_model(config, inputs, model_config)
            trial = _Trial(model, lambda: fit_model(config, inputs, model_config)[0], sentences, make)
            is_silent = not trial.finds_anything()
            if "scorer" in config:
                checks = ScorerTrial(lambda: instantiate("scorer", config["scorer"]), training).checks
        except InputError:
            raise
        except Exception as error:
            return {"interface": _told(error)}
        faults = {"interface": "it finds nothing in text with errors, so little can be checked" if is_silent else None}
        of_model = (trial.spans, trial.suggestions, trial.determinism, trial.order, trial.input)
        for title, check in (checks | {check.__name__: check for check in of_model}).items():
            try:
                faults[title] = next(check(), None)
            except Exception as error:
                faults[title] = _told(error)
        return faults
