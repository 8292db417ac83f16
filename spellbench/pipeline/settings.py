"""The settings of a run that belong to no model, corpus or set."""

from typing import Annotated, Self

from pydantic import model_validator

from ..data.splitting import check_shares
from ..settings import Auto, Count, CountOrZero, OneOrMore, Seconds, Seed, Settings, Share, between, setting


class RunSettings(Settings):
    group = ""
    seed: Seed = setting(1, "of every random choice")
    download: bool | None = setting(None, "whether to get named data that is missing; null asks on a terminal")
    overwrite: bool = setting(False, "whether to replace what the output folder holds")
    reuse: bool = setting(True, "whether to take a finished cell from the cache; false measures its speed again")
    cross_validate: bool = setting(False, "whether to score the model on the tuning pairs too")
    isolate: bool = setting(True, "whether a cell has a process of its own; false lifts the three limits below")
    timeout: Seconds | None = setting(86400, "seconds for each cell")
    max_memory_gb: Annotated[float, between(0.001)] | None = setting(None, "for each cell")
    threads: Count | None = setting(None, "for each cell; null leaves it to the launcher")


class SplitSettings(Settings):
    group = "split"
    seed: Seed = setting(1, "of the split and of the errors")
    tuning: Share = setting(0.03, "the share of the corpus in which tuning pairs are generated")
    test: Share = setting(0.06, "the share in which test pairs are generated")
    max_train: Count | None = setting(None, "the most sentences of training text")
    max_tuning: Count | Auto | None = setting("auto", "the most tuning pairs; auto is 1500 if generated or a hub's")
    max_test: Count | Auto | None = setting("auto", "the most test pairs; auto is 3000 if they are generated")
    max_clean: Count | None = setting(None, "the most clean sentences of a split, weighted to stand for them all")
    errors_per_1000_words: Annotated[float, between(0.001, 1000)] | None = setting(
        None, "weights the clean sentences, so as to tune and score at this rate of errors"
    )
    drop_near_copies: bool = setting(True, "whether the training text loses near copies of generated pairs")
    only_sentences_with_errors: bool = setting(False, "whether the clean sentences are left out")
    test_text_in_training: bool = setting(False, "only to study a paper's protocol: such rows are never ranked")

    @model_validator(mode="after")
    def _shares_fit(self) -> Self:
        check_shares(self.tuning, self.test)
        return self


class PoolSettings(Settings):
    """More pairs for the models that learn a channel, where the set's own tuning pairs are few."""

    group = "pool"
    sets: OneOrMore | None = setting([], "files or folders of pairs; of a folder, only the train split")
    generated: CountOrZero | None = setting(0, "sentences of held-out corpus text, with the run's errors in them")
