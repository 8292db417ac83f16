"""What the board says of a set: its language, its kind of errors and its size."""

from functools import cache
from pathlib import Path
from typing import NamedTuple

import yaml

from ..config.plugins import config_folders, description_of
from ..results.result import Result

_RETIRED = ("spellbench-v1-", "en-course", "en-sotu-realword")


class SetFacts(NamedTuple):
    name: str
    language: str
    kind: str  # says whether the errors are people's or generated, if that is known
    description: str  # a sentence, or nothing for a set that is not ours
    sentences: int
    errors: int

    def __str__(self) -> str:
        return f"{self.language}: {self.kind}, {self.errors:,} of them in {self.sentences:,} test sentences."


def facts_of(result: Result) -> SetFacts:
    name, code = result.record["dataset"], result.signature.language
    unknown = "errors from a file" if result.signature.generator == "none" else "generated errors"
    about = _descriptions("dataset").get(name, "")
    return SetFacts(
        name,
        "Unnamed language" if code == "generic" else _descriptions("language").get(code, code).partition(",")[0],
        _kinds().get(name, unknown),
        about and f"{about[0].upper()}{about[1:]}.",
        len(result.counts),
        round(result.total.gold_edits),
    )


def is_retired(name: str) -> bool:
    """Whether we have archived the whole set, and so have no current rows to rank a new one against."""
    return name.startswith(_RETIRED)


@cache
def _kinds() -> dict[str, str]:
    declared = yaml.safe_load(Path(__file__).with_name("sets.yaml").read_text(encoding="utf-8"))
    return {name: kind for kind, names in declared.items() for name in names}


@cache
def _descriptions(group: str) -> dict[str, str]:
    return {file.stem: description_of(file) for file in (config_folders(None)[0] / group).glob("[!.]*.yaml")}
