"""One HTML file that needs nothing else. Users' text is escaped here, and the script sets it only as text."""

import base64
import hashlib
import json
import re
from collections.abc import Sequence
from html import escape
from pathlib import Path
from typing import Any

from .layout import Table, printable

_ASSETS = Path(__file__).parent / "assets"


def element(tag: str, text: str, attributes: str = "") -> str:
    return f"<{tag}{attributes}>{escape(printable(text))}</{tag}>"


def as_html(table: Table, heading: str = "h2") -> str:
    def cell(column: int, text: str) -> str:
        if column < table.labels:
            return element("td", text, ' class="label" dir="auto"')
        figure = re.fullmatch(r"(\S+) \((\S+)\)", text)
        return f"<td>{escape(figure[1])} <small>{escape(figure[2])}</small></td>" if figure else element("td", text)

    groups = "".join(element("th", group, f' colspan="{len(own)}"') for group, own in table.groups())
    names = "".join(
        ('<th class="label">' if column < table.labels else "<th>") + f"{element('button', name)}</th>"
        for column, (_, name) in enumerate(table.headers)
    )
    rows = "".join(f"<tr>{''.join(cell(*item) for item in enumerate(row))}</tr>" for row in table.rows)
    return (
        f'{element(heading, table.title)}<div class="wide"><table><thead><tr class="groups">{groups}</tr>'
        f"<tr>{names}</tr></thead><tbody>{rows}</tbody></table></div>"
        + "".join(element("p", note, ' class="note"') for note in table.notes)
    )


def charts(drawn: Sequence[str]) -> str:
    return f'<div class="charts">{"".join(drawn)}</div>'


def sentence_browser(data: dict[str, Any]) -> str:
    # With no "<" left in it, nothing in the data can close its element.
    text = json.dumps(data, ensure_ascii=False, separators=(",", ":")).replace("<", "\\u003c")
    return f'{_asset("browser.html")}<script type="application/json" id="data">{text}</script>'


def page(title: str, sections: Sequence[str]) -> str:
    script = _asset("report.js")
    allowed = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    policy = f"default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-{allowed}'"
    body = "\n".join(sections)
    return (
        f'<!doctype html>\n<html lang="en"><head><meta charset="utf-8">'
        f'<meta http-equiv="Content-Security-Policy" content="{policy}">'
        f'<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"{element('title', title)}<style>{_asset('report.css')}</style></head>\n"
        f"<body>{element('h1', title)}\n{body}\n<script>{script}</script></body></html>\n"
    )


def _asset(name: str) -> str:
    return (_ASSETS / name).read_text(encoding="utf-8")
