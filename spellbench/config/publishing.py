"""Settings as a shared file has them: without the folders of this machine, and without keys or passwords."""

import hashlib
import json
import os
import re
import shlex
from collections.abc import Callable
from functools import cache
from pathlib import Path, PureWindowsPath
from typing import Any

from .overrides import parse_overrides, quoted
from .paths import PATH_KEYS, exists

DATA = "${data}"
HIDDEN = "hidden"
Spelling = Callable[[str, str], str]  # from a text setting and the last part of its key, to its value in an override

_FILE_KEYS = (*PATH_KEYS, "tuning")
_SECRET_KEY = re.compile(
    r"(?:.*[_-])?(?:(?:api|access|secret|private)[_-]?key|(?:access|api|auth|bearer|hf)[_-]?token"
    r"|secret|passw(?:or)?d|authorization)|token",
    re.IGNORECASE,
)
# `sort_key` and `mask_token` are no secrets, so under such a name the value must look like one too.
_MAYBE_SECRET_KEY = re.compile(r".*(?:key|token|auth)", re.IGNORECASE)
_RANDOM_TEXT = re.compile(r"(?=.*\d)(?=.*[A-Za-z])[\w.:=+-]{16,}", re.ASCII)
_ASSIGNMENT = re.compile(r"[A-Za-z_]\w*=")
_BARE = re.compile(r"(?!(?:null|true|false|inf|nan)\Z)[A-Za-z_][\w./:-]*", re.IGNORECASE | re.ASCII)
_HIDDEN_ARGUMENTS = re.compile(rf".+ \.\.\.{HIDDEN}-[0-9a-f]{{8}}")

_WHOLE_PATH = re.compile(r"[/~]|\.\.[/\\]|[A-Za-z]:[/\\]|\\\\")
_WINDOWS_FOLDERS = re.compile(
    r"""(?<![^\s='"(\[,])(?:[A-Za-z]:[/\\]|\\\\(?=\w[\w.-]+\\))(?:[^/\\:*?"<>|\n]+(?<! )[/\\]+)*"""
)
_PATH_START = re.compile(r"""(?<![^\s='"(\[,])(?:file://)?(?=/|~\w*/|\.\./)""")
_FOLDERS = re.compile(r"(?:(?!,[/~])\S)+/")
# The digest of a command must be the same on every machine, so this does not ask which folders exist.
_FOLDERS_IN_COMMAND = re.compile(r"(?<![^\s='\"])[/~]\S*/")

_URL = re.compile(r"""([a-z][a-z0-9+]*://)(?:[^/\s'"]*@)?([^/?#\s'"]+)([^?#\s'"]*)([?#][^\s'"]*)?""", re.IGNORECASE)
_PLAIN_SEGMENT = re.compile(rf"[a-z_.-]{{0,15}}|v\d\w{{0,6}}|{HIDDEN}-[0-9a-f]{{8}}")


def portable(node: Any, key: str = "") -> Any:
    """A copy of any settings that is fit to share. Files go by name, so that where they lie changes no byte."""
    return _with_each_text(without_secrets(node, key), key, _without_paths)


def without_secrets(node: Any, key: str = "") -> Any:
    """A copy of any settings without keys, passwords and the arguments of commands. Paths stay whole."""
    return _with_each_text(without_commands(node), key, _without_secret)


def _with_each_text(node: Any, key: str, change: Callable[[str, str], str]) -> Any:
    if isinstance(node, dict):
        return {name: _with_each_text(value, str(name), change) for name, value in node.items()}
    if isinstance(node, list):
        return [_with_each_text(item, key, change) for item in node]
    return change(node, key) if isinstance(node, str) else node


def _without_secret(text: str, key: str) -> str:
    if text and _SECRET_KEY.fullmatch(key):
        return HIDDEN
    if _MAYBE_SECRET_KEY.fullmatch(key) and _RANDOM_TEXT.fullmatch(text):
        return HIDDEN
    return _URL.sub(lambda url: _without_keys(url, is_endpoint=key.endswith(("url", "endpoint"))), text)


def _without_paths(text: str, key: str) -> str:
    if key in _FILE_KEYS and exists(text):
        return Path(text).name
    if key in _FILE_KEYS and _WHOLE_PATH.match(text):
        return PureWindowsPath(text).name  # which takes both kinds of slash
    return _without_folders(text)


def without_commands(node: Any) -> Any:
    """The settings with the arguments of each `command` hidden, unless `publish_command` beside it is true."""
    if isinstance(node, list):
        return list(map(without_commands, node))
    if not isinstance(node, dict):
        return node
    node = {name: without_commands(value) for name, value in node.items()}
    if isinstance(node.get("command"), str | list) and node["command"] and node.get("publish_command") is not True:
        node["command"] = without_arguments(node["command"])
    return node


