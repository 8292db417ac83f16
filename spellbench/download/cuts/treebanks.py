"""CoNLL-U with only the columns and comments that spellbench reads."""

from collections.abc import Iterator
from pathlib import PurePosixPath
from xml.etree import ElementTree

from ..fetching import Fetched
from .tables import single_spaced

_KEPT_COMMENTS = ("# newdoc ", "# sent_id ", "# text ")
_NO_SPACE = "SpaceAfter=No"


def without_reddit(files: list[Fetched]) -> list[Fetched]:
    """GUM's Reddit documents have underscores in place of their words."""
    return [file for file in files if "reddit" not in file.path]


def conllu(files: list[Fetched]) -> Iterator[str]:
    for file in without_reddit(files):
        lines = (line for line in file.text().splitlines() if line.startswith(_KEPT_COMMENTS) or line[:1] != "#")
        yield "\n".join(map(_basic_columns, lines)).strip("\n") + "\n\n"


def _basic_columns(line: str) -> str:
    if line.count("\t") != 9:
        return line
    basic, _enhanced_tree, miscellany = line.rsplit("\t", 2)
    return f"{basic}\t_\t{_NO_SPACE if _NO_SPACE in miscellany else '_'}"


def tei_novels(files: list[Fetched]) -> Iterator[str]:
    """ELTeC's level 2, which has a lemma and a part of speech for each word, and no trees."""
    for file in files:
        yield f"# newdoc id = {PurePosixPath(file.path).stem}\n"
        for sentence in ElementTree.fromstring(file.read()).findall(".//{*}body//{*}s"):
            tokens = [
                node for node in sentence.iter() if node.tag.endswith(("}w", "}pc")) and (node.text or "").strip()
            ]
            if tokens:
                yield "".join(_tei_row(number, token) for number, token in enumerate(tokens, 1)) + "\n"


def _tei_row(number: int, token: ElementTree.Element) -> str:
    form = single_spaced(token.text or "")
    lemma, part_of_speech = token.get("lemma") or form, token.get("pos") or "X"
    spacing = _NO_SPACE if token.get("join") == "right" else "_"
    return f"{number}\t{form}\t{lemma}\t{part_of_speech}\t_\t_\t_\t_\t_\t{spacing}\n"
