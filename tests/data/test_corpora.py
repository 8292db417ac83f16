import gzip
import json
import socket

import datasets
import pytest

from helpers import conllu, corpus, language, toy_corpus
from spellbench.config.composing import compose, configs, resolved
from spellbench.data import corpus_sources
from spellbench.data.conllu import parse_rows, token_heads
from spellbench.data.corpus import Corpus, Streamed, whole_documents
from spellbench.data.encoded import EncodedText
from spellbench.data.splitting import sample, sentence_keys, split_corpus
from spellbench.exceptions import InputError
from spellbench.pipeline.corpora import open_corpus

DOCUMENTS = [["One here.", "Two there."], ["Three."]]
ROWS = {"text": ["One here. Two there.", "Three."]}


def read(path, **options):
    path = [str(item) for item in path] if isinstance(path, list) else str(path)
    return [document.texts for document in whole_documents(corpus_sources.files(language(), path, **options))]


@pytest.fixture
def no_network(monkeypatch):
    monkeypatch.setattr(socket.socket, "connect", lambda *_: pytest.fail("a local file touched the network"))


def test_every_local_format_gives_the_same_documents(tmp_path, no_network):
    text = "One here. Two there.\n\n\nThree."
    (tmp_path / "a.txt").write_text(text)
    (tmp_path / "a.txt.gz").write_bytes(gzip.compress(text.encode(), mtime=0))
    (tmp_path / "a.jsonl").write_text("".join(json.dumps({"text": row}) + "\n" for row in ROWS["text"]))
    table = datasets.Dataset.from_dict(ROWS)
    table.to_parquet(tmp_path / "a.parquet")
    table.save_to_disk(tmp_path / "saved")
    datasets.DatasetDict(train=table, test=table.select([0])).save_to_disk(tmp_path / "splits")
    for path in tmp_path.iterdir():
        assert read(path) == DOCUMENTS, path.name


def test_the_hub_loader_reads_a_dataset_repository(tmp_path):
    datasets.Dataset.from_dict(ROWS).to_parquet(tmp_path / "train.parquet")
    found = corpus_sources.hub(language(), str(tmp_path), None, None, "text", "train")
    assert [document.texts for document in found] == DOCUMENTS
    with pytest.raises(InputError, match="save_to_disk"):
        corpus_sources.hub(language(), "nobody/nothing", None, None, "text", "train")


def test_folders_and_lists(tmp_path):
    (tmp_path / "deep").mkdir()
    (tmp_path / "a.txt").write_text("One here.\n\nTwo there.")
    (tmp_path / "deep" / "b.txt").write_text("Three.")
    (tmp_path / "picture.png").write_bytes(b"\0")
    assert read(tmp_path, documents="file") == DOCUMENTS
    assert read([tmp_path / "deep", tmp_path / "a.txt"]) == [["Three."], ["One here."], ["Two there."]]


def test_conllu_with_multiword_tokens_and_empty_nodes(tmp_path):
    (tmp_path / "a.conllu").write_text(
        conllu(
            "# newdoc id = first",
            *("1-2 Don't _ _ _", "1 Do do AUX 3", "2 n't not PART 3", "3 go go VERB 0", "3.1 ghost _ _ _"),
            *("4 well-fed well-fed ADJ 3 SpaceAfter=No", "5 . . PUNCT 3", ""),
            *("# newdoc id = second", "1 Yes yes INTJ _"),
        )
    )
    first, second = corpus_sources.files(language(), str(tmp_path / "a.conllu"))
    assert (first.name, first.texts, second.texts) == ("first", ["Don't go well-fed."], ["Yes"])
    heads = [token_heads(language().sentence(d.texts[0]), parse_rows(d.annotations[0])[1]) for d in (first, second)]
    assert heads == [[1, -1, 4, 4, 1, 1], None]


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.txt", " \n\n", "holds no text"),
        ("a.conllu", "# text\n1\tshort\n", r"a\.conllu:2: a CoNLL-U row has 10"),
        ("a.jsonl", '{"text": "a"}\n{"texts": "b"}', r"a\.jsonl:2: no column 'text'.*did you mean texts"),
        ("a.jsonl", "{", r"a\.jsonl:1: not JSON"),
        ("a.parquet", "text", "not a parquet file"),
    ],
)
def test_bad_corpora(tmp_path, name, content, message):
    (tmp_path / name).write_text(content)
    with pytest.raises(InputError, match=message):
        read(tmp_path / name)


