"""The thrust on each course: the guideline's equation 3, maximised over the trial wedges.

The wedge of course k lies between the backs of courses 0 to k, the ground, and a plane from that
course's heel. It is described by s, how much further back it reaches the ground than the steepest
plane that clears the backs above. Its weight is piecewise linear in s, and so is the plane's
direction, which gives the maximum a closed form.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from .backfill import Backfill
from .batch import PerSection
from .stack import Stack

_FAR = 1e7  # m; stands for no end.


@dataclass(frozen=True)
class Wedges(PerSection):
    """All of equation 3 that does not depend on kh.

    The plane's direction is held in axes turned by φ, as (x0 + x1·s, y0 + y1·s), which is
    proportional to (cos(ω − φ), sin(ω − φ)). Courses are (n, m). The weight w0 + w1·s holds
    between `start` and `end`, on each of p pieces, (n, p, m): one, or three beside a strip load.

    Attributes:
        cos_thrust, sin_thrust: of α + δ, the thrust's angle below the horizontal.
        d0, d1: the denominator, cos(ω − φ − δ − α), on the same scale as the direction.
        least_reach: how far behind the top stone the steepest plane meets the ground.
        backs_area: the signed area between the backs above and the chord from heel to top heel.
    """

    cos_thrust: np.ndarray
    sin_thrust: np.ndarray
    x0: np.ndarray
    y0: np.ndarray
    x1: np.ndarray
    y1: np.ndarray
    d0: np.ndarray
    d1: np.ndarray
    w0: np.ndarray
    w1: np.ndarray
    start: np.ndarray
    end: np.ndarray
    has_plane: np.ndarray
    least_reach: np.ndarray
    backs_area: np.ndarray


class Thrusts(NamedTuple):
    """Each course's thrust, and the sums of the components from the top down to it, (n, m)."""

    force: np.ndarray
    outward: np.ndarray
    downward: np.ndarray


# Given a course, kh and the summed components above it: a thrust that the course cannot exceed.
Limit = Callable[[int, np.ndarray, np.ndarray, np.ndarray], np.ndarray]


def thrusts(wedges: Wedges, kh: np.ndarray, limit: Limit | None = None) -> Thrusts:
    """The thrusts from the top down, each with those above held at their own maxima."""
    force, outward, downward = (np.empty_like(wedges.x0) for _ in range(3))
    out = down = np.zeros_like(kh)
    for course in range(len(force)):
        trials, _ = equation_3(wedges, course, kh, out, down)
        greatest = trials if trials.ndim == 1 else trials.max(axis=0)
        if limit:
            greatest = np.minimum(greatest, limit(course, kh, out, down))
        thrust = np.multiply(np.maximum(greatest, 0), wedges.has_plane[course], out=force[course])
        out = np.add(out, thrust * wedges.cos_thrust[course], out=outward[course])
        down = np.add(down, thrust * wedges.sin_thrust[course], out=downward[course])
    return Thrusts(force, outward, downward)


