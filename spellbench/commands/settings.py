"""The settings of `generate`, and of `train` for a bare network."""

from typing import Annotated

from ..pipeline.settings import RunSettings, SplitSettings
from ..settings import Auto, Count, OneOrMore, Seed, Settings, Share, between, setting, with_default


class _Command(Settings):
    group = ""
    seed: Seed = with_default(RunSettings, "seed", 1)
    download: bool | None = with_default(RunSettings, "download", None)


class GenerateSettings(_Command):
    overwrite: bool = with_default(RunSettings, "overwrite", False)
    formats: OneOrMore = setting("auto", "beside jsonl; auto is [parallel,tsv,m2], or for a training set [tokens]")
    floors: bool = setting(False, "whether to score the baselines that show shortcuts, which is slow")
    workers: Count = setting(1, "processes")


class SetShares(Settings):
    group = "split"
    seed: Seed = with_default(SplitSettings, "seed", 1)
    tuning: Share | Auto = setting("auto", "the share that becomes train.*; auto is 0.1, or for a training set 1")
    test: Share = setting(0.2, "the share that becomes test.*; 0 makes a training set of the corpus's training text")
    validation: Annotated[float, between(0, 0.5)] | Auto | None = setting(
        "auto", "the share of a training set that becomes validation.*; auto is 0.02"
    )
    max_tuning: Count | None = setting(None, "the most sentences of train.*")
    max_test: Count | None = setting(None, "the most sentences of test.*")


class NetworkRun(_Command):
    checkpoint_every: Count = setting(250, "steps; the validation loss is reported as often")


class Validation(Settings):
    group = "validation"
    share: Annotated[float, between(0.0001, 0.45)] = setting(0.01, "of the corpus, which is held out")
    max_sentences: Count = setting(300, "the most of those that are scored")
