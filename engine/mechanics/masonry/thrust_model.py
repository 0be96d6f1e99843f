"""Sections made ready for any kh: their stones, wedges and joints."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

import numpy as np

from .added_forces import AddedForces, added_forces
from .backfill import Backfill
from .batch import Batch, PerSection, sharing
from .critical import STEPS_PER_KH
from .joints import Forces, Joints, build_joints, joint_forces
from .planes import FINE_STEPS
from .raised_loads import kpa_at
from .rock import Rock, thrust_before_rock
from .stack import Stack, build_stack, course_counts
from .straight import LikeWedges, has_like_wedges
from .terraces import terraced_wedges
from .thrust import Thrusts, thrusts
from .trial_wedges import SiteWorking, TrialWedges, build_trial_wedges
from .water import under_water, water_forces
from .wedge import Wedges, build_wedges, kh_at_pole, kh_of_flow

# Courses × sections, and that × planes. Fewer cost more in calls, and more in fresh memory.
_CELLS_PER_CHUNK, _TRIALS_PER_CHUNK = 25_000, 200_000
_BYTES_OF_A_CHUNK = 16_000_000
_KINKS = 12  # About how many planes a ground adds to the even steps.
_FEW_TO_PART = 300  # Up to this many sections, dry sites are quicker among the wet than apart.
_MOST_KH_IN_STRATA = 1.0
_LIKE_WEDGES, _ROCK, _LEVEL_AND_WET, _SITE = -1, 2, 4, 6  # Kinds of chunk.


@dataclass(frozen=True)
class ThrustModel(PerSection):
    """`top` is the last step of kh that each section can be computed at."""

    wedges: Wedges | LikeWedges | TrialWedges
    joints: Joints
    rock: Rock | None
    top: np.ndarray

    def thrusts(self, kh: np.ndarray) -> Thrusts:
        if not isinstance(self.wedges, Wedges):
            return self.wedges.thrusts(kh)
        limit = partial(thrust_before_rock, self.rock, self.wedges) if self.rock else None
        return thrusts(self.wedges, kh, limit)

    def forces(self, kh: np.ndarray) -> Forces:
        return joint_forces(self.joints, self.thrusts(kh), kh)

    def computable(self, kh: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Where `kh` is within the backfill's limit, and `kh` with 0 in the other places."""
        is_within = np.rint(kh * STEPS_PER_KH) <= self.top
        return is_within, np.where(is_within, kh, 0)


class BuiltChunk(NamedTuple):
    """A model with all that it was made of. `working` is `None` where a closed form serves."""

    stack: Stack
    model: ThrustModel
    backfill: Backfill
    working: SiteWorking | None


def chunks(batch: Batch, steps: np.ndarray = FINE_STEPS) -> Iterator[np.ndarray]:
    """Indices of sections that are computed together: alike in courses, strip, rock and site."""
    for group in alike(batch):
        yield from group.chunks(steps)


