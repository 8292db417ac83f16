"""The flags that `score` and `compare` share."""

import argparse


def add_scoring_flags(command: argparse.ArgumentParser) -> argparse.ArgumentParser:
    command.add_argument("--source", help="the sentences with errors, one a line; a target with pairs has them")
    command.add_argument(
        "--target",
        action="append",
        default=[],
        help="their right versions, one a line or as pairs in any format; repeat it for several references",
    )
    command.add_argument("--column", help="of the predictions in a table or JSONL file (default: prediction)")
    command.add_argument("--scheme", default="exact", help="for such files: exact (the default) or spellrueval")
    command.add_argument("--json", action="store_true", help="print JSON")
    return command
