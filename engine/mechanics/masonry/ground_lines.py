"""The ground behind many sections as arrays: its line, its loads, its tiers and its water.

A site is hung on the stones as they are in the batch, so that the stones can be varied under it:
the ground starts at the back of the top stone, and a tier keeps its distance from the crest.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from ..applied import RaisedLoad
from ..site import ENDLESS_M, Site
from .batch import Batch
from .stack import Stack

REACH_WITH_STRATA = 4  # Heights from the crest, within which a plane must come out.
HAIR_M = 1e-6
_KINKS_UNDER_A_BASE = 9  # The pressure under a raised load is not even.


@dataclass(frozen=True)
class GroundLines:
    """The last axis runs over sections. A short list of points is padded with its last.

    Attributes:
        x, y: the ground from the back of the top stone on, (v, m).
        kinks: (2, k, m), the points at which a wedge's weight changes its rate of growth.
        loads: (l, 3, m), each as its start, end and kPa.
        tiers: (2, c, m) for each tier above: its toe, and then its corners from the root's toe on.
        water_m: the level behind, (m,); far below where it is dry.
        raised: (l, 6, m), the fields of each `RaisedLoad`. Their weight is not among `loads`.
        far_slope: the tangent of the endless slope in which it ends, (m,).
    """

    x: np.ndarray
    y: np.ndarray
    kinks: np.ndarray
    loads: np.ndarray
    tiers: list[np.ndarray]
    water_m: np.ndarray
    raised: np.ndarray
    far_slope: np.ndarray

    @classmethod
    def behind(cls, batch: Batch, stack: Stack, fill_unit_weight: np.ndarray) -> "GroundLines":
        """`fill_unit_weight` is that of the soil which the stones of a tier take the place of."""
        sites: list[Site] = list(dict.fromkeys(batch.sites))  # Samples of a section share theirs.
        owner = np.array(list(map({site: n for n, site in enumerate(sites)}.get, batch.sites)))

        def gathered(points_of: Callable[[Site], np.ndarray]) -> np.ndarray:
            return _padded([points_of(site) for site in sites]).take(owner, axis=-1)

        top_x, top_y = stack.heel_x[0], stack.heel_y[0]
        (crest_x, back_x, toe_x), (crest_y, *_) = gathered(_landmarks)
        tier_x = np.maximum(toe_x + stack.toe_x[0] - crest_x, top_x)
        tier_shift = np.array([tier_x - toe_x, top_y - crest_y])[:, None]

        def hung(points: np.ndarray) -> np.ndarray:
            own = np.minimum(points[0] + top_x - back_x, tier_x)
            moved = points + tier_shift
            moved[0] = np.where(points[0] < toe_x - 1e-5, own, moved[0])
            return moved

        start = top_x + batch.strip_offset_m
        strip = start, start + batch.strip_width_m, batch.strip_kpa
        loads = [(top_x, tier_x if sites[0].upper else top_x + np.inf, batch.uniform_kpa), strip]
        for start, end, kpa, thickness in gathered(_tier_loads).swapaxes(0, 1):
            kpa = kpa - fill_unit_weight * thickness
            loads.append((start + tier_shift[0, 0], end + tier_shift[0, 0], kpa))
        x, y = hung(gathered(_line))
        x[0], y[0] = top_x, top_y
        tiers = [
            gathered(partial(_tier_corners, number)) + tier_shift
            for number in range(len(sites[0].tiers_above))
        ]
        water = water_levels([site.water_behind_m for site in sites])[owner]
        felt = np.reshape([load for load in loads if load[2].any()], (-1, 3, len(batch)))
        raised = np.zeros((0, len(RaisedLoad._fields), len(batch)))
        if any(site.raised for site in sites):
            *columns, is_own = gathered(_raised)
            raised = np.stack(columns, axis=1)
            raised[:, :2] += np.where(is_own, stack.toe_x[0] - crest_x, tier_shift[0])[:, None]
            raised = raised[raised[:, 2].any(axis=1)]
        far_slope = np.array([site.far_slope for site in sites])[owner]
        whole = cls(x, y, hung(gathered(_bends)), felt, tiers, water, raised, far_slope)
        far_x = stack.toe_x[0] + REACH_WITH_STRATA * top_y if sites[0].strata else top_x + ENDLESS_M
        return whole._ended(np.maximum(far_x, top_x + 0.1), bool(sites[0].strata))

    def _ended(self, far_x: np.ndarray, tries_end: bool) -> "GroundLines":
        """The lines cut at `far_x`, with the edges of the loads among their kinks.

        In weak strata the worst plane may be the one to that end, so it is a kink too.
        """
        edges = np.where(self.loads[:, 2:] != 0, self.loads[:, :2], np.inf)
        edges = edges.reshape(-1, len(far_x))
        if len(self.raised):
            across = np.linspace(self.raised[:, 0], self.raised[:, 1], _KINKS_UNDER_A_BASE)
            edges = np.vstack([edges, np.maximum(across.reshape(-1, len(far_x)), self.x[0])])
        edges = np.minimum(edges, far_x)
        edges = edges[((edges > self.x[0]) & (edges < far_x)).any(axis=1)]
        edges = np.vstack([edges, far_x]) if tries_end else edges
        kinks = np.concatenate([self.kinks, np.array([edges, self.level(edges)])], axis=1)
        x = np.minimum(self.x, far_x)
        return replace(self, x=x, y=np.where(x < far_x, self.y, self.level(far_x)), kinks=kinks)

    def vertex_before(self, x: np.ndarray) -> np.ndarray:
        """The vertex that starts the stretch over each (..., m) `x`, as `at` takes it."""
        return self.vertex_after(np.expand_dims(self.x[1:-1], tuple(range(1, x.ndim))) < x)

    def vertex_after(self, is_passed: np.ndarray) -> np.ndarray:
        """From where each inner vertex is passed, (v − 2, ..., m), the last one's place in a flat
        (v, m) array."""
        count = is_passed.view(np.uint8).sum(axis=0, dtype=np.min_scalar_type(len(self.x)))
        place = count.astype(np.intp)
        place *= place.shape[-1]
        place += np.arange(place.shape[-1])
        return place

    @cached_property
    def stretches(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The run and the rise from each vertex, and that run times its line's level at x = 0."""
        run, rise = self.x[1:] - self.x[:-1], self.y[1:] - self.y[:-1]
        return run, rise, self.y[:-1] * run - self.x[:-1] * rise

    def level(self, x: np.ndarray, before: np.ndarray | None = None) -> np.ndarray:
        before = self.vertex_before(x) if before is None else before
        slope = self.stretches[1] / np.maximum(self.stretches[0], 1e-9)
        return self.at(self.y, before) + (x - self.at(self.x, before)) * self.at(slope, before)

    def at(self, values: np.ndarray, vertex: np.ndarray) -> np.ndarray:
        """(v, m) `values` at the (..., m) vertices."""
        if len(self.x) == 2:
            return values[0]  # Most ground is one straight stretch.
        return values.take(vertex)

    def load(self, x: np.ndarray) -> np.ndarray:
        """The load, in kN/m, from the back of the top stone to (..., m) `x`."""
        total = np.zeros_like(x)
        for start, end, kpa in self.loads:
            covered = np.maximum(x, start)
            np.minimum(covered, end, out=covered)
            covered -= start
            total += np.multiply(covered, kpa, out=covered)
        for start, end, weight, *_ in self.raised:
            covered = np.clip(x, start, end) - np.clip(self.x[0], start, end)
            total += weight * covered / (end - start)
        return total

    def kpa_behind(self, x: np.ndarray) -> np.ndarray:
        """The pressure of `loads` just behind (m,) `x`."""
        start, end, kpa = self.loads.swapaxes(0, 1)
        return (kpa * ((start <= x + HAIR_M) & (x + HAIR_M < end))).sum(axis=0)


