"""One section's thrust line, course by course, with every figure that a checker needs."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from .backfill import Backfill
from .batch import Batch
from .joints import crest_load_point, joint_forces, thrust_points
from .rock import two_blocks
from .thrust_line import Model, build_model
from .wedge import equation_3


class Wedge(NamedTuple):
    """The wedge that gives a course its thrust. With no thrust it has no figures and no outline.

    Attributes:
        rock_push: the rear block's term in the numerator of equation 3; 0 unless rock governs.
    """

    omega: float = np.nan
    weight: float = np.nan
    rock_push: float = 0.0
    outline: np.ndarray = np.empty((0, 2))


@dataclass(frozen=True)
class CourseTable:
    """From the top down: (n,) figures and (n, 2) points, in kN, m and degrees per metre of wall.

    The joint of a row is the one under its course.

    Attributes:
        stones: (n, 4, 2) corners.
        dip_deg: the bed's angle below the horizontal, going into the wall.
        wedge: that of a course, found when asked for, since a drawing needs only one.
        line: where the resultant crosses each bed.
    """

    kh: float
    crest_load: float
    crest_load_point: tuple[float, float]
    stones: np.ndarray
    toe: np.ndarray
    dip_deg: np.ndarray
    weight: np.ndarray
    centroid: np.ndarray
    alpha_deg: np.ndarray
    wedge: Callable[[int], Wedge]
    thrust: np.ndarray
    thrust_point: np.ndarray
    moment: np.ndarray
    normal: np.ndarray
    shear: np.ndarray
    distance: np.ndarray
    sliding_fs: np.ndarray
    line: np.ndarray

    @cached_property
    def wedges(self) -> list[Wedge]:
        return [self.wedge(course) for course in range(len(self.thrust))]

    @property
    def omega_deg(self) -> np.ndarray:
        return np.degrees([wedge.omega for wedge in self.wedges])

    @property
    def wedge_weight(self) -> np.ndarray:
        return np.array([wedge.weight for wedge in self.wedges])

    @property
    def rock_push(self) -> np.ndarray:
        return np.array([wedge.rock_push for wedge in self.wedges])


def course_table(batch: Batch, kh: float) -> CourseTable | None:
    """The table of a batch of one section; `None` if `kh` is beyond the backfill's limit."""
    stack, model = build_model(batch)
    is_within, khs = model.computable(np.array([kh]))
    if not is_within[0]:
        return None
    backfill, thrusts = Backfill.of(batch), model.thrusts(khs)
    forces = joint_forces(model.joints, thrusts, khs)
    heels = np.hstack([stack.heel_x, stack.heel_y])
    above = np.vstack([np.zeros((1, 2)), np.hstack([thrusts.outward, thrusts.downward])])

    def wedge(k: int) -> Wedge:
        return _governing_wedge(model, backfill, heels, k, khs, above[k], thrusts.force[k, 0])

    toe = np.hstack([stack.toe_x, stack.toe_y])[1:]
    bed = np.hstack([stack.bed_x, stack.bed_y])[1:]
    back = np.diff(heels, axis=0)
    load_x, load_y = crest_load_point(stack)
    return CourseTable(
        kh=kh,
        crest_load=float(batch.crest_load_kn_m[0]),
        crest_load_point=(float(load_x[0]), float(load_y[0])),
        stones=np.stack([np.hstack(corner) for corner in stack.corners()], axis=1),
        toe=toe,
        dip_deg=np.degrees(np.arctan2(-bed[:, 1], bed[:, 0])) + 0.0,
        weight=stack.weight[:, 0],
        centroid=np.hstack([stack.weight_x, stack.weight_y]) / stack.weight,
        alpha_deg=np.degrees(np.arctan2(back[:, 0], -back[:, 1])),
        wedge=wedge,
        thrust=thrusts.force[:, 0],
        thrust_point=np.hstack(thrust_points(stack, backfill)),
        moment=forces.moment[:, 0],
        normal=forces.normal[:, 0],
        shear=forces.shear[:, 0],
        distance=forces.distance[:, 0],
        sliding_fs=forces.sliding_fs[:, 0],
        line=toe + bed * np.where(forces.normal > 0, forces.distance, np.nan),
    )


def _governing_wedge(
    model: Model,
    backfill: Backfill,
    heels: np.ndarray,
    k: int,
    kh: np.ndarray,
    above: np.ndarray,
    thrust: float,
) -> Wedge:
    if thrust == 0:
        return Wedge()
    wedges, ground = model.wedges, np.array([1, backfill.tan_slope[0]])
    if model.rock:
        blocks = two_blocks(model.rock, wedges, k, kh, above[:1], above[1:])
        if blocks.thrust[0] == thrust:
            bend = heels[0] + [blocks.bend_x[0], blocks.bend_y[0]]
            outline = np.vstack([heels[: k + 2], bend, heels[0] + model.rock.reach[0] * ground])
            return Wedge(blocks.omega[0], blocks.weight[0], blocks.push[0], outline)
    planes = [wedges, model.rock.shorten(wedges)] if model.rock else [wedges]
    trials, s = np.hstack(
        [np.reshape(equation_3(w, k, kh, above[:1], above[1:]), (2, -1)) for w in planes]
    )
    trial = np.abs(trials - thrust).argmin()
    piece = trial % wedges.w0.shape[1]
    on_ground = heels[0] + (wedges.least_reach[k, 0] + s[trial]) * ground
    run, rise = on_ground - heels[k + 1]
    weight = wedges.w0[k, piece, 0] + wedges.w1[k, piece, 0] * s[trial]
    return Wedge(np.arctan2(rise, run), weight, 0.0, np.vstack([heels[: k + 2], on_ground]))
