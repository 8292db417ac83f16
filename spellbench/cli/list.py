from argparse import Namespace
from importlib.resources import files

_GROUPS = ("model", "dataset", "corpus", "errors", "language", "analyser", "lexicon", "experiment", "network")


def main(options: Namespace) -> int:
    """Each config describes itself in its first comment."""
    for group in _GROUPS:
        print(f"{group}=")
        configs = {file.name.removesuffix(".yaml"): file for file in (files("spellbench.conf") / group).iterdir()}
        for name in sorted(configs):
            lines = configs[name].read_text(encoding="utf-8").splitlines()
            about = next((line[2:] for line in lines if line.startswith("# ") and "@package" not in line), "")
            print(f"  {name:30}{about}")
    return 0
