"""The real soils of one site, as its trial wedges meet them.

A wedge is cut into upright slices. They give its mean unit weight, the cohesion on its plane, and
the mean of tan φ there, in which each stretch counts by the effective weight that it carries.

Arrays are (m, n, t): the sections that share the site, such as its samples, courses and planes.
"""

from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, product

import numpy as np

from ..site import ENDLESS_M, WATER_KN_M3, Site
from ..slip.lines import level_at
from .backfill import Backfill
from .many_lines import ManyLines
from .stack import Point, Stack
from .water import positive_span

_NODES = np.linspace(0, 1, 13)[:, None, None, None]
_MIDDLES = (_NODES[1:] + _NODES[:-1]) / 2
_PLANES_AT_ONCE = 3000


@dataclass(frozen=True)
class SoilsBehind:
    """Soil 0 is the rubble, which also lies above a first stratum that has a top.

    Attributes:
        back_x, back_y: the heels, (m, n + 1), from the foot up.
        weight, wet_weight, cohesion, friction: (soils, m, 1, 1); the last in radians.
    """

    site: Site
    back_x: np.ndarray
    back_y: np.ndarray
    weight: np.ndarray
    wet_weight: np.ndarray
    cohesion: np.ndarray
    friction: np.ndarray

    @classmethod
    def of(cls, site: Site, stack: Stack, rubble: Backfill, rows: list[int]) -> "SoilsBehind":
        values = np.empty((4, len(site.strata) + 1, len(rows)))
        values[:2, 0], values[3, 0] = rubble.unit_weight[rows], rubble.friction[rows]
        values[2, 0] = site.backfill.cohesion
        for number, (_, soil) in enumerate(site.strata, 1):
            weights = soil.unit_weight, soil.saturated_weight or soil.unit_weight
            values[:, number].T[:] = *weights, soil.cohesion, np.radians(soil.friction_deg)
        back = stack.heel_x[::-1, rows].T, stack.heel_y[::-1, rows].T
        return cls(site, *back, *values[..., None, None])

    def at_backs(self) -> np.ndarray:
        """φ and the unit weight of the soil that touches each course, (2, n, m)."""
        x, y = ((v[:, 1:] + v[:, :-1])[:, ::-1, None] / 2 for v in (self.back_x, self.back_y))
        soil = self._soil_at(x, y)
        return np.array([_of(values, soil)[..., 0].T for values in (self.friction, self.weight)])

    def fill_of_tier(self) -> np.ndarray | float:
        """The unit weight of the soil that the strata put where the tier above has its stones."""
        if not self.site.upper:
            return 0.0
        x, y = (np.full_like(self.weight[0], v) for v in self.site.upper.wall.corners.mean(axis=0))
        return _of(self.weight, self._soil_at(x, y)).ravel()

    def crack_depth(self, x: np.ndarray, y: np.ndarray) -> np.ndarray:
        """2c/γ · tan(45° + φ/2) under points of the ground, but never into cohesionless soil."""
        soil = self._soil_at(x, y - 0.001)
        depth = _of(2 * self.cohesion / self.weight * np.tan(np.pi / 4 + self.friction / 2), soil)
        for number, top in enumerate(self._tops(x), 1):
            if not self.cohesion[number].any():
                depth = np.where(soil < number, np.minimum(depth, np.maximum(y - top, 0)), depth)
        return depth

    def along(
        self,
        ground: Point,
        heel_x: np.ndarray,
        heel_y: np.ndarray,
        end_x: np.ndarray,
        end_y: np.ndarray,
    ) -> np.ndarray:
        """The mean unit weight, φ and c of the wedges under the (m, v) `ground`, (3, m, n, t)."""
        roof = ManyLines.rising(
            np.hstack([self.back_x, ground[0]]), np.hstack([self.back_y, ground[1]])
        )
        run, rise, (count, courses, planes) = end_x - heel_x, end_y - heel_y, end_x.shape
        wide = max(_PLANES_AT_ONCE // count, 1)
        high = max(wide // planes, 1)
        found = np.empty((3, courses, planes, count)).transpose(0, 3, 1, 2)
        for course, plane in product(range(0, courses, high), range(0, planes, wide)):
            part = np.s_[:, course : course + high, plane : plane + wide]
            heels = heel_x[part[:2]], heel_y[part[:2]]
            found[(..., *part)] = self._along(roof, *heels, run[part], rise[part])
        return found

    def _along(
        self, roof: ManyLines, x: np.ndarray, y: np.ndarray, run: np.ndarray, rise: np.ndarray
    ) -> np.ndarray:
        height, weight, effective = self._slices(roof, x + _MIDDLES * run, y + _MIDDLES * rise)
        x, y, tans = x + _NODES * run, y + _NODES * rise, np.tan(self.friction)
        behind = self._behind_rubble(x, y)
        first, last = positive_span(behind[:-1], behind[1:])
        carried, lowest, highest = effective.sum(axis=0), y.min(), y.max()
        tan, cohesion = tans[0] + 0 * run, self.cohesion[0] + 0 * run
        for number, top in enumerate(self._tops(x), 1):
            if top.max() <= lowest:
                break
            # The share of each slice's base that lies behind the rubble and under this top.
            share = last - first
            if top.min() <= highest:
                under = top - y
                start, end = positive_span(under[:-1], under[1:])
                share = np.maximum(np.minimum(end, last) - np.maximum(start, first), 0)
            tan += (tans[number] - tans[number - 1]) * (share * effective).sum(axis=0) / carried
            cohesion += (self.cohesion[number] - self.cohesion[number - 1]) * share.mean(axis=0)
        return np.array([weight.sum(axis=0) / height.sum(axis=0), np.arctan(tan), cohesion])

    def _slices(
        self, roof: ManyLines, x: np.ndarray, y: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The height of the soil over points, and its total and effective weight."""
        height = np.maximum(roof.level_at(x) - y, 1e-9)
        firm = np.minimum(height, self._rubble.level_at(x - self.site.rubble_width_m) - y)
        lowest = y.min()
        unders = [
            np.maximum(np.minimum(top - y, firm), 0) for top in self._tops(x) if top.max() > lowest
        ]
        weight = self.weight[0] * height
        for under, step in zip(unders, self.weight[1:] - self.weight[:-1], strict=False):
            weight += step * under
        if (water := self.site.water_behind_m) is None or water <= lowest:
            return height, weight, weight if water is None else np.maximum(weight, 1e-9)
        wet, soaked = np.maximum(np.minimum(height, water - y), 0), self.wet_weight - self.weight
        for under, step in zip(unders, soaked[1:] - soaked[:-1], strict=False):
            weight += step * np.minimum(under, wet)
        return height, weight, np.maximum(weight - WATER_KN_M3 * wet, 1e-9)

    def _soil_at(self, x: np.ndarray, y: np.ndarray) -> np.ndarray:
        return sum(top > y for top in self._tops(x)) * (self._behind_rubble(x, y) > 0)

    def _tops(self, x: np.ndarray) -> list[np.ndarray]:
        """The level of each stratum's top, none above the one before. A level one is one number."""
        tops = (
            np.array(ENDLESS_M) if top is None else level_at(top, x if len(top) > 1 else 0.0)
            for top, _ in self.site.strata
        )
        return list(accumulate(tops, np.minimum))

    def _behind_rubble(self, x: np.ndarray, y: np.ndarray) -> np.ndarray:
        """How far points lie behind the rubble; negative within it."""
        if not self.site.rubble_width_m:
            return np.ones((len(x), *(1,) * (x.ndim - 1)))
        return x - self._back_by_height.level_at(y) - self.site.rubble_width_m

    @cached_property
    def _back_by_height(self) -> ManyLines:
        return ManyLines(self.back_y, self.back_x)

    @cached_property
    def _rubble(self) -> ManyLines:
        """The backs, and from the furthest of them straight up."""
        far_x = self.back_x.max(axis=1, keepdims=True)
        return ManyLines.rising(
            np.hstack([self.back_x, far_x]), np.hstack([self.back_y, ENDLESS_M + 0 * far_x])
        )


def _of(values: np.ndarray, soil: np.ndarray) -> np.ndarray:
    """Each section's own value of the soil at each of its points."""
    return values[soil, np.arange(len(soil))[:, None, None], 0, 0]
