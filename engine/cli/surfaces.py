"""DEMs and point clouds on the command line, read with rasterio and laspy."""

import struct
import warnings
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from ..messages import IshigakiError
from ..survey.terrain.cloud import BUDGET_POINTS, CHUNK_POINTS, Chunk, Cloud, check_point_count
from ..survey.terrain.grid import Grid

MAX_TILES = 200
_RASTER_CACHE_MB = 128


@contextmanager
def open_surfaces(paths: Sequence[Path]) -> Iterator[list[Grid | Cloud]]:
    """One surface for each file. Clouds share one budget of memory between them."""
    if len(paths) > MAX_TILES:
        raise IshigakiError("terrain.too_many_tiles", limit=MAX_TILES)
    with ExitStack() as stack:
        surfaces: list[Grid | Cloud] = []
        for path in paths:
            if not path.is_file():
                raise IshigakiError("file.missing", path=path)
            if path.suffix.lower() in (".las", ".laz"):
                surfaces.append(_cloud(path, BUDGET_POINTS // len(paths)))
            else:
                surfaces.append(_grid(path, stack))
        yield surfaces


@contextmanager
def _reading(path: Path) -> Iterator[None]:
    try:
        yield
    except ImportError as error:
        raise IshigakiError("file.needs_package", package=error.name) from None
    except (OSError, ValueError, RuntimeError, OverflowError, MemoryError, struct.error) as error:
        raise IshigakiError("terrain.unreadable", name=path.name, reason=str(error)) from error


def _grid(path: Path, stack: ExitStack) -> Grid:
    with _reading(path), warnings.catch_warnings(action="ignore"):
        import rasterio

        stack.enter_context(rasterio.Env(GDAL_CACHEMAX=_RASTER_CACHE_MB * 2**20))
        raster = stack.enter_context(rasterio.open(path))
    if raster.count not in (1, 2) or raster.transform.is_identity:  # The second band is a mask.
        raise IshigakiError("terrain.not_a_dem", name=path.name)
    scale, offset = raster.scales[0], raster.offsets[0]

    def read(column: int, row: int, width: int, height: int) -> np.ndarray:
        with _reading(path):
            window = ((row, row + height), (column, column + width))
            values = raster.read(1, window=window, masked=True, out_dtype="float32")
        return values.filled(np.nan) * scale + offset

    crs = raster.crs.to_wkt() if raster.crs and _is_on_earth(raster.crs) else None
    transform = np.reshape(raster.transform[:6], (2, 3))
    return Grid(path.name, crs, transform, raster.width, raster.height, read)


def _is_on_earth(crs: Any) -> bool:
    return crs.is_projected or crs.is_geographic


def _check_counts(path: Path) -> None:
    """laspy believes a damaged header, and would spend minutes or gigabytes on what it claims."""
    with _reading(path), path.open("rb") as file:
        header, size = file.read(247).ljust(247, b"\0"), path.stat().st_size
    start, records, _, point_size = struct.unpack_from("<IIBH", header, 96)
    extended = struct.unpack_from("<I", header, 243)[0] if header[25] >= 4 else 0
    if header[:4] == b"LASF" and (start > size or max(records, extended, point_size) > 1000):
        raise IshigakiError("terrain.broken_cloud", name=path.name)


def _cloud(path: Path, budget: int) -> Cloud:
    _check_counts(path)
    with _opened(path) as reader:
        header = reader.header
        crs = header.parse_crs()
    check_point_count(path.name, header.point_count)

    def chunks() -> Iterator[Chunk]:
        with _opened(path) as reader:
            # LAZ is unpacked on several cores only if it is read in large pieces.
            size = CHUNK_POINTS * (16 if header.are_points_compressed else 1)
            for points in reader.chunk_iterator(size):
                for start in range(0, len(points), CHUNK_POINTS):
                    yield Chunk.of(points.array[start : start + CHUNK_POINTS])

    return Cloud(
        path.name,
        crs.to_2d().to_wkt() if crs and _is_on_earth(crs) else None,
        (*header.mins[:2], *header.maxs[:2]),
        header.point_count,
        header.scales,
        header.offsets,
        chunks,
        budget,
    )


@contextmanager
def _opened(path: Path) -> Iterator[Any]:
    with _reading(path):
        import laspy

        try:
            with laspy.open(path, read_evlrs=True) as reader:
                yield reader
        except laspy.LaspyException as error:
            raise ValueError(error) from error
