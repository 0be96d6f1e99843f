"""`ishigaki diagnose` as a whole process, against the last release and against itself.

Run: python3 dev.py run python benchmarks/diagnose.py [WALLS]
"""

import shutil
import sqlite3
import sys
import tempfile
from collections.abc import Callable
from contextlib import closing
from pathlib import Path

from timing import Cost, python_at_release, python_now, report

# In a process of its own, since a child's peak memory starts at its parent's.
WRITE = """
import sys
from shapely import LineString
from support.castles import write_castle
from support.plain_thrust_line import random_inputs
from support.studied_walls import strata_rows
count, apart, tables = int(sys.argv[2]), int(sys.argv[3]), {}
walls = [{"wall_id": f"W-{n}"} | w for n, w in enumerate(random_inputs(count, seed=0))]
places = [(n % 300 * 30, n // 300 * apart) for n in range(count)]
if "layered" in sys.argv:
    tables["soils"] = [
        {"soil_id": name, "unit_weight_kn_m3": 19, "cohesion_kpa": c, "friction_deg": phi}
        for name, c, phi in (("fill", 10, 30), ("clay", 30, 15), ("gravel", 0, 40))
    ]
    tables["strata"] = [
        row
        for w in walls
        for row in strata_rows(
            ("fill", w["height_m"]), ("clay", 0.0), ("gravel", -3.0), wall=w["wall_id"]
        )
    ]
write_castle(sys.argv[1], walls, [LineString([(x, y), (x + 20, y)]) for x, y in places], **tables)
"""
# Metres between rows of walls. At the nearer, a tall wall's wedge may reach the next row.
APART, AS_TIERS = 60, 30


def castle(folder: Path, count: int, apart_m: int, *flags: str) -> Path:
    path = folder / f"{count}-{apart_m}.gpkg"
    python_now("-c", WRITE, path, str(count), str(apart_m), *flags)
    return path


def first_run(python: Callable[..., Cost], path: Path) -> Cost:
    """Its result is left in `result.gpkg`."""
    result = shutil.copy(path, path.with_name("result.gpkg"))
    cost = python("-m", "ishigaki", "diagnose", result)
    for backup in path.parent.rglob("*.backup-*"):
        backup.unlink()
    return cost


def second_run(folder: Path) -> Cost:
    """After an edit of one wall of `result.gpkg`."""
    with closing(sqlite3.connect(folder / "result.gpkg")) as connection, connection:
        for name in ("ST_IsEmpty", "ST_MinX", "ST_MaxX", "ST_MinY", "ST_MaxY"):
            connection.create_function(name, 1, bool)  # Named by triggers that do not fire.
        connection.execute("UPDATE walls SET stone_depth_m = stone_depth_m + 0.01 WHERE fid = 1")
    return python_now("-m", "ishigaki", "diagnose", folder / "result.gpkg")


def show(what: str, cost: Cost) -> Cost:
    print(f"{what}: {cost.cpu_seconds:.1f} s, {cost.megabytes:.0f} MB")
    return cost


def main(count: int) -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        layered = castle(folder, 100, APART, "layered")
        first = show("100 layered sections", first_run(python_now, layered))
        again = show("again, after one edit", second_run(folder))
        report(
            "the second run, times the first", again.cpu_seconds / first.cpu_seconds, at_most=0.2
        )

        for apart_m in (AS_TIERS, APART):
            path, what = castle(folder, count, apart_m), f"{count:,} walls, {apart_m} m apart"
            before = show(f"{what}, at the last release", first_run(python_at_release, path))
            now = show(what, first_run(python_now, path))
            report("times as fast", before.cpu_seconds / now.cpu_seconds, at_least=2)
            report("MB", now.megabytes, at_most=500)
            report("MB, diagnosing again", show("again", second_run(folder)).megabytes, at_most=500)
            twice = show("twice as many", first_run(python_now, castle(folder, 2 * count, apart_m)))
            report("memory for twice as many, times", twice.megabytes / now.megabytes, at_most=1.2)


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 100_000)
