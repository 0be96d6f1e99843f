"""How far back the ground would go with a wall."""

from typing import cast

import numpy as np

from .batch import Batch
from .thrust import Thrusts, greatest_thrust
from .thrust_model import BuiltChunk, build_chunk, chunks
from .trial_wedges import TrialWedges
from .wedge import Wedges


def wedge_reach(batch: Batch, kh: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """From the toe to the back of the top stone, and from there to the end of the wedge, (m,).

    The wedge is the widest of those that give the courses their thrusts at `kh`, (m,). It grows
    without end as `kh` nears the backfill's limit, unless rock stops it.
    """
    top_stone, behind = np.zeros((2, len(batch)))
    for index in chunks(batch):
        built = build_chunk(batch.take(index))
        _, computable = built.model.computable(kh[index])
        thrusts = built.model.thrusts(computable)
        widest = np.where(thrusts.force > 0, _reaches(built, computable, thrusts), 0).max(axis=0)
        top_stone[index] = built.stack.heel_x[0]
        behind[index] = np.minimum(widest, built.model.rock.reach) if built.model.rock else widest
    return top_stone, behind


def _reaches(built: BuiltChunk, kh: np.ndarray, thrusts: Thrusts) -> np.ndarray:
    """How far behind the top stone each course's wedge ends, (n, m)."""
    wedges = built.model.wedges
    if isinstance(wedges, TrialWedges):
        ends = np.take_along_axis(wedges.end_x, wedges.worst(kh, thrusts)[:, None], 1)
        return ends[:, 0] - built.stack.heel_x[0]
    wedges = cast(Wedges, wedges)
    reaches = wedges.least_reach.copy()
    outward = downward = np.zeros(len(kh))
    for course in range(len(reaches)):
        trials, extra = np.atleast_2d(*greatest_thrust(wedges, course, kh, outward, downward))
        reaches[course] += np.take_along_axis(extra, trials.argmax(axis=0)[None], axis=0)[0]
        outward, downward = thrusts.outward[course], thrusts.downward[course]
    return reaches
