"""Wedges that rock close behind the wall cuts short. This goes beyond the basic diagnosis.

The slip surface runs from a heel to a point B on the rock, and on along the rock. The fill above
it is two blocks, parted by a plane from B to a point T on the ground. The rear block slides on the
rock and pushes the front one; every surface has the backfill's friction. Merely cutting the wedge
off at the rock would leave that push out, and understate the thrust.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from .backfill import Backfill
from .batch import Batch, PerSection
from .planes import cos_and_sin
from .stack import Stack
from .thrust import greatest_thrust
from .wedge import Wedges

_HAIR_M = 1e-9
_ALONG_ROCK = np.linspace(0, 1, 49)[:, None]  # B, from the heel's level to the ground
_ALONG_GROUND = np.linspace(0, 1, 9)[:, None, None]  # T, from the top stone to the rock


@dataclass(frozen=True)
class Rock(PerSection):
    """The rock's face, in axes through the back of the top stone.

    Attributes:
        slope: its angle ε in radians, (m,).
        reach: how far back it meets the ground, (m,); infinite if it never does.
        heel_x, heel_y: each course's heel, (n, m).
    """

    slope: np.ndarray
    reach: np.ndarray
    heel_x: np.ndarray
    heel_y: np.ndarray
    backfill: Backfill

    @classmethod
    def behind(cls, batch: Batch, stack: Stack, backfill: Backfill) -> "Rock":
        x, y = stack.heel_x[1:] - stack.heel_x[0], stack.heel_y[1:] - stack.heel_y[0]
        slope = np.radians(batch.rock_slope_deg)
        at_crest = x[-1] + batch.rock_distance_m - y[-1] / np.tan(slope)
        closing = 1 - backfill.tan_slope / np.tan(slope)
        reach = np.where(closing > 0, at_crest / np.where(closing > 0, closing, 1), np.inf)
        return cls(slope, reach, x, y, backfill)

    def shorten(self, wedges: Wedges) -> Wedges:
        """The plane wedges, with each piece ended where the rock meets the ground."""
        fits = (self.reach - wedges.least_reach)[:, None]
        return replace(wedges, end=np.maximum(np.minimum(wedges.end, fits), wedges.start))

    @property
    def cuts_wall(self) -> np.ndarray:
        """Where the rock, as given, would pass through the stones, (m,)."""
        reach = np.where(np.isfinite(self.reach), self.reach, 0)
        rock_x = reach - (reach * self.backfill.tan_slope - self.heel_y) / np.tan(self.slope)
        cuts = (reach < -1e-6) | (rock_x < self.heel_x - 1e-6).any(axis=0)
        return cuts & np.isfinite(self.reach)


class TwoBlocks(NamedTuple):
    """The worst pair of blocks behind one course, all (m,).

    On the grid that it is chosen from, each is (B, m) or (T, B, m).

    `push` is the rear block's term in the numerator of equation 3, and `weight` the front block's.
    """

    thrust: np.ndarray
    omega: np.ndarray
    weight: np.ndarray
    push: np.ndarray
    bend_x: np.ndarray
    bend_y: np.ndarray


def thrust_before_rock(
    rock: Rock,
    wedges: Wedges,
    k: int,
    kh: np.ndarray,
    outward: np.ndarray,
    downward: np.ndarray,
    free: np.ndarray,
) -> np.ndarray:
    """Course k's `free` thrust, held to the most that two blocks or a plane that fits can give."""
    planes, extra_reach = greatest_thrust(rock.shorten(wedges), k, kh, outward, downward)
    fits = extra_reach <= rock.reach - wedges.least_reach[k]
    plane = np.atleast_2d(np.where(fits, planes, 0)).max(axis=0)
    if (cut := np.flatnonzero(plane < free)).size:
        if cut.size < len(kh):
            rock, wedges = rock.take(cut), wedges.take(cut)
        grid = _on_grid(rock, wedges, k, kh[cut], outward[cut], downward[cut])
        blocks = np.where(np.isfinite(rock.reach), grid.thrust.max(axis=(0, 1)), np.inf)
        plane[cut] = np.maximum(plane[cut], blocks)
    return np.minimum(free, plane)


