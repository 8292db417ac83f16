"""Getting the history of a repository up to one commit, with git."""

import subprocess
from pathlib import Path

from ..exceptions import InputError
from ..mining.history import Repository, cause_in, git_environment, git_program
from .sources import Origin
from .transfer import kept_name, mirrored, shown

_DONE = "refs/heads/fetched"  # git writes it only when all of the history is there


def cloned(origin: Origin, downloads: Path) -> Repository:
    """Bare, so that none of its files is ever written. One that is there already is not fetched again."""
    url = f"https://github.com/{origin.repository}.git"
    folder, address = downloads / kept_name(f"{url}@{origin.commit}"), mirrored(url)
    if not (folder / _DONE).exists():
        environment = git_environment() | {"GIT_ALLOW_PROTOCOL": "https:http", "GIT_TERMINAL_PROMPT": "0"}
        stalled = ["-c", "http.lowSpeedLimit=1", "-c", "http.lowSpeedTime=300", "-c", "gc.auto=0"]
        fetch = [*stalled, "fetch", "--quiet", "--no-tags", address, f"{origin.commit}:{_DONE}"]
        folder.mkdir(exist_ok=True)
        for arguments in (["init", "--quiet", "--bare", "--template=", "."], fetch):
            done = subprocess.run([git_program(), *arguments], cwd=folder, capture_output=True, env=environment)
            if done.returncode:
                cause = cause_in(done.stderr).replace(address, shown(address))
                raise InputError(f"{shown(address)}: git cannot fetch it ({cause}); the same command goes on from here")
    return Repository(str(origin.repository), folder, str(origin.commit), origin.paths)
