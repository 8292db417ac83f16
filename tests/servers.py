"""A server on loopback that answers POST requests as a test tells it."""

import json
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread
from types import SimpleNamespace


@contextmanager
def serving(answer):
    """`answer(request)` gives a body or its pieces, or a status, a body and headers. Yields `url` and `requests`."""
    requests = []

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            body = self.rfile.read(int(self.headers["Content-Length"])).decode()
            requests.append(request := SimpleNamespace(path=self.path, headers=self.headers, body=body))
            given = answer(request)
            status, content, headers = given if isinstance(given, tuple) else (200, given, {})
            if isinstance(content, Iterator):
                self.trickle(content)
                return
            encoded = (content if isinstance(content, str) else json.dumps(content)).encode()
            kind = "text/html" if isinstance(content, str) else "application/json"
            with suppress(OSError):  # the client may have given up
                self.send_response(status)
                for name, value in {"Content-Type": kind, "Content-Length": len(encoded), **headers}.items():
                    self.send_header(name, value)
                self.end_headers()
                self.wfile.write(encoded)

        def trickle(self, pieces):
            with suppress(OSError):
                self.send_response(200)
                self.end_headers()
                for piece in pieces:
                    self.wfile.write(piece.encode())

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield SimpleNamespace(url=f"http://127.0.0.1:{server.server_port}", requests=requests)
        finally:
            server.shutdown()
