from argparse import Namespace

from ..commands.mine import Options, mine
from ..reporting.card import mined_table
from ..reporting.console import log_to_terminal
from ..reporting.layout import as_text


def main(options: Namespace) -> int:
    log_to_terminal()
    given = {name: value for name in Options._fields if (value := getattr(options, name)) is not None}
    card = mine(options.clones, options.output, Options(**given), options.overwrite, options.config_dir)
    print(as_text(mined_table(card)))
    return 0
