"""The site of a section: its wall, the ground on both sides, loads, water, tiers and strata.

Every method reads this one description. x runs into the backfill and y up, from the toe of the
section that is being checked; its tiers are sites of their own, moved into those axes. A line is
an (n, 2) array from left to right, level beyond its ends.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .applied import Anchor, Net, RaisedLoad
from .slip.ground import Soil
from .slip.lines import level_at, line

WATER_KN_M3 = 9.81
ENDLESS_M = 10_000.0  # How far back the line of an endless slope is drawn.


class StripLoad(NamedTuple):
    """A load per horizontal metre of ground. `end_x` may be infinite."""

    start_x: float
    end_x: float
    kpa: float


class SoilLayer(NamedTuple):
    """A stratum, from the line of its top down to the next. `None` is the ground's surface."""

    top: np.ndarray | None
    soil: Soil


class Buttress(NamedTuple):
    """A body on level ground in front of the wall.

    Attributes:
        outline: (n, 2), from its foot over its shoulder to the face, and down that to the toe.
        is_masonry: it has level beds and may topple; a fill may shear on any plane.
    """

    outline: np.ndarray
    soil: Soil
    is_masonry: bool


@dataclass(frozen=True, eq=False)
class WallOutline:
    """A wall's stones or concrete.

    Attributes:
        face, back: (n, 2), from the bottom of the embedment up to the crest.
        toe: where the face meets the ground in front.
        area_m2: of the part above the toe.
    """

    face: np.ndarray
    back: np.ndarray
    toe: np.ndarray
    area_m2: float
    unit_weight: float

    @property
    def corners(self) -> np.ndarray:
        """The whole outline, as a polygon."""
        return np.concatenate([self.face, self.back[::-1]])

    @property
    def exposed(self) -> np.ndarray:
        """From the toe over the crest to the back of the top."""
        face = self.face[self.face[:, 1] > self.toe[1] + 1e-9]
        return np.concatenate([self.toe[None], face, self.back[-1:]])


