"""How far back the ground would go with a wall."""

import numpy as np

from .batch import Batch
from .thrust_line import build_model, chunks
from .wedge import equation_3


def wedge_reach(batch: Batch, kh: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """From the toe to the back of the top stone, and from there to the end of the wedge, (m,).

    The wedge is the widest of those that give the courses their thrusts at `kh`, (m,). It grows
    without end as `kh` nears the backfill's limit, unless rock stops it.
    """
    top_stone, behind = np.zeros((2, len(batch)))
    for index in chunks(batch):
        stack, model = build_model(batch.take(index))
        _, computable = model.computable(kh[index])
        thrusts, widest = model.thrusts(computable), np.zeros(len(index))
        outward = downward = np.zeros(len(index))
        for course, force in enumerate(thrusts.force):
            trials, s = equation_3(model.wedges, course, computable, outward, downward)
            governing = np.take_along_axis(s, trials.argmax(axis=0)[None], axis=0)[0]
            reach = model.wedges.least_reach[course] + governing
            widest = np.where(force > 0, np.maximum(widest, reach), widest)
            outward, downward = thrusts.outward[course], thrusts.downward[course]
        top_stone[index] = stack.heel_x[0]
        behind[index] = np.minimum(widest, model.rock.reach) if model.rock else widest
    return top_stone, behind
