"""Leaderboard records, runs, saved models and networks of earlier formats, as today's. No other module knows those.

They named classes by their paths, under `_target_`. The tables here describe those releases, and so never change.
"""

import json
import re
import shlex
from collections.abc import Mapping, Sequence
from typing import Any

from .config.ids import CLASSES, ID, TARGET, id_of, with_ids
from .evaluation.signature import LEAKED, NO_TEXT, Signature

Stored = dict[str, Any]
UNDECLARED = "any text, this set included, as nothing was declared"

_IDS_OF_PATHS = {
    "analysis.affixes.AffixRules": "analyser/affixes",
    "analysis.crf.CrfTagger": "analyser/crf",
    "analysis.english.BrillLexicon": "analyser/brill",
    "analysis.german.GermanRules": "analyser/german",
    "analysis.korean.Kiwi": "analyser/kiwi",
    "analysis.pipelines.Spacy": "analyser/spacy",
    "analysis.pipelines.UDPipe": "analyser/udpipe",
    "analysis.russian.Pymorphy": "analyser/pymorphy",
    "baselines.bigram_channel.BigramChannel": "model/bigram-channel",
    "baselines.cascade.model.Cascade": "model/cascade",
    "baselines.causal_lm.CausalLm": "model/causal-lm",
    "baselines.check.Check": "model/check",
    "baselines.class_lm.model.ClassLm": "model/class-lm",
    "baselines.collocation.Collocation": "model/collocation",
    "baselines.confusion_set.ConfusionSet": "model/confusion-set",
    "baselines.confusion_set.ConfusionSets": "model/confusion-set",
    "baselines.cooccurrence.Cooccurrence": "model/cooccurrence",
    "baselines.cooccurrence_channel.CooccurrenceChannel": "model/cooccurrence-channel",
    "baselines.degraaf.BigramChannel": "model/bigram-channel",
    "baselines.dependency_cooccurrence.DependencyCooccurrence": "model/dependency-cooccurrence",
    "baselines.floors.Identity": "model/identity",
    "baselines.floors.Memory": "model/memory",
    "baselines.floors.RandomWord": "model/random",
    "baselines.floors.RareWord": "model/rare-word",
    "baselines.kim.DependencyCooccurrence": "model/dependency-cooccurrence",
    "baselines.lsa.Lsa": "model/lsa",
    "baselines.mlm.Mlm": "model/mlm",
    "baselines.mlm_everyday.EverydayMlm": "model/mlm-everyday",
    "baselines.mlm_local.MlmLocal": "model/mlm-local",
    "baselines.mlm_surprisal.MlmSurprisal": "model/mlm-surprisal",
    "baselines.neural.correctors.CausalLm": "model/causal-lm",
    "baselines.neural.correctors.LocalMaskedLm": "model/mlm-local",
    "baselines.neural.correctors.MaskedLm": "model/mlm",
    "baselines.neural.correctors.Surprisal": "model/mlm-surprisal",
    "baselines.neural.sense_filter.SenseFilter": "filter/sense",
    "baselines.neural.trainers.ClozeTrainer": "network/mlm-local",
    "baselines.neural.trainers.EncoderTrainer": "network/encoder",
    "baselines.neural.trainers.LstmTrainer": "network/mlm-local",
    "baselines.no_context.NoContext": "model/no-context",
    "baselines.one_pass.OnePass": "model/one-pass",
    "baselines.ostrogonac.model.ClassLm": "model/class-lm",
    "baselines.peers.command.Command": "model/command",
    "baselines.peers.harper.Harper": "model/harper",
    "baselines.peers.hunspell.Hunspell": "model/hunspell",
    "baselines.peers.kenlm.KenLm": "model/kenlm",
    "baselines.peers.languagetool.LanguageTool": "model/languagetool",
    "baselines.peers.llm.ChatModel": "model/llm",
    "baselines.peers.predictions.Predictions": "model/predictions",
    "baselines.peers.seq2seq.Seq2Seq": "model/seq2seq",
    "baselines.peers.symspell.SymSpell": "model/symspell",
    "baselines.rare_lemma.RareLemma": "model/rare-lemma",
    "baselines.reranker.model.Reranker": "model/reranker",
    "baselines.sorokin.model.Reranker": "model/reranker",
    "baselines.token_classifier.TokenClassifier": "model/token-classifier",
    "baselines.trigram.NgramCorrector": "model/trigram",
    "baselines.trigram.Trigram": "model/trigram",
    "baselines.unseen_trigram.UnseenTrigram": "model/unseen-trigram",
    "baselines.vocabulary_vector.VocabularyVector": "model/vocabulary-vector",
    "baselines.voting.Voting": "model/voting",
    "baselines.zribi.baselines.RareLemma": "model/rare-lemma",
    "baselines.zribi.baselines.UnseenTrigram": "model/unseen-trigram",
    "baselines.zribi.collocation.Collocation": "model/collocation",
    "baselines.zribi.cooccurrence.Cooccurrence": "model/cooccurrence",
    "baselines.zribi.vectors.LatentSemanticAnalysis": "model/lsa",
    "baselines.zribi.vectors.VocabularyVector": "model/vocabulary-vector",
    "baselines.zribi.voting.Voting": "model/voting",
    "pipeline.saved.SavedModel": "model/saved",
}

