"""The generator's optional filter: a language model says which errors still make sense."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

from spellbench.data.suspects import gap_in
from spellbench.languages.language import Language
from spellbench.settings import Configured, between, setting
from spellbench.text.edits import Edit

from .settings import Pretrained


class FilterSettings(Pretrained):
    group = "errors.filter"
    margin: Annotated[float, between(-1000)] = setting(
        5.0, "an error is kept if it makes the text so much less likely, in natural logs"
    )


class SenseFilter(Configured):
    settings: FilterSettings

    def set_up(self) -> None:
        from .loading.checkpoints import load
        from .scoring.choosing import scorer_for

        source = self.settings
        loaded = load(source)
        self._scorer = scorer_for(loaded, source, lookahead=None)
        path = Path(source.checkpoint)
        self.provenance = {"checkpoint": path.name if path.exists() else source.checkpoint, "revision": loaded.revision}

    def makes_sense(self, changes: Sequence[tuple[str, Edit]], language: Language) -> list[bool]:
        gaps = []
        for text, (start, end, wrong, _) in changes:
            gaps.append(gap_in(text, start, end, [text[start:end], wrong], language).as_prose())
        return [bool(right - wrong < self.settings.margin) for right, wrong in self._scorer.log_scores(gaps)]
