"""Starting git so that it behaves alike for every user."""

import os
import re
import shutil
import subprocess

from ..exceptions import InputError

# These say how to reach a server and which folders to trust. Any other could change what git fetches or prints.
_KEPT_SETTINGS = r"^(https?\.|credential\.|core\.(askpass|longpaths)$|safe\.directory$|url\.https?://.*\.insteadof$)"
_KEPT_VARIABLES = re.compile(r"GIT_(SSL_|PROXY_SSL_|HTTP_|CURL_|ASKPASS$|EXEC_PATH$)|(?!GIT_)")
_OUR_SETTINGS = [
    ("safe.bareRepository", "all"),  # git is run only in a folder that was named, and never searches for one
    ("core.fsmonitor", "false"),
    ("core.quotePath", "false"),
    ("i18n.logOutputEncoding", "UTF-8"),
]


def git_program() -> str:
    if program := shutil.which("git"):
        return program
    raise InputError("git is not installed, and the history of a repository cannot be read without it")


def git_environment(*more_settings: tuple[str, str]) -> dict[str, str]:
    """The environment for git. Of the user's settings it has only proxies, certificates, credentials and trust.

    The settings go in variables, as a command line would show their passwords to other users.
    """
    environment = {name: value for name, value in os.environ.items() if _KEPT_VARIABLES.match(name)}
    settings = [*_users_settings(), *_OUR_SETTINGS, *more_settings]
    for number, (key, value) in enumerate(settings):
        environment[f"GIT_CONFIG_KEY_{number}"] = key
        environment[f"GIT_CONFIG_VALUE_{number}"] = value
    no_files = {"GIT_CONFIG_GLOBAL": os.devnull, "GIT_CONFIG_NOSYSTEM": "1"}
    return environment | no_files | {"GIT_CONFIG_COUNT": str(len(settings)), "LC_ALL": "C"}


def _users_settings() -> list[tuple[str, str]]:
    command = [git_program(), "config", "--null", "--get-regexp", _KEPT_SETTINGS]
    # This GIT_DIR keeps out the settings of a repository that the current folder may lie in.
    done = subprocess.run(command, capture_output=True, env=os.environ | {"GIT_DIR": os.devnull, "LC_ALL": "C"})
    if done.returncode > 1:  # 1 means that there are none
        raise InputError(f"git cannot read its settings ({cause_in(done.stderr)})")
    entries = (entry.partition("\n") for entry in os.fsdecode(done.stdout).split("\0") if entry)
    return [(key, value if has_value else "true") for key, has_value, value in entries]


def cause_in(output: bytes) -> str:
    lines = output.decode(errors="replace").strip().splitlines() or ["git failed"]
    return next((line.partition(": ")[2] for line in lines if line.startswith(("fatal: ", "error: "))), lines[0])
