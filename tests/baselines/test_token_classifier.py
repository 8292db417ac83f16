import json
import re
import shlex
from dataclasses import dataclass

import datasets
import pytest
import torch
import transformers

from checkpoints import tiny_checkpoint
from helpers import ROOT, config, language, records_in, shipped_config, toy_pairs, training, write_pairs
from spellbench import InputError
from spellbench.cli.main import main
from spellbench.config.instantiating import instantiate
from spellbench.data.corpus import no_text

WORDS = ["Cooks", "bake", "the", "sweet", "desserts", "(", "gladly", ")", "."]
TEXT = "Cooks bake  the sweet desserts (gladly)."


def classifier(folder, labels, architecture="bert", tokenizer="wordpiece", bias=None):
    tiny_checkpoint(folder, architecture, tokenizer, headless=True)
    network = transformers.AutoModelForTokenClassification.from_pretrained(folder, id2label=dict(enumerate(labels)))
    network.classifier.weight.data /= 5  # so that no word's score is too low to be reported
    if bias:  # every word then gets these logits
        network.classifier.weight.data.zero_()
        network.classifier.bias.data = torch.tensor(bias)
    network.save_pretrained(folder)
    return network.eval()


def detector(folder, on=None, **settings):
    model = instantiate("model", shipped_config("model", "token-classifier") | {"checkpoint": str(folder)} | settings)
    model.fit(on or training(pairs=[(TEXT, TEXT)]))
    return model


def found(model, *texts):
    return model.predict([language().sentence(text) for text in texts])


def log_odds(network, tokenizer, words):
    """Against the first label, at each word's first piece."""
    encoded = tokenizer(words, is_split_into_words=True, return_tensors="pt")
    clean = network(**encoded).logits[0].double().softmax(-1)[:, 0]
    return [(-clean[encoded.word_ids().index(word)].logit()).item() for word in range(len(words))]


@pytest.mark.parametrize(
    ("architecture", "tokenizer", "settings", "has_space"),
    [
        ("bert", "wordpiece", {}, False),
        ("xlm-roberta", "sentencepiece", {}, True),
        ("roberta", "bpe", {}, True),
        ("modernbert", "bpe", {}, False),
        ("modernbert", "bpe", {"add_prefix_space": True}, True),
        ("gpt2", "bpe", {}, True),
    ],
)
def test_scores_are_those_of_transformers_at_first_pieces(tmp_path, architecture, tokenizer, settings, has_space):
    network = classifier(tmp_path, ["O", "B-TYPO", "I-TYPO", "B-SENSE"], architecture, tokenizer)
    reference = transformers.AutoTokenizer.from_pretrained(tmp_path, add_prefix_space=has_space)
    assert len(reference.tokenize(WORDS, is_split_into_words=True)) > len(WORDS)
    empty, findings, _ = found(detector(tmp_path, **settings), "", TEXT, "The lake.")
    assert (empty, [TEXT[finding.start : finding.end] for finding in findings]) == ([], WORDS)
    assert [finding.score for finding in findings] == pytest.approx(log_odds(network, reference, WORDS), abs=1e-3)


def test_a_long_sentence_is_read_to_its_end_with_context_on_both_sides(tmp_path):
    network = classifier(tmp_path, ["O", "ERROR"], tokenizer="words")
    tokenizer = transformers.AutoTokenizer.from_pretrained(tmp_path)
    text = "the cook bakes a sweet cake and the sailor maps a calm lake today"
    words = text.split()
    assert tokenizer.tokenize(text) == words
    [findings] = found(detector(tmp_path, window=10), text)
    first, middle, last = (log_odds(network, tokenizer, words[start : start + 8]) for start in (0, 4, 6))
    assert [finding.score for finding in findings] == pytest.approx(first[:6] + middle[2:5] + last[3:], abs=1e-3)
    # The network has 66 positions, which is fewer than the default window.
    assert len(found(detector(tmp_path), " ".join(words * 20))[0]) == 280


@pytest.mark.parametrize(
    ("labels", "bias", "settings", "score", "kind"),
    [
        (["B-TYPO", "B-SENSE", "O"], [1.0, 2.0, 0.0], {}, 2.3133, "SENSE"),  # log(e + e²)
        (["i", "c"], [2.0, 0.0], {}, 2, "i"),
        (["LABEL_0", "LABEL_1"], [2.0, 0.0], {}, -2, "LABEL_1"),
        (["LABEL_0", "LABEL_1"], [0.0, 2.0], {}, -2, "LABEL_0"),
        (["falsch", "richtig"], [2.0, 0.0], {"clean_label": "richtig"}, 2, "falsch"),
        (["0", "1"], [2.0, 0.0], {"clean_label": 1}, 2, "0"),
    ],
)
def test_the_clean_label_is_the_one_given_or_named_or_commonest(tmp_path, labels, bias, settings, score, kind):
    classifier(tmp_path, labels, bias=bias)
    on = training(pairs=[(TEXT, TEXT)])
    on.corpus = no_text(on.language)
    [[finding]] = found(detector(tmp_path, on, **settings), "cake")
    assert (finding.score, finding.kind) == (pytest.approx(score, abs=1e-3), kind)
    assert bool(on.notes) == labels[0].startswith("LABEL")


