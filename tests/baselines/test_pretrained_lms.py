"""Small random networks of each architecture, against scoring that takes no shortcut."""

import http.server
import json
import os
import subprocess
import sys
import threading
from itertools import product
from types import SimpleNamespace

import gguf
import numpy as np
import pytest
import torch
import transformers

from checkpoints import MASKED, tiny_checkpoint
from helpers import (
    TOPICS,
    corpus,
    findings,
    fitted,
    language,
    most_suspect,
    share_right,
    toy_pairs,
    training,
    write_files,
)
from spellbench.baselines.cascade.context import following
from spellbench.baselines.neural.loading.checkpoints import load
from spellbench.baselines.neural.loading.hub import trouble_with_hub
from spellbench.baselines.neural.running.subwords import SubwordEncoder
from spellbench.baselines.neural.scoring import causal as causal_scoring
from spellbench.baselines.neural.scoring.causal import CausalScorer
from spellbench.baselines.neural.scoring.exact import MaskedScorer
from spellbench.baselines.neural.settings import Pretrained
from spellbench.data.suspects import gap_in
from spellbench.exceptions import InputError
from spellbench.text.gaps import Gap

GAPS = [
    Gap("", ["Cake", "Lake", "A"], " and a warm lake."),
    Gap("The cook serves (", ["desert", "dessert"], "), near a horse"),
    Gap("The cook serves (desert), near ", ["a", "the"], " horse"),
    Gap("The cook serves (desert), near a ", ["hors", "house", "horse"], ""),
]
SENTENCE = "The cook bakes the warm {} with a sweet bread today."


@pytest.fixture(scope="module", params=MASKED, ids=str)
def masked(request, tmp_path_factory):
    return tiny_checkpoint(tmp_path_factory.mktemp("masked"), *request.param)


def assert_same_differences(found, expected):
    assert np.ptp(np.concatenate([np.diff(own) for own in expected])) > 0.5
    for ours, theirs in zip(found, expected, strict=True):
        assert np.diff(ours) == pytest.approx(np.diff(theirs), abs=2e-3)


@torch.no_grad()
def left_to_right(network, tokenizer, ids, first, last):
    total = 0
    for place in range(first, last):
        row = ids[:place] + [tokenizer.mask_token_id] * (last - place) + ids[last:]
        total += network(input_ids=torch.tensor([row])).logits[0, place].log_softmax(-1)[ids[place]].item()
    return total


def test_words_of_several_pieces_are_scored_left_to_right(masked):
    network, tokenizer, *_ = load(Pretrained(checkpoint=masked), "masked")

    def slowly(gap, word):
        first, last = (len(tokenizer(text)["input_ids"]) - 1 for text in (gap.before.rstrip(), gap.before + word))
        return left_to_right(network, tokenizer, tokenizer(gap.before + word + gap.after)["input_ids"], first, last)

    assert len(tokenizer.tokenize("dessert")) > 1
    scorer = MaskedScorer(network, tokenizer, batch_tokens=100)
    assert scorer._output.is_linear
    assert_same_differences(scorer.log_scores(GAPS), [[slowly(gap, word) for word in gap.options] for gap in GAPS])


def test_pseudo_log_likelihood_of_the_whole_sentence(masked):
    network, tokenizer, *_ = load(Pretrained(checkpoint=masked), "masked")

    def slowly(text):
        encoded = tokenizer(text)
        spans = map(encoded.word_to_tokens, set(encoded.word_ids()) - {None})
        return sum(left_to_right(network, tokenizer, encoded["input_ids"], *span) for span in spans)

    gaps = [Gap("the cook serves ", ["desert", "dessert", "a"], " near a horse")]
    expected = [[slowly(gap.before + word + gap.after) for word in gap.options] for gap in gaps]
    assert_same_differences(MaskedScorer(network, tokenizer, whole_sentence=True).log_scores(gaps), expected)


