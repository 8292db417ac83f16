"""The generator's speed on one core, and how its time and memory grow with ten times the text.

python benchmarks/generator.py
"""

import gc
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from spellbench.config.composing import compose, configs, resolved
from spellbench.generation.generator import ErrorGenerator
from spellbench.generation.settings import ErrorSettings
from spellbench.pipeline.corpora import open_corpus
from spellbench.pipeline.inputs import load_inputs


def command(folder: Path, texts: list[str], copies: int) -> tuple[float, float]:
    """Seconds and peak megabytes of the whole command. A number keeps each copy of a sentence distinct."""
    text = folder / f"{copies}.txt"
    with text.open("w", encoding="utf-8") as file:
        for copy in range(copies):
            file.writelines(f"{line} {copy}\n" for line in texts)
    arguments = [f"corpus.path={text}", "split.tuning=0.2", "split.test=0.8", f"output={folder / str(copies)}"]
    # The child reports its own peak: the one that wait4 gives includes this process's, from before the exec.
    program = f"import spellbench; spellbench.generate({arguments!r}); print(open('/proc/self/status').read())"
    started = time.perf_counter()
    environment = os.environ | {"SPELLBENCH_CACHE": str(folder / "cache")}
    status = subprocess.run([sys.executable, "-c", program], env=environment, check=True, capture_output=True).stdout
    return time.perf_counter() - started, int(status.partition(b"VmHWM:")[2].split()[0]) / 1024


def main() -> None:
    gc.set_threshold(100_000)  # as the command line does
    with configs():
        config = resolved(compose([]))
    corpus = open_corpus(config)
    generator = ErrorGenerator(ErrorSettings({"realword": 1}), corpus, load_inputs(config).get_analyser, seed=1)
    started = time.perf_counter()
    _, tally = generator.pairs("test", corpus)
    print(f"realword, once the lexicon is built: {tally.words / (time.perf_counter() - started):,.0f} words a second")

    texts = list(corpus.texts())[::4]
    with tempfile.TemporaryDirectory() as folder:
        (seconds, memory), (more_seconds, more_memory) = (command(Path(folder), texts, copies) for copies in (1, 10))
    print(f"spellbench generate on {tally.words // 4:,} words: {seconds:.1f} s, {memory:.0f} MB")
    print(
        f"on ten times as many: {more_seconds / seconds:.1f} times as long, {more_memory / memory:.2f} times the memory"
    )


if __name__ == "__main__":
    main()
