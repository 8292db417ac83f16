"""What a language joins to a word: clitics, an elided word, or Korean particles."""

import re

from ..languages.language import Language

# Korean particles, which may follow one another, and then a form of the copula or of 하다 or 되다. Model-labelled.
_PARTICLES = """
    들 님 씨 이 가 께서 을 를 은 는 의 에 에서 에게 에게서 한테 한테서 께 로 으로 서 써 와 과 랑 하고
    도 만 뿐 부터 까지 조차 마저 마다 밖에 보다 처럼 같이 만큼 대로 나 나마 든 든지 라도 야 야말로 란 라
    라고 라는 라면 며 요 끼리 씩 쯤
"""
_PREDICATES = """
    다 고 자 지만 므로 어서 여서 었다 였다 였고 었고 였던 었던 인 인데 인지 인가 일 임 입니다 입니까
    었습니다 였습니다 에요 예요 하다 한다 한 할 함 해 해서 하여 하는 하며 하면 하기 했다 합니다 했습니다
    하세요 되다 된다 된 될 됨 되어 되는 되고 되면 되었다 됩니다
"""
_KOREAN_ENDING = re.compile(f"(?:{'|'.join(_PARTICLES.split())}){{0,4}}(?:{'|'.join(_PREDICATES.split())})?")
_LONGEST_ENDING = 8
# The elided words of French, Italian and Catalan. Model-labelled.
_ELIDED = re.compile(
    r"""(?:(?: [^\W\d_]{1,2} | \w*qu | (?:a|co|da|de|ne|su|que|be)ll | (?:a|da|de|ne|su)?gl | (?:ness|alc|ciasc|qualc)un
          | quest | anch | senz | tutt | sant | mezz | nient | grand | buon | com | dov | cos | quand | quant
          | entr | altr | \w+(?:ent|ant)
        )['’])+(?=\w)""",
    re.VERBOSE | re.IGNORECASE,
)


def elision_length(word: str) -> int:
    """Of the elided word that opens this one, with its apostrophe, or 0."""
    return match.end() if (match := _ELIDED.match(word)) else 0


def before_particles(form: str) -> list[str]:
    """Each stem that a Korean word may have, the shortest first."""
    cuts = range(max(1, len(form) - _LONGEST_ENDING), len(form))
    return [form[:cut] for cut in cuts if _KOREAN_ENDING.fullmatch(form, cut)]


class Clitics:
    def __init__(self, language: Language) -> None:
        clitics = dict(language.table("clitics.txt"))
        self._before, self._after = (
            ["", *map(language.normalise, clitics.get(side, "").split())] for side in ("before", "after")
        )

    def stems(self, form: str) -> set[str]:
        """The form itself is one of them."""
        opened = {form.removeprefix(before) for before in self._before}
        return {stem.removesuffix(after) for stem in opened for after in self._after}
