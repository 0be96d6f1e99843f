"""Fictional walls of known shape, as DEMs and point clouds."""

from dataclasses import dataclass, replace

import numpy as np
from shapely import LineString

from ishigaki.engine.survey.terrain.cloud import Chunk, Cloud
from ishigaki.engine.survey.terrain.grid import Grid

ORIGIN = np.array([-45_000.0, -146_000.0])
FOOT_LEVEL = 20.0


@dataclass(frozen=True)
class Scene:
    """One straight wall from `ORIGIN`, whose face looks to the right of its line.

    A height or a batter is one number, or a list of them spread evenly along the wall.
    """

    height: float | tuple = 8.0
    batter: float | tuple = 65.0
    length: float = 10.0
    bearing: float = 0.0
    crest_batter: float | None = None
    front_slope: float = 0.0
    back_slope: float = 0.0
    top_width: float = 1e3
    bulge: float = 0.0
    reach: float = 16.0

    def to_map(self, along, into):
        cos, sin = np.cos(np.radians(self.bearing)), np.sin(np.radians(self.bearing))
        return ORIGIN[0] + along * cos - into * sin, ORIGIN[1] + along * sin + into * cos

    def from_map(self, x, y):
        cos, sin = np.cos(np.radians(self.bearing)), np.sin(np.radians(self.bearing))
        x, y = x - ORIGIN[0], y - ORIGIN[1]
        return x * cos + y * sin, y * cos - x * sin

    def line(self, into=0.0):
        return LineString(np.column_stack(self.to_map(np.array([0, self.length]), into)))

    def at(self, values, along):
        values = np.atleast_1d(values)
        return np.interp(along, np.linspace(0, self.length, len(values)), values)

    def face(self, along, up):
        """How far into the wall the face lies, `up` metres above the foot."""
        height, run = (
            self.at(self.height, along),
            1 / np.tan(np.radians(self.at(self.batter, along))),
        )
        into = up * run
        if self.crest_batter:
            above = np.maximum(up - height / 3, 0)
            top_run = 1 / np.tan(np.radians(self.crest_batter))
            into = into + (top_run - run) * above**2 / (4 * height / 3)
        share = np.clip((up / height - 0.15) / 0.5, 0, 1)
        return into - self.bulge * np.sin(np.pi * share) ** 2

    def elevation(self, along, into):
        height = self.at(self.height, along)
        low, high = np.zeros_like(into), height + 0 * into
        for _ in range(14):
            middle = (low + high) / 2
            is_below = self.face(along, middle) < into
            low, high = np.where(is_below, middle, low), np.where(is_below, high, middle)
        behind = into - self.face(along, height)
        up = low + np.minimum(into, 0) * np.tan(np.radians(self.front_slope))
        up += np.maximum(behind, 0) * np.tan(np.radians(self.back_slope))
        return FOOT_LEVEL + up - np.clip((behind - self.top_width) * 2.5, 0, height)

    def plants(self, random, count):
        """Rows of along, into, up and radius for shrubs that grow on the face."""
        along = random.uniform(0, self.length, count)
        up = random.uniform(0.05, 0.95, count) * self.at(self.height, along)
        return np.column_stack([along, self.face(along, up), up, random.uniform(0.25, 0.6, count)])

    def dem(self, seed=0, cell=0.1, noise=0.03, plants=0):
        """The elevations, and the (2, 3) transform of their grid."""
        random = np.random.default_rng(seed)
        x, y = self.to_map(
            np.array([-2, -2, self.length + 2, self.length + 2]), np.array([-6, self.reach] * 2)
        )
        west, north = x.min() - random.uniform(0, cell), y.max() + random.uniform(0, cell)
        centres = np.meshgrid(
            np.arange(west + cell / 2, x.max(), cell), np.arange(north - cell / 2, y.min(), -cell)
        )
        along, into = self.from_map(*centres)
        values = self.elevation(along, into)
        for a, i, up, radius in self.plants(random, plants):
            inside = radius**2 - (along - a) ** 2 - (into - i) ** 2
            crown = FOOT_LEVEL + up + np.sqrt(np.abs(inside)) * random.uniform(1, 2, values.shape)
            values = np.where(inside > 0, np.maximum(values, crown), values)
        values += random.normal(0, noise, values.shape)
        return values, np.array([[cell, 0, west], [0, -cell, north]])

    def points(self, seed=0, density=150, noise=0.02, plants=0, front=6.0, top=6.0):
        """(n, 3) points, as many to the square metre on the face as on the ground."""
        random = np.random.default_rng(seed)

        def spread(width):
            count = int(density * width * (self.length + 2))
            return random.uniform(-1, self.length + 1, count), random.uniform(0, 1, count)

        along, share = spread(np.max(self.height))
        up = share * self.at(self.height, along)
        parts = [(along, self.face(along, up), FOOT_LEVEL + up)]
        along, share = spread(front)
        parts.append((along, -share * front, self.elevation(along, -share * front - 1e-6)))
        along, share = spread(top)
        into = self.face(along, self.at(self.height, along)) + share * top + 1e-6
        parts.append((along, into, self.elevation(along, into)))
        for a, _, up, radius in self.plants(random, plants):
            leaves = random.normal(0, radius / 2, (3, 4 * density))
            out = np.abs(leaves[1]) + 0.05
            height = np.clip(up + leaves[2], 0, self.at(self.height, a))
            parts.append((a + leaves[0], self.face(a, height) - out, FOOT_LEVEL + height))
        along, into, elevation = np.concatenate(parts, axis=1)
        points = np.column_stack([*self.to_map(along, into), elevation])
        return points + random.normal(0, noise, points.shape)


