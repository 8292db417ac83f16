"""A server on loopback, and made-up sources on it."""

import gzip
import hashlib
import os
import subprocess
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import urlsplit

import pytest
import yaml

from spellbench.download import transfer


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        server = self.server
        server.requests.append((self.path, self.headers.get("Range")))
        if self.path.endswith("?service=git-upload-pack") and self.repository:
            self.upload_pack(b"", "advertisement", "--advertise-refs")
            return
        trouble = server.troubles.pop(0) if server.troubles else None
        body = server.files.get(urlsplit(self.path).path)
        if body is None or isinstance(trouble, tuple):
            status, headers = trouble or (404, {})
            self.answer(status, headers, b"")
            return
        start = int(self.headers.get("Range", "bytes=0-")[6:-1]) if server.honours_ranges else 0
        headers = {"Content-Range": f"bytes {start}-{len(body) - 1}/{len(body)}"} if start else {}
        self.answer(206 if start else 200, headers, body[start:], trouble)

    def do_POST(self):
        self.server.requests.append((self.path, None))
        body = self.rfile.read(int(self.headers["Content-Length"]))
        self.upload_pack(gzip.decompress(body) if self.headers["Content-Encoding"] else body, "result")

    @property
    def repository(self):
        return self.server.repositories.get(self.path.partition(".git/")[0])

    def upload_pack(self, request, kind, *flags):
        """git's own side of its protocol, with the filters that GitHub allows."""
        command = [
            "git",
            "-c",
            "uploadpack.allowFilter=true",
            "upload-pack",
            "--stateless-rpc",
            *flags,
            self.repository,
        ]
        body = subprocess.check_output(command, input=request, env=os.environ | {"GIT_PROTOCOL": "version=2"})
        self.server.bytes_from_git += len(body)
        self.answer(200, {"Content-Type": f"application/x-git-upload-pack-{kind}"}, body)

    def answer(self, status, headers, body, trouble=None):
        self.send_response(status)
        for name, value in (headers | {"Content-Length": len(body)}).items():
            self.send_header(name, str(value))
        self.end_headers()
        self.wfile.write(body[: len(body) // 2] if trouble else body)
        if trouble == "stall":
            self.wfile.flush()
            self.server.is_over.wait()

    def log_message(self, *_):
        pass


@pytest.fixture
def server(monkeypatch, tmp_path):
    """`troubles` befall the next requests: a status with headers, "break" half way, or "stall" there."""
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as running:
        running.files, running.requests, running.troubles = {}, [], []
        running.repositories, running.bytes_from_git = {}, 0
        running.honours_ranges, running.is_over = True, threading.Event()
        running.address = f"http://127.0.0.1:{running.server_port}"
        threading.Thread(target=running.serve_forever, args=[0.01], daemon=True).start()
        monkeypatch.setenv("SPELLBENCH_MIRROR", running.address)
        monkeypatch.setenv("SPELLBENCH_DATA", str(tmp_path / "data"))
        monkeypatch.setenv("NO_PROXY", "127.0.0.1")
        monkeypatch.setattr(transfer, "_BACKOFF", 0)
        monkeypatch.chdir(tmp_path)
        yield running
        running.is_over.set()
        running.shutdown()


@pytest.fixture
def declare(tmp_path):
    """A source of the user's, in the folder `mine`, with one file."""

    def write(path, text, origin, name="toy", **more):
        file = {"sha256": hashlib.sha256(text.encode()).hexdigest(), "from": origin, **more}
        source = {"licence": "CC0", "credit": "A. Baker", "download_mb": 1.5, "files": {path: file}}
        (tmp_path / "mine" / "source").mkdir(parents=True, exist_ok=True)
        (tmp_path / "mine" / "source" / f"{name}.yaml").write_text(yaml.safe_dump(source))

    return write
