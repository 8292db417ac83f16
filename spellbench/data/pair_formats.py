"""The file formats of error sets."""

import logging
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from rapidfuzz.fuzz import ratio

from ..exceptions import InputError
from ..text.edits import Edit, apply_edits
from ..text.input_files import InputFile
from ..text.tables import TABLE_FORMATS, Sheet, column_names, headed_table, rows_without_header
from ..text.tidying import check_characters, read_sentence, tidy
from ..validation import check_number
from . import hugging_face
from .columns import RECORD_FORMATS, SOURCE_NAMES, TARGET_NAMES, find_column, parallel_lines, records_in
from .m2 import m2_pairs
from .pairs import Pair

log = logging.getLogger(__name__)
_DATE = re.compile(r"\d{4}-\d\d-\d\d")
_LONGEST_LABEL = 20
_LABEL = re.compile(r"[ciO01]|[BIES]-\S+|(?i:true|false|(?:in)?correct|error|ok)")
_HOLBROOK_ERROR = re.compile(r"<ERR targ=([^<>]*)>([^<>]*)</ERR>")


@dataclass(frozen=True)
class PairReader:
    encoding: str | None = None
    source_column: str | None = None
    target_column: str | None = None
    annotator: int | None = None  # None takes every one's reference

    def __post_init__(self) -> None:
        check_number("dataset.annotator", self.annotator, 0, whole=True, optional=True)

    def read(self, path: Path) -> list[Pair]:
        return self._read(InputFile(path, self.encoding))

    def _read(self, file: InputFile) -> list[Pair]:
        readers: dict[str, Callable[[InputFile], Iterable[Pair]]] = {
            **dict.fromkeys([*TABLE_FORMATS, "txt"], self._table),
            **dict.fromkeys(RECORD_FORMATS, lambda file: self.from_rows(records_in(file), str(file.path))),
            "m2": lambda file: m2_pairs(file.lines, file.path, self.annotator),
            "dat": _holbrook,
        }
        if file.format not in readers:
            raise InputError(f"{file.path}: a file of pairs must end in .{', .'.join(readers)}")
        return checked(readers[file.format](file), str(file.path))

    def pairs_if_any(self, file: InputFile) -> list[Pair] | None:
        """None if the file has only one side of them."""
        if file.format in RECORD_FORMATS:
            first: dict[str, Any] = next((row for _, row in records_in(file)), {})
            return self._read(file) if self._is_header(column_names(list(first))) else None
        if file.format == "m2" or (file.format == "dat" and any(map(_HOLBROOK_ERROR.search, file.lines))):
            return self._read(file)
        if sheet := headed_table(file, self._is_header, may_be_prose=True):
            return checked(self._from_sheet(sheet, file.path), str(file.path))
        return None

    def parallel(self, source: Path, *targets: Path) -> list[Pair]:
        rows = enumerate(zip(*parallel_lines([source, *targets], self.encoding), strict=True), 1)
        pairs = [Pair.with_references(str(number), "", text, references) for number, (text, *references) in rows]
        return checked(pairs, str(source))

    def from_rows(self, rows: hugging_face.Rows, name: str) -> Iterator[Pair]:
        has_weights = False
        for at, (number, row) in enumerate(rows):
            names, values = column_names(list(row)), list(row.values())
            if (columns := self._columns(names)) is None:
                raise InputError(f"{name}:{number}: {self._no_columns(row)}")
            if not at:
                self._note_rivals(names, columns, name)
            if "findings" in row and row.get("weight", 1) != 1 and not has_weights:
                has_weights = True
                log.warning("%s:%d: its run weighted this sentence; here every sentence counts once", name, number)
            source, target = (values[column] for column in columns)
            if isinstance(target, str) and isinstance(row.get("other_targets"), list):  # a run's predictions.jsonl
                target = [target, *row["other_targets"]]
            references = target if isinstance(target, list) else [target]
            if not (references and all(isinstance(text, str) for text in [source, *references])):
                raise InputError(f"{name}:{number}: the source and the target must both be text")
            if self.annotator is not None and isinstance(target, list):
                if self.annotator >= len(references):
                    raise InputError(f"{name}:{number}: no annotator {self.annotator} among {len(references)} targets")
                references = [references[self.annotator]]
            pair = Pair.with_references(str(row.get("id", number)), str(row.get("document") or ""), source, references)
            edits = _checked_edits(row.get("edits"), source, pair.target, f"{name}:{number}")
            yield pair._replace(edits=edits, written=date[0] if (date := _DATE.match(str(row.get("written")))) else "")

    def _note_rivals(self, names: list[str], columns: tuple[int, int], name: str) -> None:
        others = [column for at, column in enumerate(names) if at not in columns]
        for side, column, chosen, usual in zip(
            ("source", "target"),
            columns,
            (self.source_column, self.target_column),
            (SOURCE_NAMES, TARGET_NAMES),
            strict=True,
        ):
            if not chosen and (rival := find_column(others, None, usual)) is not None:
                log.warning(
                    "%s: reading '%s' as the %s, not '%s' (dataset.%s_column)",
                    name,
                    names[column],
                    side,
                    others[rival],
                    side,
                )

    def _columns(self, names: list[str]) -> tuple[int, int] | None:
        source = find_column(names, self.source_column, SOURCE_NAMES)
        target = find_column(names, self.target_column, TARGET_NAMES)
        return None if source is None or target is None else (source, target)

    def _no_columns(self, header: Iterable[str]) -> str:
        return (
            f"no columns '{self.source_column or 'source'}' and '{self.target_column or 'target'}' among "
            f"{', '.join(header)[:80]}; name them with dataset.source_column and dataset.target_column"
        )

    def _is_header(self, names: list[str]) -> bool:
        return self._columns(names) is not None

    def _table(self, file: InputFile) -> Iterator[Pair]:
        sheet = headed_table(file, self._is_header) or Sheet(None, rows_without_header(file))
        return self._from_sheet(sheet, file.path)

    def _from_sheet(self, sheet: Sheet, path: Path) -> Iterator[Pair]:
        if not sheet.rows:
            return
        columns = self._columns(sheet.header or [])
        if columns is None:
            number, first = sheet.rows[0]
            if len(first) < 2 or "".join(first[2:]).strip() or self.source_column or self.target_column:
                raise InputError(f"{path}:{number}: {self._no_columns(first)}")
        else:
            self._note_rivals(sheet.header or [], columns, str(path))
        pairs = [
            Pair(str(number), "", source, target) for number, (source, target) in sheet.cells(columns or (0, 1), path)
        ]
        if columns is None:
            _refuse_labels(pairs, str(path))  # first, so that its one line is all that is said
            log.warning("%s: no header that we know; reading line %s as a pair", path, pairs[0].id)
        yield from pairs


