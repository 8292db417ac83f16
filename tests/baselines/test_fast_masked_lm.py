"""The fast mode and the back ends of `mlm`, against its exact mode in torch."""

import numpy as np
import pytest
import torch
import transformers
from hypothesis import given
from hypothesis import strategies as st

from checkpoints import MASKED, tiny_checkpoint
from helpers import config, corpus, corrected, fitted, language, training
from spellbench.baselines.neural.backends import onnx_backend
from spellbench.baselines.neural.backends.choosing import chosen_backend, source_for
from spellbench.baselines.neural.loading.checkpoints import load
from spellbench.baselines.neural.loading.hub import is_cached
from spellbench.baselines.neural.running.rows import Branch, Row
from spellbench.baselines.neural.running.subwords import SubwordEncoder, scripts_in
from spellbench.baselines.neural.scoring.exact import MaskedScorer
from spellbench.baselines.neural.scoring.fast import CloseScorer, RoughScorer
from spellbench.baselines.neural.settings import Pretrained
from spellbench.config.instantiating import instantiate
from spellbench.data.suspects import gap_in
from spellbench.exceptions import InputError
from spellbench.scorer import IMPOSSIBLE
from spellbench.text.gaps import Gap

TEXT = "The cook serves the warm cake near a calm lake today."
ROWS = [
    Row((5, 9, 7, 8, 6, 11), [1, 4], [Branch(2, 3, (12, 13), 1)]),
    Row((7, 6, 5), [0]),
    Row(tuple(range(5, 45)), [3]),
]


def gaps_in(text, options):
    """`options` has the rivals of some words, each of which the text has once."""
    return [
        gap_in(text, at := text.index(word), at + len(word), [word, *more], language()).as_prose()
        for word, more in options.items()
    ]


def gains(scorer, gaps):
    return np.concatenate([scores[1:] - scores[0] for scores in scorer.log_scores(gaps)])


def backend_of(checkpoint, backend="torch", notes=None, **settings):
    source = Pretrained(checkpoint=checkpoint, **settings)
    loaded = load(source_for(source, backend))
    return chosen_backend(loaded, source, backend, [] if notes is None else notes), loaded.tokenizer


class Counting:
    def __init__(self, backend):
        self.rows, self._backend, self.output, self.positions = [], backend, backend.output, backend.positions

    def vectors(self, rows):
        self.rows += rows
        return self._backend.vectors(rows)


@pytest.fixture(scope="module", params=MASKED, ids=str)
def deep(request, tmp_path_factory):
    local = {"local_attention": 8} if request.param[0] == "modernbert" else {}
    return tiny_checkpoint(tmp_path_factory.mktemp("deep"), *request.param, num_hidden_layers=2, **local)


@pytest.fixture(scope="module")
def shallow(tmp_path_factory):
    """With one layer, a mask sees only the embeddings of the text, so a branch is as good as a row of its own."""
    return backend_of(tiny_checkpoint(tmp_path_factory.mktemp("shallow"), "bert", "words"))


def test_a_branch_with_the_texts_own_subwords_reads_as_the_text_and_nothing_sees_a_branch(deep):
    backend, _ = backend_of(deep)
    text = tuple(range(5, 25))
    branches = [Branch(3, 5, text[3:5], 1), Branch(4, 5, (30, 31, 32), 0), Branch(19, 20, text[19:], 0)]
    in_text, same, other, last = backend.vectors([Row(text, [4], branches)])
    expected = backend.vectors([Row(text, [4, 19])])
    assert backend.reads_branches
    assert torch.stack([in_text, same, last]) == pytest.approx(expected[[0, 0, 1]], abs=1e-3)
    assert other != pytest.approx(same, abs=0.1)


def test_onnx_gives_torchs_vectors_and_is_exported_once(deep, monkeypatch):
    notes = []
    exported, _ = backend_of(deep, "onnx", notes)
    assert (exported.name, notes) == ("cpu (ONNX Runtime, float32)", [])
    assert exported.vectors(ROWS) == pytest.approx(backend_of(deep)[0].vectors(ROWS), abs=1e-3)
    monkeypatch.setattr("spellbench.storage.cache._memory", {})
    monkeypatch.setattr(onnx_backend, "export", None)
    assert backend_of(deep, "onnx")[0].name == exported.name


