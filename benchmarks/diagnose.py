"""`ishigaki diagnose` as a whole process: against a geopandas copy of its result, and at scale.

Run: python3 dev.py run python benchmarks/diagnose.py
"""

import shutil
import sys
import tempfile
from pathlib import Path

from timing import Cost, process_cost, report

COPY = """
import sys, geopandas, pyogrio
for layer, _ in pyogrio.list_layers(sys.argv[1]):
    pyogrio.write_dataframe(geopandas.read_file(sys.argv[1], layer=layer), sys.argv[2], layer=layer)
"""
# In a process of its own, since a child's peak memory starts at its parent's.
WRITE = """
import sys; sys.path.append(sys.argv[3])
from shapely import LineString
from support.castles import write_castle
from support.plain_thrust_line import random_inputs
walls = [{"wall_id": f"W-{n}"} | w for n, w in enumerate(random_inputs(int(sys.argv[2]), seed=0))]
lines = [LineString([(n % 300 * 30, n // 300 * 30), (n % 300 * 30 + 20, n // 300 * 30)])
         for n in range(len(walls))]
write_castle(sys.argv[1], walls, lines)
"""


def diagnose(folder: Path, count: int, repeats: int = 3) -> Cost:
    """The least cost of a first diagnosis, whose result is left in `result.gpkg`."""
    castle, result = folder / f"{count}.gpkg", folder / "result.gpkg"
    process_cost([sys.executable, "-c", WRITE, castle, str(count), sys.path[-1]])
    costs = []
    for _ in range(repeats):
        shutil.copy(castle, result)
        costs.append(process_cost([sys.executable, "-m", "ishigaki", "diagnose", result]))
    return min(costs)


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        result = folder / "result.gpkg"
        first = diagnose(folder, 20_000)
        copy = min(
            process_cost([sys.executable, "-c", COPY, result, folder / f"copy{n}.gpkg"])
            for n in range(3)
        )
        again = process_cost([sys.executable, "-m", "ishigaki", "diagnose", result])
        print(f"20,000 walls: {first.seconds:.1f} s; their copy: {copy.seconds:.1f} s")
        report("times a geopandas copy of the result", first.seconds / copy.seconds, at_most=1.5)
        report("the same, diagnosing again", again.seconds / copy.seconds, at_most=1.5)
        report("MB for 20,000 walls", max(first.megabytes, again.megabytes), at_most=500)

        small, large = diagnose(folder, 10_000), diagnose(folder, 100_000, repeats=1)
        again = process_cost([sys.executable, "-m", "ishigaki", "diagnose", result])
        print(f"10,000 walls: {small.seconds:.1f} s; 100,000 walls: {large.seconds:.1f} s")
        report("100,000 walls, times 10,000", large.seconds / small.seconds, at_most=12)
        report("MB for 100,000 walls", max(large.megabytes, again.megabytes), at_most=1500)


if __name__ == "__main__":
    main()
