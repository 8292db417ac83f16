"""Russian through pymorphy3 and the OpenCorpora dictionary."""

from ..extras import import_extra
from ..languages.language import Language
from .analyser import Analysis, Reading, WordAnalyser

_TAGS = {
    "NOUN": "NOUN",
    "ADJ": "ADJF ADJS COMP",
    "VERB": "VERB INFN PRTF PRTS GRND",
    "ADV": "ADVB PRED",
    "NUM": "NUMR",
    "PRON": "NPRO",
    "ADP": "PREP",
    "CCONJ": "CONJ",
    "PART": "PRCL",
    "INTJ": "INTJ",
}
_UNIVERSAL = {tag: pos for pos, tags in _TAGS.items() for tag in tags.split()}
_ROLE = ("POS", "case", "number", "gender", "person", "tense", "mood", "voice", "aspect", "transitivity")
_RARE_READING = 0.2  # times the probability of the likeliest
_NAMES = frozenset({"Name", "Surn", "Patr", "Geox", "Orgn"})
# Named as in Universal Dependencies, so that a class reads the same from any analyser.
_CASES = {"nom": "Nom", "gen": "Gen", "dat": "Dat", "acc": "Acc", "abl": "Ins", "loc": "Loc", "voc": "Voc"}


class Pymorphy(WordAnalyser):
    packages = ("pymorphy3", "pymorphy3-dicts-ru")
    has_dictionary = True

    def __init__(self, language: Language) -> None:
        super().__init__(language)
        self._morph = import_extra("pymorphy3", "ru").MorphAnalyzer()

    def knows(self, form: str) -> bool:
        return bool(self._morph.word_is_known(form))

    def roles(self, form: str, analysis: Analysis) -> frozenset[str]:
        parses = self._morph.parse(form)
        tags = (parse.tag for parse in parses if parse.score >= _RARE_READING * parses[0].score)
        reflexive = form.endswith(("ся", "сь"))
        return frozenset(
            " ".join([*(str(getattr(tag, name)) for name in _ROLE), str(reflexive and bool(tag.aspect))])
            for tag in tags
        )

    def read_word(self, form: str) -> Reading:
        parse = self._morph.parse(form)[0]
        tag = parse.tag
        pos = _UNIVERSAL.get(str(tag.POS), "X")
        if _NAMES & tag.grammemes:
            pos = "PROPN"
        elif "Apro" in tag.grammemes:
            pos = "DET"
        case = tag.case and f"Case={_CASES[tag.case[:3]]}"
        features = [pos, tag.POS, case, tag.number, tag.gender, tag.person, tag.tense]
        return Reading(self.language.normalise(parse.normal_form), pos, "|".join(filter(None, features)))
