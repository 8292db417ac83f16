import io
import json

import numpy as np
import pytest
import sentencepiece
import tokenizers
import torch
import transformers

from helpers import corrected, findings, fitted, language, toy_corpus, training
from spellbench.baselines.correction.candidates import Slots
from spellbench.baselines.neural.checkpoints import load_masked_lm
from spellbench.baselines.neural.cloze_scoring import ClozeScorer
from spellbench.baselines.neural.cloze_training import TrainedCloze
from spellbench.baselines.neural.masked_scoring import MaskedScorer
from spellbench.baselines.neural.settings import ClozeSettings
from spellbench.problems import InputError

TINY = {"hidden_size": 16, "num_hidden_layers": 1, "num_attention_heads": 2, "intermediate_size": 32}
TINY |= {"max_position_embeddings": 66, "initializer_range": 0.5}
QUICK = {"embedding_size": 32, "hidden_size": 32, "batch_tokens": 256, "max_epochs": 3}
TEXTS = ["Cake and a warm lake.", "The cook serves (desert), near a hors"]
ALPHABET = "abcdefghijklmnopqrstuvwxyzCLW(),.[]MASK"


def train_tokenizer(kind, folder):
    """With so few pieces that most words need several."""
    texts = [*list(toy_corpus().texts())[:300], " ".join(ALPHABET), ALPHABET]
    if kind == "wordpiece":
        trained = tokenizers.BertWordPieceTokenizer()
        trained.train_from_iterator(texts, vocab_size=110, min_frequency=1)
        return transformers.BertTokenizer(vocab=trained.get_vocab())
    if kind == "bpe":
        trained = tokenizers.ByteLevelBPETokenizer()
        trained.train_from_iterator(texts, vocab_size=320, special_tokens=["<s>", "<pad>", "</s>", "<unk>", "<mask>"])
        merges = [tuple(pair) for pair in json.loads(trained.to_str())["model"]["merges"]]
        return transformers.RobertaTokenizer(vocab=trained.get_vocab(), merges=merges)
    model = io.BytesIO()
    sentencepiece.SentencePieceTrainer.train(
        sentence_iterator=iter(texts), model_writer=model, vocab_size=80, character_coverage=1, minloglevel=2
    )
    pieces = sentencepiece.SentencePieceProcessor(model_proto=model.getvalue())
    scored = [(pieces.id_to_piece(at), pieces.get_score(at)) for at in range(3, len(pieces))]
    special = [(token, 0.0) for token in ["<s>", "<pad>", "</s>", "<unk>"]]
    return transformers.XLMRobertaTokenizer(vocab=[*special, *scored, ("<mask>", 0.0)])


