"""Where named data comes from, as `source/NAME.yaml` declares it. docs/public-data.md describes the keys."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import product
from pathlib import Path, PurePosixPath
from typing import Any

import yaml

from ..config.plugins import config_folders
from ..exceptions import InputError
from ..migrations import migrated_cut
from ..text.files import read_text, visible
from ..validation import check_choice, check_flag, check_number

_COPY = "spellbench.download.cuts.tables.copy"
_BRACES = re.compile(r"\{([^{}]*)\}")


@dataclass(frozen=True)
class Origin:
    """Files of a GitHub repository at one commit, or the file at a URL."""

    repository: str | None = None
    commit: str | None = None
    url: str | None = None
    paths: tuple[str, ...] = ()  # inside an archive, * matches anything
    archive: bool = False  # one download of the whole repository; or the URL is of a tar or zip file
    history: bool = False  # all the commits of the repository up to this one, by git; `paths` may then be folders
    max_mb: float = 256  # of each download, and of what an archive unpacks to

    def __post_init__(self) -> None:
        if (self.url is None) == (self.repository is None):
            raise InputError("each item of `from` needs either a repository or a url")
        if self.url is not None and not str(self.url).startswith(("https://", "http://")):
            raise InputError(f"a url must begin with https:// or http://, not {self.url!r}")
        if self.url is None and not re.fullmatch(r"[\w.-]+/[\w.-]+", str(self.repository)):
            raise InputError(f"a repository is written owner/name, not {self.repository!r}")
        if self.url is None and not re.fullmatch(r"[0-9a-f]{40}", str(self.commit)):
            raise InputError(f"a commit is 40 hexadecimal digits, not {self.commit!r}")
        check_flag("archive", self.archive)
        check_flag("history", self.history)
        if self.history and (self.archive or self.url):
            raise InputError("`history` goes with a repository, and with no url or archive")
        check_number("max_mb", self.max_mb, 0.001)
        listed = [self.paths] if isinstance(self.paths, str) else self.paths
        object.__setattr__(self, "paths", tuple(path for pattern in listed for path in _expanded(str(pattern))))
        if not self.paths and (self.archive or self.url is None) and not self.history:
            raise InputError("a repository or an archive needs `paths`")


@dataclass(frozen=True)
class DataFile:
    path: str  # under the data folder
    sha256: str  # of its text, before any gzip
    origins: list[Origin]
    cut: dict[str, Any]  # the function that makes its text from the origins' files, and its options


@dataclass(frozen=True)
class Source:
    name: str
    licence: str = "not stated"
    credit: str = "not stated"
    download_mb: float | None = None
    files: list[DataFile] = field(default_factory=list)
    includes: Sequence[str] = ()  # other sources that this name stands for
    unavailable: str | None = None  # why it cannot be downloaded
    paths: Sequence[str] = ()  # where its files lie all the same, for those who have them


def declared_sources(config_dir: str | None = None) -> dict[str, Source]:
    """Ours, then the user's and those of installed packages."""
    sources: dict[str, Source] = {}
    for folder in config_folders(config_dir):
        for file in visible((folder / "source").glob("*.yaml")):
            if file.stem in sources:
                raise InputError(f"{file} has the name of another source; give it another")
            sources[file.stem] = _read_source(file)
    return sources


def sources_named(names: Sequence[str], sources: Mapping[str, Source]) -> list[Source]:
    """Each once. A name that includes others stands for those too."""
    found: dict[str, Source] = {}
    waiting = list(names)
    while waiting:
        name = check_choice("data", waiting.pop(0), sources)
        if name not in found:
            found[name] = sources[name]
            waiting[:0] = sources[name].includes
    return [source for source in found.values() if source.files or source.unavailable]


def _read_source(file: Path) -> Source:
    try:
        node = yaml.load(read_text(file), getattr(yaml, "CSafeLoader", yaml.SafeLoader))
    except yaml.YAMLError as error:
        raise InputError(f"{file}: not YAML ({' '.join(str(error).split())[:200]})") from error
    try:
        _check_keys(node, Source.__dataclass_fields__.keys() - {"name"}, "a source")
        check_number("download_mb", node.get("download_mb"), 0, optional=True)
        if not isinstance(node.get("files", {}), dict) or not node.keys() & {"files", "includes", "unavailable"}:
            raise InputError("`files` must map each file's path to its sha256 and where it is from")
        files = [_data_file(str(path), entry) for path, entry in node.get("files", {}).items()]
        return Source(file.stem, **node | {"files": files})
    except InputError as error:
        raise InputError(f"{file}: {error}") from error


def _data_file(path: str, node: Any) -> DataFile:
    if not is_inside_folder(path):
        raise InputError(f"{path} does not lie inside the data folder")
    _check_keys(node, {"sha256", "from", "cut"}, path)
    if not re.fullmatch(r"[0-9a-f]{64}", str(node.get("sha256"))):
        raise InputError(f"{path} needs the sha256 of its text, as 64 hexadecimal digits")
    origins = node["from"] if isinstance(node.get("from"), list) else [node.get("from")]
    for origin in origins:
        _check_keys(origin, set(Origin.__dataclass_fields__), f"`from` of {path}")
    cut = node.get("cut", {"_target_": _COPY})
    if not isinstance(cut, dict) or "_target_" not in cut:
        raise InputError(f"`cut` of {path} needs a _target_")
    cut = cut | {"_target_": migrated_cut(str(cut["_target_"]))}
    return DataFile(path, node["sha256"], [Origin(**origin) for origin in origins], cut)


def _check_keys(node: Any, known: set[str], what: str) -> None:
    if not isinstance(node, dict):
        raise InputError(f"{what} must be a mapping with keys such as {', '.join(sorted(known))}")
    for key in node:
        check_choice(f"key of {what}:", key, known)


def is_inside_folder(path: str) -> bool:
    """Whether a relative path stays below where it starts, on any system."""
    parts = PurePosixPath(path.replace("\\", "/")).parts
    return bool(parts) and ".." not in parts and not parts[0].startswith("/") and ":" not in parts[0]


def _expanded(pattern: str) -> Iterator[str]:
    """As a shell expands `{dev,test}` and `{00..99}`."""
    pieces = _BRACES.split(pattern)
    options = [_alternatives(piece) if at % 2 else [piece] for at, piece in enumerate(pieces)]
    return map("".join, product(*options))


def _alternatives(inside_braces: str) -> list[str]:
    if numbers := re.fullmatch(r"(\d{1,4})\.\.(\d{1,4})", inside_braces):
        return [str(number).zfill(len(numbers[1])) for number in range(int(numbers[1]), int(numbers[2]) + 1)]
    return [option.strip() for option in inside_braces.split(",")]