def test_long_input_is_windowed_and_only_words_come_out(masked):
    scorer = MaskedScorer(*load(Pretrained(checkpoint=masked))[:2])
    filler = "the cook [MASK] <mask> today " * 40
    ends = [("goat", "again"), ("mule", "again"), ("goat", "early")]
    plain, far, near = scorer.log_scores([Gap(f"{a} {filler}", ["cake", "lake"], f" {b}") for a, b in ends])
    assert plain == pytest.approx(far, abs=1e-4)
    assert plain != pytest.approx(near, abs=1e-4)

    model = fitted("mlm", training(pairs=[]), checkpoint=masked, max_edits=None, proposals=5, window=16)
    suggested = {word for found in findings(model, f"{filler} cakee cavve", threshold=0) for word in found.suggestions}
    assert suggested
    assert suggested <= set(training().lexicon.forms)


def test_checkpoints_that_cannot_be_trusted_are_refused(tmp_path):
    with pytest.raises(InputError, match="no trained masked-LM head"):
        load(Pretrained(checkpoint=tiny_checkpoint(tmp_path / "headless", "bert", "wordpiece", headless=True)))
    folder = tiny_checkpoint(tmp_path / "pickled", "bert", "wordpiece")
    with pytest.raises(InputError, match="not a causal language model"):
        load(Pretrained(checkpoint=folder), "causal")
    torch.save(load(Pretrained(checkpoint=folder)).network.state_dict(), tmp_path / "pickled" / "pytorch_model.bin")
    (tmp_path / "pickled" / "model.safetensors").unlink()
    with pytest.raises(InputError, match=r"only pickled weights .* model\.allow_pickle=true"):
        load(Pretrained(checkpoint=folder))
    assert load(Pretrained(checkpoint=folder, allow_pickle=True)).revision.startswith("sha256:")
    (tmp_path / "pickled" / "tokenizer.json").write_text("{")
    with pytest.raises(InputError, match="cannot load its tokenizer"):
        load(Pretrained(checkpoint=folder))


def test_a_hub_that_is_down_is_asked_once_and_advice_is_given(toy_file, tmp_path):
    requests = []

    class Down(http.server.BaseHTTPRequestHandler):
        def do_HEAD(self):
            requests.append(self.path)
            self.send_error(503)

        do_GET = do_HEAD

    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), Down) as hub:
        threading.Thread(target=hub.serve_forever, daemon=True).start()
        settings = {
            "HF_HUB_OFFLINE": "0",
            "HF_ENDPOINT": f"http://127.0.0.1:{hub.server_port}",
            "HF_HOME": str(tmp_path),
        }
        command = [
            sys.executable,
            "-m",
            "spellbench",
            "run",
            "model=mlm-bert",
            "lexicon=corpus",
            "dataset=realword",
            f"corpus.path={toy_file}",
        ]
        done = subprocess.run(command, cwd=tmp_path, env=os.environ | settings, capture_output=True, text=True)
        hub.shutdown()
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert "hf download google-bert/bert-base-uncased" in done.stderr
    assert sum("bert-base-uncased" in path for path in requests) == 1


def test_surprisal_points_at_the_wrong_word(toy_network):
    model = fitted("mlm-surprisal", checkpoint=str(toy_network))
    wrong = [(p.source, p.source[e.start : e.end]) for p in toy_pairs(["semantic"], 7, 120) for e in p.edits]
    assert np.mean([most_suspect(model, text) == word for text, word in wrong]) > 0.75


def test_proposals_mend_words_that_are_unlike_the_right_one(toy_network):
    unlike = training(pairs=[(pair.source, pair.target) for pair in toy_pairs(["same-class"])])
    model = fitted("mlm", unlike, checkpoint=str(toy_network), proposals=3, word_classes=False)
    who, _, how, what = (words.split() for words in TOPICS[0])
    words = product(who, how, ["mule", "cow", "coast", "house"])
    found = [findings(model, "The {} bakes the warm cake with a {} {} today.".format(*three)) for three in words]
    assert np.mean([len(edits) == 1 and edits[0].suggestions[0] in what for edits in found]) > 0.25


