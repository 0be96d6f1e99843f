"""The first failure as kh rises from 0.

A thick wall can fail and then stand again at a higher kh, where the thrust swings behind its toe.
So the search walks up from 0 and never steps past where the last two margins point; only then does
it narrow. It works on whole steps of kh, so its answer does not depend on the path that it took.
"""

from collections.abc import Callable
from typing import Protocol, Self, TypeVar

import numpy as np

STEPS_PER_KH = 10_000

# The scan is even in √(1 − kh ÷ limit), as the thrust is: finest near the limit.
_SCAN_STEP = 1 / 12
_NEARLY_LINEAR_BELOW = 0.42  # of the limit; a stable load case there counts as scanned.
_SECANT_ROUNDS = 10  # After these, every other trial in a bracket is a bisection.


class Takeable(Protocol):
    def take(self, index: np.ndarray) -> Self: ...


Searched = TypeVar("Searched", bound=Takeable)


def last_stable_step(
    model: Searched,
    margin: Callable[[Searched, np.ndarray], np.ndarray],
    top: np.ndarray,
    known_steps: np.ndarray,
    known_margins: np.ndarray,
) -> np.ndarray:
    """The last step of kh before the first failure, (m,): −1 if it fails at rest, `top` if never.

    Args:
        margin: the least margin of each section of a model at its kh; negative where it fails.
        top: the last step at which each section can be computed.
        known_steps, known_margins: (c, m) results already at hand, rising from step 0.
    """
    low, high = np.full_like(top, -1), top + 1
    recent = np.zeros((2, 2, len(top)))  # The last two trials, each as (step, margin).
    for step, value in zip(known_steps, known_margins, strict=True):
        is_scanned = (step == 0) | (step <= _NEARLY_LINEAR_BELOW * top)
        counts = (low < step) & (step < high) & (is_scanned | (value < 0))
        low = np.where(counts & (value >= 0), step, low)
        high = np.where(counts & (value < 0), step, high)
        recent = np.where(counts, [recent[1], [step, value]], recent)

    result, rows, rounds = low.copy(), np.arange(len(top)), 0
    while (is_open := high - low > 1).any():
        if is_open.mean() < 0.6:  # Dropping the settled ones now costs less than carrying them.
            kept = np.flatnonzero(is_open)
            model, recent = model.take(kept), recent[..., kept]
            rows, low, high, top, is_open = (a[kept] for a in (rows, low, high, top, is_open))
        rounds += 1
        trial = _next_trial(low, high, top, recent, rounds > _SECANT_ROUNDS and rounds % 2 == 0)
        trial = np.where(is_open, trial, 0)
        value = margin(model, trial / STEPS_PER_KH)
        low = np.where(is_open & (value >= 0), trial, low)
        high = np.where(is_open & ~(value >= 0), trial, high)
        recent = np.array([recent[1], [trial, value]])
        result[rows] = low
    return result


def _next_trial(
    low: np.ndarray, high: np.ndarray, top: np.ndarray, recent: np.ndarray, bisects: bool
) -> np.ndarray:
    (step_a, margin_a), (step_b, margin_b) = recent
    with np.errstate(divide="ignore", invalid="ignore"):
        secant = np.floor(step_b - margin_b * (step_b - step_a) / (margin_b - margin_a))
        to_limit = np.fmax(np.sqrt(1 - low / top) - _SCAN_STEP, 0)
    scan = np.ceil(top * (1 - to_limit**2))
    has_failed = high <= top
    is_usable = (step_a != step_b) & (secant >= low) & (secant <= high) & ~(bisects & has_failed)
    guess = np.where(is_usable, secant, np.where(has_failed, (low + high) // 2, scan))
    return np.minimum(np.maximum(np.minimum(guess, scan), low + 1), high - 1).astype(int)
