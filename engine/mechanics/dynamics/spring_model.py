"""A reconstruction of the masonry spring model.

Its source is 太田・杉山・布川「石積壁の地震時安定性評価と耐震補強工の設計」.
The constants here are the paper's. What it does not print is an attribute of `Masonry`.
"""

import math
from dataclasses import dataclass

import numpy as np

from .spring_chain import Bilinear, Chain, permanent_set

GROUND_SPRING_N_M = 8.3e5
# One grouted spot in so many stones, each way. The paper tries 4 to 7.
SPACINGS = (3, 4, 5, 6, 7, 8)
MOST_COURSES = 60


@dataclass(frozen=True)
class Masonry:
    """A straight wall of equal stones, and the assumptions of the reconstruction.

    Attributes:
        centroid_m: how far a stone's centroid lies behind its face.
        yield_rotation_rad: the turn of a joint at which the weights above stop holding it.
        hardening: the second slope of a rotation spring, as a share of its first.
        full_slip_m: the slip at which a joint reaches its greatest shear stress.
        ground_tension: the slope of a pulled ground spring, as a share of a pressed one's.
    """

    height_m: float
    batter_deg: float
    stone_height_m: float
    stone_depth_m: float
    rubble_m: float
    stone_weight_n: float
    centroid_m: float
    yield_rotation_rad: float
    hardening: float
    contact_area_m2: float
    full_slip_m: float
    ground_tension: float
    grout_unit_weight_n_m3: float

    @property
    def courses(self) -> int:
        length = self.height_m / math.sin(math.radians(self.batter_deg))
        return max(1, math.floor(length / self.stone_height_m + 0.5))


def friction_spring(weight_n: np.ndarray, masonry: Masonry) -> Bilinear:
    """The shear tests on granite, for joints that carry `weight_n`. Stresses are in kPa."""
    per_kpa = 1000 * masonry.contact_area_m2
    normal = weight_n / per_kpa
    limit = (0.0003 * normal + 0.1001) / 1000
    peak, greatest = (0.473 * normal + 15.8) * per_kpa, (0.921 * normal + 61.2) * per_kpa
    return Bilinear(peak / limit, (greatest - peak) / masonry.full_slip_m, limit)


def rotation_spring(moment_nm: np.ndarray, masonry: Masonry) -> Bilinear:
    """Springs that yield at `moment_nm`, with which the weights above lean behind each joint."""
    first = moment_nm / masonry.yield_rotation_rad
    return Bilinear(
        first, masonry.hardening * first, np.full_like(first, masonry.yield_rotation_rad)
    )


def grouted_courses(masonry: Masonry, spacing: int) -> np.ndarray:
    """The lower course of each grouted pair, from 0 at the foot. The top two courses are a pair."""
    return np.arange(masonry.courses - 2, -1, -spacing)[::-1]


def vertical_chain(masonry: Masonry, spacing: int | None = None, anchored: bool = False) -> Chain:
    """The vertical section, one stone wide: bare, or through a column of grouted spots."""
    count, batter = masonry.courses, math.radians(masonry.batter_deg)
    cos, sin, rise = math.cos(batter), math.sin(batter), masonry.height_m / masonry.courses
    pairs = grouted_courses(masonry, spacing) if spacing else np.array([], int)
    weights, behind = np.ones(count) * masonry.stone_weight_n, np.ones(count) * masonry.centroid_m
    grout = masonry.grout_unit_weight_n_m3 * masonry.stone_height_m**2 * masonry.rubble_m
    for courses in (pairs, pairs + 1):
        moment = weights[courses] * behind[courses]
        moment += grout * (masonry.stone_depth_m + masonry.rubble_m / 2)
        weights[courses] += grout
        behind[courses] = moment / weights[courses]

    joints = rise * np.arange(count)
    middles = joints + rise / 2
    above = _from_top(weights)
    leaning = _from_top(weights * (middles * cos / sin + behind * sin)) - above * joints * cos / sin
    slip, rotation = friction_spring(above, masonry), rotation_spring(leaning, masonry)
    for spring in (slip, rotation):  # Grout makes a pair one body.
        spring.first[pairs + 1] *= 1e4
        spring.limit[pairs + 1] = np.inf
    held = tuple(joints[pairs + 1].tolist()) if anchored else ()
    centroids = middles - behind * cos
    return Chain(weights, joints, centroids, middles, slip, rotation, _ground(masonry), held)


