"""One section's thrust line, course by course, with every figure that a checker needs."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property, partial
from typing import NamedTuple

import numpy as np

from ..site import cut_at
from .added_forces import AddedForces
from .batch import Batch
from .ground_lines import GroundLines
from .joints import Forces, crest_load_point, joint_forces, thrust_points
from .raised_loads import on_wedges
from .rock import two_blocks
from .thrust import Thrusts, greatest_thrusts
from .thrust_model import BuiltChunk, build_chunk
from .trial_wedges import SiteWorking, TrialWedges
from .wedge import Wedges


class Wedge(NamedTuple):
    """The wedge that gives a course its thrust. With no thrust it has no figures and no outline.

    Attributes:
        rock_push: the rear block's term in the numerator of equation 3; 0 unless rock governs.
        buoyancy, cohesion: U and C, in kN/m.
        friction: φ on the plane, where the strata give it. Angles are in radians.
        tilt, wind: downward, from the overturning of raised loads, and outward.
    """

    omega: float = np.nan
    weight: float = np.nan
    rock_push: float = 0.0
    outline: np.ndarray = np.empty((0, 2))
    buoyancy: float = np.nan
    cohesion: float = np.nan
    friction: float = np.nan
    tilt: float = np.nan
    wind: float = np.nan


class AddedTable(NamedTuple):
    """The added forces under one kh.

    Attributes:
        parts: (4, 3, n), as `AddedForces.parts`.
        counted: (a, n), where each row of anchors counts.
    """

    forces: AddedForces
    parts: np.ndarray
    counted: np.ndarray


@dataclass(frozen=True)
class CourseTable:
    """From the top down: (n,) figures and (n, 2) points, in kN, m and degrees per metre of wall.

    The joint of a row is the one under its course.

    Attributes:
        stones: (n, 4, 2) corners.
        dip_deg: the bed's angle below the horizontal, going into the wall.
        wedge: that of a course, found when asked for, since a drawing needs only one.
        line: where the resultant crosses each bed.
        water: (n, 3) downward and outward force and restoring moment at each joint; `None` if dry.
        ground: `None` where it is one straight line in one backfill.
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
    delta_deg: np.ndarray
    in_strata: bool
    wedge: Callable[[int], Wedge]
    thrust: np.ndarray
    thrust_point: np.ndarray
    moment: np.ndarray
    normal: np.ndarray
    shear: np.ndarray
    distance: np.ndarray
    sliding_fs: np.ndarray
    line: np.ndarray
    water: np.ndarray | None
    ground: GroundLines | None
    added: AddedTable | None = None

    @cached_property
    def wedges(self) -> list[Wedge]:
        return [self.wedge(course) for course in range(len(self.thrust))]

    def of_wedges(self, name: str) -> np.ndarray:
        """One figure of each course's `Wedge`."""
        return np.array([getattr(wedge, name) for wedge in self.wedges])

    @property
    def omega_deg(self) -> np.ndarray:
        return np.degrees(self.of_wedges("omega"))


def course_table(batch: Batch, kh: float) -> CourseTable | None:
    """The table of a batch of one section; `None` if `kh` is beyond the backfill's limit."""
    return course_tables(batch, [kh])[0]


def course_tables(batch: Batch, khs: Sequence[float]) -> list[CourseTable | None]:
    """`course_table` at each of `khs`, computed together."""
    built = build_chunk(batch)
    model = built.model.take(np.zeros(len(khs), int))
    is_within, computable = model.computable(np.array(khs, float))
    thrusts = model.thrusts(computable)
    forces = joint_forces(model.joints, thrusts, computable)
    return [
        _table(batch, built, kh, Thrusts(*(sums[:, [case]] for sums in thrusts)), forces, case)
        if is_within[case]
        else None
        for case, kh in enumerate(khs)
    ]