def test_shortlists_and_dtypes(toy_network):
    folder = str(toy_network)
    for options in ({"shortlist": 2}, {"shortlist": 2, "mode": "pll"}, {"dtype": "bfloat16", "shortlist": 1}):
        assert share_right(fitted("mlm", checkpoint=folder, **options), "semantic") > 0.85
    model = fitted("mlm", checkpoint=folder, shortlist=2, mode="slot")
    assert len(model._evidence([language().sentence(SENTENCE.format("lake"))]).suspects.words) == 2


@torch.no_grad()
def whole_sentence(network, tokenizer, text):
    ids = torch.tensor([[tokenizer.bos_token_id, *tokenizer(text, add_special_tokens=False)["input_ids"]]])
    return -network(input_ids=ids, labels=ids).loss.item() * (ids.shape[1] - 1)


@pytest.mark.parametrize(
    ("architecture", "shares"), [("llama", True), ("gpt2", True), ("qwen2", True), ("bloom", False)]
)
def test_causal_scores_equal_those_of_whole_sentences(tmp_path, architecture, shares):
    network, tokenizer, *_ = load(Pretrained(checkpoint=tiny_checkpoint(tmp_path, architecture, "bpe")), "causal")
    scorer = CausalScorer(network, tokenizer)
    assert scorer.shares_prefixes == shares
    expected = [[whole_sentence(network, tokenizer, g.before + word + g.after) for word in g.options] for g in GAPS]
    assert_same_differences(scorer.log_scores(GAPS), expected)


@pytest.mark.parametrize("dtype", ["float32", "bfloat16"])
@pytest.mark.parametrize(
    ("architecture", "settings", "shares"),
    [
        ("llama", {}, True),
        ("bloom", {"initializer_range": 0.02}, False),  # its error is as small as rounding
        ("mistral", {"sliding_window": 4}, False),
        ("mistral", {"sliding_window": 4096}, True),
    ],
)
def test_the_tree_probe_is_exact_in_any_precision_and_heeds_a_window(tmp_path, architecture, settings, shares, dtype):
    network, tokenizer, *_ = load(
        Pretrained(checkpoint=tiny_checkpoint(tmp_path, architecture, "bpe", **settings), dtype=dtype)
    )
    assert CausalScorer(network, tokenizer).shares_prefixes == shares


@pytest.mark.parametrize("architecture", ["convbert", "fnet"])
def test_a_score_does_not_depend_on_the_rest_of_the_batch(tmp_path, architecture):
    settings = {"embedding_size": 16} if architecture == "convbert" else {}
    scorer = MaskedScorer(
        *load(Pretrained(checkpoint=tiny_checkpoint(tmp_path, architecture, "wordpiece", **settings)))[:2]
    )
    assert_same_differences(scorer.log_scores(GAPS), [scorer.log_scores([gap])[0] for gap in GAPS])


@torch.no_grad()
def test_a_rough_score_is_the_odds_of_the_next_piece_and_the_sentence_before_is_read(tmp_path):
    network, tokenizer, *_ = load(Pretrained(checkpoint=tiny_checkpoint(tmp_path, "llama", "bpe")))
    scorer, gap = CausalScorer(network, tokenizer), Gap("The cook serves ", ["a", "the"], " lake")
    ids = [tokenizer.bos_token_id, *tokenizer("The cook serves", add_special_tokens=False)["input_ids"]]
    odds = network(input_ids=torch.tensor([ids])).logits[0, -1][tokenizer.convert_tokens_to_ids(["Ġa", "Ġthe"])]
    assert np.diff(scorer.rough_scores([gap])[0].log_scores) == pytest.approx(np.diff(odds), abs=2e-3)
    expected = [whole_sentence(network, tokenizer, f"A goat. The cook serves {word} lake") for word in gap.options]
    assert np.diff(scorer.log_scores([following("A goat.", gap, language())])[0]) == pytest.approx(
        np.diff(expected), abs=2e-3
    )


