"""The cumulative thrust line (累積示力線) of many sections, at given and critical kh."""

from dataclasses import dataclass, fields, replace
from enum import IntEnum

import numpy as np

from ...progress import SILENT, Progress
from .alternatives import alternatives
from .backfill import Backfill
from .batch import FEW_SECTIONS, Batch, PerSection
from .critical import STEPS_PER_KH, last_stable_step
from .joints import joint_forces
from .stack import Stack
from .straight import LikeWedges, has_like_wedges
from .thrust_model import ThrustModel, build_model, chunks
from .wedge import Wedges

_FEW_IN_CLOSED_FORM = 300  # Up to this many sections, the load cases go together.


class Mode(IntEnum):
    OVERTURNING = 0
    SLIDING = 1
    BACKFILL = 2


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
        site: the `Site` or `None` that gave these figures, of all the section's `alternatives`.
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
    site: np.ndarray

    @classmethod
    def joined(cls, parts: "list[Stability]") -> "Stability":
        columns = ([getattr(part, field.name) for part in parts] for field in fields(cls))
        return cls(*(np.concatenate(column, axis=-1) for column in columns))

    def worst(self, owner: np.ndarray) -> np.ndarray:
        """The row of each owner that stands fewest load cases, and then fails soonest.

        Of two that fail at rest, it is the one whose thrust line lies further out.
        """
        at_rest = np.where(self.is_stable[0], 0, np.nan_to_num(self.least_distance_m[0].round(2)))
        stands = np.logical_and.accumulate(self.is_stable).sum(axis=0)
        order = np.lexsort((-np.arange(len(owner)), at_rest, self.kh_critical, stands, owner))
        return order[np.unique(owner[order], return_index=True)[1]]


def stability(
    batch: Batch, kh: np.ndarray, progress: Progress = SILENT, search: bool = True
) -> Stability:
    """Check every joint of every section under `kh`: (c, m), rising from a first row of zeros.

    Without `search` it is twice as fast, and `kh_critical` with its mode and height mean nothing.
    """
    ways, owner = alternatives(batch)
    rows, parts, done = [], [], 0
    for index in chunks(ways):
        progress(done / len(ways))
        rows.append(index)
        parts.append(_stability_of_chunk(ways.take(index), kh[:, owner[index]], search))
        done += len(index)
    result = Stability.joined(parts).take(np.argsort(np.concatenate(rows)))
    return result if ways is batch else result.take(result.worst(owner))


def sliding_kh(batch: Batch) -> np.ndarray:
    """The kh at which a joint first slides, whether or not one has overturned before, (m,).

    It is the backfill's limit for a section in which none does.
    """

    def margin(model: ThrustModel, kh: np.ndarray) -> np.ndarray:
        return model.forces(kh).sliding_margin.min(axis=0)

    ways, owner = alternatives(batch)
    result = np.full(len(batch), np.inf)
    for index in chunks(ways):
        model, rest = build_model(ways.take(index))[1], np.zeros((1, len(index)), int)
        step = last_stable_step(model, margin, model.top, rest, margin(model, rest[0] * 0.0)[None])
        np.minimum.at(result, owner[index], np.maximum(step, 0) / STEPS_PER_KH)
    return result


def _least_margin(model: ThrustModel, kh: np.ndarray) -> np.ndarray:
    return model.forces(kh).margin.min(axis=0)


def _stability_of_chunk(batch: Batch, load_cases: np.ndarray, search: bool) -> Stability:
    stack, model = build_model(batch)
    is_closed = isinstance(model.wedges, Wedges) and not model.rock
    if len(batch) <= (_FEW_IN_CLOSED_FORM if is_closed else FEW_SECTIONS):
        each = np.tile(np.arange(len(batch)), len(load_cases))
        together = _load_case(model.take(each), stack.take(each), load_cases.ravel())
        figures = {name: values.reshape(load_cases.shape) for name, values in together.items()}
    else:
        cases = [_load_case(model, stack, kh) for kh in load_cases]
        figures = {name: np.array([case[name] for case in cases]) for name in cases[0]}
    margin = figures.pop("margin")
    steps = np.rint(load_cases * STEPS_PER_KH).astype(int)
    last = model.top
    if search:
        searched = model
        if has_like_wedges(batch).all():
            searched = replace(model, wedges=LikeWedges.behind(stack, Backfill.of(batch)))
        last = last_stable_step(searched, _least_margin, model.top, steps, margin)
    mode, height = np.full(len(batch), Mode.BACKFILL), np.full(len(batch), np.nan)
    if (fails := last < model.top).any():
        forces = model.forces(np.where(fails, last + 1, 0) / STEPS_PER_KH)
        overturns = (forces.distance < 0).any(axis=0)
        joint = np.where(overturns, forces.distance, forces.sliding_fs).argmin(axis=0)
        mode[fails] = np.where(overturns, Mode.OVERTURNING, Mode.SLIDING)[fails]
        height[fails] = model.joints.toe_y[joint, np.arange(len(batch))][fails]
    return Stability(
        is_stable=margin >= 0,
        **figures,
        kh_critical=np.maximum(last, 0) / STEPS_PER_KH,
        failure_mode=mode,
        failure_height_m=height,
        is_folded=stack.is_folded,
        rock_cuts_wall=model.rock.cuts_wall if model.rock else np.zeros(len(batch), bool),
        site=batch.sites,
    )


def _load_case(model: ThrustModel, stack: Stack, kh: np.ndarray) -> dict[str, np.ndarray]:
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
        "stable_from_m": (stack.toe_y[:-1] * (forces.margin < 0)).max(axis=0),
    }
    return {name: np.where(is_within, values, np.nan) for name, values in figures.items()}