# What a missing key meant, where the class has another default now.
_CHANNEL = {"candidates": "near", "channel": "uniform", "word_classes": False}
_NETWORK = _CHANNEL | {"dtype": "float32", "reads_corpus": True}
_SEARCH = {"two_edits": False, "learn_list": False}
_DEFAULTS: dict[str, Stored] = {
    "model/cascade": _SEARCH
    | {"word_classes": False, "dictionary_edits": False, "candidates": 10, "rarest_rival": 0.03}
    | {"dtype": "float32", "batch_tokens": 2048},
    "model/causal-lm": _NETWORK | {"lookahead": None},
    "model/cooccurrence-channel": {"candidates": "near", "channel": "uniform"},
    "model/harper": {"ignore": []},
    "model/kenlm": _CHANNEL | {"max_edits": 1},
    "model/languagetool": {"ignore": []},
    "model/mlm": _NETWORK | {"backend": "torch", "mode": "slot"},
    "model/mlm-everyday": _NETWORK | {"backend": "torch"},
    "model/mlm-local": _CHANNEL,
    "model/mlm-surprisal": {"dtype": "float32", "reads_corpus": True},
    "model/one-pass": _NETWORK | {"backend": "torch"},
    "model/reranker": _SEARCH | {"search_again": False},
    "model/seq2seq": {"window": 128},
    "model/trigram": _CHANNEL | {"max_edits": 1},
    "network/encoder": {"objective": "masked", "dtype": "float32", "batch_tokens": 2048},
}
_HAD_STEADY_THRESHOLD = ("model/mlm", "model/one-pass")  # before it was a setting
# These were the default in every language.
_CHECKPOINTS = {"model/mlm": "distilbert/distilroberta-base", "model/causal-lm": "HuggingFaceTB/SmolLM2-135M"}
# These ignored a corpus that the command named, unless they needed its words.
_IGNORED_CORPUS = ("model/mlm", "model/mlm-everyday", "model/mlm-surprisal", "model/causal-lm", "model/one-pass")

_CASCADE_KEYS = {"cloze": "lstm", "cloze_checkpoint": "lstm_checkpoint"}
_CASCADE_FEATURES = {
    "first-pass": "regression",
    "cloze": "lstm",
    "cloze-non-word": "lstm-non-word",
    "cloze-unseen": "lstm-unseen",
    "glance": "rough-score",
}

_CUTS = {
    "spellbench.download.cuts.histories.mined": "spellbench.mining.cuts.mined",
    "spellbench.download.cuts.labelled.cweb": "spellbench.mining.cuts.cweb",
}

# The results of these were signed with a training text that they never read.
_READ_NO_TEXT = (
    *("model/identity", "model/memory", "model/random", "model/harper"),
    *("model/hunspell", "model/languagetool", "model/llm", "model/seq2seq"),
)
_READ_NO_TEXT_IF_PRETRAINED = ("model/command", "model/predictions")
# Of the systems that there were before they declared their word lists.
_READ_A_DICTIONARY = ("model/hunspell", "model/class-lm", "model/reranker", "model/cascade")
_COLUMNS_OF_FORMAT_1 = [
    *("sentences", "right_sentences", "clean_sentences", "false_alarms", "gold_edits", "proposed_edits"),
    *("correct_edits", "flagged_spans", "detected_edits", "right_in_3", "right_in_5"),
]