def _holbrook(file: InputFile) -> Iterator[Pair]:
    for number, line in enumerate(file.lines, 1):
        source = _HOLBROOK_ERROR.sub(lambda tag: tag[2].strip(), line).strip()
        # "?" marks a word that the tagger of the corpus could not make out.
        target = _HOLBROOK_ERROR.sub(lambda tag: tag[2].strip() if tag[1] == "?" else tag[1], line).strip()
        if "<ERR" in source or "</ERR" in source:
            raise InputError(f"{file.path}:{number}: an error tag is not of the form <ERR targ=...> ... </ERR>")
        if source:
            yield Pair(str(number), "", source, target)


def checked(pairs: Iterable[Pair], name: str) -> list[Pair]:
    found = [_tidied(pair, f"{name}:{pair.id}") for pair in pairs]
    if not found:
        raise InputError(f"{name}: no sentence pairs in this file")
    _refuse_labels(found, name)
    if halves := [pair.id for pair in found if bool(pair.source.strip()) != bool(pair.target.strip())]:
        log.warning("%s:%s: one side of this pair is empty (%d such pairs, all kept)", name, halves[0], len(halves))
    return found


def _refuse_labels(pairs: Sequence[Pair], name: str) -> None:
    """Data for detection has a label beside each token or sentence. As pairs, every row would be an error."""
    labels = Counter(pair.target.strip() for pair in pairs)
    if not all(0 < len(label) <= _LONGEST_LABEL and " " not in label for label in labels):
        return
    usual_labels = sum(count for label, count in labels.items() if _LABEL.fullmatch(label))
    are_few = 2 * len(labels) <= len(pairs) or 2 * usual_labels > len(pairs)
    unlike = sum(ratio(pair.source.lower(), pair.target.lower()) < 50 for pair in pairs)
    if len(pairs) > 1 and are_few and unlike > 0.7 * len(pairs):
        unit = "sentence" if sum(" " in pair.source.strip() for pair in pairs) > len(pairs) / 2 else "token"
        commonest = ", ".join(label for label, _ in labels.most_common(3))
        raise InputError(
            f"{name}:{pairs[0].id}: this looks like a label ({commonest}) for each {unit}, "
            "not like sentences beside their corrections"
        )


def _tidied(pair: Pair, place: str) -> Pair:
    source, target = read_sentence(pair.source, place), read_sentence(pair.target, place)
    edits = pair.edits
    check_characters("".join([pair.id, pair.document, *(edit.type + edit.replacement for edit in edits)]), place)
    if source != pair.source or target != pair.target:
        edits = tuple(
            Edit(len(tidy(pair.source[:start])), len(tidy(pair.source[:end])), tidy(replacement), kind)
            for start, end, replacement, kind in edits
        )
    others = dict.fromkeys(read_sentence(text, place) for text in pair.other_targets)
    others.pop(target, None)
    return pair._replace(source=source, target=target, edits=edits, other_targets=tuple(others))


def _checked_edits(rows: Any, source: str, target: str, place: str) -> tuple[Edit, ...]:
    if not (isinstance(rows, list) and all(isinstance(row, dict) and "replacement" in row for row in rows)):
        return ()  # other sets have a column of this name too
    try:
        edits = tuple(Edit(row["start"], row["end"], row["replacement"], str(row.get("type") or "")) for row in rows)
        if not edits or apply_edits(source, edits) == target:
            return edits
    except (KeyError, TypeError, ValueError, AttributeError):
        pass
    raise InputError(f"{place}: the edits do not turn the source into the target")
