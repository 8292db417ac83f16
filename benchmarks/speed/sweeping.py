"""A sweep of count-based models with two joblib workers, beside one."""

from collections.abc import Iterator
from pathlib import Path

from spellbench.results.files import gather_results

from .measuring import SPELLBENCH, cost_of

_SWEEP = ["dataset=realword", "model=trigram,bigram-channel,cooccurrence,dependency-cooccurrence", "seed=1,2,3,4"]


def measure(folder: Path) -> Iterator[str]:
    seconds, figures = [], []
    for workers in (1, 2):
        launcher = ["hydra/launcher=joblib", f"hydra.launcher.n_jobs={workers}", f"output={folder / str(workers)}"]
        seconds.append(cost_of([*SPELLBENCH, "run", *_SWEEP, *launcher], folder).seconds)
        figures.append(
            [(record["detection"], record["correction"]) for record in gather_results(folder / str(workers))]
        )
    one, two = seconds
    yield f"{len(figures[0])} cells: one worker {one:.0f} s, two {two:.0f} s: {one / two:.2f} times (target: 1.6)"
    yield f"their figures are {'the same' if figures[0] == figures[1] else 'DIFFERENT'}"