def migrated_record(record: Stored) -> Stored:
    """Migrate a leaderboard record."""
    if record["format"] >= 5:
        return record
    written = record["settings"]
    record = record | {"settings": migrated_settings(written)}
    if record["format"] < 2:  # it did not name its columns of counts, nor the word lists that a system used
        record |= {"columns": _COLUMNS_OF_FORMAT_1, "word_lists": undeclared_word_lists(record["settings"])}
    if record["format"] < 3:  # nor say how it was made
        weights_read = UNDECLARED if "pretrained:yes" in record["signature"] else None
        record |= {"command": None, "preparation": [], "corpus": None, "weights_read": weights_read, "usage": {}}
    signature = as_it_read(Signature.parse(record["signature"]), record["settings"]["model"])
    if signature.train == NO_TEXT:
        record |= {"signature": str(signature), "corpus": None}
    # The settings are those of one command: the training of a saved model, or else the run.
    if "model=saved" in str(record["command"]).split():
        record["preparation"] = [_migrated_command(command, written, signature) for command in record["preparation"]]
    elif record["command"]:
        record["command"] = _migrated_command(record["command"], written, signature)
    return record


def migrated_result(result: Stored) -> Stored:
    """Migrate the result of a cell."""
    if "saved_model" not in result:
        return result
    saved = result["saved_model"]
    return result | {"saved_model": saved | {"settings": migrated_settings(saved["settings"])}}


def migrated_model(record: Stored) -> Stored:
    """Migrate the `model.json` of a saved model."""
    if record["format"] >= 2:
        return record

    def component(saved: Stored) -> Stored:
        return saved | {"config": _with_defaults(saved["config"])}

    source = record["learned_from"]
    arguments = migrated_overrides(source["arguments"], source["settings"], Signature.parse(source["signature"]))
    return record | {
        "model": component(record["model"]),
        "analyser": component(record["analyser"]),
        "members": {name: component(member) for name, member in record["members"].items()},
        "learned_from": source | {"arguments": arguments, "settings": migrated_settings(source["settings"])},
    }


def migrated_training(record: Stored) -> Stored:
    """Migrate the `training.json` of a network."""
    return record | {"format": 2, "network": _with_defaults(record.get("network"))}


def migrated_settings(settings: Mapping[str, Any]) -> Stored:
    """Migrate the settings of a record, or the config of a cell."""
    return {key: _migrated_node(node) if key in ("model", "analyser") else node for key, node in settings.items()}


def _migrated_node(node: Any) -> Any:
    """A node that has an id already is returned as it is."""
    if not isinstance(node, dict) or TARGET not in node:
        return node
    name = _id_of_path(str(node[TARGET]))
    node = with_ids(node) | {ID: name}
    if name == "model/cascade":
        for old, new in _CASCADE_KEYS.items():
            if old in node and (value := node.pop(old)) is not None:
                node[new] = value
        if node.get("features"):
            node["features"] = list(map(_with_current_features, node["features"]))
    if name in _HAD_STEADY_THRESHOLD:
        node.setdefault("steady_threshold", True)
    if name == "model/cooccurrence-channel":  # its scorer weighed the word classes whenever its channel did
        node.setdefault("own_classes", node.get("word_classes", True))
    return node


def _with_defaults(node: Any) -> Any:
    """Migrate a node that will be run. A record's gets no defaults, as the keys that it has are its row's identity."""
    if not isinstance(node, dict) or TARGET not in node:
        return node
    node = _migrated_node(node)
    return _DEFAULTS.get(node[ID], {}) | node


def _id_of_path(path: str) -> str:
    package, _, rest = path.partition(".")
    return _IDS_OF_PATHS[rest] if package == "spellbench" and rest in _IDS_OF_PATHS else id_of(path)


def _with_current_features(text: str) -> str:
    return re.sub(r"\w[\w-]*", lambda name: _CASCADE_FEATURES.get(name[0], name[0]), text)


def migrated_weights(weights: Stored) -> Stored:
    """Migrate one JSON object of the weights that come with the cascade."""
    names = _CASCADE_FEATURES | {"first_pass": "others"}
    return {names.get(name, name): value for name, value in weights.items()}


