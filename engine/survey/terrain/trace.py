"""The face itself, from its foot to its crest: the second of the two steps that find it.

The face is traced as a distance across for each elevation, so a vertical one is no special case.
Plants only ever stand in front of the stones. So in each band of elevation the face is the
innermost layer of points, and bands that jut out more sharply than any bulge does are bridged.
"""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum

import numpy as np

from .locate import Rise
from .strip import Strip

CELLS_PER_HEIGHT = 10
_BAND_M = 0.2
_SHARPEST_BULGE = 0.35  # Metres outward per metre up; a bulge index of 10 is 0.31.
_STONE_RELIEF_M = 0.1
_APRON_M = 0.8  # The ground that fixes the level of the foot, and of the crest.

Curve = Callable[[np.ndarray], np.ndarray]


class Unfit(Enum):
    """Why a rise gives no face."""

    COARSE = "coarse"
    HIDDEN = "hidden"


@dataclass(frozen=True)
class Face:
    """A traced face.

    Attributes:
        points: (n, 2) distance into the wall from its line, and elevation, from foot to crest.
        is_foot_seen: false where there is nothing in front of it, or a dead level, as of water.
    """

    points: np.ndarray
    is_foot_seen: bool

    @property
    def height_m(self) -> float:
        return float(self.points[-1, 1] - self.points[0, 1])


def trace_face(strip: Strip, rise: Rise) -> Face | Unfit:
    """The face of a rise that `locate` found in the strip."""
    (foot_across, foot_level), (crest_across, crest_level) = rise.foot, rise.crest
    slack = max(0.15, strip.cell_m)
    if _is_too_coarse(strip.between(foot_across - slack, crest_across + slack), rise):
        return Unfit.COARSE
    apron = slack + max(_APRON_M, 3 * strip.cell_m)
    front = _apron(strip.between(foot_across - apron, foot_across - slack), foot_level)
    top = _apron(strip.between(crest_across + slack, crest_across + apron), crest_level)
    near = strip.between(foot_across - 2 * slack, crest_across + slack)
    margin = min(0.25, rise.height_m / 5)
    low = max(foot_level, front.level_at(foot_across)) + margin
    high = min(crest_level, top.level_at(crest_across)) - margin
    on_face = (near.elevation > low) & (near.elevation < high)
    across, elevation = near.across[on_face], near.elevation[on_face]
    if len(across) < 2 or np.ptp(elevation) < rise.height_m / 4:
        # Seen from above, a sheer face has no points. Upright is the safe reading of it.
        curve: Curve | None = np.polynomial.Polynomial([_place_of_step(near, rise)])
    else:
        curve = _stone_surface(across, elevation)
    if curve is None or (not strip.cell_m and _is_screened(strip, curve, rise)):
        return Unfit.HIDDEN
    for _ in range(3):
        foot_across, crest_across = curve(np.array([foot_level, crest_level]))
        foot_level, crest_level = front.level_at(foot_across), top.level_at(crest_across)
    if crest_level - foot_level < rise.height_m / 2:
        return Unfit.HIDDEN
    levels = np.linspace(foot_level, crest_level, max(6, round(rise.height_m / _BAND_M)) + 1)
    return Face(np.column_stack([curve(levels), levels]), front.is_ground)


def _is_too_coarse(near: Strip, rise: Rise) -> bool:
    """A face needs ten steps of the data in its height, and twenty if it is sheer."""
    step = max(near.cell_m, np.diff(near.across).max()) if len(near.across) > 1 else np.inf
    is_sheer = rise.crest[0] - rise.foot[0] < 3 * step
    return bool(rise.height_m < 0.95 * CELLS_PER_HEIGHT * step * (2 if is_sheer else 1))


def _is_screened(strip: Strip, curve: Curve, rise: Rise) -> bool:
    """Whether, for a third of its height, a cloud has points before the face and none on it."""
    near = strip.between(rise.foot[0] - 3, rise.crest[0] + 0.3)
    up = near.elevation - rise.foot[1]
    is_level = (up > _BAND_M) & (up < rise.height_m - _BAND_M)
    levels = np.linspace(rise.foot[1], rise.crest[1], 50)
    before = np.interp(near.elevation[is_level], levels, curve(levels)) - near.across[is_level]
    band = (up[is_level] / (2 * _BAND_M)).astype(np.int64)
    on_it, in_front = (np.bincount(band, where) for where in (np.abs(before) < 0.2, before >= 0.2))
    return bool(np.count_nonzero((on_it == 0) & (in_front > 0)) * 2 * _BAND_M > rise.height_m / 3)


def _place_of_step(near: Strip, rise: Rise) -> float:
    below = int(np.count_nonzero(near.elevation < rise.foot[1] + rise.height_m / 2))
    return float(near.across[max(below - 1, 0) : below + 1].mean())


