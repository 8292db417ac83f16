"""What each column of a page's tables means, in a line."""

from collections.abc import Iterable

from ..evaluation.losses import CUT, MENDED, NO_CANDIDATE, OUTSCORED, UNDER_THRESHOLD
from .layout import Table

_F1 = "The harmonic mean of P and R."
_F05 = "As F1, but P counts twice as much as R."
_STRICT = "at the threshold that gives one false alarm in 1,000 clean words of the tuning pairs"
DEFINITIONS = {
    ("detection", "P"): "Precision: of the places that the model flagged, the share that are errors.",
    ("detection", "R"): "Recall: of the errors, the share that the model flagged.",
    ("detection", "F1"): _F1,
    ("detection", "F0.5"): _F05,
    ("correction", "P"): "Precision: of the changes that the model made, the share that are right.",
    ("correction", "R"): "Recall: of the errors, the share that the model mended.",
    ("correction", "F1"): _F1,
    ("correction", "F0.5"): _F05,
    ("sent.", "acc."): "The share of sentences that came out right. A detector must flag their errors and no more.",
    (
        "false alarms",
        "% sent.",
    ): "Of the clean sentences, which have no error, the share in which anything was flagged.",
    ("false alarms", "/1000 w."): "The flags in clean sentences, for each 1,000 of their words.",
    ("at 1 false alarm", "mended"): f"The share of errors that are mended {_STRICT}.",
    ("at 1 false alarm", "/1000 w."): f"The false alarms in 1,000 clean test words {_STRICT}.",
    **{("top", k): f"The share of errors whose right word is in the top {k} of the suggestions." for k in "135"},
    ("sent.", "per s"): "Test sentences a second.",
    ("fit", "s"): "The seconds of fitting and tuning.",
    ("peak", "MB"): "The most memory that the run of this row held.",
    ("", "seeds"): "How many runs the row pools.",
    ("", "spread"): "The standard deviation over the seeds of the figure that the table is ranked by.",
    ("tuning", "F1"): "F1 by cross-validation on the tuning pairs.",
    ("errors", NO_CANDIDATE): "The right word was never proposed for that place.",
    ("errors", CUT): "It was proposed, but dropped before the last scorer saw it.",
    ("errors", OUTSCORED): "It was scored but not chosen, so no threshold would mend the error.",
    ("errors", UNDER_THRESHOLD): "A lower threshold would mend the error.",
    ("errors", MENDED): "The hits.",
    ("recall", "of candidates"): "The share of errors whose right word was proposed.",
    ("recall", "of shortlist"): "The share of errors whose right word reached the last scorer.",
}


def definitions_of(tables: Iterable[Table]) -> dict[str, str]:
    headers = (header for table in tables for header in table.headers if header in DEFINITIONS)
    return {" ".join(header).strip(): DEFINITIONS[header] for header in headers}
