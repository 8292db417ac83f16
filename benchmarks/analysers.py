"""Each language's default analyser against a treebank that it never saw.

SPELLBENCH_DATA=... python benchmarks/analysers.py
"""

import os
from pathlib import Path

from spellbench.config.composing import compose, configs, resolved
from spellbench.config.instantiating import instantiate
from spellbench.data.conllu import CONTENT_POS, parse_rows, words_of_tokens
from spellbench.data.corpus import Corpus, whole_documents
from spellbench.data.corpus_sources import files
from spellbench.data.splitting import split_corpus
from spellbench.languages.language import Language

CASES = [
    ("en", "brill", "en-gum"),
    ("de", "german", "de-gsd"),
    ("ru", "pymorphy", "ru-gsd"),
    ("sr", "affixes", "sr-set"),
    ("sr", "crf", "sr-set"),
    ("ar", "affixes", "ar-pud"),
    ("ar", "crf", "ar-pud"),
    ("ko", "kiwi", "ko-gsd"),
]


def measure(code: str, name: str, treebank: str) -> str:
    """On the content words of a fifth of the treebank. `crf` trains on the rest."""
    config = resolved(compose([f"language={code}", f"analyser={name}"]))
    language = Language(**config["language"])
    path = Path(os.environ["SPELLBENCH_DATA"], "treebanks", f"{treebank}.conllu.gz")
    split = split_corpus(
        Corpus(treebank, whole_documents(files(language, str(path))), language), seed=1, tuning=0, test=0.2
    )
    analyser = instantiate("analyser", config["analyser"], language)
    analyser.learn(split.train, ())
    sentences = list(split.test.sentences())
    total = right_pos = right_lemma = 0
    for sentence, analyses, rows in zip(sentences, analyser.analyse(sentences), split.test.annotations(), strict=True):
        words = parse_rows(rows or "")[1]
        for analysis, index in zip(analyses, words_of_tokens(sentence, words), strict=True):
            if analysis.pos != "PUNCT" and words[index].upos in CONTENT_POS:
                total += 1
                right_pos += analysis.pos == words[index].upos
                right_lemma += analysis.lemma == language.normalise(words[index].lemma.partition("+")[0])
    shares = f"part of speech {right_pos / total:.0%}  lemma {right_lemma / total:.0%}"
    return f"{code}  {name:9} {treebank:7} {shares}"


if __name__ == "__main__":
    with configs():
        for case in CASES:
            print(measure(*case), flush=True)
