"""One HTML file that needs nothing else. A template escapes all but `Markup`, and the script sets text only as text."""

import base64
import hashlib
from functools import cache
from pathlib import Path
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from ..text.display import printable
from .definitions import DEFINITIONS

_ASSETS = Path(__file__).parent / "assets"


@cache
def _environment() -> Environment:
    spacing: dict[str, Any] = {"trim_blocks": True, "lstrip_blocks": True, "keep_trailing_newline": True}
    environment = Environment(loader=PackageLoader(__package__), autoescape=True, undefined=StrictUndefined, **spacing)
    environment.filters |= {"printable": printable, "definition": DEFINITIONS.get, "thousands": "{:,}".format}
    environment.policies["json.dumps_kwargs"] = {"ensure_ascii": False, "separators": (",", ":")}
    return environment


def page(template: str, **values: Any) -> str:
    """From a template that extends page.html."""
    script, style = ((_ASSETS / name).read_text(encoding="utf-8") for name in ("report.js", "report.css"))
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    return _environment().get_template(template).render(script=script, style=style, script_digest=digest, **values)
