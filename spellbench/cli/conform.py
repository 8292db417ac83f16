from argparse import Namespace

from ..commands.conform import conform
from ..reporting.console import log_to_terminal
from ..text.display import printable


def main(options: Namespace) -> int:
    log_to_terminal()
    faults = conform(options.model, options.set, options.config_dir)
    for check, fault in faults.items():
        print(f"{check:13}{printable(f'FAILED: {fault}') if fault else 'ok'}")
    return int(any(faults.values()))
