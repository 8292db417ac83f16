"""A model that `spellbench train` saved, in a run, in `check` and in Python."""

from collections.abc import Sequence
from pathlib import Path

from ..config.composing import make_importable
from ..evaluation.findings import accepted, apply_findings
from ..model import Candidates, Finding, Model, Training
from ..saving.loading import load
from ..saving.record import read_record
from ..settings import REQUIRED, Configured, Settings, Text, setting
from ..text.sentences import Sentence
from .predicting import as_written, predict


class SavedSettings(Settings):
    path: Text = setting(REQUIRED, "a folder from `spellbench train model=NAME`")


class SavedModel(Configured, Model):
    """It learns nothing more: its thresholds are the saved ones too."""

    settings: SavedSettings
    reads_corpus = False
    needs_tuning_pairs = False

    def set_up(self) -> None:
        self.folder = Path(self.settings.path).expanduser()
        self.record = read_record(self.folder)
        self.corrects = self.record.corrects
        self.threshold, self.sure_threshold = self.record.model.threshold, self.record.model.sure_threshold

    def open(self) -> None:
        self.model, self.training = load(self.folder, self.record)
        self.language, self._shares_tokens = self.training.language, False
        self.verbatim, self.family = self.model.verbatim, self.model.family
        self.batch_size, self.reads_documents = self.model.batch_size, self.model.reads_documents

    def fit(self, training: Training) -> None:
        self.open()
        self._shares_tokens = training.language.text_fingerprint == self.language.text_fingerprint
        source = self.record.learned_from
        training.notes += [*source.notes, *self.training.notes]
        training.pretrained += source.pretrained
        training.word_lists += source.word_lists
        training.devices += self.training.devices
        self.training.usage = training.usage

    def predict(self, sentences: Sequence[Sentence]) -> list[list[Finding]]:
        return self.model.predict(self._in_own_tokens(sentences))

    def trace_candidates(self, sentences: Sequence[Sentence]) -> list[list[Candidates]] | None:
        return self.model.trace_candidates(self._in_own_tokens(sentences))

    def _in_own_tokens(self, sentences: Sequence[Sentence]) -> Sequence[Sentence]:
        return sentences if self._shares_tokens else [self.language.sentence(s.text, s.document) for s in sentences]

    def find(self, texts: Sequence[str]) -> list[list[Finding]]:
        """Find the errors that a run would count.

        Args:
            texts: each is one sentence.

        Returns:
            For each, the findings that reach the threshold, with suggestions in the case of what they replace.
        """
        if isinstance(texts, str):
            raise TypeError("give a list of sentences, not one string")
        answers = predict(self.model, list(map(self.language.sentence, texts)), "predicting")
        written = (as_written(self, self.language, *answer) for answer in zip(texts, answers, strict=True))
        return [sorted(accepted(findings, self.threshold or 0)) for findings in written]

    def correct(self, texts: Sequence[str]) -> list[str]:
        """Correct sentences as a run would.

        Args:
            texts: each is one sentence.

        Returns:
            Each with the first suggestion of its findings put in.
        """
        return [apply_findings(text, found).text for text, found in zip(texts, self.find(texts), strict=True)]


def load_model(folder: str | Path, config_dir: str | None = None) -> SavedModel:
    """Load a model that `spellbench train model=NAME` saved.

    Args:
        folder: where it is.
        config_dir: the folder with the module of its class, if that is your own.

    Returns:
        A `Model` that also has `find(texts)`, `correct(texts)` and its `language`.

    Raises:
        InputError: if the folder is damaged, or was written by a newer spellbench.
    """
    make_importable(config_dir)
    model = SavedModel(path=folder)
    model.open()
    return model