@dataclass(frozen=True, eq=False)
class Site:
    """`ground`, `front`, `surface` and `loads` take in the tiers; the `own_` fields do not.

    Attributes:
        own_ground: from the back of the top stone on: berm and bank, or as surveyed.
        own_far_slope: the tangent of an endless slope, whose line ends at `ENDLESS_M`; else 0.
        own_front: the ground in front, up to the toe.
        uniform_kpa: crowd and snow, from the back of the top stone to the toe of the tier above.
        strip: the surcharge, which keeps its place whatever stands there.
        backfill: the rubble. Its cohesion counts only together with strata.
        water_behind_m, water_front_m: levels; `None` is dry. Above the toe, the second is a moat.
        upper, lower: the tiers, each with those beyond it on the same side.
        own_raised: the further loads, on the top stone and behind it. They are not among `loads`.
        buttress: it is no part of `front` or `surface`.
    """

    wall: WallOutline
    own_ground: np.ndarray
    own_far_slope: float
    own_front: np.ndarray
    uniform_kpa: float
    strip: StripLoad
    crest_load_kn_m: float
    backfill: Soil
    rubble_width_m: float = 0.0
    water_behind_m: float | None = None
    water_front_m: float | None = None
    strata: tuple[SoilLayer, ...] = ()
    upper: "Site | None" = None
    lower: "Site | None" = None
    own_raised: tuple[RaisedLoad, ...] = ()
    anchors: tuple[Anchor, ...] = ()
    nets: tuple[Net, ...] = ()
    buttress: Buttress | None = None

    @property
    def raised(self) -> tuple[RaisedLoad, ...]:
        """With those of the tiers above."""
        return self.own_raised + self.upper.raised if self.upper else self.own_raised

    @property
    def has_additions(self) -> bool:
        return bool(self.raised or self.anchors or self.nets or self.buttress)

    @property
    def tiers_above(self) -> tuple["Site", ...]:
        """From the nearest upward."""
        return (self.upper, *self.upper.tiers_above) if self.upper else ()

    @property
    def tiers_below(self) -> tuple["Site", ...]:
        """From the nearest downward."""
        return (self.lower, *self.lower.tiers_below) if self.lower else ()

    @property
    def far_slope(self) -> float:
        """The tangent of the endless slope in which `ground` ends; 0 if it ends level."""
        return self.upper.far_slope if self.upper else self.own_far_slope

    @property
    def moat_depth_m(self) -> float:
        return max(self.water_front_m - self.wall.toe[1], 0) if self.water_front_m else 0.0

    @property
    def is_wet(self) -> bool:
        return self.water_behind_m is not None or self.water_front_m is not None

    @property
    def has_bank(self) -> bool:
        """Whether `own_ground` is other than level, or evenly sloping from the top stone on."""
        return len(self.own_ground) > (2 if self.own_far_slope else 1)

    @property
    def is_level(self) -> bool:
        """Whether all behind is one backfill under level ground, with no additions."""
        return len(self.own_ground) == 1 and not (self.upper or self.strata or self.has_additions)

    def unless_plain(self) -> "Site | None":
        """`None` for a dry site with no bank, tier above, strata or additions: a closed form."""
        has_more = self.has_bank or self.upper or self.is_wet or self.strata or self.has_additions
        return self if has_more else None

    @cached_property
    def ground(self) -> np.ndarray:
        """The ground behind, from the back of the top stone over the faces of the tiers above."""
        if not self.upper:
            return self.own_ground
        terrace = cut_at(self.own_ground, self.upper.wall.toe[0])
        return _joined(terrace, self.upper.wall.exposed, self.upper.ground)

    @cached_property
    def front(self) -> np.ndarray:
        """The ground in front, over the faces of the tiers below, up to the toe."""
        if not self.lower:
            return self.own_front
        terrace = cut_at(self.lower.own_ground, self.wall.toe[0])
        return _joined(self.lower.front, self.lower.wall.exposed, terrace)

    @cached_property
    def surface(self) -> np.ndarray:
        """The whole ground line: `front`, the face and top of the wall, and `ground`."""
        return _joined(self.front, self.wall.exposed, self.ground)

    @property
    def crest_strip(self) -> StripLoad:
        """The crest load, spread over the top of the wall."""
        start, end = self.wall.face[-1, 0], self.wall.back[-1, 0]
        return StripLoad(start, end, self.crest_load_kn_m / (end - start))

    @cached_property
    def loads(self) -> tuple[StripLoad, ...]:
        """All that lies on `ground`, with the crest loads of the tiers above but not this one's."""
        end = self.upper.wall.toe[0] if self.upper else np.inf
        loads = [StripLoad(self.wall.back[-1, 0], end, self.uniform_kpa), self.strip]
        if self.upper:
            loads += [self.upper.crest_strip, *self.upper.loads]
        return tuple(load for load in loads if load.kpa and load.end_x > load.start_x)

    def raised_strips(self, from_x: float = -np.inf) -> tuple[StripLoad, ...]:
        """The weight of the `raised` loads, as far as they lie behind `from_x`."""
        behind = (load for load in self.raised if load.end_x > from_x)
        return tuple(StripLoad(max(load.start_x, from_x), load.end_x, load.kpa) for load in behind)

    @property
    def on_top(self) -> list[tuple[float, float, float]]:
        """The weight, the x and the height of each part of a raised load on the wall's own top."""
        back_x = self.wall.back[-1, 0]
        parts = ((load, min(load.end_x, back_x)) for load in self.own_raised)
        return [
            (load.kpa * (end - load.start_x), (load.start_x + end) / 2, load.height)
            for load, end in parts
            if end > load.start_x
        ]

    def stone_loads(self, fill_unit_weight: float) -> tuple[StripLoad, ...]:
        """What the tiers above weigh beyond fill of their shape, from toe to back of top stone."""
        spans = ((t.wall, t.wall.toe[0], t.wall.back[-1, 0]) for t in self.tiers_above)
        return tuple(
            StripLoad(a, b, (wall.unit_weight - fill_unit_weight) * wall.area_m2 / (b - a))
            for wall, a, b in spans
        )

    def toe_of_tier(self, terrace_width_m: float) -> np.ndarray:
        """Where a wall stands that is so far behind the crest: never on the top stone."""
        x = max(self.wall.face[-1, 0] + terrace_width_m, self.wall.back[-1, 0])
        return np.array([x, float(level_at(self.own_ground, x))])

    def moved(self, shift: ArrayLike) -> "Site":
        """The same site with (dx, dy) added to every point."""
        by, wall = np.asarray(shift, float), self.wall
        behind, front = (
            None if level is None else level + by[1]
            for level in (self.water_behind_m, self.water_front_m)
        )
        return replace(
            self,
            wall=replace(wall, face=wall.face + by, back=wall.back + by, toe=wall.toe + by),
            own_ground=self.own_ground + by,
            own_front=self.own_front + by,
            strip=StripLoad(self.strip.start_x + by[0], self.strip.end_x + by[0], self.strip.kpa),
            water_behind_m=behind,
            water_front_m=front,
            strata=tuple(SoilLayer(t if t is None else t + by, soil) for t, soil in self.strata),
            upper=self.upper and self.upper.moved(by),
            lower=self.lower and self.lower.moved(by),
            own_raised=tuple(load.moved(by) for load in self.own_raised),
            anchors=tuple(anchor.moved(by) for anchor in self.anchors),
            nets=tuple(net.moved(by) for net in self.nets),
            buttress=self.buttress and self.buttress._replace(outline=self.buttress.outline + by),
        )


def cut_at(points: np.ndarray, x: float) -> np.ndarray:
    """A line from its start as far as `x`: shortened, or drawn on level."""
    return np.concatenate([points[points[:, 0] < x], [[x, float(level_at(points, x))]]])


def _joined(*parts: np.ndarray) -> np.ndarray:
    points = np.concatenate(parts)
    is_new = np.abs(points[1:] - points[:-1]).sum(axis=1) > 1e-5
    return line(points[np.concatenate([[True], is_new])])
