from argparse import Namespace
from datetime import datetime

from ..reporting.layout import Table, as_text
from ..results.overrides import grouped
from ..storage import cache
from ..text.display import printable
from ..validation import check_choice


def main(options: Namespace) -> int:
    kinds = grouped(cache.entries(), lambda entry: entry.kind)
    if options.kind is not None and kinds:
        kinds = {options.kind: kinds[check_choice("kind of entry", options.kind, kinds)]}
    entries = [entry for of_kind in kinds.values() for entry in of_kind]
    if options.action == "clear":
        if options.kind is None and cache.PAID_FOR in kinds:
            entries = [entry for entry in entries if entry.kind != cache.PAID_FOR]
            print(
                f"The answers of chat models are kept, as they may have cost money; --kind {cache.PAID_FOR} clears them"
            )
        removed = [entry for entry in entries if cache.remove(entry)]
        in_use = f"; {len(entries) - len(removed)} are in use" if len(removed) < len(entries) else ""
        print(printable(f"Removed {len(removed)} entries ({_size(removed)} MB) from {cache.cache_folder()}{in_use}"))
        return 0
    rows = [
        [
            kind,
            str(len(of_kind)),
            _size(of_kind),
            f"{datetime.fromtimestamp(max(entry.built for entry in of_kind)):%Y-%m-%d %H:%M}",
        ]
        for kind, of_kind in kinds.items()
    ]
    headers = [("", name) for name in ("kind", "entries", "MB", "last built")]
    print(as_text(Table(f"{cache.cache_folder()}: {len(entries)} entries, {_size(entries)} MB", headers, rows)))
    return 0


def _size(entries: list[cache.Entry]) -> str:
    return f"{sum(entry.size for entry in entries) / 2**20:.1f}"