def without_arguments(command: str | list[Any]) -> str:
    """The program's name, and a digest that tells it from the same program with other arguments."""
    if is_hidden(command):
        return str(command)
    words = [_FOLDERS_IN_COMMAND.sub("", str(word)) for word in ([command] if isinstance(command, str) else command)]
    typed = _words_of(command) if isinstance(command, str) else list(map(str, command))
    program = next((word for word in typed if not _ASSIGNMENT.match(word)), "")  # a shell's line may open with KEY=...
    name = PureWindowsPath(program).name
    return f"{name} ...{_hidden(json.dumps(words))}" if len(typed) > 1 else name


def is_hidden(command: object) -> bool:
    """Whether this is what `without_arguments` made of a command that had some."""
    return isinstance(command, str) and bool(_HIDDEN_ARGUMENTS.fullmatch(command))


def _words_of(line: str) -> list[str]:
    is_from_windows = _WINDOWS_FOLDERS.match(line.lstrip("\"'"))
    try:
        return shlex.split(line.replace("\\", "/") if is_from_windows else line) or [""]
    except ValueError:  # an open quotation, in a command of a user's own class
        return line.split()


@cache
def _hidden(secret: str) -> str:
    """The digest is slow to take, so that a password cannot be found by trying many."""
    return f"{HIDDEN}-{hashlib.pbkdf2_hmac('sha256', secret.encode(), b'spellbench', 100_000).hex()[:8]}"


def _without_keys(url: re.Match[str], is_endpoint: bool) -> str:
    """The user, password and query go. In the address of a service, a key may be a part of the path too."""
    scheme, host, path, query = url.groups("")
    if is_endpoint:
        path = "/".join(part if _PLAIN_SEGMENT.fullmatch(part) else _hidden(part) for part in path.split("/"))
    if query.startswith("?") and not _PLAIN_SEGMENT.fullmatch(query[1:]):
        query = f"?{_hidden(query)}"
    return f"{scheme}{host}{path}{query}"


def _without_folders(text: str) -> str:
    """Of the paths within some text. A folder with a space in its name is known by being on this machine."""
    text, kept = _WINDOWS_FOLDERS.sub("", text), ""
    while start := _PATH_START.search(text):
        rest = text[start.end() :]
        ends = (slash.end() for slash in re.finditer("/", rest[:4096]) if slash.start())
        known = max((end for end in ends if os.path.isdir(os.path.expanduser(rest[:end]))), default=0)  # noqa: PTH111, PTH112 - never raises
        unknown = _FOLDERS.match(rest, known)
        if end := unknown.end() if unknown else known:
            kept, text = kept + text[: start.start()], rest[end:]
        else:
            kept, text = kept + text[: start.end() + 1], rest[1:]
    return kept + text


def published_path(text: str, data: Path) -> str:
    """By its place in the data folder or the current one, or else by its name."""
    path, here = Path(text).expanduser().absolute(), Path.cwd()
    if path.is_relative_to(data):
        return f"{DATA}/{path.relative_to(data).as_posix()}"
    would_show_home = here in Path.home().parents
    if path.is_relative_to(here) and ".." not in path.parts and not would_show_home:
        return path.relative_to(here).as_posix()
    return path.name


def published_spelling(config: dict[str, Any]) -> Spelling:
    """How the overrides of this config are written in a shared command."""
    data = Path(str(config["data"])).expanduser().absolute()

    def spelled(text: str, key: str) -> str:
        if text.startswith(f"{DATA}/"):
            return f"'{text}'"
        if not (key in _FILE_KEYS and exists(text)):
            return literal(portable(text, key))
        path = published_path(text, data)
        return f"'{path}'" if path.startswith(DATA) else literal(path)

    return spelled


def published_override(line: str, config: dict[str, Any]) -> str:
    """An override of a command line. One that holds nothing private stays as it was typed."""
    [override] = parse_overrides([line], groups=())
    key, value = line.partition("=")[0], override.value()
    name = key.rpartition(".")[2].lstrip("+")
    if portable({name: value}) == {name: value}:
        return line
    return f"{key}={written(without_commands({name: value})[name], name, published_spelling(config))}"


def written(value: Any, key: str, spelled: Spelling) -> str:
    """A setting's value in the grammar of overrides."""
    if isinstance(value, list):
        items = [written(item, key, spelled) for item in value]
        return f"[{','.join(quoted(item) if key in PATH_KEYS and _BARE.fullmatch(item) else item for item in items)}]"
    if isinstance(value, dict):
        return "{" + ",".join(f"{name}:{written(item, name, spelled)}" for name, item in value.items()) + "}"
    return spelled(value, key) if isinstance(value, str) else json.dumps(value)


def literal(text: str) -> str:
    return text if _BARE.fullmatch(text) else quoted(text)
