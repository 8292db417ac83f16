"""A trigram model from a text file to a stored model, beside KenLM's `lmplz`. Each is a whole process."""

import shutil
import sys
from collections.abc import Iterator
from pathlib import Path

from spellbench.text.files import read_text

from ..samples import config_of
from .measuring import cost_of

_ROUNDS = 5
_OURS = """
from spellbench.baselines.shared.ngram.estimation import KneserNey
from spellbench.data.corpus import Corpus, whole_documents
from spellbench.data.corpus_sources import files
from spellbench.languages.language import Language
from spellbench.pipeline.memory import collect_garbage_seldom

collect_garbage_seldom()
english = Language(**{language!r})
Corpus("text", whole_documents(files(english, {path!r})), english).derive(KneserNey, order=3)
"""


def measure(folder: Path) -> Iterator[str]:
    config, text = config_of("corpus=en-sotu-train"), folder / "text.txt"
    text.write_text(read_text(config["corpus"]["path"]), encoding="utf-8")
    commands = [[sys.executable, "-c", _OURS.format(language=config["language"], path=str(text))]]
    if shutil.which("lmplz"):
        # By default it takes 80% of the machine's memory, and is slower for it.
        options = ["--order=3", "--memory=256M", f"--temp_prefix={folder}/", f"--arpa={folder / 'model.arpa'}"]
        commands.append(["lmplz", *options, f"--text={text}"])
    rounds = [[cost_of(command, folder) for command in commands] for _ in range(_ROUNDS)]
    ours, *peer = map(min, zip(*rounds, strict=True))
    beside = (
        f"lmplz {peer[0]}: {peer[0].seconds / ours.seconds:.2f} times as fast" if peer else "lmplz is not on the PATH"
    )
    yield f"ours {ours}; {beside} (target: 1)"
