"""The model card of a saved folder."""

import json
import re
import shlex

from ..evaluation.signature import Signature
from ..text.display import printable
from .record import RECORD, Record

_WHAT_IT_HOLDS = (
    "It holds the words of its training text and pairs, names included, but no e-mail address, web address or long "
    "number. A count-based model also holds which words follow each other, and whole sentences can be chained "
    "together again from that. A network may have learned sentences by heart. With the digests in this folder, "
    "anyone can confirm that a sentence was in the text. Share it only with those who may read the text."
)


def model_card(record: Record) -> str:
    source, signature = record.learned_from, Signature.parse(record.learned_from.signature)
    weights = [f"{_code(weights['checkpoint'])} at {_code(weights['revision'])}" for weights in source.pretrained]
    pool = ", ".join(map(_code, source.pool)) or "generated errors"
    facts = {
        "Language": _code(signature.language),
        "Training text": source.corpus and f"{source.training_sentences:,} sentences of {_code(source.corpus)}",
        "Tuning pairs": f"{source.tuning_pairs:,} of {_code(source.dataset)}",
        "Pooled pairs": source.pooled_pairs and f"{source.pooled_pairs:,} of {pool}",
        "Pretrained weights": ", ".join(weights),
        "Word lists": ", ".join(map(_code, source.word_lists)),
        "Threshold": f"{record.model.threshold:.4g}",
        "Seed": str(record.seed),
        "Time to fit": f"{source.fit_seconds:.0f} s",
    }
    lines = [
        f"---\nlibrary_name: spellbench\nlanguage: {json.dumps(signature.language)}\n---\n",
        f"# {_code(record.name)}\n",
        f"This spellbench model finds {'and corrects ' if record.corrects else ''}spelling errors. It was made with:\n",
        f"    {printable(shlex.join(['spellbench', 'train', *source.arguments, 'output=FOLDER']))}\n",
        "## Using it\n",
        "    spellbench check letter.txt --model FOLDER",
        "    spellbench run model=saved model.path=FOLDER dataset.path=PAIRS\n",
        "In Python, `spellbench.load_model(FOLDER)` returns it.\n",
        "## What it learned from\n",
        *(f"- {name}: {value or 'none'}" for name, value in facts.items()),
        *(f"- Note: {_code(note)}" for note in source.notes),
        f"\n`{RECORD}` has all its settings.\n",
        "## What it gives away\n",
        f"{_WHAT_IT_HOLDS}\n",
        "## Limits\n",
        "Its threshold suits text with as many errors as its tuning pairs have. On cleaner text, more of its findings "
        "are false alarms. The licences of its training text, pairs and weights may bind whoever shares it.",
    ]
    return "\n".join(lines) + "\n"


def _code(text: str) -> str:
    """Users' text stays text."""
    fence = "`" * (1 + max(map(len, re.findall("`+", text)), default=0))
    padding = " " if "`" in text else ""
    return f"{fence}{padding}{printable(text)}{padding}{fence}"
