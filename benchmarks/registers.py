"""Importing a large register, against only reading it.

Run: python3 dev.py run python benchmarks/registers.py
"""

import tempfile
from pathlib import Path

import openpyxl
from timing import cpu_seconds, report

from support.castles import castle
from support.registers import plan, write_csv, write_xlsx

HEADER = ["石垣番号", "曲輪", "高さ(m)", "勾配", "築石高(cm)", "控え長(cm)", "積み方", "備考"]


def rows(count: int) -> list[list]:
    return [HEADER] + [
        [
            f"H-{n}",
            "本丸",
            2 + n % 150 / 10,
            f"1:0.{20 + n % 30}",
            50,
            "90～110",
            "打込接",
            n,
        ]
        for n in range(count)
    ]


def import_seconds(path: Path, count: int) -> float:
    walls = castle([{"wall_id": f"H-{n}"} for n in range(count)])
    return cpu_seconds(lambda: plan(walls, path), repeats=2)


def csv_seconds(folder: Path, count: int) -> float:
    text = "\n".join(",".join(map(str, row)) for row in rows(count))
    return import_seconds(write_csv(folder, text, "cp932"), count)


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        path = write_xlsx(folder, {"a": rows(5000)})
        ours = import_seconds(path, 5000)
        theirs = cpu_seconds(lambda: openpyxl.load_workbook(path), repeats=2)
        print(f"a workbook of 5,000 walls: {ours:.2f} s; openpyxl loads it in {theirs:.2f} s")
        report("times openpyxl's loading", ours / theirs, at_most=5)
        small, large = csv_seconds(folder, 3000), csv_seconds(folder, 30_000)
        report("a CSV of 30,000 walls, times 3,000", large / small, at_most=15)


if __name__ == "__main__":
    main()