def water_levels(levels: Sequence[float | None]) -> np.ndarray:
    """(m,), with the water of a dry site far below any stone."""
    return np.array([-ENDLESS_M if level is None else level for level in levels])


def _landmarks(site: Site) -> np.ndarray:
    """The crest, the back of the top stone, and the toe of the tier above or a point far away."""
    toe = site.upper.wall.toe if site.upper else (4 * ENDLESS_M, 0)
    return np.array([site.wall.face[-1], site.wall.back[-1], toe])


def _line(site: Site) -> np.ndarray:
    """With its first point twice where a tier stands on it, since the two may part."""
    far = site.ground[-1:] + np.array([2 * ENDLESS_M, 0])
    return np.concatenate([site.ground[: 1 if site.upper else 0], site.ground, far])


def _bends(site: Site) -> np.ndarray:
    """Those of the ground between the walls, or else the top stone's back."""
    lines = [each.own_ground[each is site :] for each in (site, *site.tiers_above)]
    return np.concatenate(lines) if len(lines) > 1 or len(lines[0]) else site.own_ground


def _tier_loads(site: Site) -> np.ndarray:
    """The start, end and kPa of each, and the thickness of fill that it takes the place of."""
    if not site.upper:
        return np.zeros((1, 4))
    loads = [(*load, 0.0) for load in (site.upper.crest_strip, *site.upper.loads)]
    for stones, tier in zip(site.stone_loads(0), site.tiers_above, strict=True):
        loads.append((*stones, stones.kpa / tier.wall.unit_weight))
    return np.array([*loads, (0, 0, 0, 0)])  # The last is what a shorter list is padded with.


def _raised(site: Site) -> np.ndarray:
    """Each with whether it is the site's own, and then what a shorter list is padded with."""
    own = len(site.own_raised)
    loads = [(*load, number < own) for number, load in enumerate(site.raised)]
    return np.array([*loads, (*RaisedLoad(0, 1, 0), False)], float)


def _tier_corners(number: int, site: Site) -> np.ndarray:
    wall = site.tiers_above[number].wall
    return np.concatenate([wall.toe[None], wall.corners])


def _padded(lists: Sequence[np.ndarray]) -> np.ndarray:
    """(k, c) lists as one (c, most k, m) array."""
    padded = np.empty((lists[0].shape[1], max(map(len, lists)), len(lists)))
    for place, rows in enumerate(lists):
        padded[:, : len(rows), place] = rows.T
        padded[:, len(rows) :, place] = rows[-1, :, None]
    return padded
