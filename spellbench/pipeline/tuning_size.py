"""Whether tuning pairs have enough errors to tune on. docs/metrics.md has the rule."""

from collections.abc import Sequence

from ..data.pairs import Pair
from ..evaluation.schemes import Scheme
from ..exceptions import InputError
from ..model import Example

FEWEST_ERRORS = 5
# Many clean pairs make the threshold so strict that it rests on only a few of the errors, so more are needed.
_FEWEST_SPARSE_ERRORS, _PAIRS_FOR_EACH_ERROR = 20, 10


class TooFewErrorsError(InputError):
    """The tuning pairs cannot give a sound threshold or weights."""


def count_errors(pairs: Sequence[Pair], scheme: Scheme) -> int:
    """Aligning is slow, so counting stops once there are enough for any set."""
    errors = 0
    for pair in pairs:
        if pair.source != pair.target:
            errors += len(scheme.edits(pair.source, pair.target))
        if errors >= _FEWEST_SPARSE_ERRORS:
            break
    return errors


def has_too_few_errors(pairs: Sequence[Pair], scheme: Scheme) -> bool:
    """Whether generated pairs should take the place of these, which came with a set."""
    errors = count_errors(pairs, scheme)
    is_sparse = errors * _PAIRS_FOR_EACH_ERROR < len(pairs)
    return errors < (_FEWEST_SPARSE_ERRORS if is_sparse else FEWEST_ERRORS)


def check_enough_errors(tuning: Sequence[Example]) -> None:
    errors = sum(len(example.edits) for example in tuning)
    if errors < FEWEST_ERRORS:
        raise TooFewErrorsError(
            f"this model needs {FEWEST_ERRORS} errors to tune on, and the {len(tuning)} tuning pairs have {errors}; "
            "give more pairs or a larger corpus, or raise split.tuning or split.max_tuning"
        )
