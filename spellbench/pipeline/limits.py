"""`split.max_tuning` and `split.max_test`, which cut any set down."""

from dataclasses import replace
from itertools import compress

from ..config.instantiating import Config
from ..data.pairs import ErrorSet
from ..data.splitting import sampled_runs

AUTO = "auto"  # leaves a set that is read from files whole
_USUAL = {"max_tuning": 1500, "max_test": 3000}  # where sentences are held out of a corpus, or taken from a hub


def for_making(config: Config) -> Config:
    """With the limits under which the set is made. A pinned set has its own, whatever it is cut down to afterwards."""
    limits = {key: _USUAL[key] if config["split"][key] == AUTO else config["split"][key] for key in _USUAL}
    own = config["dataset"].get("made_with") if "_target_" not in config["dataset"] else None
    return config | {"split": config["split"] | limits | (own or {})}


def cut_down(errors: ErrorSet, settings: Config) -> ErrorSet:
    """The very same set if it is within the limits of `split`."""
    for part, key in (("tuning", "max_tuning"), ("test", "max_test")):
        pairs, limit = getattr(errors, part), settings[key]
        if limit not in (AUTO, None) and len(pairs) > limit:
            kept = list(compress(pairs, sampled_runs(len(pairs), limit, settings["seed"])))
            note = f"{limit} of its {len(pairs)} {part} pairs are used (split.{key})"
            errors = replace(errors, **{part: kept}, notes=[*errors.notes, note])  # type: ignore[arg-type]
    return errors
