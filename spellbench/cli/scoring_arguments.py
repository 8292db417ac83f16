"""The flags that `score` and `compare` share."""

import argparse


def add_scoring_flags(score: argparse.ArgumentParser, required: bool) -> argparse.ArgumentParser:
    score.add_argument("--source", required=required, help="the sentences with errors, one a line")
    score.add_argument("--target", required=required, help="their right versions")
    score.add_argument("--scheme", default="exact", help="for such files: exact (the default) or spellrueval")
    score.add_argument("--json", action="store_true", help="print JSON")
    return score
