"""The generator's speed on one core, and how it grows with ten times the text.

python -m benchmarks.generator
"""

import gc
import tempfile
import time
from pathlib import Path

from spellbench.config.composing import compose, configs, resolved
from spellbench.generation.generator import ErrorGenerator
from spellbench.generation.settings import ErrorSettings
from spellbench.pipeline.corpora import open_corpus
from spellbench.pipeline.inputs import load_inputs

from .speed.measuring import Cost
from .speed.processes import Workspace

# It reports its own peak: the one that wait4 gives includes its parent's, from before the exec.
_COMMAND = """import os, sys, tempfile, time
os.environ["SPELLBENCH_CACHE"] = tempfile.mkdtemp(dir=".")
from spellbench.cli.main import main
if main(["generate", "split.tuning=0.2", "split.test=0.8", "output=set", "overwrite=true", *sys.argv[1:]]):
    sys.exit(1)
print(time.process_time(), int(open("/proc/self/status").read().partition("VmHWM:")[2].split()[0]) / 1024)"""
_ROUNDS = 3


def corpus_file(folder: Path, texts: list[str], copies: int) -> Path:
    """A number keeps each copy of a sentence distinct."""
    path = folder / f"{copies}.txt"
    path.write_text("".join(f"{line} {copy}\n" for copy in range(copies) for line in texts), encoding="utf-8")
    return path


def cost(workspace: Workspace, corpus: Path, *overrides: str) -> Cost:
    """The processor time and peak memory of the whole command, with an empty cache."""
    return Cost(*map(float, workspace.python("-c", _COMMAND, f"corpus.path={corpus}", *overrides).split()[-2:]))


def against(one: Cost, other: Cost) -> str:
    return f"{one.seconds / other.seconds:.2f} times the time, {one.megabytes / other.megabytes:.2f} times the memory"


def main() -> None:
    gc.set_threshold(100_000)  # as the command line does
    with configs():
        config = resolved(compose([]))
    corpus = open_corpus(config)
    generator = ErrorGenerator(ErrorSettings(kinds={"realword": 1}), corpus, load_inputs(config).get_analyser, seed=1)
    started = time.perf_counter()
    _, tally = generator.pairs("test", corpus)
    print(f"realword, once the lexicon is built: {tally.words / (time.perf_counter() - started):,.0f} words a second")

    texts = list(corpus.texts())[::4]
    with tempfile.TemporaryDirectory() as name:
        workspace = Workspace(Path(name))
        small, large = (corpus_file(Path(name), texts, copies) for copies in (1, 10))
        usual = min(cost(workspace, small) for _ in range(_ROUNDS))
        print(f"spellbench generate on {tally.words // 4:,} words, the best of {_ROUNDS}: {usual}")
        print(f"with floors=true: {against(cost(workspace, small, 'floors=true'), usual)}")
        print(f"on ten times as many words: {against(cost(workspace, large), usual)}")


if __name__ == "__main__":
    main()
