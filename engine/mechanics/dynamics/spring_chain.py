"""A row of rigid stones joined by bilinear springs, pushed across its length.

Joint j lies before stone j, and joint 0 joins the row to a fixed base. Each joint slips and
turns. Every spring is linear in pieces, so the row's response to a rising kh is too, and is traced
exactly from one spring's change of slope to the next. Units are N and m.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np


class Bilinear(NamedTuple):
    """Springs, one per joint, that soften past a deformation of ±`limit`."""

    first: np.ndarray
    second: np.ndarray
    limit: np.ndarray


@dataclass(frozen=True, eq=False)
class Chain:
    """Positions are measured along the row, across the push.

    Attributes:
        joints, centroids, middles: of each joint, each stone's weight, and each stone's face.
        ground: stiffness of the spring behind each stone, when pressed and when pulled.
        held: positions that cannot move.
        is_clamped: the last joint joins the row to a second fixed base, and has no stone.
    """

    weights: np.ndarray
    joints: np.ndarray
    centroids: np.ndarray
    middles: np.ndarray
    slip: Bilinear
    rotation: Bilinear
    ground: tuple[float, float]
    held: tuple[float, ...] = ()
    is_clamped: bool = False


def permanent_set(chain: Chain, direction: int, strongest: float) -> tuple[np.ndarray, np.ndarray]:
    """What one push outward (+1) or inward (−1) leaves behind once it is taken off.

    Returns:
        Rising kh from 0 to `strongest`, and each stone's outward movement at those kh as
        (kh, stones). Between them it is linear.
    """
    count, stones = len(chain.joints), len(chain.weights)
    carries = np.arange(count) <= np.arange(stones)[:, None]
    faces = _movement(chain, chain.middles, carries)
    free = _free_motions(chain)  # (2·joints, freedoms)
    load = direction * chain.weights @ _movement(chain, chain.centroids, carries) @ free
    strain = np.vstack([free, faces @ free])  # (springs, freedoms): slips, turns, ground

    # Each spring is on branch 0, 1 or 2, between two of its four bounds.
    limit = np.concatenate([chain.slip.limit, chain.rotation.limit, np.zeros(stones)])
    first = np.concatenate([chain.slip.first, chain.rotation.first, np.zeros(stones)])
    second = np.concatenate([chain.slip.second, chain.rotation.second, np.zeros(stones)])
    endless = np.full(len(limit), np.inf)
    bounds = np.column_stack([-endless, -limit, limit, endless])
    slopes = np.column_stack([second, first, second])
    bounds[-stones:, 2], slopes[-stones:, :2] = np.inf, chain.ground
    branch = np.ones(len(limit), int)
    branch[-stones:] = direction > 0

    springs = np.arange(len(limit))
    deformation, kh, elastic = np.zeros(len(limit)), 0.0, None
    levels, movements = [0.0], [np.zeros(stones)]
    for _ in range(100 * len(limit)):
        stiffness = strain.T * slopes[springs, branch] @ strain
        rate = strain @ np.linalg.solve(stiffness, load)
        ahead = bounds[springs, branch + (rate > 0)] - deformation
        moves = np.abs(rate) > 1e-9 * np.abs(rate).max()
        steps = np.maximum(np.divide(ahead, rate, out=endless.copy(), where=moves), 0)
        changing = int(steps.argmin())
        if (step := min(steps[changing], strongest - kh)) > 0:
            elastic = rate[-stones:] if elastic is None else elastic
            deformation, kh = deformation + step * rate, kh + step
            levels.append(kh)
            movements.append(deformation[-stones:] - kh * elastic)
        if step < steps[changing]:
            return np.array(levels), np.array(movements)
        branch[changing] += 1 if rate[changing] > 0 else -1
    raise ArithmeticError("the springs do not settle on their branches")


def _movement(chain: Chain, positions: np.ndarray, carries: np.ndarray) -> np.ndarray:
    """How points move with each joint's slip, then each joint's turn: (points, 2·joints)."""
    return np.hstack([carries, carries * (positions[:, None] - chain.joints)])


def _free_motions(chain: Chain) -> np.ndarray:
    """Independent mixes of slips and turns that leave the held points and the clamp in place."""
    count, held = len(chain.joints), np.array(chain.held)
    fixed = [_movement(chain, held, chain.joints < held[:, None])]
    if chain.is_clamped:
        fixed.append(_movement(chain, chain.joints[-1] + np.arange(2), np.ones((2, count))))
    if not len(conditions := np.vstack(fixed)):
        return np.eye(2 * count)
    return np.linalg.svd(conditions)[2][len(conditions) :].T