def _table(
    batch: Batch, built: BuiltChunk, kh: float, thrusts: Thrusts, forces: Forces, case: int
) -> CourseTable:
    stack, model, backfill, working = built
    heels = np.hstack([stack.heel_x, stack.heel_y])
    toe = np.hstack([stack.toe_x, stack.toe_y])[1:]
    bed = np.hstack([stack.bed_x, stack.bed_y])[1:]
    back = np.diff(heels, axis=0)
    load_x, load_y = crest_load_point(stack)
    normal, distance = forces.normal[:, case], forces.distance[:, case]
    if isinstance(model.wedges, Wedges):
        at = np.array([kh])
        planes = [model.wedges, model.rock.shorten(model.wedges)] if model.rock else [model.wedges]
        peaks = cache(lambda: np.dstack([greatest_thrusts(w, at, thrusts) for w in planes]))
        wedge = partial(_plain_wedge, built, model.wedges, heels, at, thrusts, peaks)
    elif working and isinstance(model.wedges, TrialWedges):
        wedge = partial(_trial_wedge, working, model.wedges, heels, np.array([kh]), thrusts)
    wet, added = model.joints.water, None
    if (more := model.joints.added) and forces.added is not None:
        counted = np.zeros((0, len(toe), 1), bool)
        counted = more.anchors.counted(np.array([kh]), thrusts) if more.anchors else counted
        added = AddedTable(more, forces.added[..., case], counted[..., 0])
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
        delta_deg=np.degrees(
            np.resize(working.wall_friction if working else backfill.friction, len(toe))
        ),
        in_strata=bool(working and batch.sites[0].strata),
        wedge=wedge,
        thrust=thrusts.force[:, 0],
        thrust_point=np.hstack(thrust_points(stack, backfill)),
        moment=forces.moment[:, case],
        normal=normal,
        shear=forces.shear[:, case],
        distance=distance,
        sliding_fs=forces.sliding_fs[:, case],
        line=toe + bed * np.where(normal > 0, distance, np.nan)[:, None],
        water=np.hstack(wet.at(kh)) if wet else None,
        ground=working.ground if working else None,
        added=added,
    )


def _plain_wedge(
    built: BuiltChunk,
    wedges: Wedges,
    heels: np.ndarray,
    kh: np.ndarray,
    thrusts: Thrusts,
    peaks: Callable[[], np.ndarray],
    k: int,
) -> Wedge:
    """`peaks` gives the greatest thrust and its extra reach in each piece, (2, n, pieces, 1)."""
    if (thrust := thrusts.force[k, 0]) == 0:
        return Wedge()
    rock, ground = built.model.rock, np.array([1, built.backfill.tan_slope[0]])
    above = (thrusts.outward[k - 1], thrusts.downward[k - 1]) if k else (0 * kh, 0 * kh)
    if rock and abs((blocks := two_blocks(rock, wedges, k, kh, *above)).thrust[0] - thrust) < 1e-9:
        bend = heels[0] + [blocks.bend_x[0], blocks.bend_y[0]]
        outline = np.vstack([heels[: k + 2], bend, heels[0] + rock.reach[0] * ground])
        return Wedge(blocks.omega[0], blocks.weight[0], blocks.push[0], outline)
    trials, extra_reach = peaks()[:, k, :, 0]
    trial = np.abs(trials - thrust).argmin()
    piece = trial % wedges.weight.shape[1]
    on_ground = heels[0] + (wedges.least_reach[k, 0] + extra_reach[trial]) * ground
    run, rise = on_ground - heels[k + 1]
    weight = wedges.weight[k, piece, 0] + wedges.weight_rate[k, piece, 0] * extra_reach[trial]
    lift = 0.0 if wedges.buoyancy is None else wedges.buoyancy[:, k, 0] @ (1, extra_reach[trial])
    outline = np.vstack([heels[: k + 2], on_ground])
    return Wedge(np.arctan2(rise, run), weight, 0.0, outline, lift)


def _trial_wedge(
    working: SiteWorking,
    wedges: TrialWedges,
    heels: np.ndarray,
    kh: np.ndarray,
    thrusts: Thrusts,
    k: int,
) -> Wedge:
    if thrusts.force[k, 0] == 0:
        return Wedge()
    (planes, *figures), worst = working.figures, wedges.worst(kh, thrusts)[k, 0]
    omega, end_x, end_y, weight, *soil = (
        np.broadcast_to(values, planes.omega.shape)[k, worst, 0]
        for values in (planes.omega, planes.end_x, planes.end_y, *figures)
    )
    top = cut_at(np.hstack([working.ground.x, working.ground.y]), end_x)
    shaken, pressed, blown = on_wedges(working.ground.raised, heels[:1, 0], np.array([end_x]))[:, 0]
    outline = np.vstack([heels[: k + 2], (end_x, end_y), top[::-1]])
    wedge = Wedge(omega, weight, 0.0, outline, *soil)
    return wedge._replace(tilt=kh[0] * shaken + pressed, wind=blown)
