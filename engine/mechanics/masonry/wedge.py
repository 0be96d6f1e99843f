"""The wedges behind each course, where the ground is one straight line.

The wedge of course k lies between the backs of courses 0 to k, the ground, and a plane from that
course's heel. It is described by its extra reach: how much further back it meets
the ground than the steepest plane that clears the backs above. Its weight is piecewise linear in
that, and so is the plane's direction, which gives the maximum a closed form.
"""

from dataclasses import dataclass

import numpy as np

from .backfill import Backfill
from .batch import FEW_SECTIONS, PerSection
from .stack import Stack

_FAR = 1e7  # m; stands for no end.


@dataclass(frozen=True)
class Wedges(PerSection):
    """All of equation 3 that does not depend on kh. Courses are (n, m).

    `cosine`, `sine`, `denominator` and `weight` are those of the steepest plane, and each grows by
    its `_rate` per metre of extra reach. The first three are multiplied by the plane's length.

    Attributes:
        cos_thrust, sin_thrust: of α + δ, the thrust's angle below the horizontal.
        cosine, sine: of ω − φ.
        denominator: cos(ω − φ − δ − α).
        weight: W, (n, p, m), on each of p pieces: one, or three beside a strip load.
        start, end: the extra reach between which each piece holds.
        least_reach: how far behind the top stone the steepest plane meets the ground.
        backs_area: the signed area between the backs above and the chord from heel to top heel.
        buoyancy: U and its rate, (2, n, m), for the water in a wedge; `None` if it is dry.
    """

    cos_thrust: np.ndarray
    sin_thrust: np.ndarray
    cosine: np.ndarray
    sine: np.ndarray
    cosine_rate: np.ndarray
    sine_rate: np.ndarray
    denominator: np.ndarray
    denominator_rate: np.ndarray
    weight: np.ndarray
    weight_rate: np.ndarray
    start: np.ndarray
    end: np.ndarray
    has_plane: np.ndarray
    least_reach: np.ndarray
    backs_area: np.ndarray
    buoyancy: np.ndarray | None = None


def kh_of_flow(wedges: Wedges) -> np.ndarray:
    """Where the backfill itself flows, (m,): tan(φ − slope), less the share that water lifts."""
    dry = -wedges.sine_rate / wedges.cosine_rate
    if wedges.buoyancy is None:
        return dry
    return dry * (1 - (wedges.buoyancy[1] / wedges.weight_rate.min(axis=1)).max(axis=0))


def kh_at_pole(stack: Stack, cos_thrust: np.ndarray, sin_thrust: np.ndarray) -> np.ndarray:
    """tan(90° − δ − the largest α), where equation 3 grows without end, (m,)."""
    presses_down = stack.is_course & (sin_thrust > 0)
    pole = cos_thrust / np.where(presses_down, sin_thrust, 1)
    return np.where(presses_down, pole, np.inf).min(axis=0)


def thrust_direction(stack: Stack, wall_friction: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The cosine and sine of α + δ, (n, m)."""
    cos_delta, sin_delta = np.cos(wall_friction), np.sin(wall_friction)
    back_x = np.diff(stack.heel_x, axis=0)
    back_y = np.where(stack.is_course, -np.diff(stack.heel_y, axis=0), 1)
    length = np.sqrt(back_x**2 + back_y**2)
    return (
        (back_y * cos_delta - back_x * sin_delta) / length,
        (back_x * cos_delta + back_y * sin_delta) / length,
    )


def build_wedges(stack: Stack, backfill: Backfill) -> Wedges:
    cos_phi, sin_phi = np.cos(backfill.friction), np.sin(backfill.friction)
    to_top_x, to_top_y = stack.heel_x[0] - stack.heel_x, stack.heel_y[0] - stack.heel_y
    backs_area = np.cumsum(to_top_x[:-1] * to_top_y[1:] - to_top_x[1:] * to_top_y[:-1], axis=0) / 2
    dx, dy, slope = to_top_x[1:], to_top_y[1:], backfill.tan_slope
    cos_thrust, sin_thrust = thrust_direction(stack, backfill.friction)

    cot_steepest = cot_of_steepest_plane(stack)
    has_plane = stack.is_course & (cot_steepest * slope < 1)
    least_reach = (cot_steepest * dy - dx) / np.where(has_plane, 1 - cot_steepest * slope, np.inf)
    plane_x, plane_y = dx + least_reach, dy + least_reach * slope
    cosine, sine = plane_x * cos_phi + plane_y * sin_phi, plane_y * cos_phi - plane_x * sin_phi
    cosine_rate, sine_rate = cos_phi + slope * sin_phi, slope * cos_phi - sin_phi
    denominator = cosine * cos_thrust + sine * sin_thrust
    rate = cosine_rate * cos_thrust + sine_rate * sin_thrust
    soil_per_metre = backfill.unit_weight * (dy - dx * slope) / 2
    has_plane &= (denominator > 0) & (soil_per_metre > 0)
    # Harmless numbers where there is no plane, since their thrust is multiplied by 0.
    denominator = np.where(has_plane, denominator, 1)
    soil_per_metre = np.where(has_plane, soil_per_metre, 1)
    last = np.where(rate < 0, (1 - 1e-9) * denominator / np.maximum(-rate, 1 / _FAR), _FAR)

    start, end, kpa = _pieces(backfill, least_reach, last)
    soil = backfill.unit_weight * backs_area + soil_per_metre * least_reach
    weight = soil[:, None] + backfill.load(least_reach[:, None] + start) - kpa * start
    return Wedges(
        *(cos_thrust, sin_thrust, cosine, sine, cosine_rate, sine_rate, denominator, rate),
        *(weight, soil_per_metre[:, None] + kpa, start, end),
        *(has_plane.astype(float), least_reach, backs_area),
    )


def cot_of_steepest_plane(stack: Stack) -> np.ndarray:
    """cot ω of the steepest plane from each heel that passes behind every heel above it."""
    x, y = stack.heel_x, stack.heel_y
    if x.shape[1] <= FEW_SECTIONS:
        cots = (x - x[1:, None]) / np.maximum(y - y[1:, None], 1e-12)
        is_above = np.tri(len(x) - 1, len(x), dtype=bool)[..., None]
        return np.where(stack.is_course, cots.max(axis=1, where=is_above, initial=-np.inf), 0)
    cot = np.zeros_like(x[1:])
    for course, is_course in enumerate(stack.is_course):
        rise = np.maximum(y[: course + 1] - y[course + 1], 1e-12)
        steepest = ((x[: course + 1] - x[course + 1]) / rise).max(axis=0)
        cot[course] = np.where(is_course, steepest, 0)
    return cot


def _pieces(
    backfill: Backfill, least_reach: np.ndarray, last: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The stretches of extra reach on which the load is even, (n, p, m), and that load, (p, m)."""
    first = np.zeros_like(last)
    if not backfill.strip_kpa.any():
        return first[:, None], last[:, None], backfill.uniform_kpa[None]
    strip = [
        np.clip(edge - least_reach, 0, last) for edge in (backfill.strip_start, backfill.strip_end)
    ]
    edges = np.stack([first, *strip, last], axis=1)
    return (
        edges[:, :-1],
        edges[:, 1:],
        backfill.uniform_kpa + np.outer([0, 1, 0], backfill.strip_kpa),
    )
