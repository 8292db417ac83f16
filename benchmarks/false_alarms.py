"""What `spellbench check` flags and changes in whole documents, and how many non-words of single sentences it mends.

    SPELLBENCH_DATA=... CLONES=... python -m benchmarks.false_alarms [--train] [--pretrained] [--words N] [--list]

With --train, on the text that rules and thresholds may be chosen by.
"""

import logging
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator

from spellbench import Checker, score

from .documents import technical_documents
from .right_changes import is_right, key_of
from .samples import error_set


def in_documents(checker: Checker, options: Namespace) -> str:
    words = flags = right = wrong = 0
    for name, text, size in technical_documents("train" if options.train else "test", options.words):
        found = checker.check(text, name)
        words, flags = words + size, flags + len(found)
        for change in (finding for finding in found if finding.is_sure):
            facts = change.word, change.suggestions[0], "".join(text[change.end :].split(maxsplit=1)[:1])
            right, wrong = right + is_right(*facts), wrong + (not is_right(*facts))
            if options.list:
                around = " ".join(text[max(0, change.start - 50) : change.end + 40].split())
                print(f"  {'right' if is_right(*facts) else 'wrong'} {change.score:.3f} {key_of(*facts)} | {around}")
    rates = f"in 1,000 words, {1000 * flags / words:.2f} flags and {1000 * wrong / words:.3f} wrong changes"
    return f"documents: {words:,} words; {right} of {right + wrong} changes are right; {rates}"


def in_sentences(checker: Checker, options: Namespace) -> Iterator[str]:
    for name in ("en-jfleg", "en-bea", "en-docs-nonword"):
        pairs = error_set(name).tuning if options.train else error_set(name).test
        pairs = [pair for pair in pairs if pair.source != pair.target]
        sources, targets = [pair.source for pair in pairs], [pair.target for pair in pairs]
        mended = score(sources, targets, list(map(checker.fix, sources)), "spellrueval")["correction"]
        yield f"{name}: --fix mends {mended['recall']:.1%} of the errors, with precision {mended['precision']:.1%}"


if __name__ == "__main__":
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--train", action="store_true")
    parser.add_argument("--pretrained", action="store_true")
    parser.add_argument("--model", help="as `check` takes it")
    parser.add_argument("--words", type=int, default=25_000, help="of each repository")
    parser.add_argument("--list", action="store_true", help="print each change with its label")
    given = parser.parse_args()
    logging.disable(logging.WARNING)
    chosen = Checker(given.model, pretrained=given.pretrained)
    print(in_documents(chosen, given), flush=True)
    for line in () if given.pretrained else in_sentences(chosen, given):  # non-words are judged alike in both
        print(line, flush=True)
