"""The Hugging Face hub: whether it answers, why not, and how far a download has come."""

import ssl
import urllib.request
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import huggingface_hub
from huggingface_hub import constants

from spellbench.exceptions import first_line
from spellbench.progress import progress_bar, repeating

from ..settings import Pretrained

_REFUSALS = {407: "the proxy asks for a password", 429: "it has had too many requests"}


def trouble_with_hub(source: Pretrained, refusals: dict[int, str] = _REFUSALS) -> str | None:
    """Why the hub cannot be used, if so. It is asked once, because transformers would retry every file for minutes."""
    if constants.HF_HUB_OFFLINE:
        return "HF_HUB_OFFLINE is set"
    url = huggingface_hub.hf_hub_url(source.checkpoint, "config.json", revision=source.revision)
    try:
        status = huggingface_hub.get_session().head(url, timeout=constants.HF_HUB_ETAG_TIMEOUT).status_code
    except Exception as error:  # whatever its HTTP client raises
        return _cause(error, url)
    return f"it answered with the status {status}" if status >= 500 else refusals.get(status)


def _cause(error: BaseException, url: str) -> str:
    chain = [error]
    while (earlier := chain[-1].__cause__ or chain[-1].__context__) and earlier not in chain:
        chain.append(earlier)
    if any("Timeout" in type(link).__name__ for link in chain):
        return f"it gave no answer in {constants.HF_HUB_ETAG_TIMEOUT} s; HF_HUB_ETAG_TIMEOUT allows longer"
    if tls := next((link for link in chain if isinstance(link, ssl.SSLError)), None):
        return f"TLS failed: {first_line(tls)}; SSL_CERT_FILE names your own certificates"
    request = urllib.request.Request(url)
    if {request.type, "all"} & urllib.request.getproxies().keys() and not urllib.request.proxy_bypass(request.host):
        return f"the proxy failed: {first_line(error)}"
    return first_line(error)


def is_cached(source: Pretrained) -> bool:
    return all(cached_file(source, name) for name in ("config.json", "model.safetensors", "tokenizer.json"))


def why_unavailable(source: Pretrained) -> str | None:
    if Path(source.checkpoint).exists() or is_cached(source):
        return None
    trouble = trouble_with_hub(source, _REFUSALS | {s: f"it answered with the status {s}" for s in (401, 403, 404)})
    return trouble and f"{source.checkpoint} is not in the hub's cache, and the hub cannot be used ({trouble})"


def cached_file(source: Pretrained, name: str) -> Path | None:
    file = huggingface_hub.try_to_load_from_cache(source.checkpoint, name, revision=source.revision)
    return Path(file) if isinstance(file, str) else None


def has_file(source: Pretrained, name: str, is_online: bool) -> bool:
    if cached_file(source, name):
        return True
    with suppress(Exception):  # this only chooses the wording of another error
        return is_online and huggingface_hub.file_exists(source.checkpoint, name, revision=source.revision)
    return False


def commit_of(source: Pretrained) -> str:
    """The hub's cache keeps each version in a folder named after its commit."""
    file = cached_file(source, "config.json")
    return file.parent.name if file else f"{source.checkpoint}@{source.revision or 'main'}"


@contextmanager
def download_progress(source: Pretrained) -> Iterator[None]:
    """By the growth of the hub's cache, which shows every way that it has of downloading."""
    folder = Path(constants.HF_HUB_CACHE, f"models--{source.checkpoint.replace('/', '--')}", "blobs")

    def size() -> int:
        with suppress(OSError):  # a finished file is renamed
            return sum(file.stat().st_size for file in folder.glob("*"))
        return 0

    before = size()
    with (
        progress_bar(f"getting {source.checkpoint}", None, "B") as bar,
        repeating(lambda: bar.update(max(0, size() - before - bar.done)), 0.5),
    ):
        yield
