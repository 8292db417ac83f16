import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st
from rapidfuzz.distance import OSA

from helpers import language
from spellbench.exceptions import InputError
from spellbench.languages.language import Language


@pytest.mark.parametrize(
    ("code", "first", "second"),
    [
        ("en", "Don’t", "don't"),
        ("en", "CAFE\u0301", "café"),
        ("ru", "Ещё", "еще"),
        ("ru", "за\u0301мок", "замок"),
        ("ru", "трѐхэта\u0301жный", "трехэтажный"),
        ("ru", "И\u0300стина", "истина"),
        ("ru", "ѐ", "ѐ"),
        ("ar", "كَتَبَ", "كتب"),
        ("ar", "كتـــب", "كتب"),
        ("ar", "أمر", "امر"),
        ("ar", "إآٱ", "ااا"),
        ("sr", "Љубав", "ljubav"),
        ("sr", "ЏЕП", "džep"),
        ("ko", unicodedata.normalize("NFD", "한국"), "한국"),
    ],
)
def test_normalising(code, first, second):
    assert language(code).normalise(first) == second


def test_a_grave_stress_mark_is_dropped_even_where_it_composes_with_its_letter():
    marked = "Ѝстина: моѝ дру\u0300зья, е\u0300сли всё в café."
    assert language("ru").unmarked(marked) == "Истина: мои друзья, если всё в café."
    assert language("generic").unmarked("Сѐ ѝ рече.") == "Сѐ ѝ рече."


@pytest.mark.parametrize(
    ("suggestion", "original", "expected"),
    [("ljubav", "Љубов", "Љубав"), ("љубав", "LJUBOV", "LJUBAV"), ("инјекција", "инекција", "инјекција")],
)
def test_serbian_answers_in_the_script_of_the_input(suggestion, original, expected):
    assert language("sr").render(suggestion, original) == expected


@pytest.mark.parametrize(
    ("code", "first", "second", "distance"),
    [("ko", "한국", "항국", 1), ("ko", "한국", "물국", 3), ("ko", "먹어", "머거", 1), ("sr", "ljut", "žut", 1)],
)
def test_edits_count_letters_not_characters(code, first, second, distance):
    letters = language(code).writing.to_letters
    assert OSA.distance(letters(first), letters(second)) == distance


@given(st.text(st.characters(min_codepoint=0xAC00, max_codepoint=0xD7A3)))
def test_jamo_compose_back(word):
    writing = language("ko").writing
    assert writing.from_letters(writing.to_letters(word)) == word


@pytest.mark.parametrize(
    ("code", "near", "far"),
    [("en", "sx", "sc"), ("ru", "ап", "ар"), ("sr", "tz", "ty"), ("ar", "سي", "سب"), ("ko", "ㄱㄲ", "ㄱㅏ")],
)
def test_keyboards(code, near, far):
    assert language(code).keyboard.adjacent(*near)
    assert not language(code).keyboard.adjacent(*far)


@pytest.mark.parametrize(
    ("code", "first", "second", "other"),
    [
        ("ru", "появляцца", "появляться", "появился"),
        ("ru", "грусный", "грустный", "грубый"),
        ("ru", "ищо", "еще", "ухо"),
        ("en", "nite", "night", "nice"),
        ("sr", "ćovek", "čovjek", "čopor"),
        ("ar", "مدرسه", "مدرسة", "مدرس"),
        ("ko", "어떻게", "어떻개", "어떤"),
    ],
)
def test_phonetic_codes(code, first, second, other):
    sound = language(code).phonetic_code
    assert sound(first) == sound(second) != sound(other)


def test_a_new_language_is_a_folder_of_data(tmp_path):
    (tmp_path / "function-words.txt").write_text("# comment\nDET -> Der die\n")
    german = Language(code="de", data=str(tmp_path), fold={"ß": "ss"})
    assert german.function_words == {"der": "DET", "die": "DET"}
    assert german.sentence("Die Straße 12").forms == ["die", "strasse", "<num>"]
    (tmp_path / "phonetics.txt").write_text("([ -> x\n")
    with pytest.raises(InputError, match=r"phonetics\.txt: bad pattern"):
        german.phonetic_code("a")
