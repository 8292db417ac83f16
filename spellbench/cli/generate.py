from argparse import Namespace

from ..commands.generate import generate
from ..reporting.card import contents_table
from ..reporting.console import log_to_terminal
from ..reporting.layout import as_text


def main(options: Namespace) -> int:
    log_to_terminal()
    print(as_text(contents_table(generate(options.overrides, options.config_dir))))
    return 0
