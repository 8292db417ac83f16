"""Whether errors learned from en-jfleg's train split rank the correctors as its test split does.

SPELLBENCH_DATA=... python benchmarks/learned_ranking.py
"""

import os
import tempfile
from pathlib import Path

from scipy.stats import kendalltau

import spellbench
from spellbench.results.record import figure

MODELS = "confusion-set,bigram-channel,trigram,reranker-baseline,reranker-weighted,reranker-levenshtein,reranker"


def main() -> None:
    natural = Path(os.environ["SPELLBENCH_DATA"], "errors", "en-jfleg")
    f1 = {}
    with tempfile.TemporaryDirectory() as folder:
        # Like the natural set, the clean text is not what the systems train on. The density is its train split's.
        errors = ["errors=learned", f"errors.pairs={natural}", "errors.clean_share=0", "errors.per_sentence=1.3"]
        sizes = ["split.max_tuning=800", "split.max_test=1200"]
        spellbench.generate(["corpus=en-gum", *errors, *sizes, f"output={folder}/learned"])
        for name, path in {"natural": natural, "learned": f"{folder}/learned"}.items():
            corpora = ",".join(f"{natural.parents[1]}/corpora/{c}.txt.gz" for c in ("en-brown", "en-masc"))
            setting = [f"corpus.path=[{corpora}]", "lexicon=wide", "scheme=spellrueval", f"dataset.path={path}"]
            run = spellbench.run([f"model={MODELS}", *setting, f"output={folder}/run-{name}"])
            f1[name] = [100 * (figure(record, "correction.f1") or 0) for record in run.records]
    for row in zip(MODELS.split(","), *f1.values(), strict=True):
        print("{:22} natural {:.1f}  learned {:.1f}".format(*row))
    print(f"Kendall's tau: {kendalltau(*f1.values()).statistic:.2f}")


if __name__ == "__main__":
    main()
