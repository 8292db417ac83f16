import atexit
import gc
import sys
from argparse import Namespace

from ..reporting.console import log_to_terminal
from ..reporting.layout import as_text
from ..reporting.run_report import REPORT
from ..results.files import RESULTS
from ..results.overrides import row_name, swept_keys
from ..sweep.runner import run
from ..text.display import printable


def main(options: Namespace) -> int:
    log_to_terminal()
    atexit.register(gc.freeze)  # or Python ends by searching all that Hydra and matplotlib made for cycles
    folder, records, tables = run(options.overrides, options.config_dir)
    if options.json:
        print((folder / RESULTS).read_text(encoding="utf-8"), end="")
    else:
        for table in tables:
            print(f"\n{as_text(table)}", flush=True)

    failed = [record for record in records if record["status"] != "ok"]
    swept = swept_keys(records)
    for cause in dict.fromkeys(record["error"] for record in failed):
        models = dict.fromkeys(row_name(record, swept) for record in failed if record["error"] == cause)
        print("spellbench:", printable(f"{', '.join(models)}: {cause}"), file=sys.stderr)
    if len(failed) < len(records):
        print(f"\nResults are in {printable(str(folder))}; open {REPORT} there", file=sys.stderr)
    elif all(record["bad_input"] for record in failed):
        return 2
    return 1 if failed else 0
