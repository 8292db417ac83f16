"""What `spellbench check` flags in text that is taken as correct, and what it mends in text that is not.

    SPELLBENCH_DATA=... python benchmarks/false_alarms.py [train]

With `train`, on text that the default model may be tuned by: the train split of en-jfleg, and en-ewt.
"""

import os
import sys
from pathlib import Path

from spellbench import Checker, score
from spellbench.data import corpus_sources, pair_sources
from spellbench.languages.language import Language


def main(is_development: bool) -> None:
    data, checker = Path(os.environ["SPELLBENCH_DATA"]), Checker()
    jfleg = pair_sources.files(str(data / "errors" / "en-jfleg"))
    pairs, treebank = (jfleg.tuning, "en-ewt") if is_development else (jfleg.test, "en-gum")
    documents = corpus_sources.files(Language(), str(data / "treebanks" / f"{treebank}.conllu.gz"))
    clean = {
        "en-jfleg targets": ["\n\n".join(pair.target for pair in pairs)],
        treebank: ["\n\n".join(document.texts) for document in documents],
    }
    for name, texts in clean.items():
        flagged = sum(len(checker.check(text)) for text in texts)
        words = sum(any(map(str.isalpha, chunk)) for text in texts for chunk in text.split())
        print(f"{name}: {flagged} flags in {words:,} words, {1000 * flagged / words:.1f} in 1,000", flush=True)
    fixed = checker.fix("\n\n".join(pair.source for pair in pairs)).split("\n\n")
    mended = score([pair.source for pair in pairs], [pair.target for pair in pairs], fixed, "spellrueval")["correction"]
    print("en-jfleg sources: correction precision {precision:.1%}, recall {recall:.1%}".format(**mended))


if __name__ == "__main__":
    main(sys.argv[1:] == ["train"])