class Alike(NamedTuple):
    """The rows of sections of one kind, with their numbers of courses, the most first."""

    kind: int
    rows: np.ndarray
    counts: np.ndarray

    @property
    def tries_planes(self) -> bool:
        return self.kind >= _SITE

    def where(self, is_kept: np.ndarray) -> "Alike":
        return Alike(self.kind, self.rows[is_kept], self.counts[is_kept])

    def chunks(self, steps: np.ndarray | None) -> Iterator[np.ndarray]:
        """`steps` are those of the trial planes; `None` where a closed form stands in for them."""
        # Once a block as large as this has been freed, glibc keeps the memory of one chunk for the
        # next. Taking it from the system each time costs a tenth. The block is never written.
        np.empty(_BYTES_OF_A_CHUNK, np.uint8)
        start = 0
        while start < len(self.rows):
            if self.tries_planes and steps is not None:
                size = max(_TRIALS_PER_CHUNK // (self.counts[start] * (len(steps) + _KINKS)), 1)
            elif _ROCK <= self.kind < _LEVEL_AND_WET:
                size = 100
            else:
                size = max(_CELLS_PER_CHUNK // self.counts[start], 200)
            yield self.rows[start : start + size]
            start += size


def alike(batch: Batch) -> Iterator[Alike]:
    """Each kind that there is. Those with a closed form come first."""
    is_many = len(batch) > _FEW_TO_PART
    counts = course_counts(batch)
    kinds = (batch.strip_kpa > 0) + _ROCK * np.isfinite(batch.rock_distance_m)
    if is_many:
        kinds[has_like_wedges(batch)] = _LIKE_WEDGES
    for site, rows in sharing(batch.sites):
        if site.is_level:
            kinds[rows] = _LEVEL_AND_WET + kinds[rows] % 2
        else:
            kind = _SITE + bool(site.strata) + 2 * (site.is_wet and is_many)
            kinds[rows] = kind + 4 * site.has_additions + 8 * len(site.tiers_above)
    for kind in np.unique(kinds):
        index = np.flatnonzero(kinds == kind)
        index = index[np.argsort(-counts[index], kind="stable")]
        yield Alike(kind, index, counts[index])


def build_model(batch: Batch) -> tuple[Stack, ThrustModel]:
    """The stones and the model of one of `chunks`."""
    return build_chunk(batch)[:2]


def build_chunk(batch: Batch, steps: np.ndarray = FINE_STEPS) -> BuiltChunk:
    """Rock limits the wedges of a plain site alone."""
    stack, backfill = build_stack(batch), Backfill.of(batch)
    wedges: Wedges | TrialWedges
    site, rock, working, added = batch.sites[0], None, None, None
    if site is None or site.is_level:
        wedges = build_wedges(stack, backfill)
        if site:
            wedges = under_water(wedges, batch, stack)
        elif np.isfinite(batch.rock_distance_m).all():
            rock = Rock.behind(batch, stack, backfill)
        flows = kh_of_flow(wedges)
    else:
        wedges, working = build_trial_wedges(batch, stack, steps)
        backfill = replace(backfill, unit_weight=working.unit_weight_at_back)
        if site.has_additions:
            added = added_forces(batch, stack, wedges, working)
            at_wall = kpa_at(working.ground.raised, stack.heel_x[0])
            backfill = replace(backfill, uniform_kpa=backfill.uniform_kpa + at_wall)
        spare = backfill.friction - np.arctan(working.ground.far_slope)
        flows = np.tan(np.minimum(spare, 1.5))
        if site.strata:
            flows = np.full(len(batch), _MOST_KH_IN_STRATA)
    model = _model(batch, stack, backfill, wedges, flows, rock, added)
    return BuiltChunk(stack, model, backfill, working)


def build_in_closed_form(batch: Batch) -> tuple[Stack, ThrustModel]:
    """The quickest model of a chunk that has like wedges, or else of one that is terraced.

    A terraced section that the closed form does not serve can be computed at no kh.
    """
    stack, backfill = build_stack(batch), Backfill.of(batch)
    if batch.sites[0] is None:
        like = LikeWedges.behind(stack, backfill)
        return stack, _model(batch, stack, backfill, like, kh_of_flow(like.whole))
    wedges, serves = terraced_wedges(batch, stack, backfill)
    return stack, _model(batch, stack, backfill, wedges, kh_of_flow(wedges) * serves)


def _model(
    batch: Batch,
    stack: Stack,
    backfill: Backfill,
    wedges: Wedges | LikeWedges | TrialWedges,
    flows: np.ndarray,
    rock: Rock | None = None,
    added: AddedForces | None = None,
) -> ThrustModel:
    """`flows` is the kh at which the backfill itself does."""
    is_wet = batch.sites[0] and any(each.is_wet for each, _ in sharing(batch.sites))
    water = water_forces(batch, stack) if is_wet else None
    limit = np.minimum(flows, kh_at_pole(stack, wedges.cos_thrust, wedges.sin_thrust))
    top = np.maximum(np.ceil(limit * STEPS_PER_KH - 1e-6) - 1, -1).astype(int)
    joints = build_joints(batch, stack, backfill, (wedges.cos_thrust, wedges.sin_thrust), water)
    if added:
        joints = replace(joints, added=added)
    return ThrustModel(wedges, joints, rock, top)
