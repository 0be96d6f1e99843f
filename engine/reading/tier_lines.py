"""Which wall lines lie behind which, as tiers do. A line is a wall's foot, in metres."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely

PARALLEL_DEG = 30
LEAST_OVERLAP_M = 2.0  # Less is a jog in one wall.
WIDEST_TERRACE = 3.0  # Times the lower wall's height.
NARROWEST_TERRACE_M = -0.5  # Lines are drawn no better than this.

_WIGGLE_M = 0.1  # A line traced stone by stone points every way from one vertex to the next.
_SEGMENTS_AT_ONCE = 10_000


@dataclass(frozen=True)
class Feet:
    """The walls, row for row.

    Attributes:
        lines: `None` for a wall that has none.
        sides: 1 where the face looks to the right of the line, −1 to the left, 0 if unknown.
        height_m, setback_m: of each wall's tallest section; NaN where they are unknown.
    """

    lines: np.ndarray
    sides: np.ndarray
    height_m: np.ndarray
    setback_m: np.ndarray


@dataclass(frozen=True)
class Segments:
    """Straight pieces, each turned so that a known face looks to its right."""

    wall: np.ndarray
    start: np.ndarray
    end: np.ndarray

    @classmethod
    def of(cls, lines: np.ndarray, sides: np.ndarray) -> "Segments":
        lines = lines.copy()
        lines[~np.isfinite(shapely.bounds(lines)).all(axis=1)] = None
        is_traced = shapely.get_num_coordinates(lines) > 2
        lines[is_traced] = shapely.simplify(lines[is_traced], _WIGGLE_M, preserve_topology=False)
        parts, wall = shapely.get_parts(lines, return_index=True)
        points, part = shapely.get_coordinates(parts, return_index=True)
        at = np.flatnonzero((np.diff(part) == 0) & np.diff(points, axis=0).any(axis=1))
        wall = wall[part[at]]
        is_left = sides[wall] < 0
        return cls(wall, points[at + is_left], points[at + ~is_left])

    def ends_beside(self, ours: np.ndarray, theirs: np.ndarray) -> tuple[np.ndarray, ...]:
        """The ends of `theirs` along `ours` and to their left, (2, n) each, and our lengths."""
        x, y = self.start.T
        dx, dy = self.end[:, 0][ours] - x[ours], self.end[:, 1][ours] - y[ours]
        length = np.hypot(dx, dy)
        dx, dy = dx / length, dy / length
        east = np.array([x[theirs], self.end[:, 0][theirs]]) - x[ours]
        north = np.array([y[theirs], self.end[:, 1][theirs]]) - y[ours]
        return east * dx + north * dy, north * dx - east * dy, length


class Behind(NamedTuple):
    """A wall behind a section.

    Attributes:
        terrace_width_m: the narrowest along the overlap; NaN where it lies on the section's face.
        side: of the section's `Segments`, on which it lies: 1 for the left and −1 for the right.
        far_side: of its own, which is turned away from the section.
    """

    section: int
    wall: int
    terrace_width_m: float
    side: int
    far_side: int


def lines_behind(
    feet: Feet, wall: np.ndarray, height_m: np.ndarray, setback_m: np.ndarray
) -> list[Behind]:
    """For sections of the walls at the rows `wall`.

    A section of unknown size is taken to be like the wall behind it, but only where both faces
    are known: otherwise nothing says that it is the lower of the two.
    """
    segments = Segments.of(feet.lines, feet.sides)
    if len(segments.wall) < 2 or np.isnan(feet.height_m).all():
        return []
    low, high = (bound(segments.start, segments.end) for bound in (np.minimum, np.maximum))
    tree = _tree(low, high)
    reach = setback_m + WIDEST_TERRACE * height_m
    widest = np.nanmax(np.nan_to_num(feet.setback_m) + WIDEST_TERRACE * feet.height_m)
    reach = np.where(np.isnan(reach), np.where(feet.sides[wall] == 0, np.nan, widest), reach)

    first, last = np.searchsorted(segments.wall, [wall, wall + 1])
    counts = np.where(np.isnan(reach), 0, last - first)
    sections = np.repeat(np.arange(len(wall)), counts)
    own = first[sections] + np.arange(len(sections)) - (np.cumsum(counts) - counts)[sections]
    pieces = [np.empty((0, 7))]
    for start in range(0, len(own), _SEGMENTS_AT_ONCE):
        section, ours = (rows[start : start + _SEGMENTS_AT_ONCE] for rows in (sections, own))
        margin = reach[section, None]
        place, theirs = tree.query(shapely.box(*(low[ours] - margin).T, *(high[ours] + margin).T))
        section, ours = section[place], ours[place]
        pieces.append(_pieces(feet, segments, ours, theirs, section, height_m, setback_m))
    return _summed(np.concatenate(pieces))


def neighbours(segments: Segments, reach_m: np.ndarray) -> np.ndarray:
    """Pairs of walls, (2, k), of which one lies abreast of the other within either's reach.

    Given every wall's setback and widest terrace, they take in all that `lines_behind` finds.
    """
    low, high = (bound(segments.start, segments.end) for bound in (np.minimum, np.maximum))
    northward, pairs = np.argsort(low[:, 1]), [np.empty((2, 0), np.int64)]
    for start in range(0, len(northward), _SEGMENTS_AT_ONCE):
        ours = northward[start : start + _SEGMENTS_AT_ONCE]
        reach = reach_m[segments.wall[ours]]
        least, most = low[ours] - reach[:, None], high[ours] + reach[:, None]
        near = np.flatnonzero(((high >= least.min(axis=0)) & (low <= most.max(axis=0))).all(axis=1))
        place, found = _tree(low[near], high[near]).query(shapely.box(*least.T, *most.T))
        one, other = ours[place], near[found]
        is_abreast = np.zeros(len(one), bool)
        for lower, upper in ((one, other), (other, one)):
            station, left, length = segments.ends_beside(lower, upper)
            is_along = (station.max(axis=0) > 0) & (station.min(axis=0) < length)
            is_abreast |= is_along & (
                np.maximum(left.min(axis=0), -left.max(axis=0)) <= reach[place]
            )
        walls = segments.wall[[one[is_abreast], other[is_abreast]]].astype(np.int64)
        pairs.append(
            np.array(np.divmod(np.unique(walls[0] * len(reach_m) + walls[1]), len(reach_m)))
        )
    return np.hstack(pairs)


def _tree(low: np.ndarray, high: np.ndarray) -> shapely.STRtree:
    return shapely.STRtree(shapely.linestrings(np.stack([low, high], axis=1)))


def _pieces(
    feet: Feet,
    segments: Segments,
    ours: np.ndarray,
    theirs: np.ndarray,
    section: np.ndarray,
    heights_m: np.ndarray,
    setbacks_m: np.ndarray,
) -> np.ndarray:
    """Section, wall behind, side, length as a tier, least terrace, length on the face, and the
    length as a tier again, with the sign of the far side."""
    along, other = (segments.end[rows] - segments.start[rows] for rows in (ours, theirs))
    along = along / np.hypot(*along.T)[:, None]
    cosine = (along * other).sum(axis=1) / np.hypot(*other.T)
    lower, upper = segments.wall[ours], segments.wall[theirs]
    is_known = (feet.sides[lower] != 0) & (feet.sides[upper] != 0)
    height, setback = heights_m[section], setbacks_m[section]
    is_sized = ~np.isnan(height + setback)
    kept = np.flatnonzero(
        (lower != upper)
        & (np.where(is_known, cosine, abs(cosine)) >= math.cos(math.radians(PARALLEL_DEG)) - 1e-9)
        & (is_sized | is_known)
    )
    ours, theirs, lower, upper, section, cosine, height, setback = (
        each[kept] for each in (ours, theirs, lower, upper, section, cosine, height, setback)
    )
    height = np.where(np.isnan(height), feet.height_m[upper], height)
    run = feet.setback_m[upper] / feet.height_m[upper]
    setback = np.where(np.isnan(setback), height * run, setback)

    station, left, length = segments.ends_beside(ours, theirs)
    cut = np.clip(station, 0, length)
    left = left[0] + (cut - station[0]) * (left[1] - left[0]) / (station[1] - station[0])
    overlap = abs(cut[1] - cut[0])
    # A face that is unknown looks the way that the other does; if neither is known, away from it.
    side = np.where(feet.sides[upper] != 0, np.sign(cosine), np.sign(left.sum(axis=0)))
    side = np.where(feet.sides[lower] != 0, 1, side)
    near, far = np.sort(left * side, axis=0) - setback

    def length_between(least: np.ndarray | float, most: np.ndarray | float) -> np.ndarray:
        below = [np.clip((limit - near) / (far - near + 1e-9), 0, 1) for limit in (least, most)]
        return overlap * np.maximum(below[1] - below[0], 0)

    narrowest = np.maximum(NARROWEST_TERRACE_M, _WIGGLE_M - setback) - 1e-6
    as_tier = length_between(narrowest, WIDEST_TERRACE * height - 1e-6)
    on_face = length_between(_WIGGLE_M - setback, narrowest)
    terrace = np.where(as_tier > 0, np.maximum(near, 0), np.inf)
    columns = section, upper, side, as_tier, terrace, on_face, as_tier * side * np.sign(cosine)
    return np.column_stack(columns)[as_tier + on_face > 0]


def _summed(pieces: np.ndarray) -> list[Behind]:
    if not len(pieces):
        return []
    pieces = pieces[np.lexsort(pieces[:, 2::-1].T)]
    starts = np.flatnonzero(np.append(True, np.diff(pieces[:, :3], axis=0).any(axis=1)))
    is_tier, is_on_face = np.add.reduceat(pieces[:, [3, 5]], starts).T >= LEAST_OVERLAP_M - 1e-6
    terrace = np.where(is_tier, np.minimum.reduceat(pieces[:, 4], starts), np.nan).round(2)
    kept = is_tier | is_on_face
    section, upper, side = pieces[starts[kept], :3].astype(int).T.tolist()
    far_side = np.sign(np.add.reduceat(pieces[:, 6], starts))[kept].astype(int).tolist()
    return list(map(Behind, section, upper, terrace[kept].tolist(), side, far_side))
