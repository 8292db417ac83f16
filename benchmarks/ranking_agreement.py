"""Whether generated real-word errors rank the correctors as people's errors do, by the leaderboard's records.

python benchmarks/ranking_agreement.py
"""

import json
from itertools import combinations
from pathlib import Path

from scipy.stats import kendalltau

BOARD = Path(__file__).parents[1] / "outputs" / "leaderboard"
GENERATED = ("spellbench-v2-en-realword", "en-mined")
NATURAL = ("en-zesch", "en-web-realword", "en-docs-realword")
FLOORS = {"identity", "memory", "no-context", "no-context-wide"}


def correction_f1(dataset: str) -> dict[str, float]:
    records = [json.loads(file.read_text(encoding="utf-8")) for file in sorted((BOARD / dataset).glob("*.json"))]
    return {record["model"]: record["correction"]["f1"] for record in records if record["correction"]}


def main() -> None:
    f1 = {dataset: correction_f1(dataset) for dataset in (*GENERATED, *NATURAL)}
    models = sorted(set.intersection(*map(set, f1.values())) - FLOORS)
    print(f"{len(models)} correctors: {', '.join(models)}")
    for first, second in combinations(f1, 2):
        tau = kendalltau(*([f1[dataset][model] for model in models] for dataset in (first, second))).statistic
        print(f"{first:26} {second:16} tau {tau:.2f}")


if __name__ == "__main__":
    main()
