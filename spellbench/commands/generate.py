"""`spellbench generate`: a corpus in, a folder with a set and its data card out. The text is never held whole."""

import logging
import multiprocessing
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Future, ProcessPoolExecutor
from contextlib import ExitStack
from functools import cache
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from ..analysis.analyser import Analyser
from ..config.composing import composed_once, configs, model_config
from ..config.instantiating import Config, instantiate
from ..config.paths import portable
from ..data.corpus import Corpus
from ..data.pair_formats import PairReader
from ..data.pair_sources import CARD_FORMAT, read_card
from ..data.pairs import Pair
from ..data.splitting import Split, Use
from ..download.missing import require_data
from ..exceptions import InputError
from ..generation.exports import FORMATS, HEADERS
from ..generation.generator import VERSION, Batch, ErrorGenerator, batches_of
from ..generation.settings import ErrorSettings
from ..generation.tally import Tally
from ..pipeline.corpora import held_out, open_corpus
from ..pipeline.inputs import check_settings
from ..pipeline.shortcuts import MOST_PAIRS, floor_scores, shortcut_warnings
from ..progress import progress_bar
from ..reporting.card import as_readme
from ..storage.digests import file_digest
from ..text.files import read_json_lines
from ..validation import check_choice, check_flag, check_number
from .set_folder import drafted, set_files, write_card

log = logging.getLogger(__name__)
_EXAMPLES = 3  # of each kind


class _Written(NamedTuple):
    texts: dict[str, str]  # by file ending
    tally: Tally
    damaged: list[Pair]  # the first few of each kind


_work: Callable[[Batch], _Written]  # forked workers inherit it, with the lexicon that it holds


def generate(arguments: Sequence[str], config_dir: str | None = None) -> dict[str, Any]:
    """Put errors into a clean corpus and write the set, as `spellbench generate` does.

    Args:
        arguments: Hydra overrides, such as `["errors=semantic", "output=my-set"]`.
        config_dir: a folder with your configs and their modules.

    Returns:
        The data card, which is also written as card.json.

    Raises:
        InputError: if a setting or a file is wrong. Nothing in the output folder has changed then.
    """
    config = composed_once("generate", arguments, config_dir)
    require_data([config], config_dir)
    check_settings(config)
    check_flag("overwrite", config["overwrite"])
    check_number("workers", config["workers"], 1, whole=True)
    formats = [config["formats"]] if isinstance(config["formats"], str) else config["formats"]
    writers = {e: w for name in ["jsonl", *formats] for e, w in FORMATS[check_choice("format", name, FORMATS)].items()}
    settings = ErrorSettings(**config["errors"])
    corpus = open_corpus(config, streamed=True)
    folder = Path(str(config["output"])).expanduser()
    request = _request(config, corpus)
    _check_folder(folder, request, config["overwrite"])

    split = held_out(config, corpus)
    generator = ErrorGenerator(settings, corpus, cache(lambda: _analyser(config, corpus)), config["split"]["seed"])
    with drafted(folder) as draft:
        parts = {"train": Use.TUNING, "test": Use.TEST}
        results = {
            name: _write_part(draft, name, split, use, generator, writers, config["workers"])
            for name, use in parts.items()
        }
        with configs(config_dir):
            card = request | _contents(generator, results, draft, config["split"]["seed"])
        for warning in card["shortcuts"]:
            log.warning("%s", warning)
        write_card(draft, card, as_readme(card))
    return card


def _analyser(config: Config, corpus: Corpus) -> Analyser:
    analyser: Analyser = instantiate("analyser", config["analyser"], corpus.language)
    analyser.learn(corpus, ())
    return analyser


def _request(config: Config, corpus: Corpus) -> dict[str, Any]:
    """All that decides the set."""
    return {
        "format": CARD_FORMAT,
        "name": f"{corpus.name}-{config['errors']['name']}",
        "generator": VERSION,
        "seed": config["split"]["seed"],
        "corpus": {"name": corpus.name, "fingerprint": corpus.fingerprint, "sentences": len(corpus)},
        "config": portable({key: config[key] for key in ("corpus", "language", "analyser", "errors", "split")}),
    }


def _in_effect(node: Any, name: str = "") -> Any:
    """Without the options that are off and the kinds that have no weight, which an earlier version's card lacks."""
    if not isinstance(node, dict):
        return node
    on = {key: value for key, value in node.items() if value is not None and value is not False}
    return {key: _in_effect(value, key) for key, value in on.items() if value or name != "kinds"}


