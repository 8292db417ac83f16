"""Each cut on a made-up file. The real files' digests are checked whenever they are downloaded."""

import io
import json
import zipfile

from spellbench.download.cuts import corpora, labelled, tables, treebank_typos, treebanks
from spellbench.download.fetching import Fetched
from spellbench.mining.cuts import cweb


def files(*contents, name="file"):
    return [Fetched(name, lambda c=content: c.encode() if isinstance(c, str) else c) for content in contents]


def zipped(members):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return files(packed.getvalue())


def rows(pieces):
    header, *lines = "".join(pieces).splitlines()
    assert header == "source\ttarget"
    return [tuple(line.split("\t")) for line in lines]


def test_sets():
    sides = files("\ufeffa\r\nb  b\r\nc\r\nd\r\n", "A\nB\nC\nD")
    assert rows(tables.parallel(sides, first=1, every=2)) == [("b b", "B"), ("d", "D")]
    masked = files("header\n1\tpeace\tpiece\tx\ta [MASK] of\n2\ta\tb\tx\tno gap")
    assert rows(tables.masked_sentences(masked, every=1)) == [("a peace of", "a piece of")]
    records = files("7\n1\nto\ntoo\n14\nto town, not to far\n\n8\n1\nto\ntoo\n0\ntown")
    assert rows(tables.revisions(records)) == [("to town, not to far", "to town, not too far")]


def test_corpora():
    long = "one two three four five six seven eight"
    dump = "".join(f'<doc id="{page}" title="T">\nT\n\n{long} {page}\n</doc>\n' for page in (6, 7, 8))
    assert "".join(corpora.wikipedia(files(dump), files("7\n1\na\nb\n0\na"))) == f"{long} 6\n\n{long} 8\n"
    assert "".join(corpora.books(files("a\n\n b  c", b"\xff", "", "d"))) == "a\nb c\n\nd\n"
    day = zipped({"1.json": json.dumps([{"content": text} for text in "aba"]), "__MACOSX/1.json": "?"})
    assert "".join(corpora.news_articles(day)) == "a\n\nb\n"
    tagged = zipped({"b1": "1/2/cd cup/nn", "README": "x/y", "a1": "The/at"})
    assert "".join(corpora.tagged_text(tagged, r"\d$", "/")) == "The\n\n1/2 cup\n"


def test_treebanks():
    row = "1\tGo\tgo\tVERB\t_\t_\t0\troot\t"
    given = f"# sent_id = 1\n# speaker = A\n{row}0:root\tEntity=(1)|SpaceAfter=No\n"
    assert "".join(treebanks.conllu(files(given) + files(given, name="reddit"))) == (
        f"# sent_id = 1\n{row}_\tSpaceAfter=No\n\n"
    )
    novel = '<TEI xmlns="tei"><body><s><w lemma="ići" pos="VERB" join="right">Idi</w><pc>!</pc></s><s/></body></TEI>'
    assert "".join(treebanks.tei_novels(files(novel, name="a/one.xml"))).replace("\t_", "").split("\n") == [
        *("# newdoc id = one", "1\tIdi\tići\tVERB\tSpaceAfter=No", "2\t!\t!\tX", "", "")
    ]


def test_only_real_word_typos_stay_and_each_brings_three_clean_sentences():
    def block(text):
        words = (word.partition(">") for word in text.split())
        misc = [(form, f"CorrectForm={right}" if right else "_") for form, _, right in words]
        return "\n".join("\t".join([str(n), form, *"_______", note]) for n, (form, note) in enumerate(misc, 1))

    texts = ["this one comes too early", "a peace>piece of teh>the cake", "too short", "two dog>dogs bark at night"]
    document = files("\n\n".join(map(block, [*texts, *["this one is quite clean"] * 3])))
    found = [rows(treebank_typos.real_word_errors(document, split=split)) for split in ("train", "test")]
    clean = [("two dogs bark at night",) * 2, *[("this one is quite clean",) * 2] * 2]
    assert sorted(found) == [[], [("a peace of the cake", "a piece of the cake"), *clean]]


def test_cweb_keeps_the_real_word_slips_of_either_annotator_and_every_sentence():
    source = "It does not effect teh two dog.\nAll is well.\n"
    found = cweb(files(source, source.replace("teh", "the"), "It does not affect teh two dogs.\nAll's well.\n"))
    assert rows(found) == [
        ("It does not effect the two dog.", "It does not affect the two dog."),
        ("All is well.",) * 2,
    ]


def test_falko_merlin_keeps_spelling_errors_and_mends_the_rest():
    notes = [
        "2 2|||M:PUNCT|||,",
        "2 3|||R:OTHER|||dass",
        "3 4|||R:DET:FORM|||der",
        "4 5|||R:SPELL|||Hund",
        "6 7|||U:ADV|||",
    ]
    m2 = "\n".join(["S Ich weiß das die Hunt bellt da", *(f"A {note}|||REQUIRED|||-NONE-|||0" for note in notes)])
    assert rows(labelled.spelling_of_m2(files(m2))) == [
        ("Ich weiß , das der Hunt bellt", "Ich weiß , dass der Hund bellt")
    ]


def test_tweets_keep_missing_diacritics_and_lose_colloquial_forms():
    tweets = files("zasto\tzašto\nreko\trekao\ndodji\tdođi\n\nmeda\tmeđa\nje\t\n")
    assert rows(labelled.missing_diacritics(tweets)) == [("zasto rekao dodji", "zašto rekao dođi"), ("meda", "međa")]


def test_articles_lose_their_headings():
    assert "".join(corpora.articles(files("a\n\n== B\n\nc", "d"))) == "a\nc\n\nd\n"
