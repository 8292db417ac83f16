"""What `spellbench check` flags in text that is taken as correct, and what it mends in text that is not.

    SPELLBENCH_DATA=... python -m benchmarks.false_alarms [--train] [--rescorer ID_OR_FILE] [--words N] [--list]

With --train, on the text that thresholds may be chosen by. Every change to clean text counts as wrong.
"""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterable, Iterator
from pathlib import Path

from spellbench import Checker, score
from spellbench.data.corpus import Document
from spellbench.markup.syntaxes import passages_of

from .samples import development_text, error_set, kept_back_articles, runs_of, without_marked_typos

_ROOT = Path(__file__).parent.parent
Texts = Iterable[tuple[str, str]]  # each with a name that says its syntax


def as_texts(runs: Iterable[Document]) -> Texts:
    return ((f"{run.name}.txt", "\n\n".join(run.texts)) for run in runs)


def clean_texts(is_development: bool) -> dict[str, Texts]:
    if is_development:
        return {name: as_texts(reversed(runs)) for name, runs in development_text().items()}
    # From the last runs, as the first 45,000 words of each were read when the rules were made.
    return {
        "our docs": [(page.name, page.read_text()) for page in sorted(_ROOT.glob("docs/**/*.md"))],
        "en-gum": as_texts(reversed(runs_of(without_marked_typos("en-gum")))),
        "en-wiki": as_texts(reversed(runs_of(kept_back_articles().test))),
    }


def false_alarms(checker: Checker, texts: Texts, options: Namespace) -> tuple[int, int, int]:
    """Words, flags and changes."""
    words = flags = changes = 0
    for name, text in texts:
        if words >= options.words:
            break
        chunks = (chunk for passage in passages_of(text, name, None) for chunk in passage.text.split())
        words += sum(any(map(str.isalpha, chunk)) for chunk in chunks)
        for found in checker.check(text, name):
            flags, changes = flags + 1, changes + found.is_sure
            if options.list:
                around = " ".join(text[max(0, found.start - 30) : found.end + 30].split())
                print(f"  {found.score:.2f}{' fix' * found.is_sure} {found.word} {found.suggestions[:1]}: {around}")
    return words, flags, changes


def lines(options: Namespace) -> Iterator[str]:
    checker = Checker(rescorer=options.rescorer)
    counts = {name: false_alarms(checker, texts, options) for name, texts in clean_texts(options.train).items()}
    totals = [sum(column) for column in zip(*counts.values(), strict=True)]
    for name, (words, flags, changes) in [*counts.items(), ("all", totals)]:
        rates = f"{1000 * flags / words:.2f} flags and {1000 * changes / words:.2f} changes"
        yield f"{name}: {words:,} words; in 1,000, {rates}"
    for name in ("en-web-realword", *(() if options.rescorer else ["en-jfleg"])):
        pairs = error_set(name).tuning if options.train else error_set(name).test
        sources, targets = [pair.source for pair in pairs], [pair.target for pair in pairs]
        mended = score(sources, targets, list(map(checker.fix, sources)), "spellrueval")["correction"]
        yield f"{name}: --fix mends {mended['recall']:.1%} of the errors, with precision {mended['precision']:.1%}"


if __name__ == "__main__":
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--train", action="store_true")
    parser.add_argument("--rescorer")
    parser.add_argument("--words", type=int, default=45_000, help="of each kind of text, at most")
    parser.add_argument("--list", action="store_true", help="print each false alarm")
    for line in lines(parser.parse_args()):
        print(line, flush=True)
