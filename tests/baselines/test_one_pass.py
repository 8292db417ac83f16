import errno
import shutil

import numpy as np
import pytest
import torch
import transformers

import spellbench
from checkpoints import tiny_checkpoint
from helpers import corpus, corrected, fitted, predictions, run_records, share_right, toy_pairs, training, write_pairs
from spellbench.baselines.neural.backends.interface import TorchBackend
from spellbench.baselines.neural.loading.checkpoints import load
from spellbench.baselines.neural.running.subwords import SubwordEncoder
from spellbench.baselines.neural.scoring.fast import OnePassScorer
from spellbench.baselines.neural.settings import FineTuning, Pretrained
from spellbench.baselines.neural.training import loop, one_pass_network
from spellbench.baselines.neural.training.fresh_errors import FreshErrors
from spellbench.baselines.neural.training.one_pass import GAIN_WEIGHT, TrainableOnePass
from spellbench.baselines.neural.training.one_pass_network import fine_tuned
from spellbench.exceptions import InputError
from spellbench.storage import cache
from spellbench.text.gaps import Gap

ERRORS = {"kinds": {"realword": 3, "nonword": 1}, "per_word": 0.1}
BRIEFLY = FineTuning(errors=ERRORS, training_tokens=3000, step_tokens=256, learning_rate=0.003, precision="float32")


def source_in(folder, architecture="bert", tokenizer="wordpiece"):
    return Pretrained(checkpoint=tiny_checkpoint(folder, architecture, tokenizer))


def test_a_random_network_learns_to_tell_words_by_their_context(tmp_path):
    sizes = {"hidden_size": 32, "initializer_range": 0.1}
    settings = {"checkpoint": tiny_checkpoint(tmp_path, "bert", "words", **sizes), "revision": None, "backend": "torch"}
    settings |= BRIEFLY.model_dump() | {"dtype": "float32", "word_classes": False}
    on = training()
    trained = fitted("one-pass", on, **settings | {"training_tokens": 60_000})
    untrained = fitted("one-pass", **settings | {"training_tokens": 1})
    for kind in ("semantic", "realword"):
        assert share_right(untrained, kind) < 0.3 < 0.65 < share_right(trained, kind)
    assert share_right(trained, "nonword") > 0.7
    assert share_right(trained) > 0.85
    assert [weights["checkpoint"] for weights in on.pretrained] == [str(tmp_path)]


@pytest.mark.parametrize(
    ("architecture", "tokenizer"), [("roberta", "bpe"), ("modernbert", "bpe"), ("convbert", "wordpiece")]
)
def test_the_saved_network_scores_as_it_did_in_training(tmp_path, architecture, tokenizer):
    source, on = source_in(tmp_path / "base", architecture, tokenizer), training()
    trainable = TrainableOnePass(load(source, "masked"), source, BRIEFLY, on)
    loop.train(trainable, seed=1)
    assert trainable.network.keep.norm() > 0.1
    lessons = trainable.lessons(on.tuning[:6])
    with torch.no_grad():
        expected = trainable.log_probs(lessons)[0].numpy()
    trainable.finish(tmp_path / "tuned")

    network, tokenizer, *_ = load(Pretrained(checkpoint=tmp_path / "tuned"), "masked")
    scorer = OnePassScorer(TorchBackend(network), SubwordEncoder(tokenizer), source.window)
    rows = iter(expected)
    for lesson in lessons:
        totals = GAIN_WEIGHT * np.concatenate(scorer.answered(lesson.questions)) + lesson.log_priors
        for options in np.split(totals, lesson.questions.ends[:-1]):
            assert options - np.logaddexp.reduce(options) == pytest.approx(next(rows)[: len(options)], abs=2e-3)
    assert next(rows, None) is None


def test_the_typed_word_gets_the_logit_of_the_padding_piece_at_its_own_place(tmp_path):
    folder = tiny_checkpoint(tmp_path, "bert", "words")
    network, tokenizer = (
        transformers.AutoModelForMaskedLM.from_pretrained(folder),
        load(Pretrained(checkpoint=folder)).tokenizer,
    )
    scorer = OnePassScorer(TorchBackend(network), SubwordEncoder(tokenizer), 64)
    [scores] = scorer.log_scores([Gap("the warm ", ["lake", "cake"], " today")])
    with torch.no_grad():  # with one layer, a mask beside the text reads what one within it does
        typed, masked = (
            network(**tokenizer(f"the warm {w} today", return_tensors="pt")).logits[0, 3] for w in ("lake", "[MASK]")
        )
    lake, cake = masked[tokenizer.convert_tokens_to_ids(["lake", "cake"])].tolist()
    assert scores == pytest.approx([lake + typed[tokenizer.pad_token_id].item(), cake], abs=1e-3)


