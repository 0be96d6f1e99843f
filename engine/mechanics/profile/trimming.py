"""Tells the face from the ground at either end of a profile."""

import math
from typing import NamedTuple

import numpy as np

GROUND_SLOPE_DEG = 20
_CORNER_M = 0.3
_GROUND_ROUGHNESS_M = 0.05
_DENSE = 20


class Trimmed(NamedTuple):
    """The points of the face alone, (n, 2), and the levels of its two ends."""

    points: np.ndarray
    toe_level: float
    crest_level: float


def trim(points: np.ndarray) -> Trimmed:
    """The stretch of a profile that rises most steeply, from (n, 2) points in any order."""
    # x + y grows along level ground and up a face alike, even under an overhang.
    x, y = points[np.lexsort((points[:, 1], points.sum(axis=1)))].T
    rise = y - math.tan(math.radians(GROUND_SLOPE_DEG)) * x
    crest = int(np.argmax(rise - np.minimum.accumulate(rise)))
    toe = int(np.argmin(rise[: crest + 1]))
    # The corner itself is the most extreme point there, so its neighbours set the level.
    front = y[: toe + 1][x[: toe + 1] >= x[toe] - _CORNER_M]
    behind = y[crest:][x[crest:] <= x[crest] + _CORNER_M]
    low, high = float(np.median(front)), float(np.median(behind))
    face = np.column_stack([x, y])[toe : crest + 1]
    is_clear = (face[:, 1] > low + _GROUND_ROUGHNESS_M * (len(front) > 1) - 1e-9) & (
        face[:, 1] < high - _GROUND_ROUGHNESS_M * (len(behind) > 1) + 1e-9
    )
    return Trimmed(face[is_clear] if is_clear.sum() >= _DENSE else face, low, high)