def test_vowel_marks_are_stripped_for_a_vocabulary_that_lacks_them_and_many_unknown_pieces_are_told_of(tmp_path):
    pieces = ["[PAD]", "[UNK]", "[CLS]", "[SEP]", "[MASK]", "كتب"]
    tokenizer = transformers.BertTokenizer(vocab={piece: at for at, piece in enumerate(pieces)}, do_lower_case=False)
    assert tokenizer.tokenize("كَتَبَ") == ["[UNK]"]
    assert SubwordEncoder(tokenizer).of_word("كَتَبَ") == (5,)
    on = training(corpus(["Мы идём домой."], "ru"), pairs=[])
    fitted("mlm", on, checkpoint=tiny_checkpoint(tmp_path, "bert", "words"))
    assert "cannot write 100% of this text's words" in on.notes[0]


def test_int8_takes_the_engine_for_arm(tmp_path, monkeypatch):
    folder = tiny_checkpoint(tmp_path, "bert", "words")
    monkeypatch.setattr("platform.machine", lambda: "aarch64")
    engines = SimpleNamespace(supported_engines=["qnnpack", "x86"], engine="x86")
    monkeypatch.setattr(torch.backends, "quantized", engines)
    monkeypatch.setattr(torch.ao.quantization, "quantize_dynamic", lambda *_, **__: None)
    assert (load(Pretrained(checkpoint=folder, dtype="int8")).device, engines.engine) == ("cpu (int8)", "qnnpack")


@pytest.mark.parametrize("fault", ["slow", "tls"])
def test_the_cause_is_named_when_the_hub_fails(monkeypatch, fault):
    answered = threading.Event()

    class Slow(http.server.BaseHTTPRequestHandler):
        def handle(self):
            answered.wait() if fault == "slow" else self.wfile.write(b"HTTP/1.0 400 Not TLS\r\n\r\n")
            answered.wait()

    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), Slow) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        url = f"{'https' if fault == 'tls' else 'http'}://127.0.0.1:{server.server_port}/config.json"
        monkeypatch.setattr("huggingface_hub.hf_hub_url", lambda *_, **__: url)
        monkeypatch.setattr("huggingface_hub.constants.HF_HUB_OFFLINE", False)
        monkeypatch.setattr("huggingface_hub.constants.HF_HUB_ETAG_TIMEOUT", 0.2 if fault == "slow" else 60)
        trouble = trouble_with_hub(Pretrained(checkpoint="some/model"))
        answered.set()
        server.shutdown()
    assert trouble.startswith({"slow": "it gave no answer in 0.2 s; HF_HUB_ETAG_TIMEOUT", "tls": "TLS failed"}[fault])


def test_the_shared_prefix_is_computed_once_and_long_input_is_windowed(tmp_path, monkeypatch):
    network, tokenizer, *_ = load(Pretrained(checkpoint=tiny_checkpoint(tmp_path, "gpt2", "bpe")))
    scorer, fed, real = CausalScorer(network, tokenizer), [], causal_scoring.logits_at
    monkeypatch.setattr(
        causal_scoring, "logits_at", lambda *a, **k: fed.append(k["input_ids"].numel()) or real(*a, **k)
    )
    prefix = "the " * 30
    scorer.log_scores([Gap(prefix, ["a", "the", "and"], " the")])
    assert sum(fed) == 1 + len(tokenizer.tokenize(prefix.strip())) + 3
    [scores] = scorer.log_scores([Gap(prefix * 9, ["cake", "lake"], f" {prefix * 9}")])
    assert scores[0] != scores[1]


