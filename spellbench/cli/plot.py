import logging
from argparse import Namespace
from collections.abc import Sequence
from pathlib import Path

from ..exceptions import InputError
from ..leaderboard.choosing import chosen
from ..reporting.console import log_to_terminal
from ..reporting.drawing import METADATA, Look, drawn
from ..reporting.naming import Names, checked_figures
from ..reporting.plots import Plot, against_setting, against_speed, precision_against_recall
from ..results.result import DATASET, MODEL
from ..results.systems import System, keys_of, systems_of, varying_keys
from ..text.display import printable
from ..text.files import write_atomically
from ..validation import check_choice, check_number

log = logging.getLogger(__name__)


def main(options: Namespace) -> int:
    log_to_terminal()
    forms = {Path(name).expanduser(): Path(name).suffix.lower()[1:] for name in options.output}
    for path, form in forms.items():
        if form not in METADATA:
            raise InputError(f"{path}: end the name in one of {', '.join(f'.{ending}' for ending in METADATA)}")
    look, plot = _look(options), _plot(options)
    labels = {"x_label": options.x_label, "y_label": options.y_label}
    plot = plot._replace(**{name: label for name, label in labels.items() if label is not None})
    for path, form in forms.items():
        write_atomically(path, drawn(plot, look, form))
    log.info("Wrote %s. %s.", printable(", ".join(map(str, forms))), plot.note)
    return 0


def _look(options: Namespace) -> Look:
    for inches in options.size or ():
        check_number("--size", inches, 1, 40)
    check_number("--font-size", options.font_size, 3, 40)
    for end in options.y_range or ():
        check_number("--y-range", end, -(10**9), 10**9)
    if options.y_range and options.y_range[0] >= options.y_range[1]:
        raise InputError("--y-range needs the lower end first")
    return Look(options.title, options.size, options.font, options.font_size, options.x_scale, options.y_range)


def _plot(options: Namespace) -> Plot:
    results = chosen(options.results, options.where)
    key = None if options.x in (None, "recall", "speed") else options.x
    systems = systems_of(results, [check_choice("--x", key, [*keys_of(results), "recall", "speed"])] if key else [])
    path = checked_figures([options.metric] if options.metric else [], systems)[0]
    names = Names(options.rename, systems)
    _warn_of([system for system in systems if not system.values(path)], path)
    if options.x == "recall":
        return precision_against_recall(systems, path, names)
    if options.x == "speed":
        return against_speed(systems, path, names)
    key = key or _only_swept_key(systems)
    _warn_of([system for system in systems if not system.settings[key]], key)
    return against_setting(systems, key, path, names)


def _warn_of(left_out: Sequence[System], lacking: str) -> None:
    if models := dict.fromkeys(system.settings[MODEL] for system in left_out):
        log.warning("left out, since they have no %s: %s", lacking, ", ".join(models))


def _only_swept_key(systems: Sequence[System]) -> str:
    swept = [key for key in varying_keys(systems) if key not in (MODEL, DATASET)]
    if len(swept) != 1:
        raise InputError(f"say what to plot against, with --x and one of {', '.join([*swept, 'recall', 'speed'])}")
    return swept[0]
