"""What `spellbench mine` makes of repositories."""

from collections.abc import Iterator, Sequence
from functools import lru_cache

from ...mining.history import Repository
from ...mining.sets import TEST_SHARE, Splits, json_line, mine_splits, rows_of
from ...mining.slips import analyser_of


def mined(
    *repositories: Repository, language: str, split: str, kinds: Sequence[str], test: float = TEST_SHARE
) -> Iterator[str]:
    return (f"{json_line(*row)}\n" for row in rows_of(split, _splits(repositories, language, test)[split], kinds))


@lru_cache(maxsize=1)
def _splits(repositories: tuple[Repository, ...], language: str, test: float) -> Splits:
    """Several files are cut from one mining."""
    return mine_splits(repositories, analyser_of(language), test=test)
