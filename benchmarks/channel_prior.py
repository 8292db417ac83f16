"""Fits the fitted channel on the English train splits, and prints its weights for `PAIR_FEATURES`.

SPELLBENCH_DATA=... python -m benchmarks.channel_prior
"""

from spellbench.baselines.shared.candidates import CandidateGenerator
from spellbench.baselines.shared.channel.ngram_scoring import NgramScorer
from spellbench.baselines.shared.channel.pair_features import PAIR_FEATURES
from spellbench.baselines.shared.channel.regression import EditRegression, Expert
from spellbench.baselines.shared.channel.word_pairs import PairFacts
from spellbench.baselines.shared.ngram.estimation import KneserNey
from spellbench.baselines.shared.parts import Parts
from spellbench.config.composing import model_config
from spellbench.evaluation.schemes import scheme_named
from spellbench.pipeline.fitting import examples_of, fit_model
from spellbench.pipeline.inputs import untuned_inputs

from .samples import config_of, error_set

_SETS = ("en-zesch", "en-web-realword", "en-jfleg", "en-bea")


def main() -> None:
    """The weights in the source are the prior here too, and are held to only loosely."""
    config = config_of("corpus=en-wiki", "model=identity", "lexicon=wide")
    _, training = fit_model(config, untuned_inputs(config), model_config)
    facts, ngrams = (
        PairFacts(Parts(training)),
        NgramScorer(training.corpus.derive(KneserNey, order=3), training.lexicon),
    )
    regression = EditRegression(facts, CandidateGenerator(facts).suspects, {"n-gram": Expert(ngrams, 0.58, 0.41)})
    sets = [examples_of(error_set(name).tuning, training.language, scheme_named("spellrueval")) for name in _SETS]
    weights = regression.learned(sets, regularisation=1.0)
    for name, (for_real_word, for_non_word) in zip(PAIR_FEATURES, weights.channel.T, strict=True):
        print(f"{name:24}{for_real_word:5.1f}{for_non_word:6.1f}")
    print({name: round(weight, 2) for name, weight in weights.others.items()})


if __name__ == "__main__":
    main()
