"""The flags that `score` and `compare` share."""

import argparse


def add_scoring_flags(command: argparse.ArgumentParser) -> argparse.ArgumentParser:
    command.add_argument("--source", help="the sentences with errors, one a line; an M2 or JSONL target has them")
    command.add_argument(
        "--target",
        action="append",
        default=[],
        help="their right versions, one a line or as M2 or JSONL; repeat it for several references",
    )
    command.add_argument("--scheme", default="exact", help="for such files: exact (the default) or spellrueval")
    command.add_argument("--json", action="store_true", help="print JSON")
    return command
