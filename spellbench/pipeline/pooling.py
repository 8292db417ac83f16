"""The pairs of other sets that a run adds to its own tuning pairs."""

from collections.abc import Collection, Sequence

from ..config.instantiating import Config
from ..data import pair_sources
from ..data.copies import copies_in
from ..data.corpus import Corpus, Document
from ..data.pairs import Pair
from ..exceptions import InputError
from ..languages.language import Language
from ..validation import existing_path


def generated_for_pool(config: Config) -> int:
    return int((config.get("pool") or {}).get("generated") or 0)


def pooled_sets(config: Config) -> list[list[Pair]]:
    """All of a file, and of a folder only its train split."""
    paths = (config.get("pool") or {}).get("sets") or []
    pooled = []
    for path in paths if isinstance(paths, list) else [paths]:
        errors = pair_sources.files(str(path))
        pooled.append(errors.tuning if existing_path(path).is_dir() else errors.test)
        if not pooled[-1]:
            raise InputError(f"{path}: pool.sets takes a folder's train split, and this one has none")
    return pooled


def apart_from(pairs: Sequence[Pair], own: Collection[str], language: Language) -> list[Pair]:
    """Without the pairs that would give away one of the run's own sentences."""
    texts = [text for pair in pairs for text in (pair.source, pair.target)]
    copies = copies_in(Corpus("pool", [Document("pool", texts)], language), own)
    is_copy = copies[::2] | copies[1::2]
    return [
        pair
        for pair, is_near in zip(pairs, is_copy, strict=True)
        if not (is_near or pair.source in own or pair.target in own)
    ]
