"""Where, roughly, a strip rises steeply: the first of the two steps that find a face."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .strip import Strip

FLATTEST_DEG = 38.0  # Steeper than earth banks stand, and flatter than walls are built.
FURTHEST_M = 3.0  # From the wall's line to the nearest point of its face.
_LOWEST_M = 0.5
_STEP_M = 0.1
_LEDGE_M = 1.2  # Level ground wider than this parts two walls.
_POST_M = 0.6  # What is narrower than this, a trunk or a fence, is not ground.
_HOLE_M = 1.0
_BEHIND_M = 2.0


@dataclass(frozen=True)
class Ground:
    """The underside of a strip's points at even steps: plants stand above it, or in front."""

    across: np.ndarray
    elevation: np.ndarray


@dataclass(frozen=True)
class Rise:
    """A steep stretch that climbs as `across` grows. Foot and crest are (across, elevation)."""

    foot: tuple[float, float]
    crest: tuple[float, float]
    ground: Ground

    @cached_property
    def runs_m(self) -> np.ndarray:
        """How far across it goes in each eighth of its height."""
        ground = self.ground
        first, last = np.searchsorted(ground.across, (self.foot[0], self.crest[0]))
        levels = self.foot[1] + self.height_m / 8 * np.arange(9)
        rising = np.maximum.accumulate(ground.elevation[first : last + 1])
        return np.diff(np.interp(levels, rising, ground.across[first : last + 1]))

    @property
    def batter_deg(self) -> float:
        """Between its blurred ends."""
        return math.degrees(math.atan2(self.height_m * 6 / 8, self.runs_m[1:-1].sum()))

    @property
    def height_m(self) -> float:
        return self.crest[1] - self.foot[1]

    @property
    def distance_m(self) -> float:
        """How far it lies from the wall's line."""
        return max(self.foot[0], -self.crest[0], 0)

    @property
    def likeness(self) -> float:
        """A wall is sooner a tall rise a step from its line than a kerb on it."""
        return self.height_m / (1 + self.distance_m) ** 2


def nearest_rise(strip: Strip) -> Rise | None:
    """The rise that the wall's line most likely stands for."""
    if len(strip.across) < 6:
        return None
    ground = _ground(strip)
    rises = [rise for rise in _rises(ground, FLATTEST_DEG) if rise.distance_m <= FURTHEST_M]
    if not rises:
        return None
    return _without_banks(ground, max(rises, key=lambda rise: rise.likeness))


def height_above(strip: Strip, rise: Rise) -> float:
    """How much higher the data goes just behind the crest: an upper tier, or a building."""
    crest_across, crest_level = rise.crest
    behind = strip.between(crest_across - _POST_M, crest_across + _BEHIND_M)
    if not strip.cell_m:
        return _unbroken_top(behind.elevation, crest_level) - crest_level
    ground = _ground(strip)
    is_behind = (ground.across >= crest_across) & (ground.across <= crest_across + _BEHIND_M)
    return float(ground.elevation[is_behind].max()) - crest_level


def _without_banks(ground: Ground, rise: Rise) -> Rise:
    """The rise less a steep bank of earth above or below it, which is much flatter than it."""
    typical_deg = math.degrees(math.atan2(rise.height_m / 8, np.sort(rise.runs_m)[4]))
    if typical_deg - 25 <= FLATTEST_DEG:
        return rise
    inside = (ground.across >= rise.foot[0]) & (ground.across <= rise.crest[0])
    own = Ground(ground.across[inside], ground.elevation[inside])
    parts = _rises(own, min(typical_deg - 25, 50))
    return max(parts, key=lambda part: part.height_m, default=rise)


def _ground(strip: Strip) -> Ground:
    step = max(_STEP_M, strip.cell_m)
    # The quarter keeps a DEM's cells clear of the edges of the steps.
    edges = np.arange(strip.across[0] - step / 4, strip.across[-1] + step, step)
    starts = np.searchsorted(strip.across, edges)
    is_filled = starts[1:] > starts[:-1]
    across = edges[:-1][is_filled] + step / 2
    lowest = np.minimum.reduceat(strip.elevation, starts[:-1][is_filled])
    # Stray points under the ground go; a step, however sharp, passes a median unchanged.
    lowest = np.sort(_windows(lowest, 2), axis=0)[2]
    # A scan from the ground sees nothing behind the crest: its face ends in the air.
    ends = [*np.flatnonzero(across[1:] - across[:-1] > max(_HOLE_M, 3 * step)), len(across) - 1]
    columns = (strip.between(across[end] - 0.3, across[end] + 0.3).elevation for end in ends)
    tops = list(map(_unbroken_top, columns, lowest[ends]))
    across, lowest = np.append(across, across[ends] + step), np.append(lowest, tops)
    order, reach = np.argsort(across, kind="stable"), round(_POST_M / 2 / step)
    even = np.arange(across[0] - (reach + 1) * step, across[-1] + (reach + 1.5) * step, step)
    eroded = _windows(np.interp(even, across[order], lowest[order]), reach).min(axis=0)
    return Ground(even, _windows(eroded, reach).max(axis=0))


def _windows(values: np.ndarray, reach: int) -> np.ndarray:
    """(2 reach + 1, n): each value with its neighbours."""
    shifts = np.arange(-reach, reach + 1)[:, None]
    return values.take(shifts + np.arange(len(values)), mode="clip")


def _unbroken_top(column: np.ndarray, base_m: float) -> float:
    """How high some elevations reach from the base without a break."""
    column = np.sort(np.append(column[column > base_m], base_m))
    return float(column[np.argmax(np.diff(column, append=np.inf) > 0.4)])


def _rises(ground: Ground, flattest_deg: float) -> list[Rise]:
    """Each stretch from a trough to a peak of the elevation less a slope of that angle."""
    slope = math.tan(math.radians(flattest_deg))
    gain = ground.elevation - slope * ground.across
    is_steep = np.concatenate([[False], np.diff(gain) > 0, [False]])
    turns = np.flatnonzero(is_steep[1:] != is_steep[:-1]).reshape(-1, 2)
    stretches: list[list[int]] = []
    for start, end in turns.tolist():
        if stretches and gain[start] > max(
            gain[stretches[-1][0]], gain[stretches[-1][1]] - slope * _LEDGE_M
        ):
            if gain[end] > gain[stretches[-1][1]]:
                stretches[-1][1] = end
        else:
            stretches.append([start, end])
    x, y = ground.across, ground.elevation
    return [
        Rise((float(x[start]), float(y[start])), (float(x[end]), float(y[end])), ground)
        for start, end in stretches
        if y[end] - y[start] >= _LOWEST_M
    ]