def equation_3(
    wedges: Wedges, k: int, kh: np.ndarray, outward: np.ndarray, downward: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The greatest thrust on course k in each piece, and the s that gives it: (p, m) or (m,).

        Pae = [W/cos θ · sin(ω − φ + θ) − Σ Pae_i · cos(ω − φ − δ − α_i)] ÷ cos(ω − φ − δ − α)

    W is the wedge's weight with its loads, ω the plane's angle, φ the backfill's friction angle,
    δ the wall friction, α a back's angle from the vertical (negative where it leans into the
    fill) and θ = atan kh. The sum runs over the courses above, and enters as its components
    `outward` and `downward`. Equation 2 is the case kh = 0.

    In s this is (a·s² + b·s + c) ÷ (d0 + d1·s), with a < 0 for as long as the backfill stands.
    """
    w = wedges
    pieces = (k, 0) if w.w0.shape[1] == 1 else k  # Arrays of one shape take numpy's fast path.
    x0, y0, d0, d1, w0, w1 = w.x0[k], w.y0[k], w.d0[k], w.d1[k], w.w0[pieces], w.w1[pieces]
    sine0, sine1 = y0 + kh * x0, w.y1 + kh * w.x1  # sin(ω − φ + θ) ÷ cos θ
    a = w1 * sine1
    b = w0 * sine1 + w1 * sine0 - (w.x1 * outward + w.y1 * downward)
    c = w0 * sine0 - (x0 * outward + y0 * downward)
    e = (c * d1 - b * d0) / a
    stationary = e / (d0 + np.sqrt(np.maximum(d0 * d0 + d1 * e, 0)))
    s = np.minimum(np.maximum(stationary, w.start[pieces]), w.end[pieces])
    return ((a * s + b) * s + c) / (d0 + d1 * s), s


def kh_limit(wedges: Wedges, stack: Stack) -> np.ndarray:
    """The kh at which the backfill itself flows, or equation 3 meets its pole, (m,).

    That is the lesser of tan(φ − slope) and tan(90° − δ − the largest α).
    """
    presses_down = stack.is_course & (wedges.sin_thrust > 0)
    pole = wedges.cos_thrust / np.where(presses_down, wedges.sin_thrust, 1)
    return np.minimum(-wedges.y1 / wedges.x1, np.where(presses_down, pole, np.inf).min(axis=0))


def build_wedges(stack: Stack, backfill: Backfill) -> Wedges:
    cos_phi, sin_phi, slope = (
        np.cos(backfill.friction),
        np.sin(backfill.friction),
        backfill.tan_slope,
    )
    to_top_x, to_top_y = stack.heel_x[0] - stack.heel_x, stack.heel_y[0] - stack.heel_y
    backs_area = np.cumsum(to_top_x[:-1] * to_top_y[1:] - to_top_x[1:] * to_top_y[:-1], axis=0) / 2
    dx, dy = to_top_x[1:], to_top_y[1:]

    back_x = np.diff(stack.heel_x, axis=0)
    back_y = np.where(stack.is_course, -np.diff(stack.heel_y, axis=0), 1)
    back_length = np.sqrt(back_x**2 + back_y**2)
    cos_thrust = (back_y * cos_phi - back_x * sin_phi) / back_length
    sin_thrust = (back_x * cos_phi + back_y * sin_phi) / back_length

    cot_steepest = _cot_of_steepest_plane(stack)
    has_plane = stack.is_course & (cot_steepest * slope < 1)
    least_reach = (cot_steepest * dy - dx) / np.where(has_plane, 1 - cot_steepest * slope, np.inf)
    plane_x, plane_y = dx + least_reach, dy + least_reach * slope
    x0, y0 = plane_x * cos_phi + plane_y * sin_phi, plane_y * cos_phi - plane_x * sin_phi
    x1, y1 = cos_phi + slope * sin_phi, slope * cos_phi - sin_phi
    d0, d1 = x0 * cos_thrust + y0 * sin_thrust, x1 * cos_thrust + y1 * sin_thrust
    soil_per_metre = backfill.unit_weight * (dy - dx * slope) / 2
    has_plane &= (d0 > 0) & (soil_per_metre > 0)
    # Harmless numbers where there is no plane, since their thrust is multiplied by 0.
    d0, soil_per_metre = np.where(has_plane, d0, 1), np.where(has_plane, soil_per_metre, 1)
    last = np.where(d1 < 0, (1 - 1e-9) * d0 / np.maximum(-d1, 1 / _FAR), _FAR)

    start, end, kpa = _pieces(backfill, least_reach, last)
    w1 = soil_per_metre[:, None] + kpa
    soil = backfill.unit_weight * backs_area + soil_per_metre * least_reach
    w0 = soil[:, None] + backfill.load(least_reach[:, None] + start) - kpa * start
    return Wedges(
        *(cos_thrust, sin_thrust, x0, y0, x1, y1, d0, d1, w0, w1, start, end),
        *(has_plane.astype(float), least_reach, backs_area),
    )


def _cot_of_steepest_plane(stack: Stack) -> np.ndarray:
    """cot ω of the steepest plane from each heel that passes behind every heel above it."""
    x, y = stack.heel_x, stack.heel_y
    cot = np.zeros_like(x[1:])
    for course, is_course in enumerate(stack.is_course):
        rise = np.maximum(y[: course + 1] - y[course + 1], 1e-12)
        steepest = ((x[: course + 1] - x[course + 1]) / rise).max(axis=0)
        cot[course] = np.where(is_course, steepest, 0)
    return cot


def _pieces(
    backfill: Backfill, least_reach: np.ndarray, last: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The stretches of s on which the load is even, (n, p, m), and that load, (p, m)."""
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
