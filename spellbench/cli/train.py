from argparse import Namespace

from ..commands.train import train
from ..reporting.console import log_to_terminal
from ..text.display import printable


def main(options: Namespace) -> int:
    log_to_terminal()
    print(f"The model is in {printable(str(train(options.overrides, options.config_dir)))}")
    return 0
