"""The generator's optional filter: a language model says which errors still make sense."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from spellbench.text.edits import Edit
from spellbench.validation import check_number

from ..shared.channel.text_scoring import Gap
from .checkpoints import load
from .scorers import scorer_for
from .settings import Pretrained


class SenseFilter:
    """An error is kept if it makes the text at least `margin` less likely, in natural logs."""

    def __init__(self, margin: float = 5.0, **options: Any) -> None:
        check_number("errors.filter.margin", margin, -1e3)
        source = Pretrained(**options)
        loaded = load(source)
        self._scorer, self._margin = scorer_for(loaded, source, lookahead=None), margin
        path = Path(source.checkpoint)
        self.provenance = {"checkpoint": path.name if path.exists() else source.checkpoint, "revision": loaded.revision}

    def makes_sense(self, changes: Sequence[tuple[str, Edit]]) -> list[bool]:
        gaps = [Gap.in_text(text, start, end, [text[start:end], wrong]) for text, (start, end, wrong, _) in changes]
        return [bool(right - wrong < self._margin) for right, wrong in self._scorer.log_scores(gaps)]
