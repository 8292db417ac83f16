"""Whether generated real-word errors rank the correctors as people's errors do, by the leaderboard's records.

python benchmarks/ranking_agreement.py
"""

import json
from pathlib import Path

from scipy.stats import kendalltau

BOARD = Path(__file__).parents[1] / "outputs" / "leaderboard"
GENERATED = ("spellbench-v2-en-realword",)
NATURAL = ("en-zesch", "en-web-realword")
FLOORS = {"identity", "memory", "no-context"}


def correction_f1(dataset: str) -> dict[str, float]:
    records = [json.loads(file.read_text(encoding="utf-8")) for file in sorted((BOARD / dataset).glob("*.json"))]
    own = (record for record in records if record["correction"] and not record["pretrained"])
    return {record["model"]: record["correction"]["f1"] for record in own}


def main() -> None:
    f1 = {dataset: correction_f1(dataset) for dataset in (*GENERATED, *NATURAL)}
    models = sorted(set.intersection(*map(set, f1.values())) - FLOORS)
    print(f"{len(models)} correctors: {', '.join(models)}")
    columns = {dataset: [scores[model] for model in models] for dataset, scores in f1.items()}
    columns["their mean"] = [sum(f1[dataset][model] for dataset in NATURAL) / len(NATURAL) for model in models]
    pairs = [(generated, natural) for generated in GENERATED for natural in (*NATURAL, "their mean")]
    for first, second in [*pairs, NATURAL]:
        print(f"{first:26} {second:16} tau {kendalltau(columns[first], columns[second]).statistic:.2f}")


if __name__ == "__main__":
    main()
