"""One HTML file that needs nothing else. Its script sets users' text only as text."""

import base64
import hashlib
from pathlib import Path
from typing import Any

from .templating import render

_ASSETS = Path(__file__).parent / "assets"


def page(template: str, **values: Any) -> str:
    """From a template that extends page.html."""
    script, style = ((_ASSETS / name).read_text(encoding="utf-8") for name in ("report.js", "report.css"))
    script_digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    return str(render(template, script=script, style=style, script_digest=script_digest, **values))