def two_blocks(
    rock: Rock, wedges: Wedges, k: int, kh: np.ndarray, outward: np.ndarray, downward: np.ndarray
) -> TwoBlocks:
    """The greatest thrust on course k, over a grid of B and T; infinite if no rock is reached."""
    thrust, omega, front, push, b_x, b_y = _on_grid(rock, wedges, k, kh, outward, downward)
    t, b = np.divmod(thrust.reshape(-1, len(kh)).argmax(axis=0), _ALONG_ROCK.size)
    each = np.arange(len(kh))
    worst, at_bend = (t, b, each), (b, each)
    greatest = np.where(np.isfinite(rock.reach), thrust[worst], np.inf)
    return TwoBlocks(
        greatest, omega[at_bend], front[worst], push[worst], b_x[at_bend], b_y[at_bend]
    )


def _on_grid(
    rock: Rock, wedges: Wedges, k: int, kh: np.ndarray, outward: np.ndarray, downward: np.ndarray
) -> TwoBlocks:
    """Every pair of blocks.

    With ω the angle of the plane to B, ε the rock's, and α′ that of the parting as if it were a
    wall, the rear block pushes by

        W′·[sin(ε − φ) + kh·cos(ε − φ)] · cos(ω − 2φ − α′) ÷ cos(ε − 2φ − α′)

    Times the parting's length, each cosine is linear in T. So the grid needs no angle.
    """
    fill, is_reached = rock.backfill, np.isfinite(rock.reach)
    phi, heel_x, heel_y = fill.friction, rock.heel_x[k], rock.heel_y[k]
    ground_x = np.where(is_reached, rock.reach, 0)
    ground_y = ground_x * fill.tan_slope
    below_ground = (1 - _ALONG_ROCK) * np.maximum(ground_y - heel_y, 0)
    b_x, b_y = ground_x - below_ground / np.tan(rock.slope), ground_y - below_ground
    t_x, t_y = _ALONG_GROUND * ground_x, _ALONG_GROUND * ground_y

    # Where the rock touches the heel, the plane to it is level, as it is across any gap.
    omega = np.arctan2(b_y - heel_y, b_x - heel_x + _HAIR_M)
    cos, sin = cos_and_sin(omega - phi)
    denominator = cos * wedges.cos_thrust[k] + sin * wedges.sin_thrust[k]
    steepest = phi + np.arctan2(wedges.sine[k], wedges.cosine[k])
    scale = ((omega <= steepest) & (denominator > 0)) / np.maximum(denominator, 1e-9)

    def along_parting(cos_angle: np.ndarray, sin_angle: np.ndarray) -> np.ndarray:
        """cos(angle − α′), times the parting's length."""
        found = _ALONG_GROUND * (ground_y * cos_angle - ground_x * sin_angle)
        return found + (b_x * sin_angle - b_y * cos_angle)

    # Both blocks gain or lose the same triangle as T moves along the ground.
    triangle = fill.unit_weight * (b_x * ground_y - ground_x * b_y) / 2
    load = fill.load(t_x)
    front = _ALONG_GROUND * triangle
    front += load
    push = triangle + load[-1]
    push = push - front
    front += fill.unit_weight * (wedges.backs_area[k] + (heel_x * b_y - b_x * heel_y) / 2)

    on_rock, cos_phi, sin_phi = rock.slope - phi, np.cos(phi), np.sin(phi)
    push *= np.sin(on_rock) + kh * np.cos(on_rock)
    np.maximum(push, 0, out=push)
    push *= along_parting(cos * cos_phi + sin * sin_phi, sin * cos_phi - cos * sin_phi)
    push /= np.maximum(along_parting(np.cos(on_rock - phi), np.sin(on_rock - phi)), 1e-9)

    thrust = front * (sin + kh * cos)
    thrust += push
    thrust -= outward * cos + downward * sin
    thrust *= scale
    # The rear block rests on the rock while α′ + φ + θ is no more than a right angle.
    shaken = phi + np.arctan(kh)
    cos_shaken, sin_shaken = np.cos(shaken), np.sin(shaken)
    thrust *= t_y * cos_shaken + t_x * sin_shaken >= b_y * cos_shaken + b_x * sin_shaken
    return TwoBlocks(thrust, omega, front, push, b_x, b_y)