def horizontal_chain(masonry: Masonry, spacing: int) -> Chain:
    """The top course between two grouted spots, which clamp it. Every joint has its springs."""
    column = vertical_chain(masonry)
    slip, rotation = (
        Bilinear(*(np.full(spacing + 1, values[-1]) for values in spring))
        for spring in (column.slip, column.rotation)
    )
    joints = masonry.stone_height_m * np.arange(spacing + 1)
    middles = joints[:-1] + masonry.stone_height_m / 2
    weights = np.full(spacing, masonry.stone_weight_n)
    return Chain(weights, joints, middles, middles, slip, rotation, column.ground, is_clamped=True)


def residual_m(chain: Chain, peaks: np.ndarray) -> np.ndarray:
    """Each stone's outward movement after all `peaks`, as recorded and reversed: (2, stones).

    Rubble falls in behind a stone that has moved, so every peak starts from unstressed springs
    and what the peaks leave behind adds up.
    """
    total = np.zeros((2, len(chain.weights)))
    if not len(peaks):
        return total
    for direction in (1, -1):
        levels, movements = permanent_set(chain, direction, float(np.abs(peaks).max()))
        for way, sign in enumerate((direction, -direction)):
            # A peak between two levels counts in part towards each.
            place = np.interp(np.abs(peaks[peaks * sign > 0]), levels, np.arange(len(levels)))
            lower = np.minimum(place.astype(int), len(levels) - 2)
            shares = np.bincount(lower, 1 - (place - lower), len(levels))
            shares += np.bincount(lower + 1, place - lower, len(levels))
            total[way] += shares @ movements
    return np.maximum(total, 0)


def movement_m(
    masonry: Masonry, peaks: np.ndarray, spacing: int | None = None, anchored: bool = False
) -> np.ndarray:
    """Each course's movement, from the foot up, in the worse direction.

    With grouting it is that midway between two columns of spots: the vertical section's plus the
    horizontal section's, which dies away from the lowest spot to the foot.
    """
    column = vertical_chain(masonry, spacing, anchored)
    movement = residual_m(column, peaks)
    if spacing and len(pairs := grouted_courses(masonry, spacing)):
        sag = residual_m(horizontal_chain(masonry, spacing), peaks).max(axis=1, keepdims=True)
        movement += sag * np.minimum(column.middles / column.joints[pairs[0] + 1], 1)
    return movement[movement.sum(axis=1).argmax()]


def settlement_m(masonry: Masonry, movement: np.ndarray) -> float:
    """S = ΔA ÷ D (equation 2), ΔA being the area that the face has swept."""
    return float(movement.mean()) * masonry.height_m / masonry.rubble_m


def widest_spacing(
    masonry: Masonry, peaks: np.ndarray, anchored: bool, limit_m: float
) -> int | None:
    """The widest of `SPACINGS` that keeps S within the limit, as all narrower ones do too."""
    widest = None
    for spacing in SPACINGS:
        if settlement_m(masonry, movement_m(masonry, peaks, spacing, anchored)) > limit_m:
            break
        widest = spacing
    return widest


def _ground(masonry: Masonry) -> tuple[float, float]:
    return GROUND_SPRING_N_M, masonry.ground_tension * GROUND_SPRING_N_M


def _from_top(values: np.ndarray) -> np.ndarray:
    return np.cumsum(values[::-1])[::-1]
