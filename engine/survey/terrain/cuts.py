"""The lines across the walls along which a surface is read."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import shapely

REACH_M = 30.0  # To either side, since a line may be drawn along the foot or along the crest.
END_MARGIN_M = 0.75


@dataclass(frozen=True)
class Cuts:
    """Straight cuts, in some system of coordinates.

    Attributes:
        centre: (n, 2), on the wall's line.
        across, along: (n, 2), the step for one metre to the line's left, and along the line.
    """

    centre: np.ndarray
    across: np.ndarray
    along: np.ndarray

    def __len__(self) -> int:
        return len(self.centre)

    def moved(self, move: Callable[[np.ndarray], np.ndarray]) -> "Cuts":
        """The same cuts in other coordinates. Over one cut any projection is as good as linear."""
        centre = move(self.centre)
        across, along = (move(self.centre + step) - centre for step in (self.across, self.along))
        return Cuts(centre, across, along)

    def to_across(self) -> np.ndarray:
        """(n, 2): its product with a step in these coordinates is the metres gone to the left."""
        (ux, uy), (vx, vy) = self.across.T, self.along.T
        return np.column_stack([vy, -vx]) / (ux * vy - uy * vx)[:, None]

    def units_per_metre(self) -> float:
        return float(np.nanmedian(np.hypot(*self.across.T)))

    def within(self, bounds: Sequence[float]) -> np.ndarray:
        """The numbers of the cuts that may touch a box of (west, south, east, north)."""
        margin = REACH_M * np.abs(self.across) + np.abs(self.along)
        inside = (self.centre + margin >= bounds[:2]) & (self.centre - margin <= bounds[2:])
        return np.flatnonzero(inside.all(axis=1))

    def lattice(self, number: int, width_m: float, step_m: float) -> np.ndarray:
        """(steps across, steps along, 2) points that cover the strip of one cut."""
        across = np.arange(-REACH_M, REACH_M + step_m / 2, step_m)
        rows = max(1, round(width_m / step_m))
        along = (np.arange(rows) - (rows - 1) / 2) * step_m
        axis = self.centre[number] + across[:, None] * self.across[number]
        return axis[:, None] + along[:, None] * self.along[number]


def stations_along(length_m: float, interval_m: float) -> np.ndarray:
    """Even stations no further apart than the interval, from near one end to near the other."""
    span = length_m - 2 * END_MARGIN_M
    if span < END_MARGIN_M:
        return np.array([round(length_m / 2, 2)])
    return np.round(END_MARGIN_M + np.linspace(0, span, math.ceil(span / interval_m) + 1), 2)


def cuts_at(lines: np.ndarray, stations_m: np.ndarray) -> Cuts:
    """Cuts square to `lines`, which are in metres: one line for each station."""

    def at(stations: np.ndarray) -> np.ndarray:
        return shapely.get_coordinates(shapely.line_interpolate_point(lines, stations))

    centre = at(stations_m)
    behind = centre - at(np.maximum(stations_m - END_MARGIN_M, 0))
    ahead = at(stations_m + END_MARGIN_M) - centre
    # A step longer than was asked for has jumped to another part of a multi-line.
    for step in (behind, ahead):
        step[np.hypot(*step.T) > END_MARGIN_M * 1.001] = 0
    along = behind + ahead
    along[~along.any(axis=1)] = (1, 0)
    along /= np.hypot(*along.T)[:, None]
    return Cuts(centre, along[:, ::-1] * (-1, 1), along)
