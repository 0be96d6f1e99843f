"""The cumulative thrust line (累積示力線) of many sections, at given and critical kh."""

from collections.abc import Iterator
from dataclasses import dataclass, fields
from enum import IntEnum
from functools import partial

import numpy as np

from ...progress import SILENT, Progress
from .backfill import Backfill
from .batch import Batch, PerSection
from .critical import STEPS_PER_KH, last_stable_step
from .joints import Forces, Joints, build_joints, joint_forces
from .rock import Rock, thrust_before_rock
from .stack import Stack, build_stack, course_counts
from .wedge import Thrusts, Wedges, build_wedges, kh_limit, thrusts

_CELLS_PER_CHUNK = 70_000  # Courses × sections: the working arrays stay in the processor's cache.


class Mode(IntEnum):
    OVERTURNING = 0
    SLIDING = 1
    BACKFILL = 2


@dataclass(frozen=True)
class Model(PerSection):
    """Sections made ready for any kh. `top` is the last step of kh that each can be computed at."""

    wedges: Wedges
    joints: Joints
    rock: Rock | None
    top: np.ndarray

    def thrusts(self, kh: np.ndarray) -> Thrusts:
        limit = partial(thrust_before_rock, self.rock, self.wedges) if self.rock else None
        return thrusts(self.wedges, kh, limit)

    def forces(self, kh: np.ndarray) -> Forces:
        return joint_forces(self.joints, self.thrusts(kh), kh)

    def computable(self, kh: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Where `kh` is within the backfill's limit, and `kh` with 0 in the other places."""
        is_within = np.rint(kh * STEPS_PER_KH) <= self.top
        return is_within, np.where(is_within, kh, 0)


@dataclass(frozen=True)
class Stability(PerSection):
    """What the thrust line says. By load case (c, m), and NaN beyond the backfill's limit:

    Attributes:
        least_distance_m, least_sliding_fs: over the joints.
        least_share, greatest_share: d ÷ the stone's depth, over the joints.
        stable_from_m: the lowest joint with no failure at or above it; 0 for a stable section.
        kh_critical: (m,), like all below. The last stable value, in steps of 0.0001.
        failure_height_m: NaN for `Mode.BACKFILL`.
        is_folded, rock_cuts_wall: the geometry is impossible, and the other values mean nothing.
    """

    is_stable: np.ndarray
    least_distance_m: np.ndarray
    least_sliding_fs: np.ndarray
    least_share: np.ndarray
    greatest_share: np.ndarray
    total_thrust_kn_m: np.ndarray
    stable_from_m: np.ndarray
    kh_critical: np.ndarray
    failure_mode: np.ndarray
    failure_height_m: np.ndarray
    is_folded: np.ndarray
    rock_cuts_wall: np.ndarray


def stability(
    batch: Batch, kh: np.ndarray, progress: Progress = SILENT, search: bool = True
) -> Stability:
    """Check every joint of every section under `kh`: (c, m), rising from a first row of zeros.

    Without `search` it is twice as fast, and `kh_critical` with its mode and height mean nothing.
    """
    rows, parts, done = [], [], 0
    for index in chunks(batch):
        progress(done / len(batch))
        rows.append(index)
        parts.append(_stability_of_chunk(batch.take(index), kh[:, index], search))
        done += len(index)
    names = [field.name for field in fields(Stability)]
    whole = [np.concatenate([getattr(part, name) for part in parts], axis=-1) for name in names]
    return Stability(*whole).take(np.argsort(np.concatenate(rows)))


def sliding_kh(batch: Batch) -> np.ndarray:
    """The kh at which a joint first slides, whether or not one has overturned before, (m,).

    It is the backfill's limit for a section in which none does.
    """

    def margin(model: Model, kh: np.ndarray) -> np.ndarray:
        return model.forces(kh).sliding_margin.min(axis=0)

    result = np.zeros(len(batch))
    for index in chunks(batch):
        model, rest = build_model(batch.take(index))[1], np.zeros((1, len(index)), int)
        step = last_stable_step(model, margin, model.top, rest, margin(model, rest[0] * 0.0)[None])
        result[index] = np.maximum(step, 0) / STEPS_PER_KH
    return result


def chunks(batch: Batch) -> Iterator[np.ndarray]:
    """Indices of sections that are computed together: alike in courses, strip load and rock."""
    counts = course_counts(batch)
    kinds = (batch.strip_kpa > 0) + 2 * np.isfinite(batch.rock_distance_m)
    for kind in np.unique(kinds):
        index = np.flatnonzero(kinds == kind)
        index = index[np.argsort(-counts[index], kind="stable")]
        while index.size:
            size = 100 if kind >= 2 else max(_CELLS_PER_CHUNK // counts[index[0]], 200)
            yield index[:size]
            index = index[size:]


def build_model(batch: Batch) -> tuple[Stack, Model]:
    """The stones and the model of one of `chunks`."""
    stack, backfill = build_stack(batch), Backfill.of(batch)
    wedges = build_wedges(stack, backfill)
    has_rock = np.isfinite(batch.rock_distance_m).all()
    rock = Rock.behind(batch, stack, backfill) if has_rock else None
    top = np.maximum(np.ceil(kh_limit(wedges, stack) * STEPS_PER_KH - 1e-6) - 1, -1).astype(int)
    return stack, Model(wedges, build_joints(batch, stack, backfill, wedges), rock, top)


def _least_margin(model: Model, kh: np.ndarray) -> np.ndarray:
    return model.forces(kh).margin.min(axis=0)


def _stability_of_chunk(batch: Batch, load_cases: np.ndarray, search: bool) -> Stability:
    stack, model = build_model(batch)
    cases = [_load_case(model, stack, kh) for kh in load_cases]
    figures = {name: np.array([case[name] for case in cases]) for name in cases[0]}
    margin = figures.pop("margin")
    steps = np.rint(load_cases * STEPS_PER_KH).astype(int)
    last = last_stable_step(model, _least_margin, model.top, steps, margin) if search else model.top

    flows = last == model.top
    forces = model.forces(np.where(flows, 0, last + 1) / STEPS_PER_KH)
    overturns = (forces.distance < 0).any(axis=0)
    joint = np.where(overturns, forces.distance, forces.sliding_fs).argmin(axis=0)
    height = model.joints.toe_y[joint, np.arange(len(batch))]
    return Stability(
        is_stable=margin >= 0,
        **figures,
        kh_critical=np.maximum(last, 0) / STEPS_PER_KH,
        failure_mode=np.select([flows, overturns], [Mode.BACKFILL, Mode.OVERTURNING], Mode.SLIDING),
        failure_height_m=np.where(flows, np.nan, height),
        is_folded=stack.is_folded,
        rock_cuts_wall=model.rock.cuts_wall if model.rock else np.zeros(len(batch), bool),
    )


def _load_case(model: Model, stack: Stack, kh: np.ndarray) -> dict[str, np.ndarray]:
    """The least margin, and the figures that `Stability` has for each load case, all (m,)."""
    is_within, kh = model.computable(kh)
    pressing = model.thrusts(kh)
    forces = joint_forces(model.joints, pressing, kh)
    share = forces.distance / stack.depth
    figures = {
        "margin": forces.margin.min(axis=0),
        "least_distance_m": forces.distance.min(axis=0),
        "least_sliding_fs": forces.sliding_fs.min(axis=0),
        "least_share": share.min(axis=0),
        "greatest_share": share.max(axis=0),
        "total_thrust_kn_m": pressing.force.sum(axis=0),
        "stable_from_m": np.where(forces.margin < 0, stack.toe_y[:-1], 0).max(axis=0),
    }
    return {name: np.where(is_within, values, np.nan) for name, values in figures.items()}
