"""Every count-based system on ten times the text and the test set.

Plain copies would add no n-gram. So each further copy of the default corpus swaps all but its commonest words for
others of about their frequency, and respells the words that it has only once: pairs grow faster than in real text.
"""

import random
import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from spellbench.pipeline.corpora import open_corpus
from spellbench.results.files import gather_results
from spellbench.results.record import Record

from ..samples import config_of
from .measuring import SPELLBENCH, cost_of

SYSTEMS = "rare-word,rare-lemma,unseen-trigram,trigram,bigram-channel,confusion-set,cooccurrence,collocation,"
SYSTEMS += "vocabulary-vector,lsa,voting,class-lm,dependency-cooccurrence,reranker"
_WORD = re.compile(r"\b[a-z]+\b")
_COMMONEST, _BAND = 200, 20
_TEST_SENTENCES = 2000


def write_corpus(path: Path, copies: int) -> None:
    text = "\n\n".join("\n".join(document.texts) for document in open_corpus(config_of()).documents) + "\n\n"
    counts = Counter(_WORD.findall(text))
    ranked = [word for word, _ in counts.most_common()[_COMMONEST:]]
    rng, swapped = random.Random(1), dict[str, str]()
    with path.open("w", encoding="utf-8") as file:
        for copy in range(copies):
            file.write(_WORD.sub(lambda word: swapped.get(word[0], word[0]), text))
            for band in (ranked[start : start + _BAND] for start in range(0, len(ranked), _BAND)):
                swapped.update(zip(band, rng.sample(band, len(band)), strict=True))
            swapped.update({word: f"{word}{'bcdfghjklm'[copy]}o" for word in ranked if counts[word] == 1})


def _seconds(record: Record) -> float:
    return float(record["fit_seconds"] + record["sentences"] / record["sentences_per_second"])


def measure(folder: Path) -> Iterator[str]:
    runs, whole = [], []
    for copies in (1, 10):
        write_corpus(folder / "text.txt", copies)
        sweep = [f"corpus.path={folder / 'text.txt'}", "dataset=realword", f"model={SYSTEMS}", "threads=1"]
        sweep += [f"split.max_test={copies * _TEST_SENTENCES}", f"output={folder / str(copies)}"]
        whole.append(cost_of([*SPELLBENCH, "run", *sweep], folder).seconds)
        runs.append(gather_results(folder / str(copies)))
    for small, large in zip(*runs, strict=True):
        times = (
            f"{_seconds(small):5.1f} s, then {_seconds(large):5.0f} s: {_seconds(large) / _seconds(small):4.1f} times"
        )
        yield f"{small['model']:24}{times}, {large['peak_memory_mb'] / 1024:.1f} GB (targets: 12, 6)"
    yield f"the whole sweep {whole[0]:.0f} s, then {whole[1]:.0f} s: {whole[1] / whole[0]:.1f} times"
