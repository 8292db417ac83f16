"""`check`: what `spellbench check` reports, with all its rules, as a system that can be ranked."""

from collections.abc import Sequence

from spellbench.commands.check import Checker
from spellbench.exceptions import InputError
from spellbench.model import Finding, Model, Training
from spellbench.settings import Configured, Settings, Text, setting
from spellbench.text.sentences import Sentence


class CheckSettings(Settings):
    model: Text = setting("cascade-everyday", "as `check --model`")
    pretrained: bool = setting(False, "as `check --pretrained`")
    only_sure: bool = setting(False, "whether only the changes of `check --write` count, and not all that is reported")


class _DeclaringChecker(Checker):
    def declare_to(self, training: Training) -> None:
        own = self._training
        if own.language.code != training.language.code:
            raise InputError(f"model=check has a model of language={own.language.code}, not {training.language.code}")
        training.pretrained += own.pretrained
        training.word_lists += own.word_lists
        training.devices += own.devices


class Check(Configured, Model):
    """It learns nothing from the run, and takes each sentence for a text of its own."""

    settings: CheckSettings
    threshold, verbatim, batch_size = 0.0, True, 64
    reads_corpus = reads_documents = needs_tuning_pairs = False

    def fit(self, training: Training) -> None:
        self._checker = _DeclaringChecker(self.settings.model, pretrained=self.settings.pretrained)
        self._checker.declare_to(training)

    def predict(self, sentences: Sequence[Sentence]) -> list[list[Finding]]:
        return [
            [
                Finding(found.start, found.end, found.score, tuple(found.suggestions), found.kind)
                for found in self._checker.check(sentence.text, syntax="plain")
                if found.is_sure or not self.settings.only_sure
            ]
            for sentence in sentences
        ]
