"""The data card of a generated or a mined set, as a README whose header tells `datasets.load_dataset` what is where."""

import json
from collections.abc import Mapping
from typing import Any

from omegaconf import OmegaConf

from ..data.pairs import RECENT
from .layout import Table, as_markdown, markdown_text

_FEATURES = [
    *({"name": name, "dtype": "string"} for name in ("id", "document", "source", "target")),
    {
        "name": "edits",
        "list": [
            *({"name": name, "dtype": "int64"} for name in ("start", "end")),
            *({"name": name, "dtype": "string"} for name in ("replacement", "type")),
        ],
    },
]
_OF_MINED = [{"name": name, "dtype": "string"} for name in ("kind", "repository", "commit", "file", "date", "written")]


def _contents(card: Mapping[str, Any], notes: list[str]) -> Table:
    kinds = sorted({kind for part in card["splits"].values() for kind in part["errors_by_kind"]})
    sizes = ["sentences", "clean", "words", "errors"]
    rows = [
        [name, *(str(part[size]) for size in sizes), *(str(part["errors_by_kind"].get(kind, 0)) for kind in kinds)]
        for name, part in card["splits"].items()
    ]
    headers = [("", name) for name in ["split", *sizes]] + [("errors by kind", kind) for kind in kinds]
    return Table(card["name"], headers, rows, notes=[*notes, *(f"Note: {note}." for note in card["notes"])])


def contents_table(card: Mapping[str, Any]) -> Table:
    if "test" not in card["splits"]:
        return _contents(card, [])
    scores = card["context_free_f1"]
    floors = ", ".join(f"{name} {100 * f1:.1f}" for name, f1 in card["floors"].items())
    notes = [
        f"Without reading any context, flagging each sentence's rarest word has a detection F1 of "
        f"{100 * scores['rare-word']:.1f} on the test split; a random word has {100 * scores['random']:.1f}.",
        f"Correction F1 of the baselines that learn from the train split and read no context: {floors}."
        if floors
        else "This set was not checked for shortcuts; floors=true does that.",
    ]
    return _contents(card, notes)


def mined_table(card: Mapping[str, Any]) -> Table:
    notes = [
        f"The {name} split is from {', '.join(part['repositories'])}; "
        f"{part['recent_errors']} of its errors are in text that was written in {RECENT} or later."
        for name, part in card["splits"].items()
        if part["sentences"]
    ]
    return _contents(card, notes)


def mined_readme(card: Mapping[str, Any]) -> str:
    sources = ", ".join(f"{repository['name']} at {repository['commit']}" for repository in card["repositories"])
    origin = (
        f"Errors that people made and mended, found by spellbench's miner, version {card['miner']}, in the history of "
        f"{sources}. The licences of these repositories apply. Rules chose the pairs, and nobody has read them all. "
        "A clean sentence may hold an error that no commit mended, and _ stands for code."
    )
    return _readme(card, mined_table(card), [origin], [*_FEATURES, *_OF_MINED])


def as_readme(card: Mapping[str, Any]) -> str:
    corpus, judge = card["corpus"], card["filter"]
    text = "held-out sentences" if "test" in card["splits"] else "the training text"
    origin = (
        f"Errors put by spellbench's generator, version {card['generator']}, with the seed {card['seed']}, into "
        f"{text} of the corpus {corpus['name']} (fingerprint {corpus['fingerprint']}), "
        "whose licence applies."
    )
    if judge:
        origin += (
            f" Errors that still made sense to {judge['checkpoint']} (revision {judge['revision']}) were dropped, "
            "which flatters that model on this set."
        )
    remarks = [*(f"Warning: {warning}." for warning in card["shortcuts"]), origin]
    return _readme(card, contents_table(card), remarks, _FEATURES)


def _readme(card: Mapping[str, Any], contents: Table, remarks: list[str], features: list[Any]) -> str:
    files = [{"split": name, "path": f"{name}.jsonl"} for name, part in card["splits"].items() if part["sentences"]]
    header = {"configs": [{"config_name": "default", "data_files": files}], "dataset_info": {"features": features}}
    rows = [[example["type"], example["source"], example["target"]] for example in card["examples"]]
    examples = Table("Examples", [("", name) for name in ("kind", "source", "target")], rows, labels=3)
    config = "\n".join(f"    {line}" for line in json.dumps(card["config"], indent=1, ensure_ascii=False).split("\n"))
    sections = [as_markdown(contents), *map(markdown_text, remarks), as_markdown(examples), "## Config", config]
    return f"---\n{OmegaConf.to_yaml(header)}---\n\n" + "\n\n".join(sections) + "\n"
