"""How far a rigid block slides, one way, while the ground exceeds its yield coefficient."""

import numpy as np
from numpy.typing import ArrayLike

from ...progress import SILENT, Progress
from .motion import GRAVITY, Motion

LONGEST_STEP_S = 0.005
# Blocks times samples worked on at once: few enough to stay in the processor's cache.
_CELLS = 60_000


def sliding_m(
    motion: Motion,
    yield_kh: ArrayLike,
    progress: Progress = SILENT,
    longest_step_s: float = LONGEST_STEP_S,
) -> np.ndarray:
    """Newmark's displacement for each of `yield_kh`; infinite where that is not above zero.

    While it slides, the block gains velocity on the ground at a_h − ky·(g + a_v), and it never
    slides back. With U the running integral of that excess, its velocity is therefore U less the
    lowest U so far, which needs no loop over time. A block still moving at the end slides to rest.
    """
    motion = motion.refined(longest_step_s)
    yield_kh, gravity = np.asarray(yield_kh, float), motion.gravity
    push, weight = (_integral(series, motion.dt_s) for series in (motion.horizontal, gravity))
    demand = np.maximum.accumulate(motion.horizontal / gravity)

    distance = np.where(yield_kh > 0, 0.0, np.inf)
    moving = np.flatnonzero((yield_kh > 0) & (yield_kh < demand[-1]))
    moving = moving[np.argsort(yield_kh[moving])]
    done = 0
    while done < len(moving):
        progress(done / len(moving))
        # No block moves before the weakest one that is left starts, or after it has stopped.
        window = _window(push - yield_kh[moving[done]] * weight)
        rows = moving[done : done + max(1, _CELLS // (window.stop - window.start))]
        ky = yield_kh[rows]
        velocity = _velocity(push[window] - ky[:, None] * weight[window])  # (blocks, samples)
        last = velocity[:, -1]
        distance[rows] = (velocity.sum(1) - last / 2) * motion.dt_s + last**2 / (2 * ky * GRAVITY)
        done += len(rows)
    return distance


def _integral(series_g: np.ndarray, dt_s: float) -> np.ndarray:
    steps = (series_g[1:] + series_g[:-1]) * (GRAVITY * dt_s / 2)
    return np.concatenate([[0.0], np.cumsum(steps)])


def _velocity(excess: np.ndarray) -> np.ndarray:
    return excess - np.minimum.accumulate(excess, axis=-1)


def _window(excess: np.ndarray) -> slice:
    moves = np.flatnonzero(_velocity(excess) > 0)
    return slice(moves[0] - 1, moves[-1] + 2) if len(moves) else slice(0, 1)
