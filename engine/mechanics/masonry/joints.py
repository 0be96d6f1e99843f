"""The forces on each joint, with everything above it as one body (the guideline's equation 4)."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from .added_forces import AddedForces
from .backfill import Backfill
from .batch import Batch, PerSection
from .stack import Stack
from .thrust import Thrusts
from .water import WaterForces

_MOST_FOR_CUMSUM = 150


@dataclass(frozen=True)
class Joints(PerSection):
    """All that does not depend on kh, for the joint under each course, (n, m).

    Attributes:
        weight: of the stones above, with the crest load.
        weight_moment, inertia_moment: of that weight about the joint's toe, standing and at kh = 1.
        restraint: on the face above the joint. Its moment is part of `weight_moment`.
        thrust_arm: of a unit thrust on the course about the section's origin, restoring positive.
    """

    toe_x: np.ndarray
    toe_y: np.ndarray
    cos_dip: np.ndarray
    sin_dip: np.ndarray
    depth: np.ndarray
    tan_friction: np.ndarray
    weight: np.ndarray
    weight_moment: np.ndarray
    inertia_moment: np.ndarray
    restraint: np.ndarray
    thrust_arm: np.ndarray
    water: WaterForces | None
    added: AddedForces | None = None


@dataclass(frozen=True)
class Forces:
    """ΣM about the toe (restoring positive), N normal to the bed and T outward along it, (n, m).

    `added` are the `AddedForces.parts` that they include.
    """

    joints: Joints
    moment: np.ndarray
    normal: np.ndarray
    shear: np.ndarray
    added: np.ndarray | None = None

    @cached_property
    def distance(self) -> np.ndarray:
        """Equation 4, d = ΣM ÷ ΣV: how far behind the face the resultant crosses the bed.

        The guideline prints a sum of ratios, by which every steep wall would pass. d is −∞ where
        nothing presses on the bed.
        """
        return _ratio(self.moment, self.normal, -np.inf)

    @cached_property
    def sliding_fs(self) -> np.ndarray:
        """Fs = N tan φB ÷ T; infinite where T points into the wall."""
        return _ratio(self.normal * self.joints.tan_friction, self.shear, np.inf)

    @cached_property
    def sliding_margin(self) -> np.ndarray:
        """N tan φB − T, as a share of the weight above."""
        margin = self.normal * self.joints.tan_friction
        margin -= self.shear
        return np.divide(margin, self.joints.weight, margin)

    @cached_property
    def margin(self) -> np.ndarray:
        """Negative exactly where a joint fails, and nearly linear in kh, which suits a search."""
        holds = self.moment / self.joints.depth
        np.minimum(holds, self.normal, out=holds)
        holds /= self.joints.weight
        return np.minimum(holds, self.sliding_margin, out=holds)


def joint_forces(joints: Joints, thrusts: Thrusts, kh: np.ndarray) -> Forces:
    """The sums are made in place, since a fresh array of this size costs more than its sum."""
    down, out = joints.weight + thrusts.downward, kh * joints.weight
    out += thrusts.outward
    out -= joints.restraint
    term = thrusts.outward * joints.toe_y
    term -= thrusts.downward * joints.toe_x
    moment = sum_from_top(thrusts.force * joints.thrust_arm)
    moment += term
    moment += np.subtract(joints.weight_moment, np.multiply(kh, joints.inertia_moment, term), term)
    if joints.water:
        for total, water in zip((down, out, moment), joints.water.at(kh), strict=True):
            total += water
    added = joints.added.parts(kh, thrusts, out) if joints.added else None
    if added is not None:
        for total, more in zip((down, out, moment), added.sum(axis=0), strict=True):
            total += more
    normal = down * joints.cos_dip
    normal += np.multiply(out, joints.sin_dip, term)
    out *= joints.cos_dip
    out -= np.multiply(down, joints.sin_dip, term)
    return Forces(joints, moment, normal, shear=out, added=added)


def thrust_points(stack: Stack, backfill: Backfill) -> tuple[np.ndarray, np.ndarray]:
    """Where each thrust acts: at the centroid of γz + q on its own stone's back, (n, m)."""
    *_, (low_x, low_y), (high_x, high_y) = stack.corners()
    upper, lower = (
        backfill.unit_weight * np.maximum(stack.heel_y[0] - y, 0) + backfill.kpa_at_wall
        for y in (high_y, low_y)
    )
    share = (upper + 2 * lower) / np.maximum(3 * (upper + lower), 1e-12)
    return high_x + share * (low_x - high_x), high_y + share * (low_y - high_y)


def crest_load_point(stack: Stack) -> tuple[np.ndarray, np.ndarray]:
    """The middle of the top of the top stone, (m,)."""
    return stack.toe_x[0] + stack.bed_x[0] * stack.depth[0] / 2, stack.toe_y[0]


def build_joints(
    batch: Batch,
    stack: Stack,
    backfill: Backfill,
    direction: tuple[np.ndarray, np.ndarray],
    water: WaterForces | None,
) -> Joints:
    """`direction` is the cosine and sine of each thrust's angle below the horizontal."""
    toe_x, toe_y, load = stack.toe_x[1:], stack.toe_y[1:], batch.crest_load_kn_m
    load_x, load_y = crest_load_point(stack)
    weight = sum_from_top(stack.weight.copy()) + load
    thrust_x, thrust_y = thrust_points(stack, backfill)
    weight_moment = sum_from_top(stack.weight_x.copy()) + load * load_x - weight * toe_x
    free = Joints(
        toe_x,
        toe_y,
        cos_dip=stack.bed_x[1:],
        sin_dip=-stack.bed_y[1:],
        depth=stack.depth,
        tan_friction=np.tan(np.radians(batch.bed_friction_deg)),
        weight=weight,
        weight_moment=weight_moment,
        inertia_moment=sum_from_top(stack.weight_y.copy()) + load * load_y - weight * toe_y,
        restraint=np.zeros_like(toe_y[:1]),
        thrust_arm=direction[1] * thrust_x - direction[0] * thrust_y,
        water=water,
    )
    kpa = batch.face_restraint_kn_m / batch.height_m
    return restrained(free, stack.toe_y[0], kpa)


def restrained(free: Joints, crest_y: np.ndarray, kpa: np.ndarray) -> Joints:
    """Joints that have no restraint, with an even one on the face. Both arrays are (m,)."""
    above = crest_y - free.toe_y
    force = above * kpa
    return replace(free, restraint=force, weight_moment=free.weight_moment + force * above / 2)


def _ratio(top: np.ndarray, bottom: np.ndarray, otherwise: float) -> np.ndarray:
    """Where `bottom` is positive. A division of all, then mended, is quicker than a masked one."""
    with np.errstate(all="ignore"):
        ratio = top / bottom
    np.putmask(ratio, ~(bottom > 0), otherwise)
    return ratio


def sum_from_top(values: np.ndarray) -> np.ndarray:
    """The running sum over courses, which may overwrite them. `cumsum` is slow on many columns."""
    if values.shape[1] <= _MOST_FOR_CUMSUM:
        return values.cumsum(axis=0)
    for above, own in pairwise(values):
        np.add(own, above, own)
    return values
