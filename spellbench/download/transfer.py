"""Downloading one URL with requests and urllib3, which see to proxies, retries and Retry-After."""

import hashlib
import os
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import requests
from requests.adapters import HTTPAdapter
from urllib3.exceptions import HTTPError
from urllib3.util import Retry

from ..exceptions import InputError
from .waiting import WaitTooLongError, retry_after, wait_for

_TIMEOUT = (15, 120)  # seconds to connect, and between two bytes; a host packs an archive before it answers
_ATTEMPTS = 5
_BACKOFF = 0.5  # seconds, doubled with each attempt
_RATE_LIMIT_WAIT = 60  # seconds, and as many more each time, where the server does not say
RESUMES = "give the command again, and it goes on from what it has"
_PASSING = (429, 500, 502, 503, 504)
_CHUNK = 1 << 16


class _Retry(Retry):
    RETRY_AFTER_STATUS_CODES = frozenset({403, 429, 503})  # GitHub's rate limit may answer 403

    def sleep(self, response: Any = None) -> None:
        seconds = retry_after(response.headers) if response is not None else None
        if seconds is None and response is not None and response.status == 429:
            seconds = _RATE_LIMIT_WAIT * sum(attempt.status == 429 for attempt in self.history)
        if seconds is None:
            super().sleep()
        else:
            wait_for("the server", seconds)


def mirrored(url: str) -> str:
    """With `$SPELLBENCH_MIRROR` in place of the host."""
    if not (mirror := os.environ.get("SPELLBENCH_MIRROR")):
        return url
    if not mirror.startswith(("https://", "http://")):
        raise InputError(f"SPELLBENCH_MIRROR must begin with https:// or http://, not '{shown(mirror)}'")
    return mirror.rstrip("/") + urlsplit(url)._replace(scheme="", netloc="").geturl()


def kept_name(url: str) -> str:
    """What the download is called in its folder, whichever mirror it came from."""
    return hashlib.sha256(url.encode()).hexdigest()[:24]


def kept_name_of(path: Path) -> str | None:
    """Of a download, whole or in part. What a killed program left beside the downloads has none."""
    return path.stem if re.fullmatch(r"[0-9a-f]{24}(\.part)?", path.name) else None


def download(url: str, folder: Path, max_mb: float, on_bytes: Callable[[int], object]) -> Path:
    """A file that is in the folder already is not downloaded again, and a part of one is continued."""
    address, whole = mirrored(url), folder / kept_name(url)
    if not whole.exists():
        partial = whole.with_suffix(".part")
        _bring(address, partial, max_mb, on_bytes)
        partial.replace(whole)
    return whole


def _bring(url: str, partial: Path, max_mb: float, on_bytes: Callable[[int], object]) -> None:
    retry = _Retry(
        total=_ATTEMPTS, connect=2, other=1, backoff_factor=_BACKOFF, status_forcelist=_PASSING, raise_on_status=False
    )
    with requests.Session() as session:
        for scheme in ("https://", "http://"):
            session.mount(scheme, HTTPAdapter(max_retries=retry))
        # urllib3 retries until an answer begins. One that breaks off is asked for again from where it broke.
        for _ in range(_ATTEMPTS):
            with _answer(session, url, partial) as response:
                try:
                    _write(response, partial, max_mb, on_bytes)
                    return
                except requests.RequestException:
                    continue
    raise InputError(f"{shown(url)}: the connection broke {_ATTEMPTS} times; {RESUMES}")


def _answer(session: requests.Session, url: str, partial: Path) -> requests.Response:
    """With the status 206 if it continues the partial file, or else 200."""
    done = partial.stat().st_size if partial.exists() else 0
    headers = {"Range": f"bytes={done}-", "Accept-Encoding": "identity"} if done else {}
    try:
        response = session.get(url, headers=headers, stream=True, timeout=_TIMEOUT)
    except (requests.RequestException, HTTPError) as error:
        raise InputError(f"{shown(url)}: {_why_unreachable(error)}; {RESUMES}") from error
    except WaitTooLongError as error:
        raise InputError(f"{shown(url)}: {error}; after that, {RESUMES}") from error
    continues = response.status_code == 206 and response.headers.get("Content-Range", "").startswith(f"bytes {done}-")
    if response.status_code == 200 or continues:
        return response
    response.close()
    if done and response.status_code in (206, 416):  # what we have does not fit the file
        partial.unlink()
        return _answer(session, url, partial)
    advice = f"; later, {RESUMES}" if response.status_code in (403, *_PASSING) else ""
    raise InputError(f"{shown(url)}: the server answered {response.status_code} {response.reason}{advice}")


def _write(response: requests.Response, partial: Path, max_mb: float, on_bytes: Callable[[int], object]) -> None:
    with partial.open("ab" if response.status_code == 206 else "wb") as file:
        for chunk in response.iter_content(_CHUNK):
            if file.tell() + len(chunk) > max_mb * 1e6:
                break
            file.write(chunk)
            on_bytes(len(chunk))
        else:
            return
    partial.unlink()
    raise InputError(f"{shown(response.url)}: larger than the {max_mb:g} MB that its source allows (max_mb)")


def _why_unreachable(error: Exception) -> str:
    if isinstance(error, requests.exceptions.ProxyError):
        return "the proxy cannot be reached; check HTTPS_PROXY and HTTP_PROXY"
    if isinstance(error, requests.exceptions.SSLError):
        return "the server's certificate is not trusted; REQUESTS_CA_BUNDLE names other authorities"
    if isinstance(error, requests.ConnectionError | requests.Timeout):
        return "the host cannot be reached; check the network, or set SPELLBENCH_MIRROR"
    return f"cannot be downloaded ({type(error).__name__})"


def shown(url: str) -> str:
    """Without a password."""
    return re.sub(r"(?:^|(?<=//))[^/@]*@", "", url)