def test_a_checkpoint_of_another_kind_or_a_wrong_label_is_one_line(tmp_path):
    with pytest.raises(InputError, match="not a token classifier, but a BertForMaskedLM"):
        detector(tiny_checkpoint(tmp_path / "masked", "bert", "words"))
    settings = json.loads((file := tmp_path / "masked" / "config.json").read_text())
    file.write_text(json.dumps(settings | {"architectures": None}))
    with pytest.raises(InputError, match=r"it lacks classifier\.bias"):
        detector(tmp_path / "masked")
    classifier(tmp_path / "two", ["good", "bad"])
    with pytest.raises(InputError, match=r"model\.clean_label 'x'; choose from bad, good"):
        detector(tmp_path / "two", clean_label="x")


@dataclass
class Files:
    model_name_or_path: str
    train_file: str
    validation_file: str


def run_ner(arguments):
    """Stands in for Hugging Face's script: it takes the same flags, and asks the same of its files."""
    parser = transformers.HfArgumentParser((Files, transformers.TrainingArguments))
    files, settings = parser.parse_args_into_dataclasses(arguments)
    paths = {"train": files.train_file, "validation": files.validation_file}
    assert {path.rpartition(".")[2] for path in paths.values()} == {"json"}
    splits = datasets.load_dataset("json", data_files=paths, cache_dir=f"{settings.output_dir}-cache")
    labels = sorted({tag for tags in splits["train"]["ner_tags"] for tag in tags})

    network = transformers.AutoModelForTokenClassification.from_pretrained(
        files.model_name_or_path, id2label=dict(enumerate(labels))
    )
    spacing = {"add_prefix_space": True} if network.config.model_type == "roberta" else {}
    tokenizer = transformers.AutoTokenizer.from_pretrained(files.model_name_or_path, **spacing)

    def labelled_at_first_pieces(row):
        encoded = tokenizer(row["tokens"], is_split_into_words=True, truncation=True)
        targets = [-100] * len(encoded["input_ids"])
        for word, tag in enumerate(row["ner_tags"]):
            if pieces := encoded.word_to_tokens(word):
                targets[pieces.start] = labels.index(tag)
        return {**encoded, "labels": targets}

    splits = splits.map(labelled_at_first_pieces)
    collator = transformers.DataCollatorForTokenClassification(tokenizer)
    trainer = transformers.Trainer(network, settings, collator, *splits.values(), processing_class=tokenizer)
    trainer.train()
    trainer.save_model()
    trainer.evaluate()


def test_the_page_leads_from_a_corpus_to_a_row_on_the_board(toy_file, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for part, seed in (("train", 5), ("test", 6)):
        write_pairs(tmp_path / "PAIRS" / f"{part}.tsv", toy_pairs(["nonword"], seed, count=100))
    smaller = {
        "corpus=en-wiki": f"corpus.path={toy_file}",
        "errors=mined": "errors=nonword",
        "dataset=en-zesch": f"dataset.path=PAIRS corpus.path={toy_file} isolate=false",
        "distilbert/distilroberta-base": tiny_checkpoint(tmp_path / "base", "bert", "words", initializer_range=0.02),
        "--do_eval": "--do_eval --learning_rate 0.01 --use_cpu",
    }
    assert config(*list(smaller)[:3])["dataset"]["name"] == "en-zesch"
    page = (ROOT / "docs" / "training-a-model.md").read_text(encoding="utf-8")
    commands = "".join(re.findall(r"^```sh\n(.*?)^```", page, re.M | re.S)).replace("\\\n", "")
    for large, small in smaller.items():
        assert large in commands
        commands = commands.replace(large, small)
    for program, *arguments in map(shlex.split, commands.splitlines()):
        if program == "python":
            run_ner(arguments[1:])
        else:
            capsys.readouterr()
            assert main(arguments) == 0

    [record] = records_in(tmp_path / "RUN")
    assert (record["detection"]["f1"] > 0.6, record["correction"]) == (True, None)
    [weights] = record["pretrained"]
    assert (weights["checkpoint"], weights["revision"][:7]) == ("MODEL", "sha256:")
    assert re.search(
        r"by detection F1, with weights from outside\n(.*\n)+1 +token-classifier-MODEL ", capsys.readouterr().out
    )
