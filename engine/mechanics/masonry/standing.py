"""Whether many sections stand, and nothing more: several times as fast as their `stability`."""

from collections.abc import Callable, Iterator

import numpy as np

from .alternatives import alternatives
from .batch import Batch, sharing
from .joints import joint_forces, sum_from_top
from .planes import COARSE_STEPS, FINE_STEPS
from .straight import has_like_wedges
from .terraces import is_terraced
from .thrust import Thrusts
from .thrust_model import Alike, ThrustModel, alike, build_chunk, build_in_closed_form

_COARSE_MAY_MISS = 0.06  # Of the thrust. They usually miss less than 0.02.
_FINE_MAY_MISS = 0.003  # They usually miss 0.0002, and only part of that tells on a margin.
_WORTH_DROPPING = 0.25  # With fewer still standing, leaving out the fallen repays the copy.
_FEW_TO_REFINE = 16  # Up to this many, all the planes at once cost less than two attempts.
_FEW_TO_REPEAT = 60  # Up to this many, the load cases go together.

# Where every joint of a model holds at its kh, and where all the planes would say the same.
_Holds = Callable[[ThrustModel, np.ndarray], tuple[np.ndarray, np.ndarray]]


def cases_stood(batch: Batch, kh: np.ndarray, least: int = 0) -> np.ndarray:
    """How many of the load cases `kh`, (c, m), each section stands before it fails one, (m,).

    It is −1 where the stones fold on a curve, or run into the rock. Counts up to `least` need not
    be told apart. Trial planes are all tried only where a quicker way leaves a doubt.
    """
    ways, owner = alternatives(batch)
    result, is_open = np.full(len(batch), len(kh)), np.ones(len(ways), bool)
    for group in alike(ways):
        for rows, steps in _attempts(ways, group):
            wanted = rows.where(is_open[rows.rows] & (result[owner[rows.rows]] > least))
            for index in wanted.chunks(steps):
                stood, is_sure = _stood(ways.take(index), kh[:, owner[index]], steps)
                np.minimum.at(result, owner[index[is_sure]], stood[is_sure])
                is_open[index[is_sure]] = False
    return result


def _attempts(ways: Batch, group: Alike) -> Iterator[tuple[Alike, np.ndarray | None]]:
    """Rows of a group and their steps, the quickest first. `None` is the terraces' closed form."""
    if group.tries_planes:
        sites, is_closed = ways.sites[group.rows], np.empty(len(group.rows), bool)
        for site, rows in sharing(sites):
            is_closed[rows] = is_terraced(site)
        yield group.where(is_closed), None
        if sites[0].strata or (~is_closed).sum() > _FEW_TO_REFINE:
            yield group.where(~is_closed), COARSE_STEPS
    yield group, FINE_STEPS


def _stood(chunk: Batch, kh: np.ndarray, steps: np.ndarray | None) -> tuple[np.ndarray, np.ndarray]:
    """The count of one chunk, and where all the planes could not change it."""
    if steps is None or has_like_wedges(chunk).all():
        stack, model = build_in_closed_form(chunk)
    else:
        stack, model = build_chunk(chunk, steps)[:2]
    is_rough = steps is COARSE_STEPS
    holding = _holds_on_terraces if steps is None else _holds_roughly if is_rough else _holds
    holds, is_sure = _case_by_case(model, kh, holding)
    stood = np.logical_and.accumulate(holds).sum(axis=0)
    is_sure |= np.arange(len(kh))[:, None] > stood  # What follows a failure does not matter.
    if is_rough and model.joints.added and model.joints.added.anchors:
        is_sure[:] = False  # A slightly flatter wedge may take in a bond.
    is_impossible = stack.is_folded | (model.rock.cuts_wall if model.rock else False)
    return np.where(is_impossible, -1, stood), is_sure.all(axis=0)


def _case_by_case(
    model: ThrustModel, kh: np.ndarray, holding: _Holds
) -> tuple[np.ndarray, np.ndarray]:
    """`holding` under each load case, (c, m), as far as the first that a section fails."""
    rows = np.arange(kh.shape[1])
    if len(rows) <= _FEW_TO_REPEAT and not model.rock:
        holds, is_sure = holding(model.take(np.tile(rows, len(kh))), kh.ravel())
        return holds.reshape(kh.shape), is_sure.reshape(kh.shape)
    holds, is_sure = np.zeros(kh.shape, bool), np.ones(kh.shape, bool)
    stands = np.ones(len(rows), bool)
    for case in range(len(kh)):
        if not stands.any():
            break
        if stands.mean() < (1 if model.rock else _WORTH_DROPPING):
            kept = np.flatnonzero(stands)
            model, rows, stands = model.take(kept), rows[kept], stands[kept]
        holds[case, rows], is_sure[case, rows] = holding(model, kh[case, rows])
        stands &= holds[case, rows]
    return holds, is_sure


def _holds(model: ThrustModel, kh: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    is_within, kh = model.computable(kh)
    return is_within & (model.forces(kh).margin.min(axis=0) >= 0), np.ones_like(is_within)


def _holds_roughly(model: ThrustModel, kh: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """It is sure where that is so whatever the coarse planes may have missed."""
    is_within, kh = model.computable(kh)
    thrusts = model.thrusts(kh)
    holds = joint_forces(model.joints, thrusts, kh).margin.min(axis=0) >= 0
    is_sure = np.ones_like(holds)
    for share in 1 + _COARSE_MAY_MISS, 1 - _COARSE_MAY_MISS / 3:
        other = joint_forces(model.joints, Thrusts(*(share * t for t in thrusts)), kh)
        is_sure &= holds == (other.margin.min(axis=0) >= 0)
    return is_within & holds, is_sure


def _holds_on_terraces(model: ThrustModel, kh: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """It is sure where what the fine planes may miss could not turn the margin at any joint.

    That is a share of the summed thrusts. It tells by its moment, which is its integral over the
    height above, and by its size, on a lever of two stones' depths and through the bed's friction.
    """
    is_within, kh = model.computable(kh)
    thrusts, joints = model.thrusts(kh), model.joints
    margin = joint_forces(joints, thrusts, kh).margin
    missed = _FINE_MAY_MISS * (thrusts.outward + np.abs(thrusts.downward))
    moment = sum_from_top(missed * -np.diff(joints.toe_y, axis=0, prepend=joints.toe_y[:1]))
    doubt = (moment / joints.depth + missed * (2 + joints.tan_friction)) / joints.weight
    holds, fails = (margin > doubt).all(axis=0), (margin < -doubt).any(axis=0)
    return holds, is_within & (holds | fails)
