"""Small random networks and tokenizers, made on the spot."""

import io
import json
from functools import cache

import sentencepiece
import tokenizers
import torch
import transformers

from helpers import toy_corpus

MASKED = [("bert", "wordpiece"), ("distilbert", "wordpiece"), ("roberta", "bpe"), ("modernbert", "bpe")]
MASKED += [("xlm-roberta", "sentencepiece")]
_TINY = {"hidden_size": 16, "num_hidden_layers": 1, "num_attention_heads": 2, "intermediate_size": 32}
_TINY |= {"max_position_embeddings": 66, "initializer_range": 0.5, "num_key_value_heads": 2}
_ALPHABET = "abcdefghijklmnopqrstuvwxyzCLW(),.[]<>MASK"
_CAUSAL = ("llama", "gpt2", "qwen2", "bloom", "mistral")


@cache
def _tokenizer(kind, is_causal):
    """With so few pieces that most words need several, but for the kind "words"."""
    texts = [*list(toy_corpus().texts())[:300], " ".join(_ALPHABET), _ALPHABET]
    if kind in ("wordpiece", "words"):
        trained = tokenizers.BertWordPieceTokenizer()
        trained.train_from_iterator(texts, vocab_size=110 if kind == "wordpiece" else 400, min_frequency=1)
        return transformers.BertTokenizer(vocab={piece: at for at, piece in enumerate(sorted(trained.get_vocab()))})
    if kind == "bpe":
        trained = tokenizers.ByteLevelBPETokenizer()
        trained.train_from_iterator(texts, vocab_size=320, special_tokens=["<s>", "<pad>", "</s>", "<unk>", "<mask>"])
        merges = [tuple(pair) for pair in json.loads(trained.to_str())["model"]["merges"]]
        if is_causal:
            names = {"bos_token": "<s>", "eos_token": "</s>", "unk_token": "<unk>"}
            return transformers.GPT2Tokenizer(vocab=trained.get_vocab(), merges=merges, **names)
        return transformers.RobertaTokenizer(vocab=trained.get_vocab(), merges=merges)
    model = io.BytesIO()
    sentencepiece.SentencePieceTrainer.train(
        sentence_iterator=iter(texts), model_writer=model, vocab_size=80, character_coverage=1, minloglevel=2
    )
    pieces = sentencepiece.SentencePieceProcessor(model_proto=model.getvalue())
    scored = [(pieces.id_to_piece(at), pieces.get_score(at)) for at in range(3, len(pieces))]
    special = [(token, 0.0) for token in ["<s>", "<pad>", "</s>", "<unk>"]]
    return transformers.XLMRobertaTokenizer(vocab=[*special, *scored, ("<mask>", 0.0)])


def tiny_checkpoint(folder, architecture, tokenizer, headless=False, **settings):
    tokenizer = _tokenizer(tokenizer, architecture in _CAUSAL)
    sizes = _TINY | {"vocab_size": len(tokenizer), "pad_token_id": tokenizer.pad_token_id} | settings
    config = transformers.AutoConfig.for_model(architecture, **sizes)
    with_head = transformers.AutoModelForCausalLM if architecture in _CAUSAL else transformers.AutoModelForMaskedLM
    torch.manual_seed(0)
    (transformers.AutoModel if headless else with_head).from_config(config).save_pretrained(folder)
    tokenizer.save_pretrained(folder)
    return str(folder)


def tiny_seq2seq(folder, architecture):
    tokenizer = _tokenizer("bpe", False)
    ids = {name: getattr(tokenizer, name) for name in ("pad_token_id", "eos_token_id")}
    sizes = {
        "t5": {"d_kv": 8, "d_ff": 32, "num_layers": 1, "num_heads": 2, "initializer_factor": 3.0},
        "bart": {
            "encoder_layers": 1,
            "decoder_layers": 1,
            "encoder_ffn_dim": 32,
            "decoder_ffn_dim": 32,
            "init_std": 0.5,
        }
        | {"forced_eos_token_id": None},
    }[architecture]
    config = transformers.AutoConfig.for_model(
        architecture, vocab_size=len(tokenizer), d_model=16, decoder_start_token_id=ids["pad_token_id"], **ids, **sizes
    )
    torch.manual_seed(0)
    transformers.AutoModelForSeq2SeqLM.from_config(config).save_pretrained(folder)
    tokenizer.save_pretrained(folder)
    return str(folder)


def tiny_translator(folder, architecture):
    """With the real tokenizer of M2M100 or mBART, over a toy sentencepiece model."""
    model, texts = io.BytesIO(), iter(list(toy_corpus().texts())[:300])
    sentencepiece.SentencePieceTrainer.train(sentence_iterator=texts, model_writer=model, vocab_size=60, minloglevel=2)
    pieces = sentencepiece.SentencePieceProcessor(model_proto=model.getvalue())
    names = ["<s>", "<pad>", "</s>", "<unk>", *map(pieces.id_to_piece, range(3, len(pieces)))]
    if architecture == "mbart":
        tokenizer = transformers.MBartTokenizer(vocab=[(name, -1.0) for name in names])
    else:
        (folder / "pieces.model").write_bytes(model.getvalue())
        (folder / "pieces.json").write_text(json.dumps({name: at for at, name in enumerate(names)}))
        tokenizer = transformers.M2M100Tokenizer(str(folder / "pieces.json"), str(folder / "pieces.model"))
    sizes = {"encoder_layers": 1, "decoder_layers": 1, "encoder_ffn_dim": 32, "decoder_ffn_dim": 32, "d_model": 16}
    config = transformers.AutoConfig.for_model(architecture, vocab_size=300, **sizes)
    transformers.AutoModelForSeq2SeqLM.from_config(config).save_pretrained(folder)
    tokenizer.save_pretrained(folder)
    return str(folder)