def test_int8_is_near_float32_and_depends_on_neither_the_batch_nor_the_threads(tmp_path, monkeypatch):
    folder = tiny_checkpoint(tmp_path, "bert", "words", num_hidden_layers=2, initializer_range=0.2)
    backend, _ = backend_of(folder, "auto", dtype="auto")
    monkeypatch.setattr(torch, "get_num_threads", lambda: 1)
    alone = torch.cat([backend.vectors([row]) for row in ROWS])
    monkeypatch.setattr(torch, "get_num_threads", lambda: 3)
    assert backend.name == "cpu (ONNX Runtime, int8)"
    assert torch.equal(backend.vectors(ROWS), alone)
    assert 1e-4 < (alone - backend_of(folder)[0].vectors(ROWS)).abs().mean() < 0.05


@pytest.mark.parametrize(("has_bfloat16", "chosen"), [(False, "cpu (ONNX Runtime, float32)"), (True, "cpu (bfloat16)")])
def test_auto_passes_over_an_export_that_moves_the_scores(tmp_path, monkeypatch, has_bfloat16, chosen):
    monkeypatch.setitem(onnx_backend._TOLERANCES, "int8", 1e-6)
    monkeypatch.setattr("spellbench.baselines.neural.backends.choosing.is_quick_in_bfloat16", lambda _: has_bfloat16)
    folder, notes = tiny_checkpoint(tmp_path, "bert", "words", intermediate_size=24), []
    assert backend_of(folder, "auto", notes, dtype="auto")[0].name == chosen
    assert "does not run on ONNX Runtime in int8, as its log odds would move by" in notes[0]


def test_an_export_that_fails_leaves_torch_and_a_note(tmp_path, monkeypatch):
    def fail(*_):
        raise RuntimeError("no such operator")

    monkeypatch.setattr(onnx_backend, "export", fail)
    on = training(pairs=[])
    fitted("mlm", on, checkpoint=tiny_checkpoint(tmp_path, "bert", "words", intermediate_size=20), dtype="float32")
    assert on.devices == ["cpu (float32)"]
    assert "its export failed: no such operator" in on.notes[0]


@pytest.mark.parametrize("architecture", ["convbert", "fnet"])
def test_a_network_that_cannot_read_branches_gets_a_row_for_each(tmp_path, architecture):
    settings, notes = {"embedding_size": 16} if architecture == "convbert" else {}, []
    backend, tokenizer = backend_of(tiny_checkpoint(tmp_path, architecture, "words", **settings), "auto", notes)
    gaps = gaps_in(TEXT, {"cake": ["cave", "cakecake"]})
    assert "does not run on ONNX Runtime in float32" in notes[0]
    expected = gains(MaskedScorer(backend, tokenizer), gaps)
    assert gains(CloseScorer(backend, SubwordEncoder(tokenizer)), gaps) == pytest.approx(expected, abs=1e-3)


def test_one_rough_pass_scores_every_word_as_if_it_were_masked_alone(shallow):
    backend, tokenizer = shallow
    gaps = gaps_in(TEXT, {"cook": ["cow", "goat"], "warm": ["calm"], "cake": ["cave", "lake"], "lake": ["cake"]})
    expected, counting = gains(MaskedScorer(backend, tokenizer), gaps), Counting(backend)
    assert np.ptp(expected) > 0.5
    assert gains(RoughScorer(counting, SubwordEncoder(tokenizer)), gaps) == pytest.approx(expected, abs=1e-3)
    assert len(counting.rows) == 1


def test_close_reading_of_words_of_several_subwords_is_exact_in_two_rows(shallow):
    backend, tokenizer = shallow
    encoder, counting = SubwordEncoder(tokenizer), Counting(backend)
    longer = ["cakes", "lakes", "caves", "goats"]
    assert {len(encoder.of_word(word)) for word in longer} == {2}
    gaps = gaps_in(TEXT, {"cake": ["lake", *longer]})
    expected = gains(MaskedScorer(backend, tokenizer), gaps)
    assert gains(CloseScorer(counting, encoder), gaps) == pytest.approx(expected, abs=1e-3)
    assert len(counting.rows) == 2


