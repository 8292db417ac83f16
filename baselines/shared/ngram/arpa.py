"""ARPA files, as KenLM and SRILM read and write them."""

import gzip
import re
from pathlib import Path

import numpy as np

from spellbench.data.ragged import find_sorted
from spellbench.exceptions import InputError
from spellbench.text.files import stream_lines

from .model import MARKERS, NgramModel

_UNLISTED_MARKER = -100.0  # what KenLM gives <unk> in a closed-vocabulary model
_FIELD = re.compile(r"[^ \t]+")
# A line's number, log10 probability, words and back-off weight.
_Entry = tuple[int, float, list[str], float]


def write_arpa(model: NgramModel, path: str | Path) -> None:
    """Gzipped if the name ends in `.gz`."""
    opener = gzip.open if str(path).endswith(".gz") else open
    with opener(path, "wt", encoding="utf-8", newline="\n") as file:
        file.write("\\data\\\n")
        file.writelines(f"ngram {order}={len(keys)}\n" for order, keys in enumerate(model.keys, 1))
        names = model.vocabulary
        for level, keys in enumerate(model.keys):
            if level:
                pairs = zip(*(part.tolist() for part in np.divmod(keys, len(model.vocabulary))), strict=True)
                names = [f"{names[context]} {model.vocabulary[word]}" for context, word in pairs]
            file.write(f"\n\\{level + 1}-grams:\n")
            endings = ["\n"] * len(keys)
            if level < model.order - 1:
                endings = [f"\t{backoff:.8g}\n" for backoff in model.backoffs[level].tolist()]
            rows = zip(model.log_probs[level].tolist(), names, endings, strict=True)
            file.writelines(f"{log_prob:.8g}\t{name}{ending}" for log_prob, name, ending in rows)
        file.write("\n\\end\\\n")


def read_arpa(path: str | Path) -> NgramModel:
    sections = _read_sections(path)
    listed = {words[0] for _, _, words, _ in sections[0]}
    sections[0] += [(0, _UNLISTED_MARKER, [marker], 0.0) for marker in MARKERS if marker not in listed]
    vocabulary = list(dict.fromkeys([*MARKERS, *(words[0] for _, _, words, _ in sections[0])]))
    model = NgramModel(vocabulary, [], [], [])
    for order, entries in enumerate(sections, 1):
        ids = [[model.index.get(word, -1) for word in words] for _, _, words, _ in entries]
        columns = np.array(ids, dtype=np.int64).reshape(-1, order).T
        keys, lost = columns[0], (columns < 0).any(axis=0)
        for level, words in enumerate(columns[1:]):
            context = find_sorted(model.keys[level], keys)
            lost |= context < 0
            keys = context * len(vocabulary) + words
        if lost.any():
            raise InputError(f"{path}:{entries[lost.argmax()][0]}: this n-gram's words or context are not listed")
        keys, first = np.unique(keys, return_index=True)
        model.keys.append(keys)
        model.log_probs.append(np.array([entry[1] for entry in entries], dtype=np.float32)[first])
        if order < len(sections):
            model.backoffs.append(np.array([entry[3] for entry in entries], dtype=np.float32)[first])
    return model


def _read_sections(path: str | Path) -> list[list[_Entry]]:
    announced: list[int] = []
    sections: list[list[_Entry]] = []
    for number, line in enumerate(stream_lines(path), 1):
        fields, order = _FIELD.findall(line), len(sections)
        if fields == ["iARPA"]:
            raise InputError(f"{path}:{number}: IRSTLM's own format; convert it with `compile-lm --text=yes`")
        if fields == ["\\end\\"]:
            if not sections or announced != [len(section) for section in sections]:
                raise InputError(f"{path}:{number}: the n-grams do not number what the header announces")
            return sections
        if fields == [f"\\{order + 1}-grams:"]:
            sections.append([])
        elif not sections and (count := re.fullmatch(r"\s*ngram\s+\d+\s*=\s*(\d{1,18})\s*", line)):
            announced.append(int(count[1]))
        elif sections and fields:
            try:
                log_prob, backoff = map(float, [fields[0], *(fields[order + 1 :] or ["0"])])
                words = [fields[at + 1].replace("<UNK>", "<unk>") for at in range(order)]  # KenLM takes both
            except (ValueError, IndexError) as error:
                raise InputError(f"{path}:{number}: not an ARPA {order}-gram") from error
            if not (log_prob <= 0 and abs(backoff) < -_UNLISTED_MARKER):
                raise InputError(f"{path}:{number}: not the logarithm of a probability and a back-off weight")
            sections[-1].append((number, max(log_prob, _UNLISTED_MARKER), words, backoff))
    raise InputError(f"{path}: no \\end\\ line: the file is cut off, or is not in the ARPA format")