def screened_scan(path, scene, point_format):
    """A scan with two false walls before the true one: of vegetation, and of withheld points."""
    stones = scene.points()
    screen = replace(scene, height=11, batter=80).points(front=0, top=0) - np.array([0, 1, 0])
    kind = np.repeat([0, 1, 2], [len(stones), len(screen), len(screen)])
    dimensions = {"classification": np.where(kind == 1, 5, 2), "withheld": kind == 2}
    return write_las(
        path, np.vstack([stones, screen, screen]), point_format=point_format, **dimensions
    )


def grid_of(values, transform, crs=None):
    def read(column, row, width, height):
        return values[row : row + height, column : column + width]

    return Grid("dem.tif", crs, transform, values.shape[1], values.shape[0], read)


def cloud_of(points, classes=None, crs=None, **settings):
    scale, offset = np.full(3, 0.001), np.array([*ORIGIN, 0])
    stored = np.round((points - offset) / scale).astype(np.int32)
    classes = np.ones(len(points), np.uint8) if classes is None else classes

    def chunks():
        for start in range(0, len(points), 20_000):
            yield Chunk(*stored[start : start + 20_000].T, classes[start : start + 20_000])

    bounds = (*points[:, :2].min(axis=0), *points[:, :2].max(axis=0))
    return Cloud("scan.las", crs, bounds, len(points), scale, offset, chunks, **settings)


def write_dem(path, values, transform, crs="EPSG:6674", **settings):
    import pyproj
    import rasterio

    # rasterio's own PROJ cannot look codes up in an older QGIS.
    crs = crs and pyproj.CRS(crs).to_wkt()
    rows, columns = values.shape
    settings = {"dtype": "float32", "transform": rasterio.Affine(*transform.ravel()), **settings}
    with rasterio.open(path, "w", "GTiff", columns, rows, 1, crs, **settings) as raster:
        raster.write(values.astype(settings["dtype"]), 1)
    return path


def write_las(path, points, crs="EPSG:6674", point_format=6, **dimensions):
    import laspy
    import pyproj

    header = laspy.LasHeader(point_format=point_format)
    header.scales, header.offsets = np.full(3, 0.001), np.floor(points.min(axis=0))
    if crs:
        header.add_crs(pyproj.CRS(crs))
    data = laspy.LasData(header)
    data.x, data.y, data.z = points.T
    for name, values in dimensions.items():
        data[name] = values
    data.write(path)
    return path