def test_a_causal_lm_reads_only_the_candidates_that_mlm_would_not_find_hopeless(tmp_path):
    causal, masked = (tiny_checkpoint(tmp_path / name, name, "bpe") for name in ("llama", "bert"))
    sentences = [language().sentence(pair.source) for pair in toy_pairs(["realword"], seed=3, count=20)]

    def read(suspects):
        return {(place, word) for place, words in suspects.spelled().items() for word in words}

    mlm = fitted("mlm", checkpoint=masked, backend="torch", doubt=1 / (1 + np.exp(3.5)))  # the default, rounded
    prefiltered, whole = (
        read(fitted("causal-lm", checkpoint=causal, shortlist=None, **settings)._suspects(sentences))
        for settings in ({}, {"least_log_odds": None})
    )
    assert whole == read(mlm.candidates(sentences))
    assert prefiltered == read(mlm.prefilters[0].passed(mlm.candidates(sentences)))
    assert 0 < len(prefiltered) < len(whole) / 2


def test_causal_lm_from_a_gguf_file(tmp_path):
    network, tokenizer, *_ = load(
        Pretrained(checkpoint=tiny_checkpoint(tmp_path / "folder", "gpt2", "bpe", max_position_embeddings=1024))
    )
    writer = gguf.GGUFWriter(tmp_path / "tiny.gguf", "gpt2")
    for name, value in {"context_length": 1024, "embedding_length": 16, "feed_forward_length": 64}.items():
        getattr(writer, f"add_{name}")(value)
    writer.add_block_count(1)
    writer.add_vocab_size(len(tokenizer))
    writer.add_head_count(2)
    writer.add_layer_norm_eps(1e-5)
    writer.add_tokenizer_model("gpt2")
    writer.add_token_list(tokenizer.convert_ids_to_tokens(range(len(tokenizer))))
    writer.add_token_types([1] * len(tokenizer))
    model = json.loads(tokenizer.backend_tokenizer.to_str())["model"]
    writer.add_token_merges([" ".join(pair) for pair in model["merges"]])
    writer.add_bos_token_id(tokenizer.bos_token_id)
    writer.add_eos_token_id(tokenizer.eos_token_id)
    names = gguf.get_tensor_name_map(gguf.MODEL_ARCH.GPT2, 1)
    for name, weights in network.state_dict().items():
        is_transposed = ".h." in name and weights.dim() == 2
        gguf_name = names.get_name(name, try_suffixes=(".weight", ".bias"))
        writer.add_tensor(gguf_name, np.ascontiguousarray((weights.T if is_transposed else weights).numpy()))
    writer.write_header_to_file()
    writer.write_kv_data_to_file()
    writer.write_tensors_to_file()
    writer.close()

    on = training(pairs=[])
    models = [fitted("causal-lm", on, checkpoint=str(tmp_path / name)) for name in ("folder", "tiny.gguf")]
    from_folder, from_file = (model.scorer.log_scores(GAPS) for model in models)
    assert_same_differences(from_file, from_folder)


def test_tokenised_text_reaches_the_model_as_prose():
    text = "so i do n't see the king ' s ( well - fed ) cat , sir ."
    assert gap_in(text, 44, 47, ["cat"], language()).as_prose() == (
        "So I don't see the king's (well-fed) ",
        ["cat"],
        ", sir.",
    )
    assert gap_in(text, 0, 2, ["so", "no"], language()).as_prose().options == ["So", "No"]
    assert gap_in("a - b, i", 0, 1, ["a"], language()).as_prose() == ("", ["a"], " - b, i")


def test_a_hub_models_commit_is_recorded(tmp_path, monkeypatch):
    commit, repository = "c0ffee" * 6 + "0000", tmp_path / "models--some--bert"
    tiny_checkpoint(repository / "snapshots" / commit, "bert", "words")
    write_files(repository, {"refs/main": commit})
    monkeypatch.setattr("huggingface_hub.constants.HF_HUB_CACHE", str(tmp_path))
    fitted("mlm", on := training(), checkpoint="some/bert", revision=None)
    assert on.pretrained == [{"checkpoint": "some/bert", "revision": commit}]