@dataclass(frozen=True)
class _Apron:
    """The ground just in front of the foot or behind the crest, as a straight line."""

    across: float
    level: float
    slope: float = 0.0
    is_ground: bool = False

    def level_at(self, across: float) -> float:
        return self.level + self.slope * (across - self.across)


def _apron(strip: Strip, rough_level: float) -> _Apron:
    """Through the low points of its two halves; at the rough level where that fails."""
    is_near = np.abs(strip.elevation - rough_level) < 1.5
    across, elevation = strip.across[is_near], strip.elevation[is_near]
    if len(across) < 2:
        return _Apron(0, rough_level)
    half = len(across) // 2
    run = across[half:].mean() - across[:half].mean()
    middle = float(across.mean())
    lift = _low(elevation[half:]) - _low(elevation[:half])
    slope = lift / run if run > 0.2 else 0.0
    flattened = elevation - slope * (across - middle)
    level = _low(flattened)
    is_water = np.ptp(elevation) < 0.002
    apron = _Apron(middle, level, slope, not is_water)
    # A hedge or the far side of a rampart leads elsewhere than to the end of the face.
    ends = (apron.level_at(float(end)) for end in strip.across[[0, -1]])
    if abs(slope) > 1.1 or min(abs(end - rough_level) for end in ends) > 0.5:
        return _Apron(0, rough_level, is_ground=True)
    return apron


def _low(values: np.ndarray) -> float:
    """The middle of the lowest layer of values, which grass and shrubs do not lift."""
    values = np.sort(values)
    layer = np.searchsorted(values, values[len(values) // 10] + 0.2)
    return float(values[(layer - 1) // 2])


def _stone_surface(across: np.ndarray, elevation: np.ndarray) -> Curve | None:
    """The distance across at any elevation; `None` if plants hide half of the face."""
    band = ((elevation - elevation.min()) / _BAND_M).astype(np.int64)
    rough = _trend(elevation, across, 1)
    levels, depths, sizes = _innermost(band, elevation, across - rough(elevation))
    places = rough(levels) + depths
    is_stone = _is_stone(levels, places, sizes)
    if is_stone.mean() < 0.5:
        return None
    levels, places = levels[is_stone], places[is_stone]
    trend = _trend(levels, places, 2 if len(levels) >= 8 else 1)
    relief = places - trend(levels)
    return lambda at: trend(at) + np.interp(at, levels, relief)


def _trend(levels: np.ndarray, places: np.ndarray, degree: int) -> Curve:
    middle = levels.mean()
    powers = np.vander(levels - middle, degree + 1)
    factors = np.linalg.lstsq(powers.T @ powers, powers.T @ places, rcond=None)[0]
    return lambda at: np.polyval(factors, at - middle)


def _innermost(
    band: np.ndarray, elevation: np.ndarray, depth: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """For each band with points, the mean elevation, depth and size of its innermost layer."""
    counts = np.bincount(band)
    filled = np.flatnonzero(counts)
    spread = np.ptp(depth) + 1
    in_order = np.sort(band * spread + depth)
    # Not the very innermost point, which may be stray or deep in a joint.
    inner = np.zeros(len(counts))
    inner[filled] = in_order[(np.cumsum(counts) - 1 - counts // 8)[filled]] - filled * spread
    in_layer = np.abs(depth - inner[band] + _STONE_RELIEF_M / 4) <= _STONE_RELIEF_M * 0.75
    band = band[in_layer]
    sizes = np.bincount(band)[filled]
    levels, depths = (np.bincount(band, values[in_layer])[filled] for values in (elevation, depth))
    return levels / sizes, depths / sizes, sizes


def _is_stone(levels: np.ndarray, places: np.ndarray, sizes: np.ndarray) -> np.ndarray:
    """False for the bands that jut out, and for the flanks of what juts."""
    is_stone = np.ones(len(levels), bool)
    if len(levels) < 6:
        return is_stone
    apart = np.abs(levels[:, None] - levels)
    # Leaves scatter, so a layer of them is thin beside the layers of stone near it.
    is_thin = sizes * 3 < np.where(apart < 1, sizes, 0).max(axis=1)
    for _ in range(4):
        relief = places - _trend(levels[is_stone], places[is_stone], 2)(levels)
        # A single deep band is a hollow where a stone is missing, not the face.
        inner = np.minimum(relief, np.maximum(np.roll(relief, 1), np.roll(relief, -1)))
        juts = (inner - _SHARPEST_BULGE * apart).max(axis=1) - relief > _STONE_RELIEF_M
        is_proud = relief < np.median(relief[~juts]) - _STONE_RELIEF_M / 3
        run = np.cumsum(np.diff(is_proud, prepend=False))
        found = ~(juts | is_proud & (is_thin | (np.bincount(run, juts) > 0)[run]))
        if found.sum() < 4 or (found == is_stone).all():
            return found
        is_stone = found
    return is_stone