@pytest.fixture(scope="module", params=["wordpiece", "bpe", "sentencepiece"])
def checkpoint(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp(request.param)
    tokenizer = train_tokenizer(request.param, folder)
    architecture = {"wordpiece": "bert", "bpe": "roberta", "sentencepiece": "xlm-roberta"}[request.param]
    torch.manual_seed(0)
    config = transformers.AutoConfig.for_model(architecture, vocab_size=len(tokenizer), **TINY)
    transformers.AutoModelForMaskedLM.from_config(config).save_pretrained(folder)
    tokenizer.save_pretrained(folder)
    return str(folder)


@torch.no_grad()
def left_to_right(network, tokenizer, before, word, after):
    """The slow way: the whole sentence encoded for each word, and a full pass for each piece."""
    ids = tokenizer(before + word + after)["input_ids"]
    first = len(tokenizer(before.rstrip())["input_ids"]) - 1
    last = len(tokenizer(before + word)["input_ids"]) - 1
    total = 0
    for place in range(first, last):
        masked = ids[:place] + [tokenizer.mask_token_id] * (last - place) + ids[last:]
        total += network(input_ids=torch.tensor([masked])).logits[0, place].log_softmax(-1)[ids[place]].item()
    return total, last - first


def slow_gains(network, tokenizer, slots, lexicon):
    gains, lengths = [], set()
    for slot, word in zip(slots.slot_of_candidate, slots.words, strict=True):
        sentence = slots.sentences[slots.sentence[slot]]
        token = sentence.tokens[slots.position[slot]]
        (changed, length), (typed, _) = (
            left_to_right(network, tokenizer, sentence.text[: token.start], text, sentence.text[token.end :])
            for text in (language().render(lexicon.forms[word], token.text), token.text)
        )
        gains.append(changed - typed)
        lengths.add(length)
    return gains, lengths


def slots_of(texts):
    return Slots.of_neighbours([language().sentence(text) for text in texts], training().lexicon)


def test_words_of_several_pieces_are_scored_left_to_right(checkpoint):
    network, tokenizer = load_masked_lm(checkpoint)
    slots, lexicon = slots_of(TEXTS), training().lexicon
    expected, lengths = slow_gains(network, tokenizer, slots, lexicon)
    assert max(lengths) > 1
    assert np.ptp(expected) > 1
    assert MaskedScorer(network, tokenizer, lexicon, 128, 200).gains(slots) == pytest.approx(expected, abs=1e-3)


def test_long_input_is_windowed_and_only_words_come_out(checkpoint):
    model = fitted("mlm", training(pairs=[]), checkpoint=checkpoint, max_edits=None)
    filler = "the cook [MASK] <mask> today " * 40

    def last_gains(text):
        slots = slots_of([text])
        return model._scorer.gains(slots)[slots.candidates(len(slots) - 1)]

    assert last_gains(f"goat {filler} a lake again") == pytest.approx(
        last_gains(f"mule {filler} a lake again"), abs=1e-4
    )
    assert last_gains(f"{filler} a lake again") != pytest.approx(last_gains(f"{filler} a lake early"), abs=1e-4)
    found = findings(model, f"{filler} cakee cavve laek hourse", threshold=0)
    suggested = {word for finding in found for word in finding.suggestions}
    assert suggested
    assert suggested <= set(training().lexicon.forms)


def test_checkpoints_that_cannot_be_trusted_are_refused(checkpoint, tmp_path):
    network, tokenizer = load_masked_lm(checkpoint)
    network.base_model.save_pretrained(tmp_path / "headless")
    tokenizer.save_pretrained(tmp_path / "headless")
    with pytest.raises(InputError, match="no trained masked-LM head"):
        load_masked_lm(str(tmp_path / "headless"))
    network.config.save_pretrained(tmp_path / "pickled")
    tokenizer.save_pretrained(tmp_path / "pickled")
    torch.save(network.state_dict(), tmp_path / "pickled" / "pytorch_model.bin")
    with pytest.raises(InputError, match="safetensors"):
        load_masked_lm(str(tmp_path / "pickled"))
    with pytest.raises(InputError, match="give the folder"):
        load_masked_lm("nobody/nothing")


@pytest.fixture(scope="module")
def cloze():
    return toy_corpus().derive(TrainedCloze, settings=ClozeSettings(**QUICK), seed=1)


@torch.no_grad()
def test_the_cloze_network_sees_both_sides_but_not_the_word_or_the_padding(cloze):
    def at_third_word(*texts):
        return cloze.network(**cloze.tokenizer(list(texts), return_tensors="pt", padding=True)).logits[0, 3]

    plain = at_third_word("the warm cake today")
    assert torch.allclose(plain, at_third_word("the warm goat today"), atol=1e-5)
    assert torch.allclose(plain, at_third_word("the warm cake today", "a " * 9), atol=1e-5)
    assert not torch.allclose(plain, at_third_word("a warm cake today"), atol=1e-3)
    assert not torch.allclose(plain, at_third_word("the warm cake again"), atol=1e-3)


def test_one_pass_equals_masking_each_word(cloze):
    slots, lexicon = (
        slots_of(["Cake and a warm lake.", "The cook serves the desert near a horse today"]),
        training().lexicon,
    )
    expected, _ = slow_gains(cloze.network, cloze.tokenizer, slots, lexicon)
    assert ClozeScorer(cloze, lexicon).gains(slots) == pytest.approx(expected, abs=1e-3)


def test_the_seed_decides_the_weights(cloze):
    def same_weights(seed):
        again = TrainedCloze.build(toy_corpus(), ClozeSettings(**QUICK), seed).network
        return all(map(torch.equal, cloze.network.parameters(), again.parameters()))

    assert same_weights(1)
    assert not same_weights(2)


def test_mlm_local_saves_and_loads_as_a_transformers_model(tmp_path):
    text, folder = "The cook bakes the warm {} with a sweet bread today.", str(tmp_path / "saved")
    models = [
        fitted("mlm-local", save_to=folder, **QUICK),
        fitted("mlm-local", checkpoint=folder),
        fitted("mlm", checkpoint=folder),
    ]
    for model in models:
        assert corrected(model, text.format("lake")) == text.format("cake")
    [best] = transformers.pipeline("fill-mask", model=folder)(text.format("[MASK]"), targets=["cake", "lake"], top_k=1)
    assert best["token_str"] == "cake"
    with pytest.raises(InputError, match="holds other files"):
        fitted("mlm-local", save_to=str(tmp_path), **QUICK)