def _check_folder(folder: Path, request: dict[str, Any], overwrite: bool) -> None:
    try:
        is_same = _in_effect(request).items() <= _in_effect(read_card(folder)).items()
    except InputError:
        is_same = False
    if (present := set_files(folder)) and not (is_same or overwrite):
        raise InputError(
            f"{present[0]}: is there already, from something else; choose another folder, or add overwrite=true"
        )


def _write_part(
    folder: Path,
    name: str,
    split: Split,
    use: Use,
    generator: ErrorGenerator,
    writers: dict[str, Callable[[Pair], str]],
    workers: int,
) -> tuple[Tally, list[Pair]]:
    global _work

    def _work(batch: Batch) -> _Written:
        pairs, tally = generator.corrupt(batch)
        texts = {ending: "".join([f"{write(pair)}\n" for pair in pairs]) for ending, write in writers.items()}
        return _Written(texts, tally, _first_of_each_kind(pairs))

    total, examples = Tally(), list[Pair]()
    with ExitStack() as stack:
        files = {
            e: stack.enter_context((folder / f"{name}.{e}").open("w", encoding="utf-8", newline="")) for e in writers
        }
        for ending, file in files.items():
            file.write(HEADERS.get(ending, ""))
        bar = stack.enter_context(progress_bar(f"generating {name}", int((split.uses == use).sum()), "sentences"))
        batches = batches_of(name, split.part(use))
        for texts, tally, damaged in _in_order(batches, 1 if generator.needs_one_process else workers):
            for ending, text in texts.items():
                files[ending].write(text)
            total, examples = total + tally, _first_of_each_kind(examples + damaged)
            bar.update(tally.sentences)
    return total, examples


def _do(batch: Batch) -> _Written:
    return _work(batch)


def _in_order(batches: Iterable[Batch], workers: int) -> Iterator[_Written]:
    if workers == 1 or "fork" not in multiprocessing.get_all_start_methods():
        yield from map(_do, batches)
        return
    with ProcessPoolExecutor(workers, multiprocessing.get_context("fork")) as pool:
        waiting: deque[Future[_Written]] = deque()
        for batch in batches:
            waiting.append(pool.submit(_do, batch))
            if len(waiting) > 2 * workers:  # `map` would read the whole corpus ahead
                yield waiting.popleft().result()
        yield from (future.result() for future in waiting)


def _first_of_each_kind(pairs: list[Pair]) -> list[Pair]:
    by_kind: dict[str, list[Pair]] = {}
    for pair in pairs:
        if pair.edits and len(examples := by_kind.setdefault(pair.edits[0].type, [])) < _EXAMPLES:
            examples.append(pair)
    return [pair for kind in sorted(by_kind) for pair in by_kind[kind]]


def _first_pairs(path: Path) -> list[Pair]:
    return list(PairReader().from_rows(islice(read_json_lines(path), MOST_PAIRS), str(path)))


def _contents(
    generator: ErrorGenerator, results: dict[str, tuple[Tally, list[Pair]]], folder: Path, seed: int
) -> dict[str, Any]:
    (tuning, tuning_examples), (test, test_examples) = results.values()
    if not test.sentences:
        cause = "has a place for these errors" if generator.settings.clean_alike else "the rest of the corpus lacks"
        raise InputError(f"no held-out sentence is left that {cause}")
    tuning_pairs, test_pairs = (_first_pairs(folder / f"{name}.jsonl") for name in results)
    floors = floor_scores(tuning_pairs, test_pairs, generator.resources, seed, model_config)
    return {
        "filter": generator.filtered_by,
        "splits": {
            name: {
                "sentences": tally.sentences,
                "clean": tally.clean,
                "words": tally.words,
                "errors": tally.errors,
                "errors_by_kind": dict(sorted(tally.kinds.items())),
                "fingerprint": file_digest(folder / f"{name}.jsonl"),
            }
            for name, (tally, _) in results.items()
        },
        "context_free_f1": test.context_free_f1(tuning),
        "floors": floors,
        "shortcuts": shortcut_warnings(floors, test.kinds, generator.settings),
        "notes": list(filter(None, [(tuning + test).shortfall(generator.settings)])),
        "examples": [
            {"type": pair.edits[0].type, "source": pair.source, "target": pair.target}
            for pair in tuning_examples or test_examples
        ],
    }
