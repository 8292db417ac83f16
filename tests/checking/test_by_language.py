"""`check` on each language's commonest errors. The model is `identity` wherever the rules must do without one."""

import random
from functools import cache
from itertools import islice, permutations

import pytest

from spellbench import Checker
from spellbench.exceptions import InputError

TEXTS = {
    "ar": "ذهب الولد إلى البيت في المساء مع صديقه.",
    "sr": "Сто је стајао у соби поред великог прозора.",
    "de": "Der Mann liest am Abend ein gutes Buch.",
    "ru": "Вечером мы долго читали новую книгу дома.",
    "ko": "우리는 저녁에 집에서 새 책을 함께 읽었다.",
}
FRENCH = (
    ["Le père", "La mère", "Une élève", "Il", "Elle"],
    ["ouvre", "ferme", "regarde", "cherche", "vend"],
    ["une armoire", "la fenêtre", "cette armoire", "la porte", "l'enveloppe", "une école"],
    ["dans la chambre.", "le matin.", "avec son frère.", "près de la rue."],
)


@pytest.fixture(scope="module")
def checker(tmp_path_factory):
    @cache
    def made(code):
        if extra := {"ko": "kiwipiepy", "ru": "pymorphy3"}.get(code):
            pytest.importorskip(extra)
        folder = tmp_path_factory.mktemp(code)
        orders = islice(permutations(TEXTS[code].rstrip(".").split()), 300)
        (folder / "text.txt").write_text("\n\n".join(f"{' '.join(order)}." for order in orders), encoding="utf-8")
        (folder / "words").write_text("친귀\nnecemo\n", encoding="utf-8")
        overrides = [f"corpus.path={folder}/text.txt", f"language={code}", "errors=nonword"]
        return Checker("identity", overrides, word_lists=[str(folder / "words")])

    return made


def own_language(folder, model, *keys):
    rng = random.Random(0)
    (folder / "language").mkdir()
    lines = ["_settings_: spellbench.languages.language.LanguageSettings", "code: fr", "scripts: [Latin]", *keys]
    (folder / "language/fr.yaml").write_text("\n".join(lines))
    text = "\n\n".join("\n".join(" ".join(map(rng.choice, FRENCH)) for _ in range(10)) for _ in range(100))
    (folder / "text.txt").write_text(text, encoding="utf-8")
    return Checker(model, [f"corpus.path={folder}/text.txt", "language=fr"], config_dir=str(folder))


def suggested(checker, text):
    return {finding.word: finding.suggestions[0] for finding in checker.check(text)}


@pytest.mark.parametrize(
    ("code", "text", "expected"),
    [
        ("ar", "بدأ الإستخدام في دول اخرى.", {"الإستخدام": "الاستخدام", "اخرى": "أخرى"}),
        ("ar", "وبالاضافة إلى ذلك سوال عن وسايل النقل.", {"وبالاضافة": "وبالإضافة", "سوال": "سؤال", "وسايل": "وسائل"}),
        ("ar", "وصلت الى المدرسه فى الصباح.", {"الى": "إلى", "المدرسه": "المدرسة", "فى": "في"}),
        ("ar", "هذة مساله صعبة حتي اليوم.", {"هذة": "هذه", "مساله": "مسألة", "حتي": "حتى"}),
        ("ar", "عرف ان الطريق طويل.", {"ان": "أن"}),
        ("ar", "قال ان الوقت قصير.", {"ان": "إن"}),
        ("ar", "زار مدينةً اُخرى.", {"اُخرى": "أُخرى"}),
        ("sr", "Нјегова кнјига је у джепу.", {"Нјегова": "Његова", "кнјига": "књига", "джепу": "џепу"}),
        ("sr", "Стао је медју нас као цовек.", {"медју": "међу", "цовек": "човек"}),
        ("sr", "Ucesce je vec potvrdjeno.", {"Ucesce": "Učešće", "vec": "već", "potvrdjeno": "potvrđeno"}),
        ("sr", "Njegov dzep je prazan, a on je ćovek.", {"dzep": "džep", "ćovek": "čovek"}),
        ("sr", "Mi necemo nista.", {"nista": "ništa"}),  # necemo is listed
        ("de", "Die Strasse ist fur die Madchen.", {"Strasse": "Straße", "fur": "für", "Madchen": "Mädchen"}),
        ("de", "Viele Gruesse, daß wir koennen.", {"Gruesse": "Grüße", "daß": "dass", "koennen": "können"}),
        ("ru", "Он учиться, и ей надо трудится.", {"учиться": "учится", "трудится": "трудиться"}),
        ("ru", "Жызнь нам улыбаеться.", {"Жызнь": "Жизнь", "улыбаеться": "улыбается"}),
        ("ko", "대통렁이 도서괸에서 책을 읽었다.", {"대통렁이": "대통령이", "도서괸에서": "도서관에서"}),
        ("ko", "친귀와 학꾜에 갔다.", {"학꾜에": "학교에"}),  # 친귀 is listed
    ],
)
def test_a_habitual_slip_is_reported_with_the_right_word_first(checker, code, text, expected):
    assert suggested(checker(code), text) == expected