def migrated_cut(target: str) -> str:
    """Migrate a `_target_` in a user's copy of a source."""
    return _CUTS.get(target, target)


def _migrated_command(command: str, settings: Mapping[str, Any], signature: Signature) -> str:
    try:
        words = shlex.split(command)
    except ValueError:  # `verify` says what is wrong with it
        return command
    end = len(words) - 2 if words[-2:-1] == ["--config-dir"] else len(words)
    overrides = words[2:end]
    migrated = migrated_overrides(overrides, settings, signature, has_config_dir=end < len(words))
    return command if migrated == overrides else shlex.join([*words[:2], *migrated, *words[end:]])


def migrated_overrides(
    overrides: Sequence[str], settings: Mapping[str, Any], signature: Signature, has_config_dir: bool = False
) -> list[str]:
    """Return the overrides that today make the system which `overrides` made. `settings` are as they were written."""
    written = settings["model"]
    if TARGET not in written:
        return list(overrides)
    model = _with_defaults(written)
    lines = [_migrated_override(line, model[ID]) for line in overrides]
    given = {line.partition("=")[0].lstrip("+") for line in lines}

    needed: Stored = {}
    if has_config_dir:  # a user's config may have left these to the class
        needed |= {f"model.{key}": model[key] for key in _DEFAULTS.get(model[ID], {}) if key not in written}
    if model[ID] == "model/mlm-local" and not model["word_classes"]:
        needed["model.word_classes"] = False
    if model[ID] == "model/cooccurrence-channel" and model["own_classes"]:
        needed["model.own_classes"] = True
    if signature.language != "en" and model.get("checkpoint", "") == _CHECKPOINTS.get(model[ID]):
        needed["model.checkpoint"] = model["checkpoint"]
    if has_config_dir or any(key.partition(".")[0] == "corpus" for key in given):
        if model[ID] in _IGNORED_CORPUS and signature.train == NO_TEXT:
            needed["model.reads_corpus"] = False
        if model[ID] == "model/mlm" and model["steady_threshold"]:
            needed["model.steady_threshold"] = True
        if model[ID] == "model/mlm" and settings["lexicon"].get("wordfreq") and "lexicon" not in given:
            needed["lexicon.wordfreq"] = True
    for key, value in needed.items():
        if key not in given:
            lines.append(f"{key}={value if isinstance(value, str) else json.dumps(value)}")
    return lines


def _migrated_override(line: str, model_id: str) -> str:
    key, equals, value = line.partition("=")
    if key.endswith(TARGET):
        return f"{key}={CLASSES.get(_id_of_path(value), value)}"
    if model_id == "model/cascade" and key == "model.features":
        return f"{key}={_with_current_features(value)}"
    current = migrated_key(key.lstrip("+"), model_id)
    if current == key.lstrip("+"):
        return line
    # A key inside a mapping may be new to the config.
    return f"{'++' if current.count('.') > 1 else ''}{current}{equals}{value}"


def migrated_key(key: str, model_id: str) -> str:
    """Return today's name of the key of an override."""
    parts = key.split(".")
    if model_id == "model/cascade" and parts[0] == "model" and parts[1:]:
        parts[1] = _CASCADE_KEYS.get(parts[1], parts[1])
    return ".".join(parts)


def as_it_read(signature: Signature, model: Mapping[str, Any]) -> Signature:
    """Earlier releases signed a result with the run's training text, even where the model read none."""
    name, is_pretrained = model.get(ID), signature.pretrained == "yes"
    read_none = name in _READ_NO_TEXT or (name in _READ_NO_TEXT_IF_PRETRAINED and is_pretrained)
    return signature._replace(train=NO_TEXT) if read_none and not signature.train.startswith(LEAKED) else signature


def undeclared_word_lists(settings: Mapping[str, Any]) -> list[str]:
    """Return what the settings of a result without `word_lists` show that it used."""
    model, lexicon = settings["model"], settings["lexicon"]
    lists = ["the wide lexicon"] if any(map(lexicon.get, ("wordfreq", "hunspell", "word_lists"))) else []
    reads_a_dictionary = model.get(ID) in _READ_A_DICTIONARY or model.get("dictionary") or model.get("sets")
    return lists + (["a dictionary"] if model.get(ID) in CLASSES and reads_a_dictionary else [])