def test_a_killed_training_goes_on_and_ends_with_the_weights_of_an_unbroken_one(tmp_path, monkeypatch):
    source, real_step, steps = source_in(tmp_path / "base"), loop._step, []
    monkeypatch.setattr(one_pass_network, "_CHECKPOINT_EVERY", 3)

    def step(*arguments):
        steps.append(arguments)
        if len(steps) == 8:
            raise KeyboardInterrupt
        real_step(*arguments)

    unbroken = fine_tuned(source, BRIEFLY, training()).folder
    monkeypatch.setenv("SPELLBENCH_CACHE", str(tmp_path / "cache"))
    monkeypatch.setattr(loop, "_step", step)
    with pytest.raises(KeyboardInterrupt):
        fine_tuned(source, BRIEFLY, training())
    assert "UnfinishedOnePassNetwork" in {entry.kind for entry in cache.entries()}
    resumed = fine_tuned(source, BRIEFLY, training()).folder
    assert [lesson.size for lesson in steps[8][1]] == [lesson.size for lesson in steps[6][1]]
    assert (resumed / "model.safetensors").read_bytes() == (unbroken / "model.safetensors").read_bytes()
    assert "UnfinishedOnePassNetwork" not in {entry.kind for entry in cache.entries()}
    assert not (resumed / loop.CHECKPOINT).exists()


def test_only_the_last_stage_has_peoples_errors_and_no_stage_has_the_tuning_pairs():
    on = training(pairs=[("A tuning sentense.", "A tuning sentence.")])
    on.pooled = [training(pairs=[("Its the cook's.", "It's the cook's."), ("A clean one.",) * 2]).tuning]
    errors = FreshErrors(on, BRIEFLY)
    first, last = (next(errors.rounds(np.random.default_rng(0), is_last)) for is_last in (False, True))
    assert sum(example.target in ("It's the cook's.", "A clean one.") for example in first) == 0.3 * len(first)
    assert [sum(e.sentence.text == "Its the cook's." for e in stage) / len(stage) for stage in (first, last)] == [
        0,
        0.25,
    ]
    assert not any("tuning" in example.target for example in first + last)


def test_a_saved_one_lends_its_network_to_another_set_and_to_a_rescorer(tmp_path, toy_file, monkeypatch):
    for name, seed in (("train", 5), ("test", 6)):
        write_pairs(tmp_path / "pairs" / f"{name}.tsv", toy_pairs(["realword", "nonword"], seed=seed, count=60))
    base = tiny_checkpoint(tmp_path / "base", "bert", "wordpiece")
    shared = ["model=one-pass", "lexicon=corpus", f"corpus.path={toy_file}", f"dataset.path={tmp_path / 'pairs'}"]
    trained = [*shared, f"model.checkpoint={base}", "model.training_tokens=2000"]
    [first] = run_records(tmp_path / "first", *trained)
    folder = spellbench.train([*trained, f"output={tmp_path / 'saved'}"])
    rescorer = shutil.move(base, tmp_path / "rescorer")
    monkeypatch.setattr(one_pass_network, "fine_tuned", None)

    [again] = run_records(tmp_path / "again", *shared, f"model.checkpoint={folder}")
    assert predictions(tmp_path / "again", again) == predictions(tmp_path / "first", first)
    [confirmed] = run_records(tmp_path / "both", *shared, f"model.checkpoint={folder}", f"model.rescorer={rescorer}")
    assert (len(confirmed["pretrained"]), confirmed["correction"]["f1"] > 0) == (2, True)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"errors": {"kinds": {"realword": 1}, "per_wort": 0.1}}, "unknown key 'model.errors.per_wort'"),
        ({"errors": {"kinds": {"realwort": 1}}}, "realwort'; did you mean realword"),
        ({"channel": "uniform"}, "beside the fitted channel"),
        ({"checkpoint": "tests/formats/models/trigram"}, "holds a saved model, but not one of one-pass"),
    ],
)
def test_a_wrong_setting_is_told_before_any_training(settings, message):
    with pytest.raises(InputError, match=message):
        fitted("one-pass", **settings)


def test_a_corpus_with_nothing_to_learn_is_one_line(tmp_path):
    with pytest.raises(InputError, match="at least two sentences"):
        fine_tuned(source_in(tmp_path), BRIEFLY, training(corpus(["Alone."]), []))
    with pytest.raises(InputError, match="nothing to learn"):
        fine_tuned(source_in(tmp_path), BRIEFLY, training(corpus(["1 2 3", "4 5 6"]), []))


def test_a_full_disk_is_one_line(tmp_path, monkeypatch):
    def fail(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(loop, "_save", fail)
    with pytest.raises(InputError, match=r"cannot write the network .*No space left"):
        fine_tuned(source_in(tmp_path), BRIEFLY.replaced(training_tokens=1), training())


def test_with_a_rescorer_the_network_still_reads_a_sentence_once(tmp_path, monkeypatch):
    checkpoint, asked, ask = tiny_checkpoint(tmp_path, "bert", "words"), [], OnePassScorer.answered
    settings = BRIEFLY.model_dump() | {"training_tokens": 1, "backend": "torch", "dtype": "float32", "doubt": 1e-3}
    model = fitted("one-pass", checkpoint=checkpoint, rescorer=checkpoint, shortlist=1, **settings)
    monkeypatch.setattr(OnePassScorer, "answered", lambda *call: asked.append(call[1]) or ask(*call))
    corrected(model, "The cook bakes the warm caek with a sweet braed today.")
    assert [len(questions.rows) for questions in asked] == [1]