@given(
    st.lists(st.sampled_from(["cake", "a", "lakescakes", "(cow),", "[MASK]", "яя", "x" * 90]), max_size=90), st.data()
)
def test_no_text_overflows_the_window_and_every_option_gets_a_score(shallow, words, data):
    backend, tokenizer = shallow
    window, encoder, counting = data.draw(st.sampled_from([8, 16, 128])), SubwordEncoder(tokenizer), Counting(backend)
    gaps = [
        Gap(" ".join([*words[:at], ""]), [word, "cow", "cakes", "яя"], " ".join(["", *words[at + 1 :]]))
        for at, word in enumerate(words)
        if data.draw(st.booleans())
    ]
    for kind in (RoughScorer, CloseScorer):
        for gap, scores in zip(gaps, kind(counting, encoder, window).log_scores(gaps), strict=True):
            assert (len(scores), np.isfinite(scores).all(), scores[3]) == (4, True, IMPOSSIBLE)
            assert scores[:3].min() > IMPOSSIBLE or gap.options[0] not in ("cake", "a")
    assert all(len(row.subwords) <= min(window, backend.positions) for row in counting.rows)


def test_a_multilingual_softmax_is_taken_over_the_script_of_the_text(monkeypatch):
    monkeypatch.setattr("spellbench.baselines.neural.running.subwords._LARGE_VOCABULARY", 5)
    subwords = ["[PAD]", "[UNK]", "[CLS]", "[SEP]", "[MASK]", "kuća", "кућа", "##ама", "집", ","]
    tokenizer = transformers.BertTokenizer(
        vocab={subword: at for at, subword in enumerate(subwords)}, do_lower_case=False
    )
    kept = SubwordEncoder(tokenizer).subwords_for(scripts_in(language("sr"), ["Ово је кућа."]))
    assert [subwords[at] for at in kept if at > 4] == ["кућа", "##ама", ","]
    assert SubwordEncoder(tokenizer).subwords_for(scripts_in(language("generic"), ["Ово је кућа."])) is None


@pytest.mark.parametrize(
    ("code", "text", "folded"),
    [("ru", "Мой ёж и мои.", {"й": "и"}), ("sr", "čas i cas", {"č": "c"}), ("ko", "집에 간다", {}), ("en", TEXT, {})],
)
def test_letters_that_an_uncased_checkpoint_folds_are_found(code, text, folded):
    vocabulary = {subword: at for at, subword in enumerate(["[PAD]", "[UNK]", "[CLS]", "[SEP]", "[MASK]", "a"])}
    for is_uncased, expected in ((True, folded), (False, {})):
        encoder = SubwordEncoder(transformers.BertTokenizer(vocab=vocabulary, do_lower_case=is_uncased))
        assert encoder.folded_letters(language(code), [text]) == expected


def test_folded_letters_and_a_small_tuning_set_are_warned_of(tmp_path, caplog, toy_network):
    on = training(corpus(["Ovo je čas."], "sr"), pairs=[("Ovo je cas i čaj.", "Ovo je čas i čaj.")])
    fitted("mlm", on, checkpoint=tiny_checkpoint(tmp_path, "bert", "words"), backend="torch")
    assert "reads č as c, which language=sr tells apart" in caplog.text
    assert "its weights and its threshold rest on only 1 tuning errors" in on.notes
    fitted("mlm", enough := training(), checkpoint=str(toy_network), backend="torch")
    assert enough.notes == []


def test_a_row_is_named_after_its_checkpoint_and_only_that_checkpoints_commit_is_pinned():
    def identity(*overrides):
        node = config(*overrides)["model"]
        return node["name"], len(node["revision"] or "")

    assert identity("model=mlm") == ("mlm-distilroberta", 40)
    assert identity("model=mlm-xlm-r") == ("mlm-xlm-r", 40)
    assert identity("model=mlm-xlm-r", "model.checkpoint=someone/their-bert") == ("mlm-their-bert", 0)
    assert config("model=mlm", "model.checkpoint=FacebookAI/roberta-base") == config("model=mlm-roberta")


