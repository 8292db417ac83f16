"""The ids by which records, runs, saved models and networks name our classes, so that a class can move.

An id never changes, and has no dot. A user's class has none, and is stored by its path.
"""

from collections.abc import Callable
from typing import Any

ID, TARGET = "_id_", "_target_"  # a stored node has the first key where its config has the second
CLASSES = {
    "model/bigram-channel": "spellbench.baselines.bigram_channel.BigramChannel",
    "model/cascade": "spellbench.baselines.cascade.model.Cascade",
    "model/causal-lm": "spellbench.baselines.causal_lm.CausalLm",
    "model/channel": "spellbench.baselines.channel.NoisyChannel",
    "model/check": "spellbench.baselines.check.Check",
    "model/class-lm": "spellbench.baselines.class_lm.model.ClassLm",
    "model/collocation": "spellbench.baselines.collocation.Collocation",
    "model/command": "spellbench.baselines.peers.command.Command",
    "model/confusion-set": "spellbench.baselines.confusion_set.ConfusionSet",
    "model/cooccurrence-channel": "spellbench.baselines.cooccurrence_channel.CooccurrenceChannel",
    "model/cooccurrence": "spellbench.baselines.cooccurrence.Cooccurrence",
    "model/dependency-cooccurrence": "spellbench.baselines.dependency_cooccurrence.DependencyCooccurrence",
    "model/harper": "spellbench.baselines.peers.harper.Harper",
    "model/hunspell": "spellbench.baselines.peers.hunspell.Hunspell",
    "model/identity": "spellbench.baselines.floors.Identity",
    "model/kenlm": "spellbench.baselines.peers.kenlm.KenLm",
    "model/languagetool": "spellbench.baselines.peers.languagetool.LanguageTool",
    "model/llm": "spellbench.baselines.peers.llm.ChatModel",
    "model/lsa": "spellbench.baselines.lsa.Lsa",
    "model/memory": "spellbench.baselines.floors.Memory",
    "model/mlm-everyday": "spellbench.baselines.mlm_everyday.EverydayMlm",
    "model/mlm-local": "spellbench.baselines.mlm_local.MlmLocal",
    "model/mlm-surprisal": "spellbench.baselines.mlm_surprisal.MlmSurprisal",
    "model/mlm": "spellbench.baselines.mlm.Mlm",
    "model/no-context": "spellbench.baselines.no_context.NoContext",
    "model/one-pass": "spellbench.baselines.one_pass.OnePass",
    "model/predictions": "spellbench.baselines.peers.predictions.Predictions",
    "model/random": "spellbench.baselines.floors.RandomWord",
    "model/rare-lemma": "spellbench.baselines.rare_lemma.RareLemma",
    "model/rare-word": "spellbench.baselines.floors.RareWord",
    "model/reranker": "spellbench.baselines.reranker.model.Reranker",
    "model/saved": "spellbench.pipeline.saved.SavedModel",
    "model/seq2seq": "spellbench.baselines.peers.seq2seq.Seq2Seq",
    "model/symspell": "spellbench.baselines.peers.symspell.SymSpell",
    "model/token-classifier": "spellbench.baselines.token_classifier.TokenClassifier",
    "model/trigram": "spellbench.baselines.trigram.Trigram",
    "model/unseen-trigram": "spellbench.baselines.unseen_trigram.UnseenTrigram",
    "model/vocabulary-vector": "spellbench.baselines.vocabulary_vector.VocabularyVector",
    "model/voting": "spellbench.baselines.voting.Voting",
    "scorer/causal-lm": "spellbench.baselines.scorers.CausalLm",
    "scorer/cooccurrence": "spellbench.baselines.scorers.Cooccurrence",
    "scorer/frequency": "spellbench.baselines.scorers.Frequency",
    "scorer/lstm": "spellbench.baselines.scorers.Lstm",
    "scorer/masked-lm": "spellbench.baselines.scorers.MaskedLm",
    "scorer/ngram": "spellbench.baselines.scorers.Ngram",
    "analyser/affixes": "spellbench.analysis.affixes.AffixRules",
    "analyser/brill": "spellbench.analysis.english.BrillLexicon",
    "analyser/crf": "spellbench.analysis.crf.CrfTagger",
    "analyser/german": "spellbench.analysis.german.GermanRules",
    "analyser/kiwi": "spellbench.analysis.korean.Kiwi",
    "analyser/pymorphy": "spellbench.analysis.russian.Pymorphy",
    "analyser/spacy": "spellbench.analysis.pipelines.Spacy",
    "analyser/udpipe": "spellbench.analysis.pipelines.UDPipe",
    "network/encoder": "spellbench.baselines.neural.trainers.EncoderTrainer",
    "network/mlm-local": "spellbench.baselines.neural.trainers.LstmTrainer",
    "filter/sense": "spellbench.baselines.neural.sense_filter.SenseFilter",
}
_IDS = {target: name for name, target in CLASSES.items()}


def id_of(target: str) -> str:
    return _IDS.get(target, target)


def with_ids(node: Any) -> Any:
    """Return a config node as it is stored."""
    return _renamed(node, TARGET, ID, id_of)


def with_targets(node: Any) -> Any:
    """Return a stored node as a config. Nothing is imported."""
    return _renamed(node, ID, TARGET, lambda name: CLASSES.get(name, name))


def _renamed(node: Any, old_key: str, new_key: str, convert: Callable[[str], str]) -> Any:
    if isinstance(node, list):
        return [_renamed(item, old_key, new_key, convert) for item in node]
    if not isinstance(node, dict):
        return node
    renamed = {}
    for key, value in node.items():
        if key == old_key:
            renamed[new_key] = convert(str(value))
        else:
            renamed[key] = _renamed(value, old_key, new_key, convert)
    return renamed
