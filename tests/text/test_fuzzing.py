"""Our parsers either read a file or refuse it in one line. `--hypothesis-profile=fuzz` searches for far longer."""

from contextlib import suppress

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from helpers import conllu, language
from spellbench.baselines.shared.channel.channels import read_confusions
from spellbench.baselines.shared.ngram.arpa import read_arpa
from spellbench.config.overrides import choices_of, parse_overrides
from spellbench.data import corpus_sources, pair_sources
from spellbench.data.conllu import parse_rows, token_heads, words_of_tokens
from spellbench.exceptions import InputError
from spellbench.text.edits import apply_edits
from spellbench.text.files import read_word_sets
from spellbench.text.tokens import tokenise


def read_pairs(path):
    for pair in pair_sources.files(str(path)).test:
        assert not pair.edits or apply_edits(pair.source, pair.edits) == pair.target
        "".join([*pair[:4], *(edit.type for edit in pair.edits)]).encode()


def read_corpus(path):
    for document in corpus_sources.files(language(), str(path)):
        for text, rows in zip(document.texts, document.annotations or [], strict=False):
            sentence, words = language().sentence(text), parse_rows(rows)[1]
            assert len(words_of_tokens(sentence, words)) == len(sentence.tokens)
            token_heads(sentence, words)
        "".join(document.texts).encode()


def read_model(path):
    assert not np.isnan(read_arpa(path).score([["a", "b", "c"]])).any()


ARPA = "\\data\\\nngram 1=3\nngram 2=1\n\n\\1-grams:\n-1\ta\t-0.5\n-1\tb\t0\n-1\t</s>\n\n"
ARPA += "\\2-grams:\n-0.2\ta b\n\n\\end\\\n"
EDIT = '{"start": 0, "end": 2, "replacement": "c", "type": "t"}'
SEEDS = {
    "a.csv": (read_pairs, 'Title\nsource,target\n"a, b","a ""c"""\nd,e\n'),
    "a.tsv": (read_pairs, 'a b\ta c\n"d\te"\n'),
    "a.m2": (read_pairs, "S a b c\nA 0 1|||R|||d|||REQUIRED|||-NONE-|||0\nA -1 -1|||noop|||-NONE-|||R|||-NONE-|||1\n"),
    "a.dat": (read_pairs, "a <ERR targ=b> c </ERR> d\n"),
    "a.jsonl": (read_pairs, '{"id": "x", "source": "ab", "target": "c", "edits": [' + EDIT + "]}"),
    "a.conllu": (
        read_corpus,
        conllu("# newdoc id = a", "1-2 du _ _ _", "1 de de ADP 2", "2 le le DET 0", "2.1 x x X _"),
    ),
    "a.txt": (read_corpus, "One two. Three\nfour.\n\nFive é.\n"),
    "rows.jsonl": (read_corpus, '{"text": "a b"}\n'),
    "a.arpa": (read_model, ARPA),
    "counts": (read_confusions, "e|i 917\n>|>a 2\n"),
    "sets": (read_word_sets, "a, b\nc d\n"),
}
ODD = [
    *'\t\n\r ",;|_-.#019[{}\\\x00\x0c\xa0\xad\u0301\u0338\u2028²٣',
    "|||",
    "-1",
    "9" * 5000,
    "nan",
    "inf",
    "null",
    "\\ud800",
    "",
]
PIECES = st.one_of(st.sampled_from([piece.encode() for piece in ODD]), st.binary(max_size=3))
CHANGES = st.lists(st.tuples(st.integers(0, 130), st.integers(0, 4), PIECES), max_size=4)


def read_or_refuse(folder, name, content):
    (folder / name).write_bytes(content)
    with suppress(InputError):
        SEEDS[name][0](folder / name)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("fuzz")


@pytest.mark.parametrize("name", SEEDS)
def test_each_seed_is_sound(folder, name):
    read, text = SEEDS[name]
    (folder / name).write_text(text, encoding="utf-8")
    read(folder / name)


@pytest.mark.parametrize("name", SEEDS)
@given(changes=CHANGES)
def test_damaged_files(folder, name, changes):
    content = SEEDS[name][1].encode()
    for place, length, piece in changes:
        place %= len(content) + 1
        content = content[:place] + piece + content[place + length :]
    read_or_refuse(folder, name, content)


@pytest.mark.parametrize(("name", "number"), [("a.arpa", "=3"), ("counts", "917")])
def test_a_number_too_long_for_int_is_refused(folder, name, number):
    read, text = SEEDS[name]
    (folder / name).write_text(text.replace(number, number + "9" * 5000), encoding="utf-8")
    with pytest.raises(InputError, match=name):
        read(folder / name)


@given(
    st.sampled_from(["model", "corpus.path", "output", "model.command", "~a", "+", ""]),
    st.text("a1,[]'\"\\${}()= ~*:\0é"),
)
@example("corpus.path", "~\0")
def test_any_override_is_read_or_refused(key, value):
    with suppress(InputError):
        assert all(map(choices_of, parse_overrides([f"{key}={value}"])))


@given(st.text(st.sampled_from([*"ab1'-. \t\xa0\xad\u200b\u200f\u0301@"])) | st.text(), st.sampled_from(["en", "ru"]))
def test_a_sentences_quick_tokens_are_the_plain_tokenisers(text, code):
    assert language(code).sentence(text).tokens == tokenise(text, language(code).hyphenated_words)