@pytest.mark.parametrize(
    "settings",
    [{"backend": "onnx", "dtype": "bfloat16"}, {"backend": "onnx", "device": "cuda"}, {"backend": "jax"}, {"doubt": 2}],
)
def test_settings_that_cannot_work_are_refused(settings):
    with pytest.raises(InputError, match=r"model\.(backend|doubt)"):
        instantiate("model", config("model=mlm")["model"] | settings)


@pytest.fixture(scope="module")
def real():
    node = config("model=mlm")["model"]
    if not is_cached(Pretrained(checkpoint=node["checkpoint"], revision=node["revision"])):
        pytest.skip(f"needs {node['checkpoint']} in the hub's cache: run scripts/get_test_weights.py")
    return {"checkpoint": node["checkpoint"], "revision": node["revision"]}


REAL_GAPS = [
    *gaps_in(
        "I would like a peace of cake with my tea.", {"like": ["lake"], "peace": ["piece", "pace"], "tea": ["sea"]}
    ),
    *gaps_in("They left there coats in the hall last night.", {"there": ["their", "three"], "hall": ["ball", "hill"]}),
]


@pytest.fixture(scope="module")
def fill_mask_gains(real):
    fill = transformers.pipeline("fill-mask", model=real["checkpoint"], revision=real["revision"], device="cpu")
    found = []
    for before, options, after in REAL_GAPS:
        answers = fill(before + "<mask>" + after, targets=[f" {word}" for word in options], top_k=len(options))
        typed, *others = (np.log(next(a["score"] for a in answers if a["token_str"] == f" {w}")) for w in options)
        found += [other - typed for other in others]
    return np.array(found)


@pytest.mark.parametrize(
    ("backend", "dtype", "name", "tolerance"),
    [
        ("torch", "float32", "cpu (float32)", 1e-3),
        ("torch", "bfloat16", "cpu (bfloat16)", 0.2),
        ("torch", "int8", "cpu (int8)", 3.0),  # the error of its kernels depends on the processor
        ("onnx", "float32", "cpu (ONNX Runtime, float32)", 1e-3),
        ("auto", "auto", "cpu (ONNX Runtime, int8)", 0.6),
    ],
)
def test_each_back_end_agrees_with_fill_mask_on_real_weights(real, fill_mask_gains, backend, dtype, name, tolerance):
    chosen, tokenizer = backend_of(**real, backend=backend, dtype=dtype, device="cpu")
    assert chosen.name == name
    for scorer in (MaskedScorer(chosen, tokenizer), CloseScorer(chosen, SubwordEncoder(tokenizer))):
        assert np.abs(gains(scorer, REAL_GAPS) - fill_mask_gains).mean() < tolerance
    assert np.corrcoef(gains(RoughScorer(chosen, SubwordEncoder(tokenizer)), REAL_GAPS), fill_mask_gains)[0, 1] > 0.95


@pytest.mark.parametrize("mode", ["fast", "slot"])
def test_real_weights_mend_errors_and_leave_right_sentences_alone(real, mode):
    right = ["I would like a piece of cake.", "They left their coats in the hall.", "It’s peace that we want."]
    wrong = ["I would like a peace of cake.", "They left there coats in the hall."]
    pairs = [("We sat over their.", "We sat over there."), ("Kick the hall to me.", "Kick the ball to me.")]
    on = training(corpus([*right, *(target for _, target in pairs), "pace"]), pairs=pairs)
    model = fitted("mlm", on, mode=mode, device="cpu")
    model.threshold = 0.5
    assert not any("vocabulary" in note for note in on.notes)
    assert [corrected(model, text) for text in wrong + right] == right[:2] + right


def test_an_english_checkpoint_on_russian_text_is_warned_of(real):
    on = training(corpus(["Мы вчера долго гуляли по старому городу."], "ru"), pairs=[])
    fitted("mlm", on, device="cpu")
    assert "spells this text out letter by letter" in on.notes[0]
