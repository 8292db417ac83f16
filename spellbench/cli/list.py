from argparse import Namespace

from ..config.plugins import config_folders, plugged_models
from ..text.display import printable
from ..validation import check_choice

_GROUPS = (
    *("model", "dataset", "corpus", "errors", "language", "analyser", "lexicon"),
    *("experiment", "protocol", "network"),
)


def main(options: Namespace) -> int:
    """Each config describes itself in its first comment."""
    folders = config_folders(options.config_dir)
    for group in [check_choice("group", options.group, _GROUPS)] if options.group else _GROUPS:
        choices = {name: node["_target_"] for name, node in plugged_models().items()} if group == "model" else {}
        for file in (file for folder in reversed(folders) for file in (folder / group).glob("*.yaml")):
            lines = file.read_text(encoding="utf-8", errors="replace").splitlines()
            choices[file.stem] = next(
                (line[2:] for line in lines if line.startswith("# ") and "@package" not in line), ""
            )
        print(f"{group}=")
        for name in sorted(choices):
            print(f"  {printable(name):31} {printable(choices[name])}".rstrip())
    return 0
