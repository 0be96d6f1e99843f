"""Measures a fictional castle from 20 million points, beside merely reading them.

    python3 dev.py run python benchmarks/terrain.py [POINTS] [--laz]

Each step runs in a process of its own, for its peak memory. Times are CPU time, less the imports.
"""

import json
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import geopandas
import laspy
import numpy as np
import shapely

# Two square terraces, one on the other, in a scan of 300 m by 300 m: half-width, height, batter.
TERRACES = ((90, 9.0, 65.0), (40, 6.0, 72.0))
HALF_WIDTH_M = 150


def write_castle(folder: Path, count: int, suffix: str) -> None:
    random = np.random.default_rng(0)
    header = laspy.LasHeader(point_format=3)
    header.scales, header.offsets = np.full(3, 0.001), np.zeros(3)
    strips = max(1, count // 500_000)
    with laspy.open(folder / f"scan{suffix}", "w", header=header) as writer:
        for strip in range(strips):  # Flown strip by strip, in no order within one.
            x, share = random.random((2, count // strips))
            x, y = (2 * x - 1) * HALF_WIDTH_M, (2 * (strip + share) / strips - 1) * HALF_WIDTH_M
            z = random.normal(0, 0.03, len(x))
            for half, height, batter in TERRACES:
                into = half - np.maximum(np.abs(x), np.abs(y))
                z += np.clip(into * np.tan(np.radians(batter)), 0, height)
            points = laspy.ScaleAwarePointRecord.zeros(len(x), header=header)
            points.x, points.y, points.z = x, y, z
            writer.write_points(points)
    corners = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1)])
    lines = [shapely.LineString(t[0] * corners[n : n + 2]) for t in TERRACES for n in range(4)]
    ids = {"wall_id": [f"W-{number}" for number in range(len(lines))]}
    geopandas.GeoDataFrame(ids, geometry=lines, crs="EPSG:6674").to_file(folder / "castle.gpkg")


def read(scan: Path) -> None:
    """The quickest way found to have every point's coordinates."""
    with laspy.open(scan) as reader:
        for points in reader.chunk_iterator(1_000_000):
            for axis in (points.x, points.y, points.z):
                np.asarray(axis)


def step(name: str, scan: Path) -> None:
    import ishigaki.engine.cli.surfaces
    import ishigaki.engine.cli.survey
    import ishigaki.engine.survey.terrain.measure  # noqa: F401
    from ishigaki.engine.cli.main import main

    start = time.process_time()
    if name == "read":
        read(scan)
    else:
        main(["measure", str(scan.with_name("castle.gpkg")), "--surface", str(scan), "--json"])
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(json.dumps([time.process_time() - start, megabytes]))


def run(name: str, scan: Path) -> tuple[str, float, float]:
    command = [sys.executable, __file__, "--step", name, str(scan)]
    output = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    printed, _, figures = output.strip().rpartition("\n")
    return printed, *json.loads(figures)


def compare(count: int, suffix: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        write_castle(Path(folder), count, suffix)
        scan = Path(folder) / f"scan{suffix}"
        _, reading, _ = run("read", scan)
        printed, measuring, megabytes = run("measure", scan)
    errors = [
        np.subtract((row["height_m"], row["batter_deg"]), TERRACES[int(row["wall_id"][2]) // 4][1:])
        for row in json.loads(printed)["sections"]
    ]
    height, batter = np.abs(errors).max(axis=0)
    length = sum(8 * terrace[0] for terrace in TERRACES)
    print(f"{count:,} points as {suffix}, {length:,} m of wall")
    print(f"reading {reading:.2f} s; measuring {measuring:.2f} s: {measuring / reading:.1f} times")
    print(f"peak memory {megabytes:.0f} MB; worst errors {height:.2f} m and {batter:.1f}°")


if __name__ == "__main__":
    if sys.argv[1:2] == ["--step"]:
        step(sys.argv[2], Path(sys.argv[3]))
    else:
        counts = [int(word) for word in sys.argv[1:] if word.isdecimal()] or [20_000_000]
        compare(counts[0], ".laz" if "--laz" in sys.argv else ".las")