def test_the_default_corpus_has_two_million_words():
    words = sum(len(text.split()) for document in corpus_sources.sotu(language()) for text in document.texts)
    assert 1.9e6 < words < 2.2e6


def test_splitting_keeps_documents_and_sentences_apart():
    split = split_corpus(toy_corpus(), seed=1, tuning=0.1, test=0.2)
    parts = split.train, split.tuning, split.test
    names = [{document.name for document in part.documents} for part in parts]
    assert list(map(len, names)) == [28, 4, 8]
    assert len(set.union(*names)) == 40
    keys = [set(sentence_keys(part).tolist()) for part in parts]
    assert len(set.union(*keys)) == sum(map(len, keys))
    assert split.test.fingerprint == split_corpus(toy_corpus(), 1, 0.1, 0.2).test.fingerprint
    assert split.test.fingerprint != split_corpus(toy_corpus(), 2, 0.1, 0.2).test.fingerprint


def test_without_documents_blocks_are_held_out_and_repeats_dropped():
    repeats = ["Thank you all.", "thank you , ALL !"]
    texts = [repeats[number % 4] if number % 4 < 2 else f"Line {number}." for number in range(2000)]
    split = split_corpus(corpus(texts), seed=1, tuning=0.05, test=0.1)
    assert len(split.train) == 1700
    assert 96 <= len(split.test) <= 104
    assert all(text.startswith("Line") for text in split.test.texts())


def test_a_sample_keeps_the_order():
    numbers = [int(text) for text in sample(corpus(map(str, range(1000))), 120, seed=3).texts()]
    assert len(numbers) == 120
    assert numbers == sorted(numbers) != list(range(120))


def test_encoded_text_matches_the_sentences():
    small = corpus(["Ещё раз, ещё 12.", "Еще кто-то"], "ru")
    text = small.derive(EncodedText)
    assert [text.forms[at] for at in text.ids] == [form for s in small.sentences() for form in s.forms]
    assert text.offsets.tolist() == [0, 6, 8]
    assert (text.forms[0], text.spellings[0], text.count("еще")) == ("еще", "ещё", 3)


@pytest.mark.parametrize("name", ["long.txt", "long.conllu"])
def test_a_streamed_corpus_is_the_same_as_one_in_memory(tmp_path, name):
    lines = [conllu(f"1 {number} _ _ _") if "conllu" in name else str(number) for number in range(2500)]
    (tmp_path / name).write_text("\n".join(lines))
    pieces = Streamed(lambda: corpus_sources.files(language(), str(tmp_path / name)))
    streamed, whole = (Corpus("a", documents, language()) for documents in (pieces, whole_documents(pieces)))
    assert max(len(piece.texts) for piece in pieces) < 2500
    assert (streamed.sizes, streamed.fingerprint) == ([2500], whole.fingerprint)
    assert len({split_corpus(text, 1, 0.1, 0.5).test.fingerprint for text in (streamed, whole)}) == 1


def test_the_packaged_corpus_is_read_only_when_its_text_is_needed(monkeypatch):
    with configs():
        config = resolved(compose(["corpus=sotu"]))
    expected = open_corpus(config, streamed=True).survey
    assert open_corpus(config).survey == expected
    monkeypatch.setattr(corpus_sources, "stream_lines", lambda path: iter(["It was read."]))
    again = open_corpus(config)
    assert again.survey == expected
    assert set(again.texts()) == {"It was read."}
