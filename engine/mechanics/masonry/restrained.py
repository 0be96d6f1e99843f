"""Whether the same sections stand under one restraint on their faces after another.

A restraint moves no stone and changes no thrust, so the wedges are tried only once.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from .alternatives import alternatives
from .batch import Batch
from .joints import Joints, joint_forces, restrained
from .thrust import Thrusts
from .thrust_model import build_model, chunks


class _Chunk(NamedTuple):
    """Each section once for every load case, side by side. Its joints have no restraint."""

    owner: np.ndarray
    joints: Joints
    crest_y: np.ndarray
    thrusts: Thrusts
    kh: np.ndarray
    is_within: np.ndarray


class UnderRestraint:
    """The sections of a batch under the load cases `kh`, (c, m), whatever its own restraints."""

    def __init__(self, batch: Batch, kh: np.ndarray) -> None:
        ways, owner = alternatives(replace(batch, face_restraint_kn_m=np.zeros(len(batch))))
        self._height_m, self._most, self._chunks = batch.height_m, np.full(len(batch), len(kh)), []
        for index in chunks(ways):
            (stack, model), rows = build_model(ways.take(index)), owner[index]
            self._most[rows[stack.is_folded | (model.rock.cuts_wall if model.rock else False)]] = -1
            is_within, cases = model.computable(kh[:, rows])
            thrusts = Thrusts(*np.concatenate([model.thrusts(case) for case in cases], axis=-1))
            each = np.tile(np.arange(len(rows)), len(kh))
            joints, crest_y = model.joints.take(each), stack.toe_y[0, each]
            self._chunks.append(
                _Chunk(rows[each], joints, crest_y, thrusts, cases.ravel(), is_within)
            )

    def cases_stood(self, restraint_kn_m: np.ndarray) -> np.ndarray:
        """As `standing.cases_stood`, with that (m,) restraint."""
        result, kpa = self._most.copy(), restraint_kn_m / self._height_m
        for owner, joints, crest_y, thrusts, kh, is_within in self._chunks:
            margin = joint_forces(restrained(joints, crest_y, kpa[owner]), thrusts, kh).margin
            holds = is_within & (margin.min(axis=0) >= 0).reshape(is_within.shape)
            stood = np.logical_and.accumulate(holds).sum(axis=0)
            np.minimum.at(result, owner[: len(stood)], stood)
        return result
