"""The wedges under tiers with level terraces, in closed form.

Where a plane comes out on a terrace is linear in its extra reach. So are the soil and the load that
it cuts off, and each stretch of terrace with an even load is one piece of `Wedges`. Their thrust is
the maximum that the trial planes come near to from below.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np

from ..site import Site
from .backfill import Backfill
from .batch import Batch
from .ground_lines import HAIR_M, GroundLines
from .stack import Stack
from .water import under_water
from .wedge import Wedges, build_wedges

_LEAST_ROOM_M = 0.01


def is_terraced(site: Site) -> bool:
    """Whether it has tiers on level ground of one backfill, and no root under two terraces."""
    tiers = site.tiers_above
    if not tiers or site.strata or site.has_additions:
        return False
    return all(len(each.own_ground) == 1 for each in (site, *tiers)) and all(
        high.wall.face[0, 0] > low.wall.toe[0] for low, high in pairwise(tiers)
    )


def terraced_wedges(batch: Batch, stack: Stack, backfill: Backfill) -> tuple[Wedges, np.ndarray]:
    """Those of sections that are all `is_terraced`, with as many tiers; and where they serve, (m,).

    They do not where a tier's root leaves next to no room for a plane in front of it, or where
    water stands above the first terrace.
    """
    none, unit_weight = np.zeros(len(batch)), backfill.unit_weight
    bare = build_wedges(stack, replace(backfill, uniform_kpa=none, strip_kpa=none))
    ground = GroundLines.behind(batch, stack, unit_weight)
    heel_x, heel_y, top_y = stack.heel_x[1:], stack.heel_y[1:], stack.heel_y[0]
    depth, steepest_x = np.maximum(top_y - heel_y, 1e-9), stack.heel_x[0] + bare.least_reach
    steepest_run = steepest_x - heel_x

    def through(x: np.ndarray, y: np.ndarray) -> np.ndarray:
        """The extra reach of the planes through (..., m) points; endless for one under the heel."""
        rise = np.maximum(y[..., None, :] - heel_y, 1e-30)
        return (x[..., None, :] - heel_x) * (depth / rise) - steepest_run

    # A plane comes out before a tier's toe and over its root, or else passes under all of it.
    first, last = bare.start[:, 0], bare.end[:, 0]
    starts = [first, *(through(*tier).max(axis=0) for tier in ground.tiers)]
    ends = [*(np.minimum(through(*tier[:, :2]).min(axis=0), last) for tier in ground.tiers), last]
    serves = (ends[0] > _LEAST_ROOM_M).all(axis=0) & (ground.water_m <= top_y)
    soil, soil_rate = bare.weight[:, 0], bare.weight_rate[:, 0]
    steepest = np.array([soil + ground.load(steepest_x), soil_rate, first, first])

    pieces, start = [], first
    for (edges, y, area), beyond, end in zip(_terraces(ground), starts, ends, strict=True):
        start, height = np.maximum(start, beyond), y - top_y
        # From the first terrace's level to this one's, a plane runs on by this share of its run.
        onward = height / depth
        out_x = steepest_x + steepest_run * onward
        filled = soil + unit_weight * (area + height * ((steepest_x + out_x) / 2 - edges[0]))
        filled_rate = soil_rate + unit_weight * height * (1 + onward / 2)
        for x, (near, far) in zip(edges, pairwise(through(edges, y)), strict=False):
            kpa = ground.kpa_behind(x)
            weight = filled + ground.load(x) + kpa * (out_x - x)
            rate = filled_rate + kpa * (1 + onward)
            piece = np.array([weight, rate, np.maximum(near, start), np.minimum(far, end)])
            # A stretch that no plane comes out on repeats the steepest, which is tried anyway.
            pieces.append(np.where(piece[2] <= piece[3], piece, steepest))
    weight, rate, start, end = np.stack(pieces, axis=2)
    wedges = replace(bare, weight=weight, weight_rate=rate, start=start, end=end)
    is_wet = (ground.water_m > heel_y[-1]).any()
    return under_water(wedges, batch, stack) if is_wet else wedges, serves


def _terraces(ground: GroundLines) -> Iterator[tuple[np.ndarray, np.ndarray, np.ndarray]]:
    """Of each: the (k, m) x of its ends and of the loads' edges between them, its level, and the
    area between the first one's level and the ground before it."""
    (run, rise, _), edges = ground.stretches, ground.loads[:, :2].reshape(-1, ground.x.shape[1])
    middles, areas = ground.x[:-1] + run / 2, run * (ground.y[:-1] + rise / 2 - ground.y[0])
    firsts = [(ground.x[0], ground.y[0]), *map(_back_of_top, ground.tiers)]
    lasts = [*(x[0] for x, _ in ground.tiers), ground.x[-1]]
    for (first, y), last in zip(firsts, lasts, strict=True):
        inner = edges[((edges > first + HAIR_M) & (edges < last - HAIR_M)).any(axis=1)]
        inner = np.sort(np.clip(inner, first, last), axis=0)
        yield np.vstack([first, inner, last]), y, (areas * (middles < first)).sum(axis=0)


def _back_of_top(corners: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Where a tier's terrace starts: the furthest of its highest (2, c, m) corners."""
    x, y = corners
    top = y.max(axis=0)
    return np.where(y > top - HAIR_M, x, -np.inf).max(axis=0), top
