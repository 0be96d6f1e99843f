"""One section's thrust line, course by course, with every figure that a checker needs."""

from dataclasses import dataclass

import numpy as np

from .backfill import Backfill
from .batch import Batch
from .joints import crest_load_point, joint_forces, thrust_points
from .rock import two_blocks
from .thrust_line import Model, build_model
from .wedge import equation_3


@dataclass(frozen=True)
class CourseTable:
    """From the top down: (n,) figures and (n, 2) points, in kN, m and degrees per metre of wall.

    The joint of a row is the one under its course.

    Attributes:
        stones: (n, 4, 2) corners.
        dip_deg: the bed's angle below the horizontal, going into the wall.
        omega_deg, wedge_weight: of the governing wedge; NaN for a course with no thrust.
        rock_push: the rear block's term in the numerator of equation 3; 0 unless rock governs.
        wedges: the outline of each governing wedge; empty for a course with no thrust.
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
    omega_deg: np.ndarray
    wedge_weight: np.ndarray
    rock_push: np.ndarray
    wedges: list[np.ndarray]
    thrust: np.ndarray
    thrust_point: np.ndarray
    moment: np.ndarray
    normal: np.ndarray
    shear: np.ndarray
    distance: np.ndarray
    sliding_fs: np.ndarray
    line: np.ndarray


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
    governing = [
        _governing_wedge(model, backfill, heels, course, khs, above[course], thrust)
        for course, thrust in enumerate(thrusts.force[:, 0])
    ]
    omega, wedge_weight, push = np.array([figures for figures, _ in governing]).T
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
        omega_deg=np.degrees(omega),
        wedge_weight=wedge_weight,
        rock_push=push,
        wedges=[outline for _, outline in governing],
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
) -> tuple[tuple[float, float, float], np.ndarray]:
    """(ω, weight, the rock's push) and the outline of the wedge that gives course k its thrust."""
    if thrust == 0:
        return (np.nan, np.nan, 0.0), np.empty((0, 2))
    wedges, ground = model.wedges, np.array([1, backfill.tan_slope[0]])
    if model.rock:
        blocks = two_blocks(model.rock, wedges, k, kh, above[:1], above[1:])
        if blocks.thrust[0] == thrust:
            bend = heels[0] + [blocks.bend_x[0], blocks.bend_y[0]]
            outline = np.vstack([heels[: k + 2], bend, heels[0] + model.rock.reach[0] * ground])
            return (blocks.omega[0], blocks.weight[0], blocks.push[0]), outline
    planes = [wedges, model.rock.shorten(wedges)] if model.rock else [wedges]
    trials, s = np.hstack(
        [np.reshape(equation_3(w, k, kh, above[:1], above[1:]), (2, -1)) for w in planes]
    )
    trial = np.abs(trials - thrust).argmin()
    piece = trial % wedges.w0.shape[1]
    on_ground = heels[0] + (wedges.least_reach[k, 0] + s[trial]) * ground
    run, rise = on_ground - heels[k + 1]
    weight = wedges.w0[k, piece, 0] + wedges.w1[k, piece, 0] * s[trial]
    return (np.arctan2(rise, run), weight, 0.0), np.vstack([heels[: k + 2], on_ground])
