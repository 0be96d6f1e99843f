"""The thrusts behind a straight face, from one wedge.

Every back has the same α, so the thrusts above take just their own sum off equation 3, and the sum
down to a course is the thrust of its whole wedge. Under dry ground that is one straight line with
an even load, those wedges are of one shape, and each thrusts in proportion to its weight.

This gives the thrusts of `Wedges` to within rounding. It serves where only a sign is read.
"""

from dataclasses import dataclass, replace

import numpy as np

from .backfill import Backfill
from .batch import Batch, PerSection, present
from .stack import Stack
from .thrust import Thrusts, thrusts
from .wedge import Wedges, build_wedges


def has_like_wedges(batch: Batch) -> np.ndarray:
    """Where a section is straight, on a plain site with no strip load or rock, (m,)."""
    is_so = (batch.crest_batter_deg == batch.batter_deg) & (batch.strip_kpa == 0)
    is_so &= np.isnan(batch.rock_distance_m)
    is_so[present(batch.faces) + present(batch.sites)] = False
    return is_so


@dataclass(frozen=True)
class LikeWedges(PerSection):
    """`whole` has the wall as one course. Of its thrust, each course takes its `share`, (n, m),
    and the courses down to it take `summed`."""

    whole: Wedges
    share: np.ndarray
    summed: np.ndarray

    @classmethod
    def behind(cls, stack: Stack, backfill: Backfill) -> "LikeWedges":
        x, y = stack.heel_x[[0, -1]], stack.heel_y[[0, -1]]
        as_one = replace(stack, is_course=stack.is_course[:1], heel_x=x, heel_y=y)
        whole = build_wedges(as_one, backfill)
        scale = (y[0] - stack.heel_y) / (y[0] - y[1])
        by_load = backfill.uniform_kpa / whole.weight_rate[0, 0]
        summed = scale * (scale * (1 - by_load) + by_load)
        return cls(whole, summed[1:] - summed[:-1], summed[1:])

    @property
    def cos_thrust(self) -> np.ndarray:
        return self.whole.cos_thrust

    @property
    def sin_thrust(self) -> np.ndarray:
        return self.whole.sin_thrust

    def thrusts(self, kh: np.ndarray) -> Thrusts:
        force, outward, downward = thrusts(self.whole, kh)
        return Thrusts(self.share * force, self.summed * outward, self.summed * downward)