@pytest.mark.parametrize(
    ("code", "text"),
    [
        ("ar", "قال علي إن كتابه عن المياه كان له أثر في الاجتماع."),
        ("sr", "Инјекција ће надживети конјункцију, а дјеца чују одјек."),
        ("sr", "Kupiću sto i stolice, reče Dačić. Open src/vec.py."),
        ("de", "Die Leute, die die Masse schon sahen, aussehen wie Goethe. DAS IST GROSS."),
        ("ru", "Он учиться не хочет, а она учится и будет учиться."),
        ("ko", "대통령이 도서관에서 친구들과 책을 읽었다."),
    ],
)
def test_correct_text_is_left_alone(checker, code, text):
    assert checker(code).check(text) == []


@pytest.mark.parametrize(
    ("code", "text", "fixed"),
    [
        ("sr", "Њена лјубав траје.", "Њена љубав траје."),
        ("sr", 'Ne piše se "nesto" nego nešto.', None),
        ("sr", "Slike vise na zidu, a sto je u sobi.", None),
        ("sr", "Došao je Djordje.", None),
        ("sr", "Cekam vec dugo da dodje Djordje, ali necu vise.", "Čekam već dugo da dođe Đorđe, ali neću više."),
        ("de", "Wir koennen zur Strasse.", "Wir können zur Strasse."),  # as the Swiss write it
        ("ru", "Он учиться в школе.", None),
    ],
)
def test_a_spelling_that_may_be_right_is_changed_only_in_a_text_full_of_such_slips(checker, code, text, fixed):
    assert checker(code).check(text)
    assert checker(code).fix(text) == (fixed or text)


def test_a_word_is_judged_apart_from_an_elision(tmp_path):
    checker = own_language(tmp_path, None)
    mended = {
        "Il ouvre l'armoier.": "Il ouvre l'armoire.",
        "L’armoier ferme.": "L’armoire ferme.",
        "Il cherche jusqu'armoier.": "Il cherche jusqu'armoire.",
        "Il cherche d'envelope.": "Il cherche d'enveloppe.",
        "Il ouvre larmoire.": "Il ouvre l'armoire.",
        "Une eleve ferme la fenetre.": "Une élève ferme la fenêtre.",
    }
    assert {text: checker.fix(text) for text in mended} == mended
    assert checker.check("Il ouvre l'armoire. Il cherche une enveloppe. Elle cherche d'enveloppe.") == []


def test_a_bad_rule_is_refused_with_its_file(tmp_path):
    (tmp_path / "data").mkdir()
    (tmp_path / "data/respellings.txt").write_text("e -> é; accent; often\n", encoding="utf-8")
    with pytest.raises(InputError, match=r"respellings.txt of language=fr: .* found 'é; accent; often'"):
        own_language(tmp_path, "identity", f"data: {tmp_path}/data")
